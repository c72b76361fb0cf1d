"""Days without lessons."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import product

from core.i18n import later, or_list, tr
from core.rules.bounds import Bound, Courses, Days, FreeDay, at_most
from core.rules.in_force import hard_rules
from core.rules.parts import ByPart, parts_of
from core.rules.phrases import within
from core.rules.ranges import Between
from core.rules.rule import MinimumRule, Rule, Step, flag, param
from core.rules.view import View
from core.school import School, Times, words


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
    extra: bool = flag(later("On top of their other days off"))

    @property
    def fixed(self) -> bool:
        return len(self.days) == 1

    def sentence(self, school: School) -> str:
        if self.days and self.extra:
            message = later("{who} also has {days} off")
        elif self.days:
            message = later("{who} has {days} off")
        elif self.extra:
            message = later("{who} has an extra day off, on any day")
        else:
            message = later("{who} has a day off, on any day")
        text = self.say(school, message, days=self._day_names(school))
        if self.open:
            when = words.when(school.week, self.open)
            return tr("{rule}, but can come {when}", rule=text, when=when)
        return text

    def _day_names(self, school: School) -> str:
        return or_list(words.day_name(school.week, day) for day in self.days)

    def lower(self, school: School) -> Iterable[Bound]:
        week = school.week
        options = tuple(
            (number, week.day_masks[number] & ~week.mask(self.open))
            for number, day in enumerate(week.days)
            if not self.days or day in self.days
        )
        if courses := self.scope.match(school):
            yield FreeDay(courses, options, self.extra, self.hard, self.id)

    def setting(self, school: School) -> Hashable:
        """Asked twice of the same lessons, an extra day off would become two."""
        return self.sees(school)

    def deviation(self, view: View) -> int:
        courses = self.scope.match(view.school)
        if not courses:
            return 0
        times = {view.week.times[slot] for slot in view.busy(courses)}

        def free_days(rule: DayOff) -> list[str]:
            worked = {time.day for time in times - set(rule.open)}
            return [day for day in rule.days or view.week.days if day not in worked]

        siblings = self._days_off(view).get(courses, []) if self.extra else []
        rules = [self, *(rule for rule in siblings if rule.id != self.id and free_days(rule))]
        for days in product(*map(free_days, rules)):
            extra = (day for rule, day in zip(rules, days, strict=True) if rule.extra)
            if all(days.count(day) == 1 for day in extra):
                return 0
        return 1

    def _days_off(self, view: View) -> "dict[Courses, list[DayOff]]":
        if view.rules is None or not self.hard:
            return _in_force(view.cycle)
        if not view.days_off:
            view.days_off.update(_by_courses(view.cycle, view.rules))
        return view.days_off

    def siblings(self, school: School) -> list["DayOff"]:
        """The other hard days off of the same lessons."""
        weeks = filter(None, map(self.scope.match, school.real_weeks))
        found = (rule for courses in weeks for rule in _in_force(school).get(courses, ()))
        return [rule for rule in dict.fromkeys(found) if rule.id != self.id]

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
        if new.days == self.days:
            when = words.when(school.week, new.open[len(self.open) :])
            return self.say(school, "Ask {who} to come {when}, on their day off", when=when)
        old, days = self._day_names(school), new._day_names(school)
        return self.say(school, "Move {who}'s day off from {old} to {new}", old=old, new=days)


def _by_courses(school: School, rules: Iterable[Rule]) -> dict[Courses, list[DayOff]]:
    """The hard days off, by the courses that they cover in any week."""
    found = defaultdict(list)
    for rule in rules:
        if isinstance(rule, DayOff) and rule.hard:
            for courses in set(map(rule.scope.match, school.real_weeks)):
                found[courses].append(rule)
    return found


def _in_force(school: School) -> dict[Courses, list[DayOff]]:
    return school.memo("days off", lambda: _by_courses(school, hard_rules(school)))


class WorkedRule(MinimumRule, Between, ByPart):
    """The number of parts with lessons; with `periods`, of those with a lesson in one of them."""

    hurts = 2

    periods: tuple[str, ...] = param("periods", later("Only in these periods"))

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        periods = school.week.periods_mask(self.periods)
        windows = tuple(part & periods for part in self.masks(school))
        yield Days(courses, windows, self.least, at_most(self.most))

    def deviation_for(self, courses: Courses, view: View) -> int:
        busy = {slot for day in view.by_day(courses, self.periods) for slot in day}
        return self.missed(sum(not busy.isdisjoint(part) for part in parts_of(view.week, self.per)))

    def ladder(self, school: School) -> Iterable[Step]:
        return (*self.lowering("least"), *self.raising("most", len(self.masks(school))))


class WorkingDays(WorkedRule):
    kind = "working_days"
    title = later("Days a week with lessons")
    usual_each = "teacher"

    def sentence(self, school: School) -> str:
        text = self.say(
            school,
            "{who} has lessons on {amount} day a week",
            "{who} has lessons on {amount} days a week",
        )
        return within(text, self.periods, school)
