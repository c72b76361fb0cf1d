"""Counts over the week of one teacher, class or course."""

from collections.abc import Iterator

from core.proofs.capacity import Allowance, Capacity, Most, added, smaller
from core.proofs.days import too_few_stretches
from core.proofs.flow import SINK, SOURCE, Edge, min_cut
from core.proofs.shortage import Overload, Shortage
from core.proofs.spread import too_few_days
from core.rules.bounds import Courses
from core.school import Who
from core.school.week import mask_of, slots_in


def week_sums(capacity: Capacity) -> Iterator[Shortage]:
    """Plain sums: each person's load, then each course's, against their open periods."""
    openings, whole = capacity.openings, capacity.week.whole
    yield from too_few_days(capacity)
    everyone: dict[Courses, Who | None] = dict(openings.people)
    for courses in list(everyone):
        for part in capacity.parts(courses):
            everyone.setdefault(part, None)
    for courses, who in everyone.items():
        own = capacity[courses]
        most = own.together(whole)
        if openings.periods(courses) > most.periods:
            # Where periods are lost because no lesson fits in them, the lengths are the cause.
            if openings.free(courses) != own.open:
                yield from too_few_stretches(capacity, courses, who)
            yield _overload(own, who, own.by_day(), most)


def _overload(own: Allowance, who: Who | None, days: list[Most], most: Most) -> Overload:
    openings, courses = own.openings, own.courses
    by_day = tuple(day.periods for day in days)
    return Overload(
        who=who,
        courses=courses,
        need=openings.periods(courses),
        have=most.periods,
        by_day=by_day,
        free=openings.free(courses),
        taken=openings.taken(courses),
        capped=most.periods < sum(by_day) + own.lost(own.week.whole).periods,
        rules=most.why(openings) + openings.why_loaded(courses),
    )


def week_flows(capacity: Capacity) -> Iterator[Overload]:
    """Some of one person's courses may be crowded into fewer periods than they need."""
    openings = capacity.openings
    for courses, who in openings.people.items():
        courses &= openings.loaded
        by_limit = capacity.parts(courses)
        by_place = list(openings.grouped(courses, openings.open).values())
        mixed = any(len(set(map(openings.open, part))) > 1 for part in by_limit)
        for parts in (by_place, by_limit) if mixed else (by_limit,):
            if shortage := _week_flow(capacity, who, courses, parts):
                yield shortage
                break


def _week_flow(
    capacity: Capacity, who: Who, courses: Courses, parts: list[Courses]
) -> Overload | None:
    openings, week = capacity.openings, capacity.week
    if len(parts) < 2:
        return None
    parts = sorted(parts, key=lambda s: capacity[s].open.bit_count() / openings.periods(s))
    edges: list[Edge] = [(SOURCE, ("part", n), openings.periods(s)) for n, s in enumerate(parts)]
    for number, part in enumerate(parts):
        for day, times in enumerate(week.day_masks):
            edges.append((("part", number), (number, day), capacity[part].together(times).periods))
            edges += [((number, day), slot, 1) for slot in slots_in(capacity[part].open & times)]
    for day, times in enumerate(week.day_masks):
        edges += [(slot, ("day", day), 1) for slot in slots_in(times)]
        edges.append((("day", day), SINK, capacity[courses].together(times).periods))
    cut = min_cut(tuple(edges))
    crowded = [part for number, part in enumerate(parts) if ("part", number) in cut]
    if not crowded:
        return None
    courses = frozenset().union(*crowded)
    full = mask_of(node for node in cut if isinstance(node, int))
    days = []
    for times in week.day_masks:
        shared = Most((times & full).bit_count())
        apart = added((shared, *(capacity[part].together(times & ~full) for part in crowded)))
        days.append(smaller(capacity[courses].together(times), apart))
    return _overload(capacity[courses], who, days, added(days))
