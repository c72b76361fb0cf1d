"""The small language that every rule lowers to.

A bound says: of these courses, over these times, this quantity lies between these limits. The
counting proofs read bounds as they stand. `counts` turns a bound into counts of literals, which
SAT, MaxSAT, the LP and the listings all read.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Literal, NamedTuple

from core.frozen import frozen
from core.logic.formula import MANY, Count
from core.rules.choices import has_lessons, periods_of
from core.rules.facts import Courses as Courses
from core.rules.facts import Facts
from core.rules.literals import any_by, same_periods
from core.school.week import inside, slots_in


class Ban(NamedTuple):
    """Lessons of some lengths may not start in `times`; if `covering`, may not touch them."""

    courses: Courses
    times: int
    covering: bool = True
    shortest: int = 1
    longest: int = MANY


class Bound(ABC):
    courses: Courses
    reads_rooms: Literal["", "periods", "starts"] = ""
    """Whether its counts ask which rooms are taken in each period, or even by each start."""

    @abstractmethod
    def counts(self, facts: Facts) -> Iterable[Count]: ...

    @property
    def groups(self) -> tuple[Courses, ...]:
        """Sets of courses within which the bound tells no course from another."""
        return (self.courses,)

    def bans(self) -> Iterable[Ban]:
        """Starts that the bound rules out by itself."""
        return ()

    @property
    def only_bans(self) -> bool:
        """Whether `bans` says everything that the bound does."""
        return False


@frozen
class Given(Bound):
    """The one course in `courses` has exactly this many periods."""

    courses: Courses
    periods: int

    def counts(self, facts: Facts) -> Iterable[Count]:
        (course,) = self.courses
        return facts.load(course, self.periods)

    @property
    def groups(self) -> tuple[Courses, ...]:
        return ()


@frozen
class Chosen(Bound):
    """The load of a course with choices: its variants, the `courses`, have this many periods.

    Whatever the rules, only the variants of one of the `options` can have lessons. An option has
    several variants where the load is spread over the weeks.
    """

    courses: Courses
    periods: int
    options: tuple[Courses, ...]

    def counts(self, facts: Facts) -> Iterable[Count]:
        yield Count(periods_of(facts, self.courses), self.periods, self.periods)

    @property
    def groups(self) -> tuple[Courses, ...]:
        return tuple(frozenset((course,)) for course in sorted(self.courses))


@frozen
class Busy(Bound):
    """The number of slots in `times` at which any of the courses has a lesson."""

    courses: Courses
    times: int
    least: int = 0
    most: int = MANY
    unless_idle: bool = False
    """Whether to be content with no lesson at all in `times`."""

    def counts(self, facts: Facts) -> Iterable[Count]:
        lits = [facts.busy(self.courses, slot) for slot in slots_in(self.times)]
        when = (facts.formula.any(lits),) if self.unless_idle else ()
        yield Count(lits, self.least, self.most, when)

    def bans(self) -> Iterable[Ban]:
        if self.most == 0:
            yield Ban(self.courses, self.times)
        elif self.most < self.times.bit_count():
            too_long = self.most + 1
            yield Ban(self.courses, inside(self.times, too_long), False, too_long)

    @property
    def only_bans(self) -> bool:
        return self.least == self.most == 0


@frozen
class AtOnce(Bound):
    """At each slot in `times`, the number of the courses that have a lesson."""

    courses: Courses
    times: int
    most: int

    def counts(self, facts: Facts) -> Iterable[Count]:
        for slot in slots_in(self.times):
            yield Count(facts.lessons_at(self.courses, slot), 0, self.most)

    def bans(self) -> Iterable[Ban]:
        return [Ban(self.courses, self.times)] if self.only_bans else []

    @property
    def only_bans(self) -> bool:
        return self.most == 0


@frozen
class Starts(Bound):
    """The number of lessons of some lengths that start in `times`; `weighed`, their periods."""

    courses: Courses
    times: int
    least: int = 0
    most: int = MANY
    shortest: int = 1
    longest: int = MANY
    weighed: bool = False

    def counts(self, facts: Facts) -> Iterable[Count]:
        lits = [
            start.lit
            for start in facts.starts(self.courses, self.times)
            if self.shortest <= start.length <= self.longest
            for _ in range(start.length if self.weighed else 1)
        ]
        yield Count(lits, self.least, self.most)

    def bans(self) -> Iterable[Ban]:
        if self.most == 0:
            yield Ban(self.courses, self.times, False, self.shortest, self.longest)

    @property
    def only_bans(self) -> bool:
        return self.least == self.most == 0


@frozen
class Runs(Bound):
    """The number of stretches of adjacent busy periods that begin in `times`."""

    courses: Courses
    times: int
    least: int = 0
    most: int = MANY

    def counts(self, facts: Facts) -> Iterable[Count]:
        yield Count(facts.run_starts(self.courses, self.times), self.least, self.most)


@frozen
class Blocks(Bound):
    """The number of places in the week where `size` adjacent periods are busy. They may overlap."""

    courses: Courses
    size: int
    least: int = 0
    most: int = MANY

    def counts(self, facts: Facts) -> Iterable[Count]:
        yield Count(facts.blocks(self.courses, self.size), self.least, self.most)


@frozen
class Days(Bound):
    """The number of `windows`, usually days, in which any of the courses has a lesson."""

    courses: Courses
    windows: tuple[int, ...]
    least: int = 0
    most: int = MANY

    def counts(self, facts: Facts) -> Iterable[Count]:
        lits = [facts.works(self.courses, window) for window in self.windows]
        yield Count(lits, self.least, self.most)


@frozen
class Idle(Bound):
    """The free slots, but the `skipped`, between two busy ones of a window; in all `windows`."""

    courses: Courses
    windows: tuple[int, ...]
    skipped: int
    most: int
    least: int = 0

    def counts(self, facts: Facts) -> Iterable[Count]:
        gaps = (facts.gaps(self.courses, window, self.skipped) for window in self.windows)
        yield Count([lit for lits in gaps for lit in lits], self.least, self.most)


@frozen
class Begins(Bound):
    """If the courses have a lesson in `times`, they have one in its `opening` slots."""

    courses: Courses
    times: int
    opening: int

    def counts(self, facts: Facts) -> Iterable[Count]:
        begun = facts.works(self.courses, self.opening)
        yield Count([begun], 1, when=(facts.works(self.courses, self.times),))


@frozen
class FreeDay(Bound):
    """One of the `options`, each a day and the slots of it to keep free, is taken as a day off.

    An `extra` day off is never the day that a `hard` one of the same courses takes.
    """

    courses: Courses
    options: tuple[tuple[int, int], ...]
    extra: bool
    hard: bool
    rule: str

    def counts(self, facts: Facts) -> Iterable[Count]:
        yield Count(facts.days_taken(self), 1)

    def bans(self) -> Iterable[Ban]:
        return [Ban(self.courses, self.options[0][1])] if len(self.options) == 1 else []


@frozen
class InRooms(Bound):
    """Each lesson of the courses takes one of these rooms."""

    courses: Courses
    rooms: tuple[str, ...]

    def counts(self, facts: Facts) -> Iterable[Count]:
        for start in facts.starts(self.courses):
            lits = [lit for room, lit in start.rooms.items() if room in self.rooms]
            yield Count(lits, 1, when=(start.lit,))


@frozen
class RoomsUsed(Bound):
    """The number of different rooms that the courses take in the week."""

    reads_rooms = "periods"

    courses: Courses
    most: int

    def counts(self, facts: Facts) -> Iterable[Count]:
        periods = facts.whereabouts(self.courses, lambda room: room)
        used = any_by(facts, (item for rooms in periods for item in rooms.items()))
        yield Count(list(used.values()), 0, self.most)


@frozen
class Closed(Bound):
    """The room holds no lesson at these times."""

    room: str
    times: int
    courses: Courses = frozenset()

    def counts(self, facts: Facts) -> Iterable[Count]:
        yield Count([facts.rooms.busy(self.room, slot) for slot in slots_in(self.times)], 0, 0)


@frozen
class Together(Bound):
    """The courses have their lessons in the same periods. Missed once per period that differs."""

    courses: Courses

    def counts(self, facts: Facts) -> Iterable[Count]:
        return same_periods(self.groups, facts)

    @property
    def groups(self) -> tuple[Courses, ...]:
        return tuple(frozenset((course,)) for course in sorted(self.courses))


@frozen
class Logic(Bound):
    """Anything else, written straight as counts over the facts about the courses in `parts`."""

    parts: tuple[Courses, ...]
    build: Callable[[Facts], Iterable[Count]]
    reads_rooms: Literal["", "periods", "starts"] = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "courses", frozenset().union(*self.parts))

    def counts(self, facts: Facts) -> Iterable[Count]:
        return self.build(facts)

    @property
    def groups(self) -> tuple[Courses, ...]:
        return self.parts


@frozen
class OneStart(Logic):
    """Logic that holds just if all lessons of the courses start at slots with one label."""

    labels: tuple[int, ...] = ()
    """For each slot, a number from 0."""


@frozen
class Implied(Bound):
    """A consequence of the rule's other bounds, there for pruning and counting. It has no cost."""

    bound: Bound

    def __post_init__(self) -> None:
        object.__setattr__(self, "courses", self.bound.courses)

    def counts(self, facts: Facts) -> Iterable[Count]:
        return ()

    def bans(self) -> Iterable[Ban]:
        return self.bound.bans()

    @property
    def groups(self) -> tuple[Courses, ...]:
        return ()


