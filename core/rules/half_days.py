"""How the mornings and the afternoons of a week go together."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from core.frozen import frozen_by_name
from core.i18n import later, tr, trn
from core.logic.formula import Count
from core.rules.bounds import Bound, Courses, Days, Implied, Logic
from core.rules.facts import Facts
from core.rules.literals import rest_between
from core.rules.parts import AFTERNOON, MORNING, busy_in, masks_of, parts_of
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School, Week

MOST_LONG_DAYS = 5
"""The most that FET can give a teacher."""


@frozen_by_name
class HalfDayRule(Rule):
    about_parts = True
    usual_each = "teacher"
    only_forbids = True


def _halves(week: Week) -> list[tuple[int, int]]:
    return list(zip(masks_of(week, MORNING), masks_of(week, AFTERNOON), strict=True))


def _busy_halves(view: View, courses: Courses) -> list[tuple[list[int], list[int]]]:
    return list(zip(*(busy_in(view, courses, per) for per in (MORNING, AFTERNOON)), strict=True))


@frozen_by_name
class BothHalves(HalfDayRule):
    kind = "both_halves"
    title = later("Most days with both a morning and an afternoon")

    most: int = param("number", later("At most"), 0, needed=True)

    def sentence(self, school: School) -> str:
        who = self.scope.describe(school)
        if not self.most:
            return tr("{who} never has lessons in both halves of a day", who=who)
        return trn(
            "{who} has lessons in both halves of at most {n} day",
            "{who} has lessons in both halves of at most {n} days",
            self.most,
            who=who,
        )

    def lower(self, school: School) -> Iterable[Bound]:
        days = _halves(school.week)
        for courses in self.scope.groups(school):
            if self.most:
                yield Logic((courses,), partial(self._counts, courses))
                yield Implied(Days(courses, sum(days, ()), 0, len(days) + self.most))
            else:
                yield from (Days(courses, halves, 0, 1) for halves in days)

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        days = ([facts.works(courses, half) for half in day] for day in _halves(facts.week))
        yield Count([facts.formula.all(both) for both in days], 0, self.most)

    def deviation(self, view: View) -> int:
        weeks = (_busy_halves(view, courses) for courses in self.scope.groups(view.school))
        return sum(max(0, sum(map(all, week)) - self.most) for week in weeks)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", min(MOST_LONG_DAYS, len(_halves(school.week)) - 1))


@frozen_by_name
class MiddayRest(HalfDayRule):
    """The free periods at the end of a morning and at the start of its afternoon, together."""

    kind = "midday_rest"
    title = later("Rest between morning and afternoon")

    least: int = param("number", later("At least"), 1, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} has at least {n} free period between morning and afternoon",
            "{who} has at least {n} free periods between morning and afternoon",
            self.least,
            who=self.scope.describe(school),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            yield Logic((courses,), partial(self._counts, courses))

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        mornings, afternoons = parts_of(facts.week, MORNING), parts_of(facts.week, AFTERNOON)
        for pair in zip(mornings, afternoons, strict=True):
            yield from rest_between(facts, courses, pair, self.least)

    def deviation(self, view: View) -> int:
        days = (
            day for group in self.scope.groups(view.school) for day in _busy_halves(view, group)
        )
        return sum(max(0, self.least - (pm[0] - am[-1] - 1)) for am, pm in days if am and pm)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.lowering("least")


@frozen_by_name
class HalvesInARow(HalfDayRule):
    kind = "halves_in_a_row"
    title = later("Most half days in a row")

    most: int = param("number", later("At most"), 3, minimum=1, needed=True)
    from_afternoon: bool = param("flag", later("One more if the first is an afternoon"), False)

    def sentence(self, school: School) -> str:
        text = trn(
            "{who} has lessons in at most {n} half day in a row",
            "{who} has lessons in at most {n} half days in a row",
            self.most,
            who=self.scope.describe(school),
        )
        if self.from_afternoon:
            return tr("{rule}, or one more if the first is an afternoon", rule=text)
        return text

    def lower(self, school: School) -> Iterable[Bound]:
        halves: tuple[int, ...] = sum(_halves(school.week), ())
        for courses in self.scope.groups(school):
            for first in range(0, len(halves) - self.most, 1 + self.from_afternoon):
                yield Days(courses, halves[first : first + self.most + 1], 0, self.most)

    def deviation(self, view: View) -> int:
        total = 0
        for courses in self.scope.groups(view.school):
            streak = 0
            for number, busy in enumerate(h for day in _busy_halves(view, courses) for h in day):
                streak = streak + 1 if busy else 0
                excused = self.from_afternoon and (number - self.most) % 2
                total += streak > self.most and not excused
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return [] if self.from_afternoon else [Step("loosen", replace(self, from_afternoon=True))]
