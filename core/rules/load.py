"""A course's weekly load, as a rule. It lives in the course, not in the school's list of rules."""

from collections.abc import Iterable

from core.i18n import and_list, later, or_list, tr, trn
from core.rules.bounds import Bound, Chosen, Given
from core.rules.rule import Rule, Step, param
from core.rules.scope import Scope
from core.rules.view import View
from core.school import Course, School, words
from core.school.variants import chooses_week


class Load(Rule):
    kind = "load"
    title = later("Weekly load")
    weekly = False
    hurts = 5

    periods: int = param("number", later("Lessons a week"), 1)

    @classmethod
    def of(cls, course: Course) -> "Load":
        return cls(
            id=course.id,
            scope=Scope(courses=(course.id,)),
            periods=course.load,
            priority=course.priority,
            weight=course.weight,
        )

    def problem(self, school: School) -> str | None:
        if self.scope != Scope(courses=(self.id,)):
            return tr("A load has the id of its one course.")
        return None

    def sentence(self, school: School) -> str:
        course = school.course[self.id]
        text = self._amount(course, school)
        if not course.is_open:
            return text
        if names := school.candidates(course):
            teachers = words.teacher_names(school, names, 6)
            return trn(
                "{rule}, with {names}",
                "{rule}, with one of {names}",
                len(names),
                rule=text,
                names=teachers,
            )
        return tr("{rule}, but no teacher can teach it", rule=text)

    def _amount(self, course: Course, school: School) -> str:
        who, n, weeks = self.scope.describe(school), self.periods, course.weeks or school.week.weeks
        if len(weeks) == len(school.week.weeks) and not chooses_week(course, weeks):
            if len(course.lengths) == 1:
                return trn("{who} takes {n} period", "{who} takes {n} periods", n, who=who)
            return trn("{who} has {n} lesson a week", "{who} has {n} lessons a week", n, who=who)
        if len(weeks) < 2 or course.cycle == "one":
            where = tr("in week {weeks}", weeks=or_list(weeks))
        elif course.cycle == "spread":
            where = tr("in all, over weeks {weeks}", weeks=and_list(weeks))
        else:
            where = tr("in each of weeks {weeks}", weeks=and_list(weeks))
        return trn(
            "{who} has {n} lesson {weeks}", "{who} has {n} lessons {weeks}", n, who=who, weeks=where
        )

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self._courses(school)
        if len(courses) == 1:
            yield Given(courses, self.periods)
        else:
            yield Chosen(courses, self.periods, school.ways(self.id))

    def _courses(self, school: School) -> frozenset[str]:
        return school.variants(self.id) if self.id in school.choices else frozenset((self.id,))

    def deviation(self, view: View) -> int:
        given = (len(x.slots) for name in self._courses(view.school) for x in view.placed(name))
        return abs(self.periods - sum(given))

    def ladder(self, school: School) -> Iterable[Step]:
        return () if school.course[self.id].lengths else self.lowering("periods")
