"""Counts of one teacher's or class's gaps."""

from collections.abc import Iterator
from itertools import islice

from core.logic.formula import MANY
from core.proofs.capacity import Capacity, added
from core.proofs.shapes import Shape, Shapes, between
from core.proofs.shortage import ForcedGaps, Shortage, ShortDays, Why
from core.rules.bounds import Busy, Courses
from core.school.week import mask_of, slots_in

Sure = dict[int, Why]


def gap_counts(capacity: Capacity, shapes: Shapes) -> Iterator[Shortage]:
    for courses, shape in shapes.items():
        sure = _sure(capacity, courses)
        found = [*islice(_forced_gaps(shape, sure), 1), *_short_days(shape, {})]
        if sure and not found:
            found += _short_days(shape, sure)
        yield from sorted(found, key=lambda short: short.have - short.need)[:1]


def _sure(capacity: Capacity, courses: Courses) -> Sure:
    """The slots that one of `courses` must occupy: fixed, pinned, or needed by a full class."""
    openings, school, whole = capacity.openings, capacity.school, capacity.week.whole
    sure: Sure = {}
    for course in school.in_order(openings.sure.keys() & courses):
        sure |= openings.sure[course]
    for bound, rule in openings.bounds(Busy):
        full = bound.least and bound.least == bound.times.bit_count() and not bound.unless_idle
        if full and bound.courses <= courses:
            sure |= dict.fromkeys(slots_in(bound.times), (rule,))
    for theirs in openings.people:
        if not theirs.isdisjoint(courses) and not theirs <= courses:
            free = capacity[theirs].open
            only = free & ~capacity[theirs - courses].open & ~mask_of(sure)
            if only and openings.periods(theirs) == free.bit_count():
                why = openings.why_loaded(theirs) + capacity[theirs].why_closed(whole)
                for slot in slots_in(only):
                    sure[slot] = why + openings.why_closed(theirs - courses, 1 << slot)
    return sure


def _why_sure(sure: Sure, times: int) -> Why:
    return tuple(rule for slot in slots_in(times) for rule in sure[slot])


def _short_days(shape: Shape, sure: Sure) -> Iterator[ShortDays]:
    openings, courses, week, fixed = shape.own.openings, shape.courses, shape.week, mask_of(sure)
    need = openings.periods(courses)
    days = shape.fullest(fixed) if need else None
    if days is None or sum(by_day := tuple(day.lessons for day in days)) >= need:
        return
    free = shape.own.open
    inner = sum(
        between(free & day | shape.opening.get(day, 0)) for day in week.day_masks if free & day
    )
    why = shape.grounds.why(openings) + _why_sure(sure, fixed) + openings.why_loaded(courses)
    yield ShortDays(
        who=openings.this_week.cliques.get(courses),
        courses=courses,
        need=need,
        have=sum(by_day),
        by_day=by_day,
        gaps=shape.gaps,
        early=bool(shape.opening),
        sure=fixed,
        best=sum(day.usable for day in days),
        closed=inner & ~free & ~shape.skipped,
        taken=openings.taken(courses),
        rules=why,
    )


def _forced_gaps(shape: Shape, sure: Sure) -> Iterator[ForcedGaps]:
    """Between a day's sure lessons, each period holds a lesson or is a gap."""
    ends, stretches = {}, {}
    for day in shape.week.day_masks:
        if slots := mask_of(sure) & day:
            first, last = slots & -slots, 1 << slots.bit_length() - 1
            opening = shape.opening.get(day, day)
            latest = 1 << opening.bit_length() - 1
            ends[day] = first | last if first < latest else last
            stretches[day] = between(slots | min(first, latest))
    for days in (*([day] for day in stretches), list(stretches)):
        days = [day for day in days if stretches[day].bit_count() > 1]
        gaps = min(shape.weekly, sum(shape.daily[day] for day in days))
        if days and gaps < MANY:
            times, fixed = (sum(part[day] for day in days) for part in (stretches, ends))
            yield from _unfilled(shape, times, fixed, gaps, sure)


def _unfilled(shape: Shape, times: int, ends: int, gaps: int, sure: Sure) -> Iterator[ForcedGaps]:
    own, courses, counted = shape.own, shape.courses, times & ~shape.skipped
    need, room = counted.bit_count() - gaps, added(own.by_day(counted))
    if need > (have := min(room.periods, own.load)):
        why = room.why(own.openings) if room.periods < own.load else ()
        yield ForcedGaps(
            who=own.openings.this_week.cliques.get(courses),
            courses=courses,
            times=counted,
            need=need,
            have=have,
            sure=ends,
            gaps=gaps,
            early=times != sum(between(ends & day) for day in shape.week.day_masks),
            by_load=own.load <= room.periods,
            free=own.open,
            taken=own.openings.taken(courses, counted),
            rules=(*shape.rules, *_why_sure(sure, ends), *why),
        )
