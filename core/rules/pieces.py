"""How a course's load is cut into lessons."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from core.i18n import and_list, later, later_n, tr, trn
from core.logic.formula import MANY, Count
from core.logic.sums import unary
from core.rules.bounds import Bound, Busy, Courses, Logic, Starts, at_most, if_any_lesson
from core.rules.choices import periods_of
from core.rules.facts import Facts
from core.rules.phrases import between
from core.rules.ranges import Between, crossed, outside
from core.rules.rule import AllOrNothing, Rule, Step, flag, param
from core.rules.view import View
from core.school import School

_Limit = tuple[int, int, int, int]
"""Of the lessons from the shortest to the longest length, the least and the most there may be."""


class CourseRule(Rule):
    """Each course in the scope is counted by itself, over as many weeks as its load is."""

    usual_each = "course"
    weekly = False

    def by_course(
        self, school: School, lower: Callable[[Courses, int], Iterable[Bound]]
    ) -> Iterator[Bound]:
        """What `lower` makes of each course's variants and its load."""
        for name, courses in school.by_source(self.scope.match(school)).items():
            bounds = lower(courses, school.course[name].load)
            yield from (
                bounds if courses == school.variants(name) else if_any_lesson(courses, bounds)
            )

    def lengths(self, view: View) -> Iterator[tuple[list[int], int]]:
        """For each course, the lengths of its lessons, and the periods that are left out."""
        school = view.school
        for name, courses in school.by_source(self.scope.match(school)).items():
            lengths = [len(lesson.slots) for lesson in view.lessons(courses)]
            # Only some of its variants are in the scope, and another may have been chosen.
            if lengths or courses == school.variants(name):
                yield lengths, max(0, school.course[name].load - sum(lengths))


class PieceRule(CourseRule, Between):
    rest: bool = flag(later("What is left out counts as one more lesson"))

    def bounded(self, school: School, *limits: _Limit) -> Iterator[Bound]:
        def lower(courses: Courses, load: int) -> Iterator[Bound]:
            for limit in limits:
                shortest, longest, least, most = limit
                if not least and (shortest > longest or most >= load // shortest):
                    continue
                if self.rest:
                    yield Logic((courses,), partial(_with_rest, courses, load, limit))
                else:
                    yield Starts(courses, school.week.whole, least, most, shortest, longest)

        return self.by_course(school, lower)

    def cuts(self, view: View) -> Iterator[list[int]]:
        """For each course, the lengths of its lessons."""
        for lengths, missing in self.lengths(view):
            yield [*lengths, missing] if self.rest and missing else lengths


class Split(PieceRule):
    """The number of lessons, and their lengths."""

    kind = "split"
    title = later("Number and length of lessons")

    shortest: int = param("number", later("Shortest lesson"), 1, minimum=1)
    longest: int | None = param("optional number", later("Longest lesson"), None, minimum=1)

    def problem(self, school: School) -> str | None:
        return super().problem(school) or crossed(self.shortest, self.longest)

    def sentence(self, school: School) -> str:
        parts = []
        if self.least or self.most is not None:
            parts.append(trn("in {amount} piece", "in {amount} pieces", self.n, amount=self.limits))
        if self.shortest > 1 or self.longest:
            lengths = between(self.shortest if self.shortest > 1 else 0, self.longest)
            forms = later_n("in lessons of {amount} period", "in lessons of {amount} periods")
            parts.append(trn(*forms, self.longest or self.shortest, amount=lengths))
        how = and_list(parts) or tr("in lessons of any length")
        return self.say(school, "{who} is given {how}", how=how)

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


class LessonCount(PieceRule):
    """The number of lessons of one length."""

    kind = "lesson_count"
    title = later("Lessons of one length")

    length: int = param("number", later("Periods in a lesson"), 2, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        return self.say(
            school,
            "{who} has {amount} lesson of {length} a week",
            "{who} has {amount} lessons of {length} a week",
            length=trn("{n} period", "{n} periods", self.length),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        return self.bounded(school, (self.length, self.length, self.least, at_most(self.most)))

    def deviation(self, view: View) -> int:
        found = (lengths.count(self.length) for lengths in self.cuts(view))
        return sum(map(self.missed, found))


class Placed(CourseRule, AllOrNothing):
    """For a course whose own load is only a wish: a further price on what is left out."""

    kind = "placed"
    title = later("No lesson left out")
    wording = later("{who} has no lesson left out")

    def lower(self, school: School) -> Iterable[Bound]:
        def lower(courses: Courses, load: int) -> Iterator[Bound]:
            if len(courses) == 1:
                yield Busy(courses, school.week.whole, load)
            else:
                yield Logic((courses,), lambda facts: [Count(periods_of(facts, courses), load)])

        return self.by_course(school, lower)

    def deviation(self, view: View) -> int:
        return sum(missing for _, missing in self.lengths(view))


def _with_rest(courses: Courses, load: int, limit: _Limit, facts: Facts) -> Iterator[Count]:
    shortest, longest, least, most = limit
    lits = [start.lit for start in facts.starts(courses) if shortest <= start.length <= longest]
    # missing[n] is true if more than n periods are left out.
    missing = [-lit for lit in reversed(unary(facts.formula, periods_of(facts, courses), load))]
    if shortest <= min(longest, load):
        ends = [missing[shortest - 1], *(-lit for lit in missing[longest : longest + 1])]
        lits.append(facts.formula.all(ends))
    yield Count(lits, least, most)
