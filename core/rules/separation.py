"""The periods between the end of some courses and the start of others."""

from collections.abc import Iterable, Iterator

from core.i18n import later, trn
from core.logic.formula import MANY, Count
from core.logic.sums import unary
from core.rules.bounds import Bound, Logic
from core.rules.facts import Facts
from core.rules.frozen import frozen
from core.rules.ranges import Range
from core.rules.rule import param
from core.rules.scope import name_courses
from core.rules.view import View
from core.school import School


@frozen
class Separation(Range):
    """Periods are counted through the week. It holds while any lesson of them is left out."""

    kind = "separation"
    title = later("Periods between two courses")
    scoped = False
    only_forbids = True

    first: tuple[str, ...] = param("courses", later("Earlier courses"), needed=True)
    then: tuple[str, ...] = param("courses", later("Later courses"), needed=True)
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        return trn(
            "{then} starts {amount} period after {first} has ended",
            "{then} starts {amount} periods after {first} has ended",
            self.n,
            first=name_courses(school, self.first),
            then=name_courses(school, self.then),
            amount=self.limits,
        )

    def lower(self, school: School) -> Iterable[Bound]:
        names = dict.fromkeys(self.first + self.then)
        if self.first and self.then and names.keys() <= school.taught.keys():
            yield Logic(tuple(frozenset((name,)) for name in names), self._counts)

    def _counts(self, facts: Facts) -> Iterator[Count]:
        slots, whole = range(len(facts.week.times)), []
        for name in dict.fromkeys(self.first + self.then):
            busy = (facts.busy(frozenset((name,)), slot) for slot in slots)
            whole.append(unary(facts.formula, busy, facts.school.course[name].load)[-1])
        begun = facts.so_far(frozenset(self.then), slots)
        unfinished = facts.so_far(frozenset(self.first), reversed(slots))
        # The periods before `then` and those after `first` add up to the week plus the distance.
        most = MANY if self.most is None else len(slots) + self.most
        lits = [-lit for lit in begun + unfinished]
        yield Count(lits, len(slots) + self.least, most, tuple(whole))

    def deviation(self, view: View) -> int:
        courses = (view.school.course[name] for name in self.first + self.then)
        if not (self.first and self.then) or any(
            len(view.busy([course.id])) < max(1, course.load) for course in courses
        ):
            return 0
        distance = min(view.busy(self.then)) - max(view.busy(self.first)) - 1
        return self.missed(distance)
