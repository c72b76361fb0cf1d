"""Limits on who teaches what. Loads settle that, so no timetable changes the amount."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.engine.formula import TRUE, Count
from core.i18n import later, tr
from core.rules.bounds import Bound, Logic, at_most
from core.rules.phrases import between
from core.rules.rule import Rule, Step, crossed, outside, param
from core.rules.view import View
from core.school import School


@dataclass(frozen=True, kw_only=True)
class Tally(Rule):
    kind = "tally"
    title = later("Limits on a given amount")

    of: str = param("choice", later("Of"), "workload", choices=(later("workload"), later("staff")))
    amount: int = param("number", later("The amount"), 0, needed=True)
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def problem(self, school: School) -> str | None:
        return crossed(self.least, self.most)

    def sentence(self, school: School) -> str:
        message = later("{who} has a workload of {n}, which must be {limits}")
        if self.of == "staff":
            message = later("{who} has {n} in one role, which must be {limits}")
        limits = between(self.least, self.most)
        return tr(message, who=self.scope.describe(school), n=self.amount, limits=limits)

    def lower(self, school: School) -> Iterable[Bound]:
        yield Logic((), lambda _: [Count([TRUE] * self.amount, self.least, at_most(self.most))])

    def deviation(self, view: View) -> int:
        return outside(self.amount, self.least, self.most)

    def ladder(self, school: School) -> Iterable[Step]:
        fewer = self.lowering("least", self.amount)
        return (*fewer, *self.raising("most", self.amount))
