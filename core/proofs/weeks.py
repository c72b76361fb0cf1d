"""Counts over the week of one teacher, class, course, set of rooms or resource."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.proofs.capacity import Capacity, Most, added, smaller
from core.proofs.flow import SINK, SOURCE, Edge, starved
from core.proofs.openings import Openings
from core.proofs.shortage import Overload, Why, distinct
from core.rules.bounds import AtOnce, Courses
from core.school import Who
from core.school.week import mask_of, slots_in


def people(openings: Openings) -> dict[Courses, Who]:
    """The distinct sets of loaded courses that one teacher, class or room attends."""
    found: dict[Courses, Who] = {}
    for clique, who in openings.school.cliques.items():
        if courses := clique & openings.loaded:
            found.setdefault(courses, who)
    order = {
        name: n for n, name in enumerate((*openings.school.teacher, *openings.school.school_class))
    }
    return dict(sorted(found.items(), key=lambda item: order.get(item[1].id, len(order))))


def week_sums(capacity: Capacity) -> Iterator[Overload]:
    """Plain sums: each person's load, then each course's, against their open periods."""
    openings, whole = capacity.openings, capacity.week.whole
    everyone: dict[Courses, Who | None] = dict(people(openings))
    for courses in list(everyone):
        for strand in capacity.strands(courses):
            everyone.setdefault(strand, None)
    for courses, who in everyone.items():
        most = capacity.together(courses, whole)
        if openings.periods(courses) > most.periods:
            yield _overload(capacity, who, courses, capacity.by_day(courses, whole), most)


def _overload(
    capacity: Capacity, who: Who | None, courses: Courses, days: list[Most], most: Most
) -> Overload:
    openings = capacity.openings
    by_day = tuple(day.periods for day in days)
    lost = sum(by_day) - most.periods
    return Overload(
        who=who,
        courses=courses,
        need=openings.periods(courses),
        have=most.periods,
        by_day=by_day,
        lost=lost,
        capped=lost > -capacity.lost(courses, capacity.week.whole).periods,
        rules=distinct(capacity.why(most) + openings.why_loaded(courses)),
    )


def week_flows(capacity: Capacity) -> Iterator[Overload]:
    """Some of one person's courses may be crowded into fewer periods than they need."""
    openings = capacity.openings
    for courses, who in people(openings).items():
        by_limit = capacity.strands(courses)
        by_place = _by_place(openings, courses)
        mixed = any(len(_by_place(openings, strand)) > 1 for strand in by_limit)
        for strands in (by_place, by_limit) if mixed else (by_limit,):
            if shortage := _week_flow(capacity, who, courses, strands):
                yield shortage
                break


def _by_place(openings: Openings, courses: Courses) -> list[Courses]:
    found = defaultdict(list)
    for course in openings.school.in_order(courses):
        found[openings.open(course)].append(course)
    return list(map(frozenset, found.values()))


def _week_flow(
    capacity: Capacity, who: Who, courses: Courses, strands: list[Courses]
) -> Overload | None:
    openings, week = capacity.openings, capacity.week
    if len(strands) < 2:
        return None
    strands = sorted(strands, key=lambda s: capacity.open(s).bit_count() / openings.periods(s))
    edges: list[Edge] = [
        (SOURCE, ("strand", n), openings.periods(s)) for n, s in enumerate(strands)
    ]
    for number, strand in enumerate(strands):
        for day, times in enumerate(week.day_masks):
            edges.append(
                (("strand", number), (number, day), capacity.together(strand, times).periods)
            )
            edges += [((number, day), slot, 1) for slot in slots_in(capacity.open(strand) & times)]
    for day, times in enumerate(week.day_masks):
        edges += [(slot, ("day", day), 1) for slot in slots_in(times)]
        edges.append((("day", day), SINK, capacity.together(courses, times).periods))
    cut = starved(tuple(edges))
    crowded = [strand for number, strand in enumerate(strands) if ("strand", number) in cut]
    if not crowded:
        return None
    courses = frozenset().union(*crowded)
    full = mask_of(node for node in cut if isinstance(node, int))
    days = []
    for times in week.day_masks:
        shared = Most((times & full).bit_count())
        apart = added((shared, *(capacity.together(strand, times & ~full) for strand in crowded)))
        days.append(smaller(capacity.together(courses, times), apart))
    most = added(days)
    return _overload(capacity, who, courses, days, most)


class Pool(NamedTuple):
    """Courses that share some rooms or a capacity: so many lessons at once, slot by slot."""

    courses: Courses
    at_once: list[int]
    rooms: tuple[str, ...]
    why: Why

    def why_full(self, openings: Openings, courses: Courses, times: int) -> Why:
        held = (openings.rooms[c][1] for c in openings.school.in_order(courses) if self.rooms)
        closed = openings.why_rooms_closed(self.rooms, times)
        return distinct((*self.why, *closed, *(rule for why in held for rule in why)))


def pools(openings: Openings) -> Iterator[Pool]:
    school, slots = openings.school, range(len(openings.week.times))
    wanting: dict[frozenset[str], set[str]] = defaultdict(set)
    for course in openings.load:
        rooms = openings.rooms.get(course, ((), ()))[0]
        if rooms and all(map(school.holds_one, rooms)):
            wanting[frozenset(rooms)].add(course)
    everything = frozenset().union(*wanting)
    for some in sorted(dict.fromkeys([*wanting, everything]), key=len) if wanting else ():
        courses = frozenset().union(*(c for theirs, c in wanting.items() if theirs <= some))
        free = Counter(slot for room in some for slot in slots_in(openings.room_open(room)))
        yield Pool(courses, [free[slot] for slot in slots], tuple(sorted(some)), ())
    for bound, rule in openings.bounds(AtOnce):
        if bound.most and (courses := bound.courses & openings.loaded):
            at_once = [bound.most if bound.times >> slot & 1 else len(courses) for slot in slots]
            yield Pool(courses, at_once, (), (rule,))


def pool_flows(capacity: Capacity) -> Iterator[Overload]:
    openings, week = capacity.openings, capacity.week
    for pool in pools(openings):
        strands = sorted(
            _by_place(openings, pool.courses), key=lambda s: capacity.open(s).bit_count()
        )
        edges: list[Edge] = [(SOURCE, (n,), openings.periods(s)) for n, s in enumerate(strands)]
        for number, strand in enumerate(strands):
            edges += [((number,), slot, len(strand)) for slot in slots_in(capacity.open(strand))]
        edges += [(slot, SINK, most) for slot, most in enumerate(pool.at_once)]
        cut = starved(tuple(edges))
        if courses := frozenset().union(*(s for n, s in enumerate(strands) if (n,) in cut)):
            able = Counter(slot for course in courses for slot in slots_in(openings.open(course)))
            have = [min(most, able[slot]) for slot, most in enumerate(pool.at_once)]
            full = mask_of(slot for slot, most in enumerate(pool.at_once) if most <= able[slot])
            why = pool.why_full(openings, courses, full)
            why += openings.why_closed(courses, week.whole & ~full) + openings.why_loaded(courses)
            yield Overload(
                rooms=pool.rooms,
                courses=courses,
                need=openings.periods(courses),
                have=sum(have),
                by_day=tuple(sum(have[slot] for slot in day) for day in week.day_slots),
                rules=distinct(why),
            )
