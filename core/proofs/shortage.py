"""What a count proves: so much is needed, and only so much can be had."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from core.rules import Rule
from core.rules.bounds import Courses
from core.school import Who

Why = tuple[Rule, ...]
"""Rules that together are enough for some conclusion."""


def distinct(rules: Iterable[Rule]) -> Why:
    return tuple({id(rule): rule for rule in rules}.values())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Shortage:
    """`need` is more than `have`, under `rules` alone."""

    need: int
    have: int
    courses: Courses
    rules: Why
    times: int = 0
    """Where it jams; 0 if that is the whole week."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Blocked(Shortage):
    """`demand` asks for a lesson that the other rules leave no place for."""

    demand: Rule


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Overload(Shortage):
    """The courses need more periods than their teacher, class, rooms or resource can offer."""

    who: Who | None = None
    rooms: tuple[str, ...] = ()
    by_day: tuple[int, ...]
    lost: int = 0
    """What days off that are not fixed take from `by_day`, at the least."""
    capped: bool = False
    """Whether a limit over several days takes it instead."""


class Supply(NamedTuple):
    """The most that a teacher, a class or some rooms can give; `who` is empty for nobody's."""

    who: tuple[Who, ...]
    courses: Courses
    periods: int
    held_by: Literal["time", "limits", "load"]
    rules: Why


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Unfilled(Shortage):
    """Within `times`, some classes (or teachers) need more lessons than can be given to them."""

    demands: tuple[tuple[Who, int], ...]
    supplies: tuple[Supply, ...]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TooFewDays(Shortage):
    """Lessons that must be on different days outnumber the days."""

    days: tuple[int, ...]
    """The days that are open; a limit on working days may leave fewer."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ThinDays(Shortage):
    """`days` days of at least `least` periods each take more periods than there are to give."""

    who: Who | None
    days: int
    least: int


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TooFewBlocks(Shortage):
    """More blocks of `size` adjacent periods are needed than fit.

    With no `who`, the first of `rules` is the one that asks for them.
    """

    who: Who | None
    size: int
