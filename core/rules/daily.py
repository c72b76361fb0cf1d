"""The shape of a day: how many lessons, how many in a row, and the gaps between them."""

from collections.abc import Iterable
from dataclasses import fields

from core.frozen import frozen_by_name
from core.i18n import later, tr, trn
from core.rules.availability import excused
from core.rules.bounds import Bound, Busy, Courses, Idle
from core.rules.parts import REAL_DAY, busy_in, masks_of
from core.rules.phrases import within
from core.rules.rule import Rule, Step, param
from core.rules.scope import Scope
from core.rules.view import View
from core.school import School, Time
from core.school.week import span


def with_excuses(scope: Scope, school: School) -> list[tuple[Courses, frozenset[Time]]]:
    """The courses of each distinct person in the scope, with the times that are `excused`."""
    people = scope.people(school)
    return list(dict.fromkeys((courses, excused(school, who)) for who, courses in people))


def concerned(scope: Scope, school: School) -> list[Courses]:
    """The scope's `groups`. A minimum for some tag or subject passes over those who have none."""
    everything = {"teachers", "classes"}.issuperset(scope.filters)
    return [courses for courses in scope.groups(school) if courses or everything]


def with_its_wish(text: str, rule: Rule, school: School) -> str:
    """The sentence of a required rule that nobody wrote, if a wish from FET brought it along."""
    wishes = school.memo("wish ids", lambda: {wish.id for wish in school.rules if not wish.hard})
    if rule.hard and rule.origin in wishes:
        return tr("{rule} (FET demands this under any minimum-days rule, even a wish)", rule=text)
    return text


def longest_day(school: School) -> int:
    return max(map(len, school.week.day_slots))


@frozen_by_name
class DailyLimit(Rule):
    kind = "daily_limit"
    title = later("Most lessons a day")
    usual_each = "teacher"
    only_forbids = True

    most: int = param("number", later("At most"), 1, needed=True)
    periods: tuple[str, ...] = param("periods", later("Only in these periods"))

    def sentence(self, school: School) -> str:
        text = trn(
            "{who} has at most {n} lesson a day",
            "{who} has at most {n} lessons a day",
            self.most,
            who=self.scope.describe(school),
        )
        return within(text, self.periods, school)

    def lower(self, school: School) -> Iterable[Bound]:
        week = school.week
        periods = week.periods_mask(self.periods)
        for courses in self.scope.groups(school):
            yield from (Busy(courses, day & periods, 0, self.most) for day in week.day_masks)

    def deviation(self, view: View) -> int:
        weeks = (view.by_day(courses, self.periods) for courses in self.scope.groups(view.school))
        return sum(max(0, len(day) - self.most) for week in weeks for day in week)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", longest_day(school))

    def change_text(self, new: "DailyLimit", school: School) -> str:
        text = trn(
            "Let {who} have {n} lesson a day instead of {was}",
            "Let {who} have {n} lessons a day instead of {was}",
            new.most,
            who=self.scope.describe(school),
            was=self.most,
        )
        return within(text, self.periods, school)


@frozen_by_name
class DailyMinimum(Rule):
    """In a week of half days, it is the real days that may not be empty; but with a tag, as in
    FET, the half days."""

    kind = "daily_minimum"
    title = later("Fewest lessons a day")
    usual_each = "teacher"

    least: int = param("number", later("At least"), 2, minimum=1, needed=True)
    every_day: bool = param("flag", later("No day may be empty"), False)

    def every_real_day(self, school: School) -> bool:
        return self.every_day and school.week.halves and not self.scope.tags

    def sentence(self, school: School) -> str:
        who = self.scope.describe(school)
        if self.every_real_day(school):
            return trn(
                "{who} comes every real day, for at least {n} lesson in any half with lessons",
                "{who} comes every real day, for at least {n} lessons in any half with lessons",
                self.least,
                who=who,
            )
        if self.every_day:
            return trn(
                "{who} has at least {n} lesson every day",
                "{who} has at least {n} lessons every day",
                self.least,
                who=who,
            )
        return trn(
            "{who} has at least {n} lesson on any day with lessons",
            "{who} has at least {n} lessons on any day with lessons",
            self.least,
            who=who,
        )

    def lower(self, school: School) -> Iterable[Bound]:
        week, real = school.week, self.every_real_day(school)
        for courses in concerned(self.scope, school):
            for day in week.day_masks:
                yield Busy(courses, day, self.least, unless_idle=real or not self.every_day)
            if real:
                yield from (Busy(courses, day, 1) for day in masks_of(week, REAL_DAY))

    def deviation(self, view: View) -> int:
        total, real = 0, self.every_real_day(view.school)
        for courses in concerned(self.scope, view.school):
            days = (day for day in view.by_day(courses) if day or (self.every_day and not real))
            total += sum(max(0, self.least - len(day)) for day in days)
            total += busy_in(view, courses, REAL_DAY).count([]) if real else 0
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.lowering("least")


@frozen_by_name
class InARow(Rule):
    kind = "in_a_row"
    title = later("Most lessons in a row")
    usual_each = "teacher"
    only_forbids = True

    most: int = param("number", later("At most"), 3, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} has at most {n} lesson in a row",
            "{who} has at most {n} lessons in a row",
            self.most,
            who=self.scope.describe(school),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        firsts = [first for day in school.week.day_slots for first in day[: -self.most]]
        for courses in self.scope.groups(school):
            yield from (Busy(courses, span(first, self.most + 1), 0, self.most) for first in firsts)

    def deviation(self, view: View) -> int:
        days = (day for courses in self.scope.groups(view.school) for day in view.runs(courses))
        return sum(max(0, length - self.most) for day in days for length in day)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", longest_day(school))


@frozen_by_name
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
            spans = [(day, range(day[0], day[-1])) for day in view.by_day(courses) if day]
            gaps = [
                sum(slot not in day and view.week.times[slot] not in times for slot in between)
                for day, between in spans
            ]
            total += sum(max(0, count - most) for count in (gaps if daily else [sum(gaps)]))
        return total


@frozen_by_name
class Gaps(GapRule):
    kind = "gaps"
    title = later("Most gaps")
    usual_each = "teacher"

    most: int = param("number", later("At most"), 0, needed=True)
    per: str = param("choice", later("Per"), "week", choices=(later("week"), later("day")))

    def limit(self) -> tuple[int, bool]:
        return self.most, self.per == "day"

    def sentence(self, school: School) -> str:
        who = self.scope.describe(school)
        if not self.most:
            return tr("{who} has no gaps between lessons", who=who)
        if self.per == "day":
            return trn(
                "{who} has at most {n} gap a day",
                "{who} has at most {n} gaps a day",
                self.most,
                who=who,
            )
        return trn(
            "{who} has at most {n} gap a week",
            "{who} has at most {n} gaps a week",
            self.most,
            who=who,
        )

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", self.most + longest_day(school) - 2)


@frozen_by_name
class FreeAtEnds(GapRule):
    """The thesis's rule for a class with a short week."""

    kind = "free_at_ends"
    title = later("Free periods at the ends of the day")
    usual_each = "class"

    def sentence(self, school: School) -> str:
        who = self.scope.describe(school)
        return tr("{who} has free periods only at the ends of the day", who=who)

    def ladder(self, school: School) -> Iterable[Step]:
        common = {field.name: getattr(self, field.name) for field in fields(Rule)}
        return (Step("loosen", Gaps(**common, most=most), most) for most in (1, 2, 3))
