"""Lessons that go together, and things that lessons share."""

from collections.abc import Iterable
from functools import partial

from core.i18n import later
from core.rules.bounds import AtOnce, Bound, Logic, Together
from core.rules.literals import same_periods
from core.rules.ranges import AtMost, most_param
from core.rules.rule import AllOrNothing, param
from core.rules.view import View
from core.school import School, Times, words


class Joint(AllOrNothing):
    kind = "joint"
    title = later("Joint lessons")
    wording = later("{who} has its lessons at the same times")

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        parts = tuple(school.by_source(courses).values())
        if len(parts) == len(courses):
            yield Together(courses)
        else:
            yield Logic(parts, partial(same_periods, parts))

    def deviation(self, view: View) -> int:
        parts = view.school.by_source(self.scope.match(view.school))
        periods = list(map(view.busy, parts.values()))
        return len(set.union(*periods) - set.intersection(*periods)) if periods else 0


class Capacity(AtMost):
    """The most lessons at once, such as those that need a resource."""

    kind = "at_once"
    title = later("Capacity: most lessons at once")
    only_forbids = True
    hurts = 2

    most: int = most_param(1)
    times: Times = param("times", later("Only at these times"))

    def sentence(self, school: School) -> str:
        text = self.say(
            school,
            "{who} has at most {n} lesson at a time",
            "{who} has at most {n} lessons at a time",
        )
        return f"{text} {words.when(school.week, self.times)}" if self.times else text

    def lower(self, school: School) -> Iterable[Bound]:
        times = school.week.mask(self.times) or school.week.whole
        yield AtOnce(self.scope.match(school), times, self.most)

    def deviation(self, view: View) -> int:
        crowds = view.crowds(self.scope.match(view.school))
        return sum(self.missed(crowds[time]) for time in set(self.times) or crowds)
