"""Where each course can still have lessons once the rules have had their say, and why not."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from core.logic.formula import MANY
from core.model.domain import banned, possible_starts
from core.proofs.shortage import Why, distinct
from core.rules import Rule
from core.rules.bounds import Ban, Blocks, Bound, Chosen, Closed, Courses, Given, InRooms, unwrapped
from core.school import School, Who
from core.school.week import covered, touching, union

K = TypeVar("K")
B = TypeVar("B", bound=Bound)


class Load(NamedTuple):
    periods: int
    rule: Rule


class Openings:
    """Of a cycle, only the lessons of one real week are asked for: by default, the first's."""

    def __init__(self, school: School, rules: Sequence[Rule], real_week: int = 0) -> None:
        self.school, self.week = school, school.week
        self.this_week = school.real_weeks[real_week]
        self.sure: dict[str, dict[int, Why]] = defaultdict(dict)
        """The slots that a course is known to occupy."""
        self._closed: dict[str, int] = defaultdict(int)
        self._taken: dict[str, dict[Courses, int]] = defaultdict(lambda: defaultdict(int))
        self._bounds: dict[type, list[tuple[Bound, Rule]]] = defaultdict(list)
        self._bans: dict[str, list[tuple[Ban, Why]]] = defaultdict(list)
        self._starts: dict[str, dict[int, int]] = {}
        self._open: dict[str, int] = {}
        for rule in rules:
            bounds, bans = _lowered(school, rule)
            for bound in bounds:
                self._bounds[type(bound)].append((bound, rule))
            for ban in bans:
                self.ban(ban, (rule,))
        self.load = {
            course: Load(bound.periods, rule)
            for bound, rule in self.bounds(Given)
            for course in bound.courses
            if bound.periods and course in self.this_week.taught
        }
        for blocks, rule in self.bounds(Blocks):
            # So many doubles may need the whole load, even where the load itself is not a rule.
            for course in blocks.courses if blocks.least and len(blocks.courses) == 1 else ():
                load = school.course[course].load
                here = course in self.this_week.taught and course in school.offered
                if here and blocks.least + blocks.size - 1 == load:
                    self.load.setdefault(course, Load(load, rule))
        self.loaded = frozenset(self.load)
        self.chosen = [
            (bound, rule)
            for bound, rule in self.bounds(Chosen)
            if bound.courses and bound.courses <= self.this_week.taught.keys()
        ]
        """The loads of this week whose teacher is still to be chosen."""
        self.asked = self.loaded.union(*(bound.courses for bound, _ in self.chosen))
        self.rooms: dict[str, tuple[str, ...]] = {}
        """For a course that needs a room, those it may take."""
        self._why_rooms: dict[str, Why] = defaultdict(tuple)
        self._closures: dict[str, list[tuple[int, Rule]]] = defaultdict(list)
        if school.rooms:
            self._find_rooms()

    def bounds(self, kind: type[B]) -> list[tuple[B, Rule]]:
        return self._bounds[kind]  # type: ignore[return-value]

    @cached_property
    def people(self) -> dict[Courses, Who]:
        """The distinct sets of courses asked for that one teacher, class or room attends."""
        found: dict[Courses, Who] = {}
        for clique, who in self.this_week.cliques.items():
            if courses := clique & self.asked:
                found.setdefault(courses, who)
        names = (*self.school.teacher, *self.school.school_class)
        order = {name: number for number, name in enumerate(names)}
        return dict(sorted(found.items(), key=lambda item: order.get(item[1].id, len(order))))

    def starts(self, course: str) -> dict[int, int]:
        """For each length, the slots at which a lesson of the course can still start."""
        if course not in self._starts:
            self._starts[course] = dict(self._possible(course))
        return self._starts[course]

    def open(self, course: str) -> int:
        """The slots that the course can still occupy."""
        mask = self._open.get(course)
        if mask is None:
            mask = 0
            for length, starts in self.starts(course).items():
                mask |= covered(starts, length)
            self._open[course] = mask
        return mask

    def open_to(self, courses: Iterable[str]) -> int:
        return union(map(self.open, courses))

    def free(self, courses: Iterable[str]) -> int:
        """The slots that nothing closes outright, even if no lesson fits in them."""
        school = self.school
        return union(school.shift_mask(school.course[c]) & ~self._closed[c] for c in courses)

    def grouped(self, courses: Courses, key: Callable[[str], K]) -> dict[K, Courses]:
        """The courses that have each key, in the school's order."""
        found = defaultdict(list)
        for course in self.school.in_order(courses):
            found[key(course)].append(course)
        return {value: frozenset(alike) for value, alike in found.items()}

    def taken(self, courses: Courses, times: int = -1) -> tuple[tuple[Courses, int], ...]:
        """Who else has taken those of `times` that the courses cannot occupy."""
        found: dict[Courses, int] = defaultdict(int)
        times &= ~self.open_to(courses)
        for course in self.school.in_order(self._taken.keys() & courses):
            for others, slots in self._taken[course].items():
                if slots & times and others.isdisjoint(courses):
                    found[others] |= slots & times
        return tuple(found.items())

    def ban(self, ban: Ban, why: Why, by: Courses | None = None) -> list[str]:
        """Rule some starts out, perhaps as taken `by` others; returns the courses that lost any."""
        changed = []
        outright = ban.times if ban.covering and (ban.shortest, ban.longest) == (1, MANY) else 0
        for course in ban.courses:
            self._closed[course] |= outright
            starts, lost = self.starts(course), 0
            for length, mask in starts.items():
                if gone := mask & banned(ban, length):
                    starts[length], lost = mask ^ gone, gone
            if lost:
                self._bans[course].append((ban, why))
                self._open.pop(course, None)
                changed.append(course)
                if by:
                    self._taken[course][by] |= ban.times
        return changed

    @property
    def ban_count(self) -> int:
        return sum(map(len, self._bans.values()))

    def why_no_start(self, course: str, starts: dict[int, int]) -> Why:
        """Why the course lost those of `starts`, by length, that it has lost."""
        possible, left = self._possible(course), self.starts(course)
        lost = {n: mask & possible[n] & ~left[n] for n, mask in starts.items()}
        why: list[Rule] = []

        def worth(entry: tuple[Ban, Why]) -> tuple[float, bool]:
            """The starts that a ban accounts for, for each rule that it brings."""
            ban, rules = entry
            taken = sum((mask & banned(ban, length)).bit_count() for length, mask in lost.items())
            return taken / max(1, len(rules)), ban.covering

        while any(lost.values()):
            ban, rules = max(self._bans[course], key=worth)
            lost = {length: mask & ~banned(ban, length) for length, mask in lost.items()}
            why += rules
        return tuple(why)

    def why_closed(self, courses: Iterable[str], times: int) -> Why:
        """Why each course cannot occupy those of `times` that it cannot."""
        why: list[Rule] = []
        for course in self.school.in_order(set(courses)):
            if closed := times & ~self.open(course):
                starts = {length: touching(closed, length) for length in self.starts(course)}
                why += self.why_no_start(course, starts)
        return distinct(why)

    def why_loaded(self, courses: Courses) -> Why:
        fixed = (self.load[course].rule for course in self.school.in_order(courses & self.loaded))
        return (*fixed, *(rule for bound, rule in self.chosen if bound.courses <= courses))

    def periods(self, courses: Courses) -> int:
        """What these courses are sure to have, whoever is chosen to teach."""
        fixed = sum(self.load[course].periods for course in courses & self.loaded)
        return fixed + sum(bound.periods for bound, _ in self.chosen if bound.courses <= courses)

    def only_room(self, course: str) -> str | None:
        """The course's room, if it has no choice and cannot share it."""
        rooms = self.rooms.get(course, ())
        return rooms[0] if len(rooms) == 1 and self.school.holds_one(rooms[0]) else None

    def why_rooms(self, courses: Courses) -> Why:
        """Why the courses may take no other rooms."""
        return tuple(rule for c in self.school.in_order(courses) for rule in self._why_rooms[c])

    def room_open(self, room: str) -> int:
        return self.week.whole & ~union(times for times, _ in self._closures[room])

    def why_rooms_closed(self, rooms: Iterable[str], times: int) -> Why:
        closures = (closure for room in rooms for closure in self._closures[room])
        return tuple(rule for closed, rule in closures if closed & times)

    def _possible(self, course: str) -> dict[int, int]:
        school = self.school
        return school.memo(
            ("starts", course), lambda: possible_starts(school, school.course[course])
        )

    def _find_rooms(self) -> None:
        school = self.school
        for closure, rule in self.bounds(Closed):
            self._closures[closure.room].append((closure.times, rule))
        self.rooms = {c.id: c.rooms for c in self.this_week.taught.values() if c.rooms}
        for bound, rule in self.bounds(InRooms):
            for course in bound.courses & self.this_week.taught.keys():
                known = self.rooms.get(course)
                rooms = tuple(room for room in known or bound.rooms if room in bound.rooms)
                if known is None or len(rooms) < len(known):
                    self.rooms[course] = rooms
                    self._why_rooms[course] += (rule,)
        for course, rooms in self.rooms.items():
            rooms = tuple(room for room in rooms if school.seats(room, school.course[course]))
            self.rooms[course] = rooms
            if closed := self.week.whole & ~union(map(self.room_open, rooms)):
                why = self._why_rooms[course] + self.why_rooms_closed(rooms, closed)
                self.ban(Ban(frozenset((course,)), closed), why)


def each_week(school: School, rules: Sequence[Rule]) -> list[Openings]:
    """The openings of each week of the cycle."""
    return [Openings(school, rules, number) for number in range(len(school.real_weeks))]


def _lowered(school: School, rule: Rule) -> tuple[list[Bound], list[Ban]]:
    """A rule's bounds, and its bans with those that differ only in their times made one."""

    def compute() -> tuple[Rule, list[Bound], list[Ban]]:
        bounds = list(unwrapped(rule.bounds(school)))
        times: dict[Ban, int] = defaultdict(int)
        for ban in (ban for bound in bounds for ban in bound.bans()):
            times[ban._replace(times=0)] |= ban.times
        return rule, bounds, [ban._replace(times=mask) for ban, mask in times.items()]

    # Hashing a rule costs more than lowering it; holding the rule keeps its id its own.
    return school.memo(("lowered", id(rule)), compute)[1:]
