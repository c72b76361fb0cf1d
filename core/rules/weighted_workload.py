"""A workload in which each course counts for an amount of its own, as in XHSTT."""

from collections.abc import Iterable, Iterator

from core.i18n import later, tr
from core.logic.formula import TRUE, Count
from core.rules.bounds import Bound, Courses, Logic, at_most
from core.rules.choices import has_lessons
from core.rules.facts import Facts
from core.rules.ranges import Range
from core.rules.rule import param
from core.rules.view import View
from core.school import School


class WeightedWorkload(Range):
    """`fixed`, and the amount of each listed course that has lessons within the scope."""

    kind = "weighted_workload"
    title = later("Workload, with an amount for each course")
    wording = later("{who} has a weighted workload of {amount}")
    weekly = False

    courses: tuple[str, ...] = param("courses", later("Courses"), needed=True)
    amounts: tuple[int, ...] = param("numbers", later("What each counts for"), (1,))
    fixed: int = param("number", later("Workload besides these"), 0)
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def problem(self, school: School) -> str | None:
        if len(self.amounts) not in (1, len(self.courses)):
            return tr("Give one amount for all courses, or one for each.")
        return super().problem(school)

    def _shares(self, school: School) -> list[tuple[Courses, int]]:
        own, amounts = self.scope.match(school), self.amounts * len(self.courses)
        shares = (
            (own & school.variants(name), n) for name, n in zip(self.courses, amounts, strict=False)
        )
        return [(courses, amount) for courses, amount in shares if courses]

    def lower(self, school: School) -> Iterable[Bound]:
        shares = self._shares(school)

        def counts(facts: Facts) -> Iterator[Count]:
            lits = [lit for courses, n in shares for lit in [has_lessons(facts, courses)] * n]
            yield Count([TRUE] * self.fixed + lits, self.least, at_most(self.most))

        yield Logic(tuple(courses for courses, _ in shares), counts)

    def deviation(self, view: View) -> int:
        given = (amount for courses, amount in self._shares(view.school) if view.lessons(courses))
        return self.missed(self.fixed + sum(given))
