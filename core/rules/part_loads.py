"""The lessons of each real day, morning, afternoon or term, and how many of those have any."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from core.i18n import later, later_n, tr
from core.logic.formula import Count
from core.rules.bounds import Bound, Busy, Courses, Logic, Starts, at_most
from core.rules.days_off import WorkedRule
from core.rules.distance import StreakRule
from core.rules.facts import Facts
from core.rules.parts import PartRule, busy_in
from core.rules.phrases import within
from core.rules.ranges import Between, most_param
from core.rules.rule import MinimumRule, Step, flag
from core.rules.view import View
from core.school import School


class EachPart(Between, PartRule):
    """Limits on an amount in each part."""

    or_none: bool = flag(later("One may have no lessons"))

    def missed(self, value: int) -> int:
        return super().missed(value) if value or not self.or_none else 0

    def sentence(self, school: School) -> str:
        text = super().sentence(school)
        return tr("{rule}, or none", rule=text) if self.or_none and self.least else text

    def ladder(self, school: School) -> Iterable[Step]:
        yield from self.lowering("least")
        yield from self.raising("most", self.longest(school))
        if self.least > 1 and not self.or_none:
            yield Step("loosen", replace(self, or_none=True), 2)


class PartLoad(MinimumRule, EachPart):
    kind = "part_load"
    title = later("Lessons per real day, morning, afternoon or term")
    wording = later_n(
        "{who} has {amount} lesson per {part}", "{who} has {amount} lessons per {part}"
    )

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        for part in self.masks(school):
            if self.most is not None:
                yield Busy(courses, part, 0, self.most)
            if self.least:
                yield Busy(courses, part, self.least, unless_idle=self.or_none)

    def deviation_for(self, courses: Courses, view: View) -> int:
        return sum(self.missed(len(part)) for part in busy_in(view, courses, self.per))


class PartStarts(EachPart):
    """A lesson counts once, however long it is."""

    kind = "part_starts"
    title = later("Meetings per real day, morning, afternoon or term")
    wording = later_n(
        "{who} meets {amount} time per {part}", "{who} meets {amount} times per {part}"
    )
    usual_each = "course"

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


class PartsWorked(WorkedRule, PartRule):
    kind = "parts_worked"
    title = later("Real days, mornings, afternoons or terms with lessons")

    def sentence(self, school: School) -> str:
        parts = self.counted(self.limits, self.n)
        text = self.say(school, "{who} has lessons in {parts}", parts=parts)
        return within(text, self.periods, school)


class PartsInARow(StreakRule, PartRule):
    kind = "parts_in_a_row"
    title = later("Most real days, mornings, afternoons or terms in a row")

    most: int = most_param(2, minimum=1)

    def sentence(self, school: School) -> str:
        parts = self.counted(self.most, self.most)
        return self.say(school, "{who} has lessons in at most {parts} in a row", parts=parts)
