"""Counts of minimums and of blocks, rather than of single periods."""

from collections import defaultdict
from collections.abc import Iterator

from core.proofs.capacity import Capacity, Most, added, smaller
from core.proofs.shortage import (
    Shortage,
    ThinDays,
    TooFewBlocks,
    TooFewLessons,
    Why,
    distinct,
)
from core.proofs.spread import Spread, crowded_spreads, spread_out
from core.rules import Rule
from core.rules.bounds import Blocks, Busy, Courses, Days
from core.school import Who
from core.school.week import inside, span


def day_counts(capacity: Capacity) -> Iterator[Shortage]:
    spread = spread_out(capacity)
    yield from crowded_spreads(capacity, spread)
    yield from _thin_days(capacity, spread)
    yield from _too_few_lessons(capacity)
    yield from _too_few_pairs(capacity)
    for courses, who in capacity.openings.people.items():
        yield from too_few_stretches(capacity, courses, who)


def _thin_days(capacity: Capacity, spread: Spread) -> Iterator[ThinDays]:
    openings, school, week = capacity.openings, capacity.school, capacity.week
    floors: dict[tuple[Courses, int, bool, int], list[Rule]] = defaultdict(list)
    for busy, rule in openings.bounds(Busy):
        if busy.least and busy.times in week.day_masks:
            floors[busy.courses, busy.least, busy.unless_idle, id(rule)].append(rule)
    for (courses, least, unless_idle, _), rules in floors.items():
        needs: list[tuple[int, Why]] = [(0 if unless_idle else len(rules), ())]
        if len(rules) == len(week.days):
            for group, (lessons, _, rule) in spread.items():
                if group <= courses:
                    needs.append((lessons, (rule, *openings.why_loaded(group))))
            for working, rule in openings.bounds(Days):
                if working.courses == courses and working.windows == week.day_masks:
                    needs.append((working.least, (rule,)))
            if loaded := courses & openings.loaded:
                needs.append((1, openings.why_loaded(loaded)[:1]))
        days, why = max(needs, key=lambda need: need[0])
        have = sum(school.course[course].load for course in courses)
        if days * least > have:
            yield ThinDays(
                who=school.cliques.get(courses),
                courses=courses,
                days=days,
                least=least,
                need=days * least,
                have=have,
                rules=distinct((rules[0], *why)),
            )


def _too_few_lessons(capacity: Capacity) -> Iterator[TooFewLessons]:
    school = capacity.school
    for bound, rule in capacity.openings.bounds(Busy):
        courses, need = bound.courses, bound.least
        if need > 1 and courses and not bound.unless_idle and school.exclusive(courses):
            load = sum(school.course[course].load for course in courses)
            most = smaller(Most(load, by_load=True), capacity.together(courses, bound.times))
            if need > most.periods:
                yield TooFewLessons(
                    who=school.cliques.get(courses),
                    courses=courses,
                    times=bound.times * (bound.times != capacity.week.whole),
                    need=need,
                    have=most.periods,
                    by_load=most.by_load,
                    rules=distinct((rule, *capacity.why(most))),
                )


def _too_few_pairs(capacity: Capacity) -> Iterator[TooFewBlocks]:
    """A day of n periods holds at most n - size + 1 blocks, and the load is only so large."""
    openings, school, week = capacity.openings, capacity.school, capacity.week
    for bound, rule in openings.bounds(Blocks):
        if not bound.least or not school.exclusive(bound.courses):
            continue
        days = capacity.by_day(bound.courses, week.whole)
        room = inside(capacity.open(bound.courses), bound.size)
        sizes = [
            day.periods
            for day, times in zip(days, week.day_masks, strict=True)
            if room & inside(times, bound.size)
        ]
        sizes.sort(reverse=True)
        load = sum(school.course[course].load for course in bound.courses)
        used = range(len(sizes) + 1)
        have = max(min(load, sum(sizes[:n])) - n * (bound.size - 1) for n in used)
        if bound.least > have:
            why = capacity.why(added(days)) + capacity.why_closed(bound.courses, week.whole)
            yield TooFewBlocks(
                courses=bound.courses,
                size=bound.size,
                need=bound.least,
                have=have,
                rules=distinct((rule, *(why if bound.least <= load - bound.size + 1 else ()))),
            )


def too_few_stretches(
    capacity: Capacity, among: Courses, who: Who | None
) -> Iterator[TooFewBlocks]:
    """A free stretch of five periods holds only two doubles."""
    openings, week = capacity.openings, capacity.week
    lengths = {c: capacity.school.course[c].lengths for c in among & openings.loaded}
    sizes = {n for theirs in lengths.values() for n in theirs if n > 1 and not week.continuous}
    for size in sorted(sizes):
        blocks = {course: sum(n // size for n in theirs) for course, theirs in lengths.items()}
        courses = frozenset(course for course, count in blocks.items() if count)
        days = capacity.by_day(courses, week.whole)
        by_day = tuple(
            min(day.periods // size, _fitting(capacity.open(courses) & times, size))
            for day, times in zip(days, week.day_masks, strict=True)
        )
        if (need := sum(blocks.values())) > sum(by_day):
            why = capacity.why(added(days)) + capacity.why_closed(courses, week.whole)
            yield TooFewBlocks(
                who=who,
                courses=courses,
                size=size,
                need=need,
                have=sum(by_day),
                by_day=by_day,
                free=openings.free(courses),
                taken=openings.taken(courses),
                rules=distinct(why + openings.why_loaded(courses)),
            )


def _fitting(free: int, size: int) -> int:
    count = 0
    while starts := inside(free, size):
        free &= ~span(0, (starts & -starts).bit_length() - 1 + size)
        count += 1
    return count
