"""Literals, gates and bounded counts: the one form that every solver reads."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

TRUE = 1
FALSE = -1
MANY = 1 << 30


class Count(NamedTuple):
    """If all of `when` hold, the number of true `lits` lies between `least` and `most`.

    A literal that is listed twice counts twice.
    """

    lits: Sequence[int]
    least: int = 0
    most: int = MANY
    when: tuple[int, ...] = ()


class Gate(NamedTuple):
    """`var` is true exactly when any of `lits` is; if `exclusive`, no two of them ever are."""

    var: int
    lits: tuple[int, ...]
    exclusive: bool


@dataclass(frozen=True, eq=False)
class Bunch:
    """One unit's starts on one day. The formula's counts let at most `most` of them be true."""

    lits: tuple[int, ...]
    day: int
    most: int


class Formula:
    """Variables, and what holds of them whatever the rules are. Its lists only ever grow."""

    def __init__(self) -> None:
        self.top = TRUE
        self.gates: list[Gate] = []
        self.counts: list[Count] = []
        self.bunch_of: dict[int, Bunch] = {}
        self._known: dict[tuple[int, ...], int] = {}

    def variable(self) -> int:
        self.top += 1
        return self.top

    def any(self, lits: Iterable[int], exclusive: bool = False) -> int:
        distinct = set(lits)
        distinct.discard(FALSE)
        if TRUE in distinct:
            return TRUE
        if len(distinct) < 2:
            return distinct.pop() if distinct else FALSE
        key = tuple(sorted(distinct))
        var = self._known.get(key)
        if var is None:
            var = self._known[key] = self.variable()
            self.gates.append(Gate(var, key, exclusive))
        return var

    def all(self, lits: Iterable[int]) -> int:
        return -self.any(-lit for lit in lits)

    def up_to(self, lits: Iterable[int]) -> list[int]:
        """For each of `lits`, whether it or an earlier one is true."""
        found = [FALSE]
        for lit in lits:
            found.append(self.any((found[-1], lit)))
        return found[1:]

    def at_most_one(self, lits: Iterable[int]) -> None:
        possible = [lit for lit in lits if lit != FALSE]
        if len(possible) > 1:
            self.counts.append(Count(possible, 0, 1))


def simplified(count: Count) -> Count | None:
    """`count` without constants and with `most` at most its size; None if it always holds."""
    lits, least, most, when = count
    if FALSE in when:
        return None
    if TRUE in lits or FALSE in lits:
        sure = lits.count(TRUE)
        lits, least, most = [lit for lit in lits if abs(lit) != TRUE], least - sure, most - sure
    if least <= 0 and most >= len(lits):
        return None
    when = tuple(lit for lit in when if lit != TRUE)
    return Count(lits, max(least, 0), min(most, len(lits)), when)


@contextmanager
def uncollected() -> Iterator[None]:
    """Pause the cycle collector, which would walk a large formula again and again as it grows."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
