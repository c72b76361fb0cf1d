"""Lessons that go together, and things that lessons share."""

from collections import Counter
from collections.abc import Iterable
from functools import partial

from core.frozen import frozen_by_name
from core.i18n import later, tr, trn
from core.rules.bounds import AtOnce, Bound, Logic, Together, same_periods
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School, Times, words


@frozen_by_name
class Joint(Rule):
    kind = "joint"
    title = later("Joint lessons")

    def sentence(self, school: School) -> str:
        return tr("{who} has its lessons at the same times", who=self.scope.describe(school))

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

    def ladder(self, school: School) -> Iterable[Step]:
        return ()


@frozen_by_name
class Capacity(Rule):
    """The most lessons at once, such as those that need a resource."""

    kind = "at_once"
    title = later("Capacity: most lessons at once")
    only_forbids = True
    hurts = 2

    most: int = param("number", later("At most"), 1, needed=True)
    times: Times = param("times", later("Only at these times"))

    def sentence(self, school: School) -> str:
        text = trn(
            "{who} has at most {n} lesson at a time",
            "{who} has at most {n} lessons at a time",
            self.most,
            who=self.scope.describe(school),
        )
        return f"{text} {words.when(school.week, self.times)}" if self.times else text

    def lower(self, school: School) -> Iterable[Bound]:
        times = school.week.mask(self.times) or school.week.whole
        yield AtOnce(self.scope.match(school), times, self.most)

    def deviation(self, view: View) -> int:
        lessons = view.lessons(self.scope.match(view.school))
        crowds = Counter(view.week.times[slot] for lesson in lessons for slot in lesson.slots)
        return sum(max(0, crowds[time] - self.most) for time in set(self.times) or crowds)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most")
