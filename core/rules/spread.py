"""How a course's lessons are grouped, and spread over the week."""

from collections.abc import Iterable
from itertools import pairwise

from core.frozen import frozen_by_name
from core.i18n import later, tr, trn
from core.rules import bounds
from core.rules.bounds import Bound, Busy, Implied, Runs, Starts, at_most
from core.rules.parts import SpreadRule
from core.rules.phrases import block_name
from core.rules.ranges import Range
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School
from core.school.week import span


@frozen_by_name
class Sessions(Range):
    """A session is a stretch of adjacent lessons."""

    kind = "sessions"
    title = later("Sessions a week")
    usual_each = "course"

    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} meets in {amount} session a week",
            "{who} meets in {amount} sessions a week",
            self.n,
            who=self.scope.describe(school),
            amount=self.limits,
        )

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in filter(None, self.scope.groups(school)):
            yield Runs(courses, school.week.whole, self.least, at_most(self.most))

    def deviation(self, view: View) -> int:
        weeks = (view.runs(courses) for courses in self.scope.groups(view.school) if courses)
        return sum(self.missed(sum(map(len, week))) for week in weeks)

    def ladder(self, school: School) -> Iterable[Step]:
        return (*self.lowering("least"), *self.raising("most"))


@frozen_by_name
class Blocks(Range):
    """Doubles, triples and longer blocks. They overlap: three in a row hold two doubles."""

    kind = "blocks"
    title = later("Doubles, triples and blocks")
    usual_each = "course"

    size: int = param("number", later("Lessons in a block"), 2, minimum=2)
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        who = self.scope.describe(school)
        if self.most == 0:
            return tr("{who} has no {blocks}", who=who, blocks=block_name(self.size, 2))
        blocks = block_name(self.size, self.n)
        return tr("{who} has {amount} {blocks} a week", who=who, amount=self.limits, blocks=blocks)

    def lower(self, school: School) -> Iterable[Bound]:
        firsts = [first for day in school.week.day_slots for first in day[: 1 - self.size]]
        for courses in filter(None, self.scope.groups(school)):
            yield bounds.Blocks(courses, self.size, self.least, at_most(self.most))
            if self.most == 0:
                for first in firsts:
                    yield Implied(Busy(courses, span(first, self.size), 0, self.size - 1))

    def deviation(self, view: View) -> int:
        weeks = (view.runs(courses) for courses in self.scope.groups(view.school) if courses)
        found = (sum(max(0, run - self.size + 1) for day in week for run in day) for week in weeks)
        return sum(map(self.missed, found))

    def change_text(self, new: "Blocks", school: School) -> str:
        n, was = (new.least, self.least) if new.least < self.least else (new.most or 0, self.most)
        return tr(
            "Let {who} have {n} {blocks} a week instead of {was}",
            who=self.scope.describe(school),
            n=n,
            blocks=block_name(self.size, n),
            was=was,
        )


@frozen_by_name
class Unbroken(Rule):
    kind = "unbroken"
    title = later("Lessons of one day side by side")
    usual_each = "course"

    def sentence(self, school: School) -> str:
        return tr("{who} has each day's lessons side by side", who=self.scope.describe(school))

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            yield from (Runs(courses, day, 0, 1) for day in school.week.day_masks)

    def deviation(self, view: View) -> int:
        days = (day for courses in self.scope.groups(view.school) for day in view.runs(courses))
        return sum(len(day) - 1 for day in days if day)

    def ladder(self, school: School) -> Iterable[Step]:
        return ()

    def drop_text(self, school: School) -> str:
        return tr("Let {who} have a day's lessons apart", who=self.scope.describe(school))


class ApartRule(SpreadRule):
    """Any two lessons are at least `least` parts apart: 1 means in different ones."""

    least: int
    wrap: bool = False

    def _stretches(self, parts: int) -> list[set[int]]:
        """The stretches of `least` parts, none of which may hold two lessons.

        For a wish they run off both ends, so that two lessons cost the same anywhere in the week.
        """
        if not (self.hard or self.wrap):
            return [
                set(range(max(0, n), min(parts, n + self.least)))
                for n in range(1 - self.least, parts)
            ]
        if self.least >= parts:
            return [set(range(parts))]
        firsts = range(parts if self.wrap else parts - self.least + 1)
        return [{(first + step) % parts for step in range(self.least)} for first in firsts]

    def lower(self, school: School) -> Iterable[Bound]:
        courses, masks = self.scope.match(school), self.masks(school)
        for parts in self._stretches(len(masks)):
            yield Starts(courses, sum(masks[part] for part in parts), 0, 1)

    def deviation(self, view: View) -> int:
        meetings = self.meetings(view)
        parts, count = [part for part, n in enumerate(meetings) for _ in range(n)], len(meetings)
        if self.least == 1:
            return len(parts) - len(set(parts))
        if not (self.hard or self.wrap):
            return sum(max(0, self.least - (then - part)) for part, then in pairwise(parts))
        wraps = self.wrap and self.least < count
        firsts = range(count if wraps else max(1, count - self.least + 1))
        crowds = (sum((part - first) % count < self.least for part in parts) for first in firsts)
        return sum(max(0, crowd - 1) for crowd in crowds)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.lowering("least")


@frozen_by_name
class DaysApart(ApartRule):
    kind = "days_apart"
    title = later("Days between lessons")

    least: int = param("number", later("At least"), 1, minimum=1, needed=True)
    wrap: bool = param("flag", later("Also across the weekend"), False)

    def sentence(self, school: School) -> str:
        who = self.scope.describe(school)
        if self.least == 1:
            return tr("{who} has its lessons on different days", who=who)
        if self.wrap:
            message = later("{who} has its lessons at least {n} days apart, across the weekend too")
            return tr(message, who=who, n=self.least)
        return tr("{who} has its lessons at least {n} days apart", who=who, n=self.least)
