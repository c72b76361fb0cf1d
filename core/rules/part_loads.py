"""The lessons of each real day, morning, afternoon or term, and how many of those have any."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from core.frozen import frozen_by_name
from core.i18n import later, tr, trn
from core.logic.formula import Count
from core.rules.bounds import Bound, Busy, Courses, Logic, Starts, at_most
from core.rules.daily import concerned
from core.rules.days_off import WorkedRule
from core.rules.distance import StreakRule
from core.rules.facts import Facts
from core.rules.parts import PartRule, busy_in
from core.rules.phrases import within
from core.rules.ranges import Range, outside
from core.rules.rule import Step, param
from core.rules.view import View
from core.school import School


@frozen_by_name
class PartRange(PartRule, Range):
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)


@frozen_by_name
class EachPart(PartRange):
    """Limits on an amount in each part."""

    or_none: bool = param("flag", later("One may have no lessons"), False)

    def missed(self, value: int) -> int:
        return outside(value, self.least, self.most) if value or not self.or_none else 0

    def with_none(self, text: str) -> str:
        return tr("{rule}, or none", rule=text) if self.or_none and self.least else text

    def ladder(self, school: School) -> Iterable[Step]:
        yield from self.lowering("least")
        yield from self.raising("most", self.longest(school))
        if self.least > 1 and not self.or_none:
            yield Step("loosen", replace(self, or_none=True), 2)


@frozen_by_name
class PartLoad(EachPart):
    kind = "part_load"
    title = later("Lessons per real day, morning, afternoon or term")

    def sentence(self, school: School) -> str:
        text = trn(
            "{who} has {amount} lesson per {part}",
            "{who} has {amount} lessons per {part}",
            self.n,
            amount=self.limits,
            **self.says(school),
        )
        return self.with_none(text)

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in concerned(self.scope, school):
            for part in self.masks(school):
                if self.most is not None:
                    yield Busy(courses, part, 0, self.most)
                if self.least:
                    yield Busy(courses, part, self.least, unless_idle=self.or_none)

    def deviation(self, view: View) -> int:
        weeks = (busy_in(view, courses, self.per) for courses in concerned(self.scope, view.school))
        return sum(self.missed(len(part)) for week in weeks for part in week)


@frozen_by_name
class PartStarts(EachPart):
    """A lesson counts once, however long it is."""

    kind = "part_starts"
    title = later("Meetings per real day, morning, afternoon or term")
    usual_each = "course"

    def sentence(self, school: School) -> str:
        text = trn(
            "{who} meets {amount} time per {part}",
            "{who} meets {amount} times per {part}",
            self.n,
            amount=self.limits,
            **self.says(school),
        )
        return self.with_none(text)

    def lower(self, school: School) -> Iterable[Bound]:
        if courses := self.scope.match(school):
            least = 0 if self.or_none else self.least
            yield from (Starts(courses, p, least, at_most(self.most)) for p in self.masks(school))
            if least < self.least:
                yield Logic((courses,), partial(self._counts, courses))

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        for part in self.masks(facts.school):
            lits = [start.lit for start in facts.starts(courses, part)]
            yield Count(lits, self.least, when=(facts.formula.any(lits),))

    def deviation(self, view: View) -> int:
        return sum(map(self.missed, self.meetings(view))) if self.scope.match(view.school) else 0


@frozen_by_name
class PartsWorked(PartRange, WorkedRule):
    kind = "parts_worked"
    title = later("Real days, mornings, afternoons or terms with lessons")

    periods: tuple[str, ...] = param("periods", later("Only in these periods"))

    def sentence(self, school: School) -> str:
        who, parts = self.scope.describe(school), self.counted(self.limits, self.n)
        return within(
            tr("{who} has lessons in {parts}", who=who, parts=parts), self.periods, school
        )


@frozen_by_name
class PartsInARow(StreakRule, PartRule):
    kind = "parts_in_a_row"
    title = later("Most real days, mornings, afternoons or terms in a row")

    most: int = param("number", later("At most"), 2, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        who, parts = self.scope.describe(school), self.counted(self.most, self.most)
        return tr("{who} has lessons in at most {parts} in a row", who=who, parts=parts)
