"""Counts of lessons that must be on different days, or some days apart."""

from collections.abc import Iterator
from itertools import accumulate

from core.logic.formula import MANY
from core.proofs.capacity import Capacity, added
from core.proofs.shortage import CrowdedSpread, TooFewDays, Why
from core.rules import Rule
from core.rules.bounds import Courses, Starts
from core.school import Who

Spread = dict[Courses, tuple[int, int, Rule]]
"""One-lesson courses that must be on different days: on how many, how far apart, and by what."""


def spread_out(capacity: Capacity) -> Spread:
    openings, school, days = capacity.openings, capacity.school, capacity.week.day_masks
    windows: dict[tuple[Courses, int], tuple[Rule, set[int]]] = {}
    for bound, rule in openings.bounds(Starts):
        if (bound.most, bound.shortest, bound.longest) == (1, 1, MANY):
            windows.setdefault((bound.courses, id(rule)), (rule, set()))[1].add(bound.times)
    found: Spread = {}
    for (courses, _), (rule, masks) in windows.items():
        courses = frozenset(c for c in courses & openings.loaded if school.course[c].lengths)
        lessons = sum(len(school.course[course].lengths) for course in courses)
        for apart in range(len(days), 0, -1):
            stretches = (sum(days[first : first + apart]) for first in range(len(days) - apart + 1))
            if lessons > 1 and all(stretch in masks for stretch in stretches):
                found[courses] = lessons, apart, rule
                break
    return {} if capacity.week.continuous else found


def too_few_days(capacity: Capacity) -> Iterator[TooFewDays]:
    openings, week = capacity.openings, capacity.week
    for courses, (lessons, apart, rule) in spread_out(capacity).items():
        own = capacity[courses]
        days = [day for day, times in enumerate(week.day_masks) if times & own.open]
        have, last = 0, -apart
        limits: Why = ()
        closed = week.whole & ~sum(week.day_masks[day] for day in days)
        for day in days:
            if day - last >= apart:
                have, last = have + 1, day
        for ways, spare, why in own.free_days:
            left = (own.open & ~sum(way) for way in ways)
            worked = (sum(bool(slots & day) for day in week.day_masks) + spare for slots in left)
            if (most := max(worked, default=0)) < have:
                have, limits = most, why
                whole_days = all(set(way) <= set(week.day_masks) for way in ways)
                closed = closed if whole_days else week.whole
        if lessons > have:
            yield TooFewDays(
                courses=courses,
                need=lessons,
                have=have,
                days=tuple(days),
                apart=apart,
                demand=rule,
                taken=openings.taken(courses),
                rules=(rule, *limits, *own.why_closed(closed), *openings.why_loaded(courses)),
            )


def crowded_spreads(capacity: Capacity, spread: Spread) -> Iterator[CrowdedSpread]:
    """Three lessons, two days apart in a week of six, put one in each pair of days."""
    days = len(capacity.week.days)
    for apart in sorted({apart for _, apart, _ in spread.values()} - {1}):
        blocks = -(-days // apart)
        tight = {c: rule for c, (n, far, rule) in spread.items() if (n, far) == (blocks, apart)}
        for courses, who in capacity.openings.people.items():
            own: dict[Courses, Rule] = {}
            for group, rule in tight.items():
                if group <= courses and all(map(group.isdisjoint, own)):
                    own[group] = rule
            if len(own) > 1:
                yield from _crowded(capacity, who, own, apart)


def _crowded(
    capacity: Capacity, who: Who, groups: dict[Courses, Rule], apart: int
) -> Iterator[CrowdedSpread]:
    school, masks = capacity.school, capacity.week.day_masks
    courses = frozenset().union(*groups)
    each = sum(min(n for c in group for n in school.course[c].lengths) for group in groups)
    blocks = tuple(sum(masks[first : first + apart]) for first in range(0, len(masks), apart))
    need, times = 0, 0
    have, why = capacity[courses].working_days[:2]
    for block in blocks:
        held = sorted((day.periods for day in capacity[courses].by_day(block)), reverse=True)
        if sum(held) < each:
            need, have, times, why = each, sum(held), block, ()
            break
        need += 1 + sum(so_far < each for so_far in accumulate(held))
    if need <= have:
        return
    why += added(capacity[courses].by_day(times or -1)).why(capacity.openings)
    yield CrowdedSpread(
        who=who,
        courses=courses,
        need=need,
        have=have,
        times=times,
        each=each,
        blocks=blocks,
        rules=(*groups.values(), *why, *capacity.openings.why_loaded(courses)),
    )
