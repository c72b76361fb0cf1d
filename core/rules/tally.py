"""Limits on who teaches what. Loads settle that, so no timetable changes the amount."""

from collections.abc import Iterable

from core.i18n import later, tr
from core.logic.formula import TRUE, Count
from core.rules.bounds import Bound, Logic, at_most
from core.rules.ranges import Range
from core.rules.rule import Step, choice, param
from core.rules.view import View
from core.school import School


class Tally(Range):
    kind = "tally"
    title = later("Limits on a given amount")

    of: str = choice(later("Of"), later("workload"), later("staff"))
    amount: int = param("number", later("The amount"), 0, needed=True)
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        message = later("{who} has a workload of {n}, which must be {limits}")
        if self.of == "staff":
            message = later("{who} has {n} in one role, which must be {limits}")
        return tr(message, who=self.scope.describe(school), n=self.amount, limits=self.limits)

    def lower(self, school: School) -> Iterable[Bound]:
        yield Logic((), lambda _: [Count([TRUE] * self.amount, self.least, at_most(self.most))])

    def deviation(self, view: View) -> int:
        return self.missed(self.amount)

    def ladder(self, school: School) -> Iterable[Step]:
        fewer = self.lowering("least", self.amount)
        return (*fewer, *self.raising("most", self.amount))
