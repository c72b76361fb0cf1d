"""The lessons that some rules ask for, and the groups in which they get in each other's way."""

from collections import defaultdict
from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from core.budgets.proofs import DAYS_OFF_CHOICES
from core.model.domain import Domain
from core.rules import Rule
from core.rules.bounds import Blocks, Bound, Busy, Courses, FreeDay, Given, unwrapped
from core.school import Course, School, Who
from core.school.week import touching
from core.search.ejection.limits import Limit, days_off, limit_of


class Group:
    """Lessons that cannot overlap: a teacher's, a class's, a room's, or those under one limit."""

    def __init__(self) -> None:
        self.busy = self.firsts = 0
        self.at: dict[int, Piece] = {}
        """The lesson at each bit of `busy`. Other entries are stale."""
        self.limits: list[Limit] = []


class Spot(NamedTuple):
    """A room that a lesson may take, or no room, and the starts that are open to it there."""

    room: str | None
    starts: int
    groups: list[Group]


class Piece:
    """One lesson. While it has a place, it covers `mask` at its `spot`."""

    spot: Spot

    def __init__(self, course: str, length: int, spots: list[Spot]) -> None:
        self.course, self.length, self.spots = course, length, spots
        self.mask = self.weight = 0

    @property
    def places(self) -> int:
        return sum(spot.starts.bit_count() for spot in self.spots)


class Board:
    """A rough reading of the rules, which passes over what masks cannot tell. Check its results.

    A course that is cut freely gets single periods, and as many doubles as a rule asks for.
    """

    def __init__(self, school: School, rules: Sequence[Rule]) -> None:
        self.school = school
        self._groups: dict[Courses | str, Group] = defaultdict(Group)
        self._limited: dict[str, list[Group]] = defaultdict(list)
        self._loads: dict[str, int] = {}
        self._blocks: dict[str, Blocks] = {}
        self._pins: dict[str, int] = defaultdict(int)
        self._days_off: dict[Courses, list[FreeDay]] = defaultdict(list)
        bounds = [bound for rule in rules for bound in rule.bounds(school)]
        for bound in unwrapped(bounds):
            if bound.courses and not bound.only_bans:
                self._read(bound)
        for courses, free in self._days_off.items():
            if 1 < prod(len(bound.options) + bound.extra for bound in free) <= DAYS_OFF_CHOICES:
                self._limit(courses, days_off(school.week, free))
        names = school.in_order({*self._loads, *self._blocks, *self._pins})
        courses_asked = [school.course[name] for name in names]
        self._domain = Domain(school, courses_asked, bounds, [])
        self.pieces = [piece for course in courses_asked for piece in self._cut(course)]

    def _read(self, bound: Bound) -> None:
        match bound:
            case Given(courses, periods):
                self._loads[min(courses)] = periods
            case FreeDay(courses):
                self._days_off[courses].append(bound)
            case Busy(courses, times, least=1) if times.bit_count() == 1 and not bound.unless_idle:
                self._pins[min(courses)] |= times
            case Blocks(courses, least=least) if least:
                self._blocks[min(courses)] = bound
        if limit := limit_of(self.school, bound):
            self._limit(bound.courses, limit)

    def _limit(self, courses: Courses, limit: Limit) -> None:
        if courses not in self._groups and self.school.exclusive(courses):
            for name in courses:
                self._limited[name].append(self._groups[courses])
        if courses in self._groups:
            self._groups[courses].limits.append(limit)

    def _cut(self, course: Course) -> list[Piece]:
        cliques = self.school.cliques_of[course.id] or [frozenset((course.id,))]
        clashing = (self._groups[clique] for clique in cliques)
        groups = list(dict.fromkeys((*clashing, *self._limited[course.id])))
        lengths = self._lengths(course)
        spots = {length: self._spots(course, length, groups) for length in set(lengths)}
        pieces = [Piece(course.id, length, spots[length]) for length in sorted(lengths)]
        self._pin(pieces[:], self._pins[course.id])
        return pieces

    def _lengths(self, course: Course) -> Sequence[int]:
        if course.lengths:
            return course.lengths
        load, lengths = self._loads.get(course.id), []
        if blocks := self._blocks.get(course.id):
            lengths = [blocks.size] * blocks.least
            if sum(lengths) > (load or course.load):
                lengths = [blocks.size + blocks.least - 1]
        if load is None:
            load = min(course.load, sum(lengths) + self._pins[course.id].bit_count())
        return lengths + [1] * (load - sum(lengths))

    def _spots(self, course: Course, length: int, groups: list[Group]) -> list[Spot]:
        domain, school = self._domain, self.school
        starts = domain.starts[course.id].get(length, 0)
        if course.id not in domain.needs_room:
            return [Spot(None, starts, groups)]
        return [
            Spot(
                room,
                starts & ~touching(domain.closed.get(room, 0), length),
                [*groups, self._groups[school.courses_of.get(Who("room", room), room)]],
            )
            for room in filter(school.holds_one, domain.rooms[course.id])
        ]

    def _pin(self, free: list[Piece], pins: int) -> None:
        """Give each stretch of pins to the shortest of `free` that covers it, if one does."""
        week = self.school.week
        while pins and free:
            first = pins & -pins
            stretch = pins & ~(pins + first) & week.day_masks[week.day_of[first.bit_length() - 1]]
            if stretch.bit_count() > free[-1].length:
                stretch = first
            piece = next(piece for piece in free if piece.length >= stretch.bit_count())
            last = 1 << stretch.bit_length() - 1
            starts = touching(first, piece.length) & touching(last, piece.length)
            piece.spots = [spot._replace(starts=spot.starts & starts) for spot in piece.spots]
            free.remove(piece)
            pins ^= stretch
