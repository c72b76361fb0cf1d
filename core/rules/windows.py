"""Limits over any sets of times, such as mornings or the first periods of each day."""

from collections.abc import Iterable
from dataclasses import replace

from core.frozen import frozen_by_name
from core.i18n import and_list, later, tr, trn
from core.rules.bounds import Bound, Busy, Days, Idle, Starts, at_most
from core.rules.phrases import between
from core.rules.ranges import Range, crossed, outside
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School, Times, words

_MOST_STEPS = 3


@frozen_by_name
class WindowRule(Rule):
    windows: tuple[Times, ...] = param("time sets", later("Sets of periods"), needed=True)

    def masks(self, school: School) -> tuple[int, ...]:
        return tuple(map(school.week.mask, self.windows))

    def slots(self, view: View) -> list[list[int]]:
        return [sorted({view.week.slot[time] for time in times}) for times in self.windows]

    def daily(self, school: School) -> bool:
        return self.masks(school) == school.week.day_masks

    def listed(self, school: School) -> str:
        return and_list((words.when(school.week, times, 2) for times in self.windows), 3)


@frozen_by_name
class WindowRange(WindowRule, Range):
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def parts(self, school: School) -> dict[str, str]:
        who = self.scope.describe(school)
        return {"who": who, "amount": self.limits, "windows": self.listed(school)}


@frozen_by_name
class BusyWindows(WindowRange):
    kind = "busy_windows"
    title = later("Sets of periods with lessons")
    usual_each = "teacher"
    hurts = 2

    def sentence(self, school: School) -> str:
        message = later("{who} has lessons in {amount} of these parts of the week: {windows}")
        return tr(message, **self.parts(school))

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            yield Days(courses, self.masks(school), self.least, at_most(self.most))

    def deviation(self, view: View) -> int:
        weeks = map(view.busy, self.scope.groups(view.school))
        used = (sum(not busy.isdisjoint(slots) for slots in self.slots(view)) for busy in weeks)
        return sum(map(self.missed, used))


@frozen_by_name
class WindowLoad(WindowRange):
    """The busy periods in each window. A window with none is within any limits."""

    kind = "window_load"
    title = later("Lessons in each set of periods")
    usual_each = "teacher"

    def sentence(self, school: School) -> str:
        if self.daily(school):
            return trn(
                "{who} has {amount} lesson on any day with lessons",
                "{who} has {amount} lessons on any day with lessons",
                self.n,
                **self.parts(school),
            )
        return trn(
            "{who} has {amount} lesson, or none, in each of these: {windows}",
            "{who} has {amount} lessons, or none, in each of these: {windows}",
            self.n,
            **self.parts(school),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            for mask in self.masks(school):
                if self.most is not None:
                    yield Busy(courses, mask, 0, self.most)
                if self.least > 1:
                    yield Busy(courses, mask, self.least, unless_idle=True)

    def deviation(self, view: View) -> int:
        weeks = map(view.busy, self.scope.groups(view.school))
        loads = (len(busy.intersection(slots)) for busy in weeks for slots in self.slots(view))
        return sum(self.missed(load) for load in loads if load)


@frozen_by_name
class IdlePeriods(WindowRange):
    """Free periods between two lessons of one window, in all. Unlike gaps, none is excused."""

    kind = "idle_periods"
    title = later("Idle periods")
    usual_each = "teacher"

    def sentence(self, school: School) -> str:
        parts = self.parts(school)
        text = trn(
            "{who} has {amount} idle period a week between lessons",
            "{who} has {amount} idle periods a week between lessons",
            self.n,
            **parts,
        )
        if self.most == 0:
            text = tr("{who} has no idle periods between lessons", **parts)
        return text if self.daily(school) else f"{text} ({parts['windows']})"

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            yield Idle(courses, self.masks(school), 0, at_most(self.most), self.least)

    def deviation(self, view: View) -> int:
        total = 0
        for busy in map(view.busy, self.scope.groups(view.school)):
            rows = ("".join(" x"[slot in busy] for slot in slots) for slots in self.slots(view))
            total += self.missed(sum(row.strip().count(" ") for row in rows))
        return total


@frozen_by_name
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
        who, text = self.scope.describe(school), and_list(amounts, 3)
        if self.daily(school) and len(set(self.pairs())) == 1:
            text = tr("{amount} a day", amount=between(*self.pairs()[0]))
        return tr("{who} starts this many lessons: {amounts}", who=who, amounts=text)

    def lower(self, school: School) -> Iterable[Bound]:
        for mask, (least, most) in zip(self.masks(school), self.pairs(), strict=True):
            yield Starts(self.scope.match(school), mask, least, most)

    def deviation(self, view: View) -> int:
        starts = [lesson.slots.start for lesson in view.lessons(self.scope.match(view.school))]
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
