"""The week.

Data names a time by its day and period. The engine numbers the times from 0, day after day, and
calls that number a slot; a set of slots is an integer with one bit each, called a mask.
"""

import datetime
from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from core.frozen import frozen


class Time(NamedTuple):
    day: str
    period: str


Times = tuple[Time, ...]


class Bell(NamedTuple):
    period: str
    start: datetime.time
    end: datetime.time


class Shift(NamedTuple):
    id: str
    periods: tuple[str, ...]


@frozen
class Week:
    days: tuple[str, ...]
    periods: tuple[str, ...]
    own_periods: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Days that have other periods than the usual ones, as (day, its periods)."""
    bells: tuple[Bell, ...] = ()
    shifts: tuple[Shift, ...] = ()
    term_start: datetime.date | None = None
    term_end: datetime.date | None = None
    continuous: bool = False
    """Whether a lesson may run on into the next day, as XHSTT allows."""
    halves: bool = False
    """Whether the days are half days: the morning, then the afternoon, of each real day."""
    terms: int = 1
    """Into how many terms of equal length the days fall, where placing a lesson picks its term."""
    weeks: tuple[str, ...] = ()
    """The weeks of a cycle, such as A and B, if there is one. All have these days and periods."""

    def periods_of(self, day: str) -> tuple[str, ...]:
        return dict(self.own_periods).get(day, self.periods)

    @cached_property
    def times(self) -> Times:
        """Every time, indexed by slot."""
        return tuple(Time(day, period) for day in self.days for period in self.periods_of(day))

    @cached_property
    def slot(self) -> dict[Time, int]:
        return {time: slot for slot, time in enumerate(self.times)}

    @cached_property
    def day_slots(self) -> tuple[range, ...]:
        ranges, first = [], 0
        for day in self.days:
            ranges.append(range(first, first := first + len(self.periods_of(day))))
        return tuple(ranges)

    @cached_property
    def day_of(self) -> tuple[int, ...]:
        """The number of each slot's day."""
        return tuple(day for day, slots in enumerate(self.day_slots) for _ in slots)

    @cached_property
    def day_masks(self) -> tuple[int, ...]:
        return tuple(span(slots.start, len(slots)) for slots in self.day_slots)

    @property
    def whole(self) -> int:
        return span(0, len(self.times))

    def mask(self, times: Iterable[Time]) -> int:
        return mask_of(self.slot[time] for time in times)

    def times_in(self, mask: int) -> Times:
        return tuple(self.times[slot] for slot in slots_in(mask))

    def in_order(self, times: Iterable[Time]) -> Times:
        """Each of these times once, as they come in the week."""
        return self.times_in(self.mask(times))

    def periods_mask(self, periods: Iterable[str]) -> int:
        """These periods on every day; the whole week if there are none."""
        names = set(periods)
        return self.mask(t for t in self.times if t.period in names) if names else self.whole

    def fitting(self, length: int) -> int:
        """The slots at which a lesson of this length can start."""
        days = (self.whole,) if self.continuous else self.day_masks
        return sum(inside(day, length) for day in days)


def span(first: int, length: int) -> int:
    return ((1 << length) - 1) << first


def mask_of(slots: Iterable[int]) -> int:
    mask = 0
    for slot in slots:
        mask |= 1 << slot
    return mask


def union(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)


def slots_in(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def inside(mask: int, length: int) -> int:
    """The starts from which `length` periods all lie in `mask`."""
    for _ in range(length - 1):
        mask &= mask >> 1
    return mask


def touching(mask: int, length: int) -> int:
    """The starts from which any of `length` periods lies in `mask`."""
    for _ in range(length - 1):
        mask |= mask >> 1
    return mask


def covered(starts: int, length: int) -> int:
    """The slots that lessons of `length` periods cover from these starts."""
    for _ in range(length - 1):
        starts |= starts << 1
    return starts