def if_any_lesson(courses: Courses, bounds: Iterable[Bound]) -> Iterator[Bound]:
    """The bounds, asked only of timetables in which one of `courses` has a lesson."""

    def counts(bound: Bound, facts: Facts) -> Iterator[Count]:
        given = has_lessons(facts, courses)
        return (count._replace(when=(*count.when, given)) for count in bound.counts(facts))

    for bound in bounds:
        if isinstance(bound, Busy | Days | Starts | Idle) and bound.courses <= courses:
            yield Implied(replace(bound, least=0))  # No lessons keep an upper limit too.
        if not isinstance(bound, Implied):
            yield Logic((courses, *bound.groups), partial(counts, bound), bound.reads_rooms)


def days_off_choices(bounds: Sequence[FreeDay]) -> Iterator[list[int]]:
    """Each way to take all of these days off: the slots that stay free, day by day."""
    for options in product(*(bound.options for bound in bounds)):
        days = [day for day, _ in options]
        if all(
            days.count(day) == 1 for bound, day in zip(bounds, days, strict=True) if bound.extra
        ):
            freed: dict[int, int] = defaultdict(int)
            for day, times in options:
                freed[day] |= times
            yield list(freed.values())


def at_most(most: int | None) -> int:
    return MANY if most is None else most


def unwrapped(bounds: Iterable[Bound]) -> Iterator[Bound]:
    """The bounds, with implied ones as themselves."""
    return (bound.bound if isinstance(bound, Implied) else bound for bound in bounds)
