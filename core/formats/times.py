"""Times as people type them: `Mon`, `Tue 1-3`, `Wed 1, 4`, `Mon-Thu 5`, `* 5`."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import groupby
from typing import TypeVar

from core.errors import InputError
from core.formats.faults import refusal
from core.formats.names import Names
from core.i18n import tr
from core.school import Time, Times, Week
from core.text import quoted

T = TypeVar("T")
U = TypeVar("U")
_MOST_CUTS = 12
_LONGEST = 300
_RANGE = re.compile(r"[-–]| (?:to|a|até) ")


class WeekNames:
    """The days, periods and times of one week."""

    def __init__(self, week: Week) -> None:
        self.week = week
        self.days = Names("day", week.days)
        self.periods = Names("period", (time.period for time in week.times))
        self.periods_of = {day: Names("period", week.periods_of(day)) for day in week.days}
        self.times: Callable[[str], Times] = cache(self._times)

    def time(self, day: str, period: str) -> Time:
        day = self.days.find(day)
        return Time(day, self.periods_of[day].find(period))

    def _times(self, text: str) -> Times:
        if day := self.days.get(text):
            return self._at((day,), None)
        bare = text.strip()
        cuts = [(bare[: m.start()], bare[m.end() :]) for m in re.finditer(r"\s+", bare[:_LONGEST])]

        def reading(cut: tuple[str, str | None]) -> Times:
            days = self.week.days if cut[0] == "*" else stretch(self.days, cut[0])
            return self._at(days, cut[1])

        return _only(text, reading, [*cuts, (bare, None)])

    def _at(self, days: tuple[str, ...], periods: str | None) -> Times:
        if periods is None:
            return tuple(Time(day, period) for day in days for period in self.periods_of[day].known)
        # Over several days, one that lacks a period is passed over.
        names = self.periods_of[days[0]] if len(days) == 1 else self.periods
        chosen = listed(names, periods)
        times = (Time(day, period) for day in days for period in chosen)
        return tuple(time for time in times if time in self.week.slot)

    def phrases(self, times: Times) -> Iterator[tuple[str | None, Times]]:
        """Each day's share of `times`, in order, with a text that reads back as it, if any does."""
        for day, group in groupby(times, lambda time: time.day):
            share = tuple(group)
            yield self._phrase(day, share), share

    def _phrase(self, day: str, share: Times) -> str | None:
        if not all(time in self.week.slot for time in share):
            return None
        runs = groupby(enumerate(share), lambda pair: self.week.slot[pair[1]] - pair[0])
        periods = [[time.period for _, time in run] for _, run in runs]
        parts = (f"{run[0]}-{run[-1]}" if len(run) > 1 else run[0] for run in periods)
        for text in (day, f"{day} {', '.join(parts)}"):
            with suppress(InputError):
                if self.times(text) == share:
                    return text
        return None


def listed(names: Names, text: str) -> list[str]:
    """One name, or names and ranges between commas."""
    if name := names.get(text):
        return [name]
    return [name for part in text.split(",") for name in stretch(names, part)]


def stretch(names: Names, text: str) -> tuple[str, ...]:
    """One name, or all from one to another."""
    if name := names.get(text):
        return (name,)
    cuts = [(text[: m.start()], text[m.end() :]) for m in _RANGE.finditer(text[:_LONGEST])]

    def reading(cut: tuple[str, str]) -> tuple[str, ...]:
        order = tuple(names.known)
        first, last = (order.index(names.find(end)) for end in cut)
        if first > last:
            raise refusal(tr("The range {text} runs backwards.", text=quoted(text)))
        return order[first : last + 1]

    return _only(text, reading, cuts) if cuts else (names.find(text),)


def _only(
    text: str, reading: Callable[[tuple[str, T]], tuple[U, ...]], cuts: list[tuple[str, T]]
) -> tuple[U, ...]:
    """The one meaning that `text` has, however it is cut. With none, the first cut's fault."""
    meanings, errors = set(), []
    for cut in cuts[:_MOST_CUTS]:
        try:
            meanings.add(reading(cut))
        except InputError as error:
            errors.append(error)
    if len(meanings) > 1:
        raise refusal(tr("{text} can be read in more than one way.", text=quoted(text)))
    if not meanings:
        raise errors[0]
    return meanings.pop()
