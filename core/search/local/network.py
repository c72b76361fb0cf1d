"""A network of counters, which is all that the local search knows of a school.

A *row* names a counter for each slot. A lesson adds one to it at its first slot or, if the row is
*covering*, at each of its slots. Read as a literal, a counter is true while it is above zero; the
formula's gates, and counts of literals, are counters of such literals. A counter may have limits,
and belongs then to the hard rules or to a *term*: a priced rule, or one of its rungs.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from core.logic.formula import MANY, Count, Formula, simplified
from core.rules.facts import Courses
from core.search.local.lessons import InVenue, Lessons

HARD = -1
NOWHERE = 0
"""The counter of a slot that a row does not count."""


class Limit(NamedTuple):
    counter: int
    least: int
    most: int
    term: int
    guide: bool = False
    """A guide only shows the way to keep another limit, and is no part of a deviation."""


class Network:
    def __init__(self, lessons: Lessons) -> None:
        self.lessons, self.formula = lessons, Formula()
        self.slots = len(lessons.school.week.times)
        self.cells = array("i")
        """The rows, one after another."""
        self.covering: list[bool] = []
        self.members: list[Courses] = []
        """For each row, the courses that may add to it."""
        self.piece_rows: list[list[int]] = [[] for _ in lessons.pieces]
        self.venue_rows: dict[InVenue, list[int]] = defaultdict(list)
        self.sums: list[tuple[int, Sequence[int]]] = []
        """Counters, each with the literals that it counts."""
        self.offsets: dict[int, int] = {}
        self.limits: list[Limit] = []
        self.cliques: dict[int, bool] = {}
        """The rows that hold one lesson at a time, and whether they are a class's."""
        self.companions: list[Courses] = []
        """Courses whose lessons are best moved together."""

    def counters(self) -> range:
        """A new counter for each slot."""
        first, self.formula.top = self.formula.top + 1, self.formula.top + self.slots
        return range(first, first + self.slots)

    def row(self, cells: Iterable[int], courses: Courses, covering: bool) -> int:
        """A new row, to which no lesson adds yet."""
        self.cells.extend(cells)
        self.covering.append(covering)
        self.members.append(courses)
        return len(self.members) - 1

    def lesson_row(
        self,
        cells: Iterable[int],
        courses: Courses,
        covering: bool,
        shortest: int = 1,
        longest: int = MANY,
        weighed: bool = False,
    ) -> int:
        """A new row, to which the lessons of `courses` add one, or if `weighed`, their length."""
        row = self.row(cells, courses, covering)
        for name in courses:
            for piece in self.lessons.numbers[name]:
                if shortest <= (length := self.lessons.pieces[piece].length) <= longest:
                    self.piece_rows[piece] += [row] * (length if weighed else 1)
        return row

    def venue_row(
        self, cells: Iterable[int], courses: Courses, covering: bool, venues: Iterable[InVenue]
    ) -> None:
        """A new row, to which a lesson of `courses` adds one while it is in one of `venues`."""
        row = self.row(cells, courses, covering)
        for venue in venues:
            self.venue_rows[venue].append(row)

    def one_at_a_time(self, row: int, is_class: bool = False) -> None:
        if row not in self.cliques:
            self.cliques[row] = is_class
            counters = self.cells[row * self.slots : (row + 1) * self.slots]
            self.limits += [Limit(counter, 0, 1, HARD) for counter in counters]

    def limited(self, least: int, most: int, term: int, guide: bool = False) -> int:
        counter = self.formula.variable()
        self.limits.append(Limit(counter, least, most, term, guide))
        return counter

    def above(self, lits: Sequence[int], amount: int) -> int:
        """A literal that is true if more than this many of `lits` are."""
        counter = self.formula.variable()
        self.sums.append((counter, lits))
        self.offsets[counter] = -amount
        return counter

    def add(self, count: Count, term: int, guide: bool = False) -> None:
        if (simple := simplified(count)) is None:
            return
        lits, least, most, when = simple
        spare = len(lits) - most
        if not when and least <= most:
            self.sums.append((self.limited(least, most, term, guide), lits))
            return
        # One false `when` makes up for every literal that is lacking, or too many.
        if least:
            lifted = [*lits, *[-lit for lit in when] * least]
            self.sums.append((self.limited(least, MANY, term, guide), lifted))
        if spare:
            limited = self.limited(0, most + spare * len(when), term, guide)
            self.sums.append((limited, [*lits, *when * spare]))
