"""The periods between the end of some courses and the start of others."""

from collections.abc import Iterable, Iterator

from core.i18n import later
from core.logic.formula import MANY, Count
from core.logic.sums import unary
from core.rules.bounds import Bound, Courses, Logic
from core.rules.facts import Facts
from core.rules.ranges import Range
from core.rules.rule import param
from core.rules.scope import Scope, name_courses
from core.rules.view import View
from core.school import School


class Separation(Range):
    """Periods are counted through the week. It holds while any lesson of them is left out."""

    kind = "separation"
    title = later("Periods between two courses")
    scoped = False
    weekly = False
    only_forbids = True

    first: tuple[str, ...] = param("courses", later("Earlier courses"), needed=True)
    then: tuple[str, ...] = param("courses", later("Later courses"), needed=True)
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        return self.say(
            school,
            "{then} starts {amount} period after {first} has ended",
            "{then} starts {amount} periods after {first} has ended",
            first=name_courses(school, self.first),
            then=name_courses(school, self.then),
        )

    def _sides(self, school: School) -> tuple[Courses, Courses]:
        return Scope(courses=self.first).match(school), Scope(courses=self.then).match(school)

    def lower(self, school: School) -> Iterable[Bound]:
        parts = tuple(map(school.variants, dict.fromkeys(self.first + self.then)))
        if self.first and self.then and all(parts):
            yield Logic(parts, self._counts)

    def _counts(self, facts: Facts) -> Iterator[Count]:
        school, slots, whole = facts.school, range(len(facts.week.times)), []
        for name in dict.fromkeys(self.first + self.then):
            busy = (facts.busy(school.variants(name), slot) for slot in slots)
            whole.append(unary(facts.formula, busy, school.course[name].load)[-1])
        first, then = self._sides(school)
        begun, unfinished = facts.so_far(then, slots), facts.so_far(first, reversed(slots))
        # The periods before `then` and those after `first` add up to the week plus the distance.
        most = MANY if self.most is None else len(slots) + self.most
        lits = [-lit for lit in begun + unfinished]
        yield Count(lits, len(slots) + self.least, most, tuple(whole))

    def deviation(self, view: View) -> int:
        school = view.school
        if not (self.first and self.then) or any(
            len(view.busy(school.variants(name))) < max(1, school.course[name].load)
            for name in self.first + self.then
        ):
            return 0
        first, then = map(view.busy, self._sides(school))
        return self.missed(min(then) - max(first) - 1)
