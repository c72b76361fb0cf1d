"""Limits over any sets of times, such as mornings or the first periods of each day."""

from collections.abc import Iterable
from dataclasses import replace

from core.i18n import and_list, later, tr
from core.rules.bounds import Bound, Busy, Courses, Days, Idle, Starts, at_most
from core.rules.phrases import between
from core.rules.ranges import Between, crossed, outside
from core.rules.rule import PersonRule, Rule, Step, param
from core.rules.view import View
from core.school import School, Times, words

_MOST_STEPS = 3


class WindowRule(Rule):
    windows: tuple[Times, ...] = param("time sets", later("Sets of periods"), needed=True)

    def masks(self, school: School) -> tuple[int, ...]:
        return tuple(map(school.week.mask, self.windows))

    def slots(self, view: View) -> list[list[int]]:
        return [sorted(view.slots(times)) for times in self.windows]

    def daily(self, school: School) -> bool:
        return self.masks(school) == school.week.day_masks


class WindowRange(PersonRule, Between, WindowRule):
    usual_each = "teacher"

    def listed(self, school: School) -> str:
        return and_list((words.when(school.week, times, 2) for times in self.windows), 3)


class BusyWindows(WindowRange):
    kind = "busy_windows"
    title = later("Sets of periods with lessons")
    hurts = 2

    def sentence(self, school: School) -> str:
        message = later("{who} has lessons in {amount} of these parts of the week: {windows}")
        return self.say(school, message, windows=self.listed(school))

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        yield Days(courses, self.masks(school), self.least, at_most(self.most))

    def deviation_for(self, courses: Courses, view: View) -> int:
        busy = view.busy(courses)
        return self.missed(sum(not busy.isdisjoint(slots) for slots in self.slots(view)))


class WindowLoad(WindowRange):
    """The busy periods in each window. A window with none is within any limits."""

    kind = "window_load"
    title = later("Lessons in each set of periods")

    def sentence(self, school: School) -> str:
        if self.daily(school):
            return self.say(
                school,
                "{who} has {amount} lesson on any day with lessons",
                "{who} has {amount} lessons on any day with lessons",
            )
        return self.say(
            school,
            "{who} has {amount} lesson, or none, in each of these: {windows}",
            "{who} has {amount} lessons, or none, in each of these: {windows}",
            windows=self.listed(school),
        )

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        for mask in self.masks(school):
            if self.most is not None:
                yield Busy(courses, mask, 0, self.most)
            if self.least > 1:
                yield Busy(courses, mask, self.least, unless_idle=True)

    def deviation_for(self, courses: Courses, view: View) -> int:
        taken = map(view.busy(courses).intersection, self.slots(view))
        return sum(self.missed(len(busy)) for busy in taken if busy)


class IdlePeriods(WindowRange):
    """Free periods between two lessons of one window, in all. Unlike gaps, none is excused."""

    kind = "idle_periods"
    title = later("Idle periods")

    def sentence(self, school: School) -> str:
        if self.most == 0:
            text = self.say(school, "{who} has no idle periods between lessons")
        else:
            text = self.say(
                school,
                "{who} has {amount} idle period a week between lessons",
                "{who} has {amount} idle periods a week between lessons",
            )
        return text if self.daily(school) else f"{text} ({self.listed(school)})"

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        yield Idle(courses, self.masks(school), 0, at_most(self.most), self.least)

    def deviation_for(self, courses: Courses, view: View) -> int:
        busy = view.busy(courses)
        rows = ("".join(" x"[slot in busy] for slot in slots) for slots in self.slots(view))
        return self.missed(sum(row.strip().count(" ") for row in rows))


class WindowStarts(WindowRule):
    """The lessons that start in each window. A limit is one number for all, or one for each."""

    kind = "window_starts"
    title = later("Lessons that start in each set of periods")
    usual_each = "course"

    least: tuple[int, ...] = param("numbers", later("At least"), (0,))
    most: tuple[int, ...] = param("numbers", later("At most"), (1,))

    def pairs(self) -> list[tuple[int, int]]:
        size = len(self.windows)
        return list(zip((self.least * size)[:size], (self.most * size)[:size], strict=True))

    def problem(self, school: School) -> str | None:
        if not {len(self.least), len(self.most)} <= {1, len(self.windows)}:
            return tr("Give one limit for all the sets of periods, or one for each.")
        return next(filter(None, (crossed(*pair) for pair in self.pairs())), None)

    def sentence(self, school: School) -> str:
        amounts = (
            f"{between(*pair)} {words.when(school.week, times, 2)}"
            for pair, times in zip(self.pairs(), self.windows, strict=True)
        )
        text = and_list(amounts, 3)
        if self.daily(school) and len(set(self.pairs())) == 1:
            text = tr("{amount} a day", amount=between(*self.pairs()[0]))
        return self.say(school, "{who} starts this many lessons: {amounts}", amounts=text)

    def lower(self, school: School) -> Iterable[Bound]:
        for mask, (least, most) in zip(self.masks(school), self.pairs(), strict=True):
            yield Starts(self.scope.match(school), mask, least, most)

    def deviation(self, view: View) -> int:
        starts = [lesson.slots.start for lesson in self.lessons(view)]
        return sum(
            outside(sum(start in slots for start in starts), *pair)
            for slots, pair in zip(self.slots(view), self.pairs(), strict=True)
        )

    def ladder(self, school: School) -> Iterable[Step]:
        for size in range(1, _MOST_STEPS + 1):
            yield Step("loosen", replace(self, most=tuple(n + size for n in self.most)), size)
            if max(self.least, default=0) >= size:
                least = tuple(max(0, n - size) for n in self.least)
                yield Step("loosen", replace(self, least=least), size)
