"""How a course's lessons are grouped, and spread over the week."""

from collections.abc import Iterable
from itertools import pairwise

from core.i18n import later, later_n, tr
from core.rules import bounds
from core.rules.bounds import Bound, Busy, Courses, Implied, Runs, Starts, at_most
from core.rules.parts import SpreadRule
from core.rules.phrases import block_name
from core.rules.ranges import AtLeast, Between, Range, least_param
from core.rules.rule import AllOrNothing, PersonRule, Step, TaughtRule, flag, param
from core.rules.view import View
from core.school import School
from core.school.week import span


class Sessions(TaughtRule, Between):
    """A session is a stretch of adjacent lessons."""

    kind = "sessions"
    title = later("Sessions a week")
    wording = later_n(
        "{who} meets in {amount} session a week", "{who} meets in {amount} sessions a week"
    )
    usual_each = "course"

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        yield Runs(courses, school.week.whole, self.least, at_most(self.most))

    def deviation_for(self, courses: Courses, view: View) -> int:
        return self.missed(sum(map(len, view.runs(courses))))

    def ladder(self, school: School) -> Iterable[Step]:
        return (*self.lowering("least"), *self.raising("most"))


class Blocks(TaughtRule, Range):
    """Doubles, triples and longer blocks. They overlap: three in a row hold two doubles."""

    kind = "blocks"
    title = later("Doubles, triples and blocks")
    usual_each = "course"

    size: int = param("number", later("Lessons in a block"), 2, minimum=2)
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        if self.most == 0:
            return self.say(school, "{who} has no {blocks}", blocks=block_name(self.size, 2))
        blocks = block_name(self.size, self.n)
        return self.say(school, "{who} has {amount} {blocks} a week", blocks=blocks)

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        yield bounds.Blocks(courses, self.size, self.least, at_most(self.most))
        if self.most == 0:
            for day in school.week.day_slots:
                for first in day[: 1 - self.size]:
                    yield Implied(Busy(courses, span(first, self.size), 0, self.size - 1))

    def deviation_for(self, courses: Courses, view: View) -> int:
        runs = (run for day in view.runs(courses) for run in day)
        return self.missed(sum(max(0, run - self.size + 1) for run in runs))

    def change_text(self, new: "Blocks", school: School) -> str:
        n, was = (new.least, self.least) if new.least < self.least else (new.most or 0, self.most)
        return tr(
            "Let {who} have {n} {blocks} a week instead of {was}",
            who=self.scope.describe(school),
            n=n,
            blocks=block_name(self.size, n),
            was=was,
        )


class Unbroken(PersonRule, AllOrNothing):
    kind = "unbroken"
    title = later("Lessons of one day side by side")
    wording = later("{who} has each day's lessons side by side")
    usual_each = "course"

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        return (Runs(courses, day, 0, 1) for day in school.week.day_masks)

    def deviation_for(self, courses: Courses, view: View) -> int:
        return sum(len(day) - 1 for day in view.runs(courses) if day)

    def drop_text(self, school: School) -> str:
        return self.say(school, "Let {who} have a day's lessons apart")


class ApartRule(AtLeast, SpreadRule):
    """Any two lessons are at least `least` parts apart: 1 means in different ones."""

    wrap = False

    least: int = least_param(1)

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
            return sum(self.missed(then - part) for part, then in pairwise(parts))
        wraps = self.wrap and self.least < count
        firsts = range(count if wraps else max(1, count - self.least + 1))
        crowds = (sum((part - first) % count < self.least for part in parts) for first in firsts)
        return sum(max(0, crowd - 1) for crowd in crowds)


class DaysApart(ApartRule):
    kind = "days_apart"
    title = later("Days between lessons")

    wrap: bool = flag(later("Also across the weekend"))

    def sentence(self, school: School) -> str:
        if self.least == 1:
            return self.say(school, "{who} has its lessons on different days")
        if self.wrap:
            message = later("{who} has its lessons at least {n} days apart, across the weekend too")
            return self.say(school, message)
        return self.say(school, "{who} has its lessons at least {n} days apart")
