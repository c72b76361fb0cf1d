"""Who teaches what, where that is left open: how much a teacher has, and what goes together."""

from collections.abc import Iterable, Iterator
from functools import partial

from core.frozen import frozen_by_name
from core.i18n import later, tr, trn
from core.logic.formula import Count
from core.rules.bounds import Bound, Busy, Courses, Logic, at_most
from core.rules.choices import has_lessons
from core.rules.facts import Facts
from core.rules.ranges import Range
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School


@frozen_by_name
class Workload(Range):
    """The periods a week at which someone has lessons."""

    kind = "workload"
    title = later("Least and most lessons a week")
    usual_each = "teacher"
    hurts = 2

    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} has {amount} lesson a week",
            "{who} has {amount} lessons a week",
            self.n,
            who=self.scope.describe(school),
            amount=self.limits,
        )

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            yield Busy(courses, school.week.whole, self.least, at_most(self.most))

    def deviation(self, view: View) -> int:
        return sum(self.missed(len(view.busy(own))) for own in self.scope.groups(view.school))

    def ladder(self, school: School) -> Iterable[Step]:
        # One more course may take several periods at once.
        longest = max((school.course[name].load for name in self.scope.match(school)), default=0)
        ceiling = min((self.most or 0) + max(longest, 3), len(school.week.times))
        return (*self.lowering("least", 0), *self.raising("most", ceiling))


@frozen_by_name
class SameTeacher(Rule):
    """One teacher is chosen for all the open courses in the scope. Missed once for each more."""

    kind = "same_teacher"
    title = later("Same teacher for open courses")
    weekly = False
    only_forbids = True

    def sentence(self, school: School) -> str:
        return tr("{who} has one teacher for all its lessons", who=self.scope.describe(school))

    def shares(self, school: School) -> tuple[Courses, ...]:
        """For each candidate, the variants that would be theirs."""
        found: dict[str, set[str]] = {}
        for name in school.in_order(self.scope.match(school)):
            course = school.course[name]
            if school.course[course.source].is_open:
                found.setdefault(course.teachers[-1], set()).add(name)
        return tuple(map(frozenset, found.values()))

    def lower(self, school: School) -> Iterable[Bound]:
        shares = self.shares(school)
        return [Logic(shares, partial(self._counts, shares))] if len(shares) > 1 else []

    @staticmethod
    def _counts(shares: tuple[Courses, ...], facts: Facts) -> Iterator[Count]:
        yield Count([has_lessons(facts, share) for share in shares], 0, 1)

    def deviation(self, view: View) -> int:
        return max(0, sum(bool(view.lessons(own)) for own in self.shares(view.school)) - 1)

    def ladder(self, school: School) -> Iterable[Step]:
        return ()
