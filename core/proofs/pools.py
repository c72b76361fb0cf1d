"""Counts of courses that share some rooms or a capacity."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from core.logic.formula import MANY
from core.proofs.flow import SINK, SOURCE, Edge, min_cut
from core.proofs.openings import Openings
from core.proofs.shortage import Crowded, Why, distinct
from core.rules.bounds import AtOnce, Courses
from core.school.week import mask_of, slots_in


class Pool(NamedTuple):
    """Courses that share some rooms or a capacity: so many lessons at once, slot by slot."""

    courses: Courses
    at_once: list[int]
    rooms: tuple[str, ...]
    why: Why

    def why_full(self, openings: Openings, courses: Courses, times: int) -> Why:
        held = openings.why_rooms(courses) if self.rooms else ()
        return distinct(self.why + openings.why_rooms_closed(self.rooms, times) + held)


def pools(openings: Openings) -> Iterator[Pool]:
    school, slots = openings.school, range(len(openings.week.times))
    wanting: dict[frozenset[str], set[str]] = defaultdict(set)
    for course in openings.load:
        rooms = openings.rooms.get(course, ())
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


def pool_flows(openings: Openings) -> Iterator[Crowded]:
    """Rooms and teachers together: lessons flow through a teacher's period to a place."""
    for pool in pools(openings):
        parts = openings.grouped(pool.courses, lambda c: (_holder(openings, c), openings.open(c)))
        edges: list[Edge] = []
        for part in sorted(parts, key=lambda part: part[1].bit_count()):
            holder, times = part
            edges.append((SOURCE, (part,), openings.periods(parts[part])))
            edges += [((part,), (holder, slot), MANY) for slot in slots_in(times)]
        edges += {(head, head[1], 1): None for tail, head, _ in edges if tail != SOURCE}  # type: ignore[index]
        edges += [(slot, SINK, most) for slot, most in enumerate(pool.at_once)]
        cut = min_cut(tuple(edges))
        if courses := frozenset().union(*(parts[part] for part in parts if (part,) in cut)):
            yield _crowded(openings, pool, courses)


def _holder(openings: Openings, course: str) -> Hashable:
    """Someone whose lessons cannot overlap: the course's first teacher, as a rule."""
    return next(iter(openings.this_week.cliques_of[course]), course)


def _crowded(openings: Openings, pool: Pool, courses: Courses) -> Crowded:
    week = openings.week
    places = [(_holder(openings, c), slot) for c in courses for slot in slots_in(openings.open(c))]
    able, lessons = (Counter(slot for _, slot in some) for some in (set(places), places))
    have = [min(most, able[slot]) for slot, most in enumerate(pool.at_once)]
    full = mask_of(slot for slot, most in enumerate(pool.at_once) if most <= able[slot])
    why = pool.why_full(openings, courses, full) + openings.why_closed(courses, week.whole & ~full)
    return Crowded(
        rooms=pool.rooms,
        courses=courses,
        need=openings.periods(courses),
        have=sum(have),
        by_day=tuple(sum(have[slot] for slot in day) for day in week.day_slots),
        by_teachers=any(n < min(pool.at_once[slot], lessons[slot]) for slot, n in enumerate(have)),
        taken=openings.taken(courses),
        rules=why + openings.why_loaded(courses),
    )
