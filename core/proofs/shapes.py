"""The days that limits on gaps and an early start leave to one teacher or class.

A day is told by its first lesson, its last, and how many it has. There are few such days, so the
best week of them is found exactly, by dynamic programming.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from core.logic.formula import MANY
from core.proofs.capacity import NONE, Allowance, Capacity, Most, added
from core.proofs.shortage import distinct
from core.rules import Rule
from core.rules.bounds import Begins, Busy, Courses, Idle
from core.school import Who
from core.school.week import slots_in


class Day(NamedTuple):
    """`lessons` of the `usable` slots are taken, `fixed` among them, and `gaps` are left."""

    usable: int
    fixed: int
    lessons: int
    gaps: int

    def most(self, times: int) -> int:
        """The most of its lessons that can be within `times`."""
        elsewhere = (self.fixed & ~times).bit_count()
        return min(self.lessons - elsewhere, (self.usable & times).bit_count())


class Score(NamedTuple):
    value: int
    gaps: int
    days: int


Scores = dict[Score, int]
"""What a day or some days can reach, each with the fewest lessons that it takes."""


def between(slots: int) -> int:
    """From the first of `slots` to the last."""
    return (1 << slots.bit_length()) - (slots & -slots) if slots else 0


class Shape:
    """The rules on the shape of one person's days. `courses` are all of that person's."""

    def __init__(self, own: Allowance) -> None:
        self.own, self.week, self.courses = own, own.week, own.courses
        self._most_days = own.working_days.periods
        self.skipped = 0
        self.daily = dict.fromkeys(self.week.day_masks, MANY)
        """For each day, the most gaps."""
        self.weekly = MANY
        self.opening: dict[int, int] = {}
        """For a day that must begin early, the slots in one of which it does."""
        self.fewest: dict[int, int] = defaultdict(int)
        self.rules: list[Rule] = []
        self.floors: list[Rule] = []
        self._scores: dict[tuple[int, int, int], Scores] = {}

    def limit_gaps(self, bound: Idle, rule: Rule) -> None:
        weekly = bound.most if set(bound.windows) == self.daily.keys() else MANY
        tighter = [day for day in bound.windows if bound.most < self.daily[day]]
        if tighter or (weekly < self.weekly and any(self.daily.values())):
            self.daily.update(dict.fromkeys(tighter, bound.most))
            self.weekly = min(self.weekly, weekly)
            self.skipped |= bound.skipped
            self.rules.append(rule)

    def begin_early(self, bound: Begins, rule: Rule) -> None:
        self.opening[bound.times] = self.opening.get(bound.times, -1) & bound.opening
        self.rules.append(rule)

    @property
    def gaps(self) -> int:
        """The most in a week."""
        return min(self.weekly, sum(self.daily.values()))

    @cached_property
    def grounds(self) -> Most:
        """Everything that the possible days rest on, as the evidence of a count of 0."""
        days, rows = added(self.own.by_day()).limits, (cap.rule for cap in self.own.rows)
        limits = distinct((*self.rules, *self.floors, *days, *rows, *self.own.working_days.limits))
        return Most(0, limits, ((self.courses, self.week.whole & ~self.own.open),), by_gaps=True)

    def days(self, times: int, sure: int = 0) -> Iterator[Day]:
        """The ways to spend the day `times` that have a lesson in each slot of `sure`."""
        own, sure, allowed = self.own, sure & times, self.daily[times]
        free = own.open & times
        if not sure:
            yield Day(0, 0, 0, 0)
        for first in slots_in(free & self.opening.get(times, -1)):
            for last in slots_in(free >> first << first):
                fixed, stretch = 1 << first | 1 << last | sure, (2 << last) - (1 << first)
                counted = (stretch & ~self.skipped).bit_count()
                closed = (stretch & ~self.skipped & ~free).bit_count()
                most = own.together(stretch if own.rows else times).periods
                least = max(fixed.bit_count(), self.fewest[times], counted - allowed)
                if closed <= allowed and not sure & ~stretch:
                    for lessons in range(least, min(most, (free & stretch).bit_count()) + 1):
                        gaps = max(closed, counted - lessons) if self.weekly < MANY else 0
                        yield Day(free & stretch, fixed, lessons, gaps)

    @cached_property
    def _days(self) -> list[list[Day]]:
        return [list(self.days(times)) for times in self.week.day_masks]

    def fullest(self, sure: int) -> tuple[Day, ...] | None:
        """A week with the most lessons, if there is any week at all."""
        weeks: dict[tuple[int, int], tuple[Day, ...]] = {(0, 0): ()}
        for times, known in zip(self.week.day_masks, self._days, strict=True):
            days = self.days(times, sure) if sure & times else known
            best = {(d.gaps, d.lessons > 0): d for d in sorted(days, key=attrgetter("lessons"))}
            longer = [
                ((gaps + more, worked + works), (*so_far, day))
                for (gaps, worked), so_far in weeks.items()
                for (more, works), day in best.items()
                if gaps + more <= self.weekly and worked + works <= self._most_days
            ]
            weeks = dict(sorted(longer, key=lambda entry: _lessons(entry[1])))
        return max(weeks.values(), key=_lessons, default=None)

    def most(self, times: int) -> int:
        """The most lessons within `times`, in a week of no more than the load."""
        days = (n for n, day in enumerate(self.week.day_masks) if day & times)
        weeks = self._weeks(self._scored(day, times, 1) for day in days)
        return max(score.value for score, lessons in weeks.items() if lessons <= self.own.load)

    def least(self, times: int, load: int) -> int:
        """The fewest lessons within `times`, in a week of at least this load."""
        if times.bit_count() == 1:
            return self._needs_slot(times, load)
        weeks = self._weeks(self._scored(day, times, -1) for day in range(len(self.week.days)))
        return min((s.value for s, lessons in weeks.items() if -lessons >= load), default=0)

    def _needs_slot(self, slot: int, load: int) -> bool:
        """Whether the load is too much for a week whose days are full, but for this one slot."""
        number = self.week.day_of[slot.bit_length() - 1]
        without = (d for d in self._days[number] if d.lessons <= (d.usable & ~slot).bit_count())
        rest = self._longest[:number] + self._longest[number + 1 :]
        days = sorted([*rest, max(day.lessons for day in without)], reverse=True)
        return sum(days[: self._most_days]) < load

    @cached_property
    def _longest(self) -> list[int]:
        return [max(day.lessons for day in days) for days in self._days]

    def _scored(self, number: int, times: int, sign: int) -> Scores:
        """A day's most lessons within `times`; with a `sign` of -1, its fewest, and minus all."""
        times &= self.week.day_masks[number]
        if (number, times, sign) not in self._scores:
            scores = self._scores[number, times, sign] = {}
            limited = self._most_days < len(self.week.days)
            for day in self._days[number]:
                value = day.most(times) if sign > 0 else day.lessons - day.most(~times)
                score = Score(value, day.gaps, limited and day.lessons > 0)
                scores[score] = min(scores.get(score, MANY), sign * day.lessons)
        return self._scores[number, times, sign]

    def _weeks(self, days: Iterable[Scores]) -> Scores:
        weeks = {Score(0, 0, 0): 0}
        for scores in days:
            before, weeks = weeks, {}
            for (value, gaps, worked), so_far in before.items():
                for day, lessons in scores.items():
                    score = Score(value + day.value, gaps + day.gaps, worked + day.days)
                    if score.gaps <= self.weekly and score.days <= self._most_days:
                        weeks[score] = min(weeks.get(score, MANY), so_far + lessons)
        return weeks


