"""What a count proves: so much is needed, and only so much can be had."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from core.frozen import frozen_by_name
from core.rules import Rule
from core.rules.bounds import Courses
from core.school import Who

Why = tuple[Rule, ...]
"""Rules that together are enough for some conclusion."""


def distinct(rules: Iterable[Rule]) -> Why:
    return tuple({id(rule): rule for rule in rules}.values())


@frozen_by_name
class Shortage:
    """`need` is more than `have`, under `rules` alone."""

    need: int
    have: int
    courses: Courses
    rules: Why
    """Repeats are left out."""
    who: Who | None = None
    """The one whose lessons these are, if there is one."""
    demand: Rule | None = None
    """The one of `rules` that asks for what is needed, if the count itself tells it."""
    times: int = 0
    """Where it jams; 0 if that is the whole week."""
    week: str = ""
    """The week of the cycle that was counted."""
    round: int = 0
    """The count that found it. Fewer rules need not be given to the counts before that."""
    free: int = 0
    """The periods that nothing closes outright, whether or not a lesson fits in them."""
    taken: tuple[tuple[Courses, int], ...] = ()
    """Other courses that have no other place, and the periods that they take from these."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "rules", distinct(self.rules))

    @property
    def other_rules(self) -> list[Rule]:
        return [rule for rule in self.rules if rule is not self.demand]

    @property
    def figures(self) -> tuple[object, ...]:
        """The numbers that a reason gives."""
        shares = [supply.periods for supply in getattr(self, "supplies", ())]
        return self.need, self.have, getattr(self, "by_day", ()), shares


@frozen_by_name
class Blocked(Shortage):
    """`demand` asks for a lesson of `length` periods that the other rules leave no place for."""

    need: int = 1
    have: int = 0
    demand: Rule
    length: int = 1


@frozen_by_name
class Overload(Shortage):
    """The courses need more periods than their teacher or class can offer."""

    by_day: tuple[int, ...]
    """`have` is less than their sum where days off that are not fixed must take some."""
    capped: bool = False
    """Whether a limit over several days takes them instead."""


@frozen_by_name
class Crowded(Overload):
    """The courses need more periods than their rooms or a shared capacity can offer."""

    rooms: tuple[str, ...]
    by_teachers: bool
    """Whether some places must stay empty because each teacher fills only one at a time."""


@frozen_by_name
class ShortDays(Overload):
    """An overload that comes of having no more than `gaps` gaps, or of beginning early."""

    gaps: int
    """In the whole week."""
    early: bool
    sure: int
    """Periods in which a lesson is sure."""
    best: int
    """The open periods from the first lesson to the last, in a week that has the most."""
    closed: int
    """Periods that no lesson may use, and that are gaps all the same."""


@frozen_by_name
class ForcedGaps(Shortage):
    """Lessons in `sure` stretch some days to `times`, all but `gaps` periods of which need one."""

    sure: int
    gaps: int
    early: bool
    """Whether a day is stretched by having to begin early."""
    by_load: bool
    """Whether it is lessons that are lacking, rather than periods that may hold them."""


@frozen_by_name
class Clique(Shortage):
    """No two of the `bundles` can overlap. The courses of a bundle have the same periods."""

    bundles: tuple[Courses, ...]
    shared: tuple[tuple[Who, Courses], ...]
    """Who or what keeps them apart, each with the courses that need it."""


@frozen_by_name
class Inseparable(Shortage):
    """Two courses must have the same periods, and both need `who`."""


@frozen_by_name
class Unstaffed(Shortage):
    """Courses whose teacher is left open need more periods than their candidates have left."""

    spare: tuple[tuple[Who, int], ...]


@frozen_by_name
class OverloadedCycle(Shortage):
    """Lessons that may go in any week, and the others, need more than all the weeks offer."""

    by_week: tuple[int, ...]


class Supply(NamedTuple):
    """The most that a teacher, a class or some rooms can give; `who` is empty for nobody's."""

    who: tuple[Who, ...]
    courses: Courses
    periods: int
    held_by: Literal["time", "limits", "load", "gaps"]
    rules: Why


@frozen_by_name
class Unfilled(Shortage):
    """Within `times`, some classes (or teachers) need more lessons than can be given to them."""

    demands: tuple[tuple[Who, int], ...]
    supplies: tuple[Supply, ...]
    by_gaps: bool = False
    """Whether fewer lessons then would leave someone a gap or a late start."""


@frozen_by_name
class TooFewDays(Shortage):
    """Lessons that must be `apart` days from each other outnumber the days."""

    days: tuple[int, ...]
    """The days that are open; a limit on working days may leave fewer."""
    apart: int


@frozen_by_name
class CrowdedSpread(Shortage):
    """Lessons that must be days apart put `each` periods in every one of the `blocks` of days.

    They are too many for the block `times`; or else `need` and `have` are working days.
    """

    each: int
    blocks: tuple[int, ...]


@frozen_by_name
class ThinDays(Shortage):
    """`days` days of at least `least` periods each take more periods than there are to give."""

    days: int
    least: int


@frozen_by_name
class TooFewLessons(Shortage):
    """`demand` asks for more lessons than there are, or than fit."""

    demand: Rule
    by_load: bool


@frozen_by_name
class TooFewBlocks(Shortage):
    """`demand`, or else the lessons' lengths, need more blocks of `size` periods than fit."""

    size: int
    by_day: tuple[int, ...] = ()
