"""How the mornings and the afternoons of a week go together."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from core.i18n import later, later_n, tr
from core.logic.formula import Count
from core.rules.bounds import Bound, Courses, Days, Implied, Logic
from core.rules.facts import Facts
from core.rules.literals import rest_between
from core.rules.parts import AFTERNOON, MORNING, busy_in, masks_of, parts_of
from core.rules.ranges import AtLeast, AtMost, least_param, most_param
from core.rules.rule import PersonRule, Step, flag
from core.rules.view import View
from core.school import School, Week

MOST_LONG_DAYS = 5
"""The most that FET can give a teacher."""


class HalfDayRule(PersonRule):
    about_parts = True
    usual_each = "teacher"
    only_forbids = True


def _halves(week: Week) -> list[tuple[int, int]]:
    return list(zip(masks_of(week, MORNING), masks_of(week, AFTERNOON), strict=True))


def _busy_halves(view: View, courses: Courses) -> list[tuple[list[int], list[int]]]:
    return list(zip(*(busy_in(view, courses, per) for per in (MORNING, AFTERNOON)), strict=True))


class BothHalves(HalfDayRule, AtMost):
    kind = "both_halves"
    title = later("Most days with both a morning and an afternoon")

    most: int = most_param(0)

    def sentence(self, school: School) -> str:
        if not self.most:
            return self.say(school, "{who} never has lessons in both halves of a day")
        return self.say(
            school,
            "{who} has lessons in both halves of at most {n} day",
            "{who} has lessons in both halves of at most {n} days",
        )

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        days = _halves(school.week)

        def counts(facts: Facts) -> Iterator[Count]:
            worked = ([facts.works(courses, half) for half in day] for day in days)
            yield Count([facts.formula.all(both) for both in worked], 0, self.most)

        if self.most:
            yield Logic((courses,), counts)
            yield Implied(Days(courses, sum(days, ()), 0, len(days) + self.most))
        else:
            yield from (Days(courses, halves, 0, 1) for halves in days)

    def deviation_for(self, courses: Courses, view: View) -> int:
        return self.missed(sum(map(all, _busy_halves(view, courses))))

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", min(MOST_LONG_DAYS, len(_halves(school.week)) - 1))


class MiddayRest(HalfDayRule, AtLeast):
    """The free periods at the end of a morning and at the start of its afternoon, together."""

    kind = "midday_rest"
    title = later("Rest between morning and afternoon")
    wording = later_n(
        "{who} has at least {n} free period between morning and afternoon",
        "{who} has at least {n} free periods between morning and afternoon",
    )

    least: int = least_param(1)

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        days = zip(parts_of(school.week, MORNING), parts_of(school.week, AFTERNOON), strict=True)
        yield Logic((courses,), partial(rest_between, courses, list(days), self.least))

    def deviation_for(self, courses: Courses, view: View) -> int:
        days = _busy_halves(view, courses)
        return sum(self.missed(pm[0] - am[-1] - 1) for am, pm in days if am and pm)


class HalvesInARow(HalfDayRule, AtMost):
    kind = "halves_in_a_row"
    title = later("Most half days in a row")

    most: int = most_param(3, minimum=1)
    from_afternoon: bool = flag(later("One more if the first is an afternoon"))

    def sentence(self, school: School) -> str:
        text = self.say(
            school,
            "{who} has lessons in at most {n} half day in a row",
            "{who} has lessons in at most {n} half days in a row",
        )
        if self.from_afternoon:
            return tr("{rule}, or one more if the first is an afternoon", rule=text)
        return text

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        halves: tuple[int, ...] = sum(_halves(school.week), ())
        for first in range(0, len(halves) - self.most, 1 + self.from_afternoon):
            yield Days(courses, halves[first : first + self.most + 1], 0, self.most)

    def deviation_for(self, courses: Courses, view: View) -> int:
        total = streak = 0
        for number, busy in enumerate(half for day in _busy_halves(view, courses) for half in day):
            streak = streak + 1 if busy else 0
            excused = self.from_afternoon and (number - self.most) % 2
            total += streak > self.most and not excused
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return [] if self.from_afternoon else [Step("loosen", replace(self, from_afternoon=True))]
