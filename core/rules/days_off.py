"""Days without lessons."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product

from core.frozen import frozen_by_name
from core.i18n import later, or_list, tr, trn
from core.rules.bounds import Bound, Days, FreeDay, at_most
from core.rules.in_force import hard_rules
from core.rules.phrases import within
from core.rules.ranges import Range
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School, Times, words


@frozen_by_name
class DayOff(Rule):
    """One of `days` (any day, if none is listed) has no lessons, but for the `open` periods.

    With several teachers in its scope, it is a day that they all have off.
    """

    kind = "day_off"
    title = later("Day off")
    only_forbids = True
    hurts = 2

    days: tuple[str, ...] = param("days", later("One of these days (none: any day)"))
    open: Times = param("times", later("Periods that stay open"))
    extra: bool = param("flag", later("On top of their other days off"), False)

    @property
    def fixed(self) -> bool:
        return len(self.days) == 1

    def sentence(self, school: School) -> str:
        week, who = school.week, self.scope.describe(school)
        days = or_list(words.day_name(week, day) for day in self.days)
        if days and self.extra:
            text = tr("{who} also has {days} off", who=who, days=days)
        elif days:
            text = tr("{who} has {days} off", who=who, days=days)
        elif self.extra:
            text = tr("{who} has an extra day off, on any day", who=who)
        else:
            text = tr("{who} has a day off, on any day", who=who)
        if self.open:
            return tr("{rule}, but can come {when}", rule=text, when=words.when(week, self.open))
        return text

    def lower(self, school: School) -> Iterable[Bound]:
        week = school.week
        options = tuple(
            (number, week.day_masks[number] & ~week.mask(self.open))
            for number, day in enumerate(week.days)
            if not self.days or day in self.days
        )
        if courses := self.scope.match(school):
            yield FreeDay(courses, options, self.extra, self.hard, self.id)

    def deviation(self, view: View) -> int:
        if not self.scope.match(view.school):
            return 0
        siblings = (
            self.siblings(view.school, view.rules if self.hard else None) if self.extra else []
        )
        others = [rule for rule in siblings if rule._free_days(view)]
        rules = [self, *others]
        for days in product(*(rule._free_days(view) for rule in rules)):
            if days[0] not in days[1:] and _all_distinct(others, days[1:]):
                return 0
        return 1

    def _free_days(self, view: View) -> list[str]:
        times = {view.week.times[slot] for slot in view.busy(self.scope.match(view.school))}
        worked = {time.day for time in times - set(self.open)}
        return [day for day in self.days or view.week.days if day not in worked]

    def siblings(self, school: School, among: Sequence[Rule] | None = None) -> list["DayOff"]:
        """The other hard days off of the same lessons; by default, among those in force."""
        if among is None:
            among = school.memo(
                "days off", lambda: [r for r in hard_rules(school) if isinstance(r, DayOff)]
            )
        days_off = (rule for rule in among if isinstance(rule, DayOff) and rule.hard)
        courses = self.scope.match(school)
        return [r for r in days_off if r.id != self.id and r.scope.match(school) == courses]

    def ladder(self, school: School) -> Iterable[Step]:
        week = school.week
        # Onto a day that they have off anyway, a move would be a drop in disguise.
        taken = [rule.days for rule in self.siblings(school) if rule.fixed]
        for day in week.days:
            if self.days and day not in self.days and (day,) not in taken:
                yield Step("move", replace(self, days=(day,), open=()))
        for time in week.times:
            if time not in self.open and (not self.days or time.day in self.days):
                yield Step("loosen", replace(self, open=(*self.open, time)))

    def change_text(self, new: "DayOff", school: School) -> str:
        week, who = school.week, self.scope.describe(school)
        if new.days == self.days:
            when = words.when(week, new.open[len(self.open) :])
            return tr("Ask {who} to come {when}, on their day off", who=who, when=when)
        old, days = (or_list(words.day_name(week, d) for d in rule.days) for rule in (self, new))
        return tr("Move {who}'s day off from {old} to {new}", who=who, old=old, new=days)


@frozen_by_name
class WorkingDays(Range):
    """The number of days with lessons; with `periods`, of days with a lesson in one of them."""

    kind = "working_days"
    title = later("Days a week with lessons")
    usual_each = "teacher"
    hurts = 2

    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)
    periods: tuple[str, ...] = param("periods", later("Only in these periods"))

    def sentence(self, school: School) -> str:
        text = trn(
            "{who} has lessons on {amount} day a week",
            "{who} has lessons on {amount} days a week",
            self.n,
            who=self.scope.describe(school),
            amount=self.limits,
        )
        return within(text, self.periods, school)

    def lower(self, school: School) -> Iterable[Bound]:
        periods = school.week.periods_mask(self.periods)
        windows = tuple(day & periods for day in school.week.day_masks)
        for courses in self.scope.groups(school):
            yield Days(courses, windows, self.least, at_most(self.most))

    def deviation(self, view: View) -> int:
        days = (view.by_day(courses, self.periods) for courses in self.scope.groups(view.school))
        return sum(self.missed(sum(map(bool, week))) for week in days)

    def ladder(self, school: School) -> Iterable[Step]:
        return (*self.lowering("least"), *self.raising("most", len(school.week.days)))


def _all_distinct(rules: list[DayOff], days: tuple[str, ...]) -> bool:
    return all(days.count(day) == 1 for rule, day in zip(rules, days, strict=False) if rule.extra)
