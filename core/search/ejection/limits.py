"""Upper bounds as tests on masks, for lessons that cannot overlap."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.logic.formula import MANY
from core.rules.bounds import Blocks, Bound, Busy, Days, FreeDay, Runs, Starts, days_off_choices
from core.school import School, Week
from core.school.week import covered, inside


class Limit(NamedTuple):
    times: int
    """Only a lesson within these slots can break it."""
    excess: Callable[[int, int, int], int]
    """From the busy slots, those at which a lesson starts, and the newest lesson's: the slots of
    which one must be cleared, or 0 if the limit holds."""


def limit_of(school: School, bound: Bound) -> Limit | None:
    """The upper side of `bound`, if it has one that masks can tell."""
    match bound:
        case Busy(_, times, _, most) if most < MANY:
            return _at_most(most, times, lambda busy, _: busy)
        case Runs(_, times, _, most) if most < MANY:
            inner = school.week.fitting(2)
            return _at_most(most, times, lambda busy, _: busy & ~((busy & inner) << 1))
        case Starts(courses, times, _, most, shortest=1, weighed=False) if most < MANY:
            if bound.longest == MANY and not any(school.course[c].joined for c in courses):
                return _at_most(most, times, lambda _, firsts: firsts)
        case Blocks(_, size, _, most) if most < MANY:
            return _blocks(school.week, size, most)
        case Days(_, windows, _, most) if most < MANY:
            return _days(school.week, windows, most)
    return None


def days_off(week: Week, bounds: Sequence[FreeDay]) -> Limit:
    """All the days off of one set of courses, since an extra one must avoid the others."""
    choices = [sum(choice) for choice in days_off_choices(bounds)]

    def excess(busy: int, _: int, new: int) -> int:
        worked = (busy & times for times in choices if not times & new)
        return min(worked, key=int.bit_count, default=new)

    return Limit(week.whole, excess)


def _at_most(most: int, times: int, counted: Callable[[int, int], int]) -> Limit:
    def excess(busy: int, firsts: int, _: int) -> int:
        return busy & times if (counted(busy, firsts) & times).bit_count() > most else 0

    return Limit(times, excess)


def _blocks(week: Week, size: int, most: int) -> Limit:
    fitting = week.fitting(size)

    def excess(busy: int, _: int, __: int) -> int:
        blocks = inside(busy, size) & fitting
        return covered(blocks, size) if blocks.bit_count() > most else 0

    return Limit(week.whole, excess)


def _days(week: Week, windows: Sequence[int], most: int) -> Limit:
    def excess(busy: int, _: int, new: int) -> int:
        worked = [slots for window in windows if (slots := busy & window)]
        if len(worked) <= most:
            return 0
        return min((slots for slots in worked if not slots & new), key=int.bit_count, default=new)

    return Limit(week.whole, excess)
