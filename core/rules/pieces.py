"""How a course's load is cut into lessons."""

from collections.abc import Iterable, Iterator
from functools import partial

from core.i18n import and_list, later, tr, trn
from core.logic.formula import MANY, Count
from core.logic.sums import unary
from core.rules.bounds import Bound, Busy, Logic, Starts, at_most
from core.rules.facts import Facts
from core.rules.frozen import frozen
from core.rules.phrases import between
from core.rules.ranges import Range, crossed, outside
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School

_Limit = tuple[int, int, int, int]
"""Of the lessons from the shortest to the longest length, the least and the most there may be."""


@frozen
class PieceRule(Range):
    """Each course in the scope is counted by itself."""

    usual_each = "course"

    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)
    rest: bool = param("flag", later("What is left out counts as one more lesson"), False)

    def bounded(self, school: School, *limits: _Limit) -> Iterator[Bound]:
        for name in school.in_order(self.scope.match(school)):
            courses, load = frozenset((name,)), school.course[name].load
            for limit in limits:
                shortest, longest, least, most = limit
                if not least and (shortest > longest or most >= load // shortest):
                    continue
                if self.rest:
                    yield Logic((courses,), partial(_with_rest, name, limit))
                else:
                    yield Starts(courses, school.week.whole, least, most, shortest, longest)

    def cuts(self, view: View) -> Iterator[list[int]]:
        """For each course, the lengths of its lessons."""
        for name in self.scope.match(view.school):
            lengths = [len(lesson.slots) for lesson in view.lessons([name])]
            missing = view.school.course[name].load - sum(lengths)
            yield [*lengths, missing] if self.rest and missing > 0 else lengths


@frozen
class Split(PieceRule):
    """The number of lessons, and their lengths."""

    kind = "split"
    title = later("Number and length of lessons")

    shortest: int = param("number", later("Shortest lesson"), 1, minimum=1)
    longest: int | None = param("optional number", later("Longest lesson"), None, minimum=1)

    def problem(self, school: School) -> str | None:
        return super().problem(school) or crossed(self.shortest, self.longest)

    def sentence(self, school: School) -> str:
        lengths = between(self.shortest if self.shortest > 1 else 0, self.longest)
        parts = []
        if self.least or self.most is not None:
            parts.append(trn("in {amount} piece", "in {amount} pieces", self.n, amount=self.limits))
        if self.shortest > 1 or self.longest:
            parts.append(
                trn(
                    "in lessons of {amount} period",
                    "in lessons of {amount} periods",
                    self.longest or self.shortest,
                    amount=lengths,
                )
            )
        how = and_list(parts) or tr("in lessons of any length")
        return tr("{who} is given {how}", who=self.scope.describe(school), how=how)

    def lower(self, school: School) -> Iterable[Bound]:
        return self.bounded(
            school,
            (1, self.shortest - 1, 0, 0),
            (at_most(self.longest) + 1, MANY, 0, 0),
            (1, MANY, self.least, at_most(self.most)),
        )

    def deviation(self, view: View) -> int:
        return sum(
            sum(outside(length, self.shortest, self.longest) > 0 for length in lengths)
            + self.missed(len(lengths))
            for lengths in self.cuts(view)
        )

    def ladder(self, school: School) -> Iterable[Step]:
        return (*super().ladder(school), *self.lowering("shortest"), *self.raising("longest"))


@frozen
class LessonCount(PieceRule):
    """The number of lessons of one length."""

    kind = "lesson_count"
    title = later("Lessons of one length")

    length: int = param("number", later("Periods in a lesson"), 2, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} has {amount} lesson of {length} a week",
            "{who} has {amount} lessons of {length} a week",
            self.n,
            who=self.scope.describe(school),
            amount=self.limits,
            length=trn("{n} period", "{n} periods", self.length),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        return self.bounded(school, (self.length, self.length, self.least, at_most(self.most)))

    def deviation(self, view: View) -> int:
        found = (lengths.count(self.length) for lengths in self.cuts(view))
        return sum(map(self.missed, found))


@frozen
class Placed(Rule):
    """For a course whose own load is only a wish: a further price on what is left out."""

    kind = "placed"
    title = later("No lesson left out")
    usual_each = "course"

    def sentence(self, school: School) -> str:
        return tr("{who} has no lesson left out", who=self.scope.describe(school))

    def lower(self, school: School) -> Iterable[Bound]:
        for name in school.in_order(self.scope.match(school)):
            yield Busy(frozenset((name,)), school.week.whole, school.course[name].load)

    def deviation(self, view: View) -> int:
        courses = (view.school.course[name] for name in self.scope.match(view.school))
        return sum(max(0, course.load - len(view.busy([course.id]))) for course in courses)

    def ladder(self, school: School) -> Iterable[Step]:
        return ()


def _with_rest(name: str, limit: _Limit, facts: Facts) -> Iterator[Count]:
    shortest, longest, least, most = limit
    courses, load = frozenset((name,)), facts.school.course[name].load
    lits = [start.lit for start in facts.starts(courses) if shortest <= start.length <= longest]
    busy = [facts.busy(courses, slot) for slot in range(len(facts.week.times))]
    # missing[n] is true if more than n periods are left out.
    missing = [-lit for lit in reversed(unary(facts.formula, busy, load))]
    if shortest <= min(longest, load):
        ends = [missing[shortest - 1], *(-lit for lit in missing[longest : longest + 1])]
        lits.append(facts.formula.all(ends))
    yield Count(lits, least, most)
