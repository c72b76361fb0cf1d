"""Who teaches what, where that is left open: how much a teacher has, and what goes together."""

from collections.abc import Iterable, Iterator

from core.i18n import later, later_n
from core.logic.formula import Count
from core.rules.bounds import Bound, Busy, Courses, Logic, at_most
from core.rules.choices import has_lessons
from core.rules.facts import Facts
from core.rules.ranges import Between
from core.rules.rule import AllOrNothing, PersonRule, Step
from core.rules.view import View
from core.school import School


class Workload(PersonRule, Between):
    """The periods a week at which someone has lessons."""

    kind = "workload"
    title = later("Least and most lessons a week")
    wording = later_n("{who} has {amount} lesson a week", "{who} has {amount} lessons a week")
    usual_each = "teacher"
    hurts = 2

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        yield Busy(courses, school.week.whole, self.least, at_most(self.most))

    def deviation_for(self, courses: Courses, view: View) -> int:
        return self.missed(len(view.busy(courses)))

    def ladder(self, school: School) -> Iterable[Step]:
        # One more course may take several periods at once.
        longest = max((school.course[name].load for name in self.scope.match(school)), default=0)
        ceiling = min((self.most or 0) + max(longest, 3), len(school.week.times))
        return (*self.lowering("least", 0), *self.raising("most", ceiling))


class SameTeacher(AllOrNothing):
    """One teacher is chosen for all the open courses in the scope. Missed once for each more."""

    kind = "same_teacher"
    title = later("Same teacher for open courses")
    wording = later("{who} has one teacher for all its lessons")
    weekly = False
    only_forbids = True

    def shares(self, school: School) -> tuple[Courses, ...]:
        """For each candidate, the variants that would be theirs."""
        courses = (school.course[name] for name in self.scope.match(school))
        variants = (course.id for course in courses if school.course[course.source].is_open)
        return tuple(school.grouped(variants, lambda variant: variant.teachers[-1]).values())

    def lower(self, school: School) -> Iterable[Bound]:
        shares = self.shares(school)

        def counts(facts: Facts) -> Iterator[Count]:
            yield Count([has_lessons(facts, share) for share in shares], 0, 1)

        return [Logic(shares, counts)] if len(shares) > 1 else []

    def deviation(self, view: View) -> int:
        return max(0, sum(bool(view.lessons(own)) for own in self.shares(view.school)) - 1)
