"""The shape of a day: how many lessons, how many in a row, and the gaps between them."""

from collections.abc import Iterable
from dataclasses import fields

from core.i18n import later, later_n, tr
from core.rules.availability import excused
from core.rules.bounds import Bound, Busy, Courses, Idle
from core.rules.parts import REAL_DAY, busy_in, masks_of
from core.rules.phrases import within
from core.rules.ranges import AtLeast, AtMost, least_param, most_param
from core.rules.rule import MinimumRule, PersonRule, Rule, Step, choice, flag, param
from core.rules.scope import Scope
from core.rules.view import View
from core.school import School, Time
from core.school.week import span


def with_excuses(scope: Scope, school: School) -> list[tuple[Courses, frozenset[Time]]]:
    """The courses of each distinct person in the scope, with the times that are `excused`."""
    people = scope.people(school)
    return list(dict.fromkeys((courses, excused(school, who)) for who, courses in people))


def with_its_wish(text: str, rule: Rule, school: School) -> str:
    """The sentence of a required rule that nobody wrote, if a wish from FET brought it along."""
    wishes = school.memo("wish ids", lambda: {wish.id for wish in school.rules if not wish.hard})
    if rule.hard and rule.origin in wishes:
        return tr("{rule} (FET demands this under any minimum-days rule, even a wish)", rule=text)
    return text


def longest_day(school: School) -> int:
    return max(map(len, school.week.day_slots))


class DailyLimit(PersonRule, AtMost):
    kind = "daily_limit"
    title = later("Most lessons a day")
    usual_each = "teacher"
    only_forbids = True

    most: int = most_param(1)
    periods: tuple[str, ...] = param("periods", later("Only in these periods"))

    def sentence(self, school: School) -> str:
        text = self.say(
            school, "{who} has at most {n} lesson a day", "{who} has at most {n} lessons a day"
        )
        return within(text, self.periods, school)

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        periods = school.week.periods_mask(self.periods)
        return (Busy(courses, day & periods, 0, self.most) for day in school.week.day_masks)

    def deviation_for(self, courses: Courses, view: View) -> int:
        return sum(self.missed(len(day)) for day in view.by_day(courses, self.periods))

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", longest_day(school))

    def change_text(self, new: "DailyLimit", school: School) -> str:
        text = new.say(
            school,
            "Let {who} have {n} lesson a day instead of {was}",
            "Let {who} have {n} lessons a day instead of {was}",
            was=self.most,
        )
        return within(text, self.periods, school)


class DailyMinimum(MinimumRule, AtLeast):
    """In a week of half days, it is the real days that may not be empty; but with a tag, as in
    FET, the half days."""

    kind = "daily_minimum"
    title = later("Fewest lessons a day")
    usual_each = "teacher"

    least: int = least_param(2)
    every_day: bool = flag(later("No day may be empty"))

    def every_real_day(self, school: School) -> bool:
        return self.every_day and school.week.halves and not self.scope.tags

    def sentence(self, school: School) -> str:
        if self.every_real_day(school):
            return self.say(
                school,
                "{who} comes every real day, for at least {n} lesson in any half with lessons",
                "{who} comes every real day, for at least {n} lessons in any half with lessons",
            )
        if self.every_day:
            return self.say(
                school,
                "{who} has at least {n} lesson every day",
                "{who} has at least {n} lessons every day",
            )
        return self.say(
            school,
            "{who} has at least {n} lesson on any day with lessons",
            "{who} has at least {n} lessons on any day with lessons",
        )

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        real = self.every_real_day(school)
        for day in school.week.day_masks:
            yield Busy(courses, day, self.least, unless_idle=real or not self.every_day)
        if real:
            yield from (Busy(courses, day, 1) for day in masks_of(school.week, REAL_DAY))

    def deviation_for(self, courses: Courses, view: View) -> int:
        real = self.every_real_day(view.school)
        days = (day for day in view.by_day(courses) if day or (self.every_day and not real))
        empty = busy_in(view, courses, REAL_DAY).count([]) if real else 0
        return empty + sum(self.missed(len(day)) for day in days)


class InARow(PersonRule, AtMost):
    kind = "in_a_row"
    title = later("Most lessons in a row")
    wording = later_n(
        "{who} has at most {n} lesson in a row", "{who} has at most {n} lessons in a row"
    )
    usual_each = "teacher"
    only_forbids = True

    most: int = most_param(3, minimum=1)

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        for day in school.week.day_slots:
            for first in day[: -self.most]:
                yield Busy(courses, span(first, self.most + 1), 0, self.most)

    def deviation_for(self, courses: Courses, view: View) -> int:
        return sum(self.missed(length) for day in view.runs(courses) for length in day)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", longest_day(school))


class GapRule(Rule):
    """A gap is a free period between a day's first and last lessons, unless it is `excused`."""

    def limit(self) -> tuple[int, bool]:
        """The most gaps, and whether that is for each day rather than for the week."""
        return 0, True

    def lower(self, school: School) -> Iterable[Bound]:
        (most, daily), days = self.limit(), school.week.day_masks
        for courses, times in with_excuses(self.scope, school):
            for windows in [(day,) for day in days] if daily else [days]:
                yield Idle(courses, windows, school.week.mask(times), most)

    def deviation(self, view: View) -> int:
        most, daily = self.limit()
        total = 0
        for courses, times in with_excuses(self.scope, view.school):
            gaps = [view.gaps(day, times) for day in view.by_day(courses) if day]
            total += sum(max(0, count - most) for count in (gaps if daily else [sum(gaps)]))
        return total


class Gaps(GapRule, AtMost):
    kind = "gaps"
    title = later("Most gaps")
    usual_each = "teacher"

    most: int = most_param(0)
    per: str = choice(later("Per"), later("week"), later("day"))

    def limit(self) -> tuple[int, bool]:
        return self.most, self.per == "day"

    def sentence(self, school: School) -> str:
        if not self.most:
            return self.say(school, "{who} has no gaps between lessons")
        if self.per == "day":
            return self.say(
                school, "{who} has at most {n} gap a day", "{who} has at most {n} gaps a day"
            )
        return self.say(
            school, "{who} has at most {n} gap a week", "{who} has at most {n} gaps a week"
        )

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", self.most + longest_day(school) - 2)


class FreeAtEnds(GapRule):
    """The thesis's rule for a class with a short week."""

    kind = "free_at_ends"
    title = later("Free periods at the ends of the day")
    wording = later("{who} has free periods only at the ends of the day")
    usual_each = "class"

    def ladder(self, school: School) -> Iterable[Step]:
        common = {field.name: getattr(self, field.name) for field in fields(Rule)}
        return (Step("loosen", Gaps(**common, most=most), most) for most in (1, 2, 3))