def _lessons(week: Iterable[Day]) -> int:
    return sum(day.lessons for day in week)


class Shapes(dict[Courses, Shape]):
    """Everyone whose days have a rule on their shape."""

    def __init__(self, capacity: Capacity) -> None:
        openings, days = capacity.openings, set(capacity.week.day_masks)
        self._capacity, self._week = capacity, openings.this_week
        for idle, rule in sorted(openings.bounds(Idle), key=lambda entry: entry[0].most):
            if idle.most < MANY and days.issuperset(idle.windows) and self._add(idle.courses):
                self[idle.courses].limit_gaps(idle, rule)
        for begins, rule in openings.bounds(Begins):
            if begins.times in days and self._add(begins.courses):
                self[begins.courses].begin_early(begins, rule)
        for busy, rule in openings.bounds(Busy):
            if busy.least > 1 and busy.times in days and (shape := self.get(busy.courses)):
                shape.fewest[busy.times] = max(shape.fewest[busy.times], busy.least)
                shape.floors.append(rule)

    def _add(self, courses: Courses) -> bool:
        week = self._week
        new = courses and courses not in self
        if new and courses <= week.taught.keys() and week.exclusive(courses):
            self[courses] = Shape(self._capacity[courses])
        return courses in self

    def gapless(self, who: Who) -> Shape | None:
        """Someone who may have a gap seldom binds anyone else, and is slow to work out."""
        shape = self.get(self._week.courses_of[who])
        return shape if shape and not shape.gaps else None

    def most(self, who: Who, times: int, known: Most) -> Most:
        """The most lessons that `who` can have within `times`, if that is less than is `known`."""
        shape = self.gapless(who)
        if shape and (periods := shape.most(times)) < known.periods:
            return shape.grounds._replace(periods=periods)
        return known

    def least(self, who: Who, courses: Courses, times: int) -> Most:
        """The fewest lessons of `courses`, which `who` attends, within `times`."""
        shape = self.gapless(who)
        if shape is None:
            return NONE
        others = sum(self._week.course[course].load for course in shape.courses - courses)
        least = shape.least(times, self._capacity.openings.periods(courses))
        return shape.grounds._replace(periods=least - others)
