"""A course's weekly load, as a rule. It lives in the course, not in the school's list of rules."""

from collections.abc import Iterable

from core.i18n import later, tr, trn
from core.rules.bounds import Bound, Given
from core.rules.frozen import frozen
from core.rules.rule import Rule, Step, param
from core.rules.scope import Scope
from core.rules.view import View
from core.school import Course, School


@frozen
class Load(Rule):
    kind = "load"
    title = later("Weekly load")
    hurts = 5

    periods: int = param("number", later("Lessons a week"), 1)

    @classmethod
    def of(cls, course: Course) -> "Load":
        return cls(
            id=course.id,
            scope=Scope(courses=(course.id,)),
            periods=course.load,
            priority=course.priority,
            weight=course.weight,
        )

    def problem(self, school: School) -> str | None:
        if self.scope != Scope(courses=(self.id,)):
            return tr("A load has the id of its one course.")
        return None

    def sentence(self, school: School) -> str:
        who = self.scope.describe(school)
        if len(school.course[self.id].lengths) == 1:
            return trn("{who} takes {n} period", "{who} takes {n} periods", self.periods, who=who)
        return trn(
            "{who} has {n} lesson a week", "{who} has {n} lessons a week", self.periods, who=who
        )

    def lower(self, school: School) -> Iterable[Bound]:
        yield Given(frozenset((self.id,)), self.periods)

    def deviation(self, view: View) -> int:
        return abs(self.periods - sum(len(lesson.slots) for lesson in view.lessons([self.id])))

    def ladder(self, school: School) -> Iterable[Step]:
        return () if school.course[self.id].lengths else self.lowering("periods")
