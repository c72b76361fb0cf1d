"""How a course's lessons are spread over real days, mornings, afternoons or terms."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from core.frozen import frozen_by_name
from core.i18n import later, tr
from core.logic.formula import Count
from core.rules.bounds import AtOnce, Bound, Courses, Days, Implied, Logic, Runs, Starts
from core.rules.daily import with_its_wish
from core.rules.edges import overreach
from core.rules.facts import Facts
from core.rules.parts import PartRule, busy_in, parts_of
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School


@frozen_by_name
class SpreadRule(PartRule):
    usual_each = "course"
    only_forbids = True

    def meetings(self, view: View) -> list[int]:
        """The number of lessons that start in each part."""
        starts = [lesson.slots.start for lesson in view.lessons(self.scope.match(view.school))]
        return [sum(start in part for start in starts) for part in parts_of(view.week, self.per)]


@frozen_by_name
class PartsApart(SpreadRule):
    kind = "parts_apart"
    title = later("Real days or terms between lessons")

    least: int = param("number", later("At least"), 1, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        if self.least == 1:
            return tr("{who} meets at most once per {part}", **self.says(school))
        who, parts = self.scope.describe(school), self.counted(self.least, self.least)
        return tr("{who} has its lessons at least {parts} apart", who=who, parts=parts)

    def lower(self, school: School) -> Iterable[Bound]:
        courses, parts = self.scope.match(school), self.masks(school)
        for first in self._firsts(len(parts)):
            yield Starts(courses, sum(parts[max(0, first) : first + self.least]), 0, 1)

    def _firsts(self, parts: int) -> range:
        """Where the stretches begin that may hold one lesson. A wish's run off the week's ends, so
        that two lessons cost as much there as anywhere."""
        return range(max(1, parts - self.least + 1)) if self.hard else range(1 - self.least, parts)

    def deviation(self, view: View) -> int:
        counts = self.meetings(view)
        crowds = (
            sum(n for part, n in enumerate(counts) if 0 <= part - first < self.least)
            for first in self._firsts(len(counts))
        )
        return sum(max(0, crowd - 1) for crowd in crowds)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.lowering("least")


@frozen_by_name
class TwoPerPart(SpreadRule):
    """What FET still demands of lessons that are only wished to be on different real days.

    The end of a morning does not touch the start of its afternoon.
    """

    kind = "two_per_part"
    title = later("At most twice per real day, morning, afternoon or term")

    side_by_side: bool = param("flag", later("Two in one are side by side"), False)

    def sentence(self, school: School) -> str:
        message = later("{who} meets at most twice per {part}")
        if self.side_by_side:
            message = later("{who} meets at most twice per {part}, and then side by side")
        return with_its_wish(tr(message, **self.says(school)), self, school)

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        yield from (Starts(courses, part, 0, 2) for part in self.masks(school))
        if self.side_by_side:
            yield from (Runs(courses, part, 0, 1) for part in self.masks(school))
            if not school.exclusive(courses):
                yield AtOnce(courses, school.week.whole, 1)

    def deviation(self, view: View) -> int:
        total = sum(max(0, n - 2) for n in self.meetings(view))
        if self.side_by_side:
            courses = self.scope.match(view.school)
            begun = {slot for day in view.by_day(courses) for slot in day if slot - 1 not in day}
            runs = (len(begun.intersection(part)) for part in parts_of(view.week, self.per))
            total += sum(n - 1 for n in runs if n) + view.overlap(courses)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return [Step("loosen", replace(self, side_by_side=False))] if self.side_by_side else []

    def change_text(self, new: Rule, school: School) -> str:
        return tr("Let {who} have a day's lessons apart", who=self.scope.describe(school))


@frozen_by_name
class PartsWithin(SpreadRule):
    kind = "parts_within"
    title = later("Most real days or terms between lessons")

    most: int = param("number", later("At most"), 1, needed=True)

    def sentence(self, school: School) -> str:
        who, parts = self.scope.describe(school), self.counted(self.most + 1, self.most + 1)
        return tr("{who} has all its lessons within {parts}", who=who, parts=parts)

    def change_text(self, new: Rule, school: School) -> str:
        return tr("Change to: {rule}", rule=new.sentence(school))

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        yield Logic((courses,), partial(self._counts, courses))
        yield Implied(Days(courses, self.masks(school), 0, self.most + 1))

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        parts = [facts.works(courses, part) for part in self.masks(facts.school)]
        yield Count(overreach(facts, parts, parts, self.most + 1), 0, 0)

    def deviation(self, view: View) -> int:
        parts = busy_in(view, self.scope.match(view.school), self.per)
        used = [number for number, busy in enumerate(parts) if busy]
        return max(0, used[-1] - used[0] - self.most) if used else 0

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.masks(school)) - 2)
