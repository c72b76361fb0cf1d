"""Limits in arrays, so that a whole school's can be summed or narrowed in a millisecond.

Values are arrays indexed by literal, the negative ones from the end: 1 true, -1 false, 0 open.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.search.optimise.goal import Limit, Soft

Array = NDArray[Any]


def values_of(lits: Sequence[int] | Array, top: int) -> Array:
    true = np.asarray(lits, dtype=np.intp)
    values = np.zeros(2 * top + 1, np.int8)
    values[true], values[-true] = 1, -1
    return values


class Table:
    """Limits, none of them empty."""

    def __init__(self, limits: Sequence[Limit]) -> None:
        self._lits = np.fromiter(chain.from_iterable(lits for lits, _ in limits), np.intp)
        self._sizes = np.array([len(lits) for lits, _ in limits], np.intp)
        self._firsts = np.cumsum(self._sizes) - self._sizes
        self._most = np.array([most for _, most in limits], np.intp)

    def room(self, values: Array) -> Array:
        """How many more literals each limit lets be true; negative if it is passed."""
        return self._most - self._sums(values[self._lits] > 0)

    def narrowed(self, values: Array, names: Array) -> Iterator[tuple[int, list[int], int]]:
        """Each limit that still matters: its number, its open literals renamed, and its room."""
        known = values[self._lits]
        is_open = known == 0
        sizes, room = self._sums(is_open), self._most - self._sums(known > 0)
        live = sizes > np.maximum(room, 0)
        lits = names[self._lits[is_open & np.repeat(live, self._sizes)]].tolist()
        rows = (lits[a:b] for a, b in pairwise([0, *np.cumsum(sizes[live]).tolist()]))
        return zip(np.flatnonzero(live).tolist(), rows, room[live].tolist(), strict=True)

    def _sums(self, flags: Array) -> Array:
        return np.add.reduceat(flags.astype(np.int32), self._firsts, dtype=np.int32)


class Prices(Table):
    def __init__(self, softs: Sequence[Soft]) -> None:
        super().__init__([soft[:2] for soft in softs])
        self._weights = np.array([soft.weight for soft in softs], np.int64)
        self._growths = np.array([soft.growth for soft in softs], np.int64)

    def paid(self, values: Array) -> Array:
        """What each soft limit costs."""
        beyond = np.maximum(0, -self.room(values))
        beyond = np.where(self._growths < 0, np.minimum(beyond, 1), beyond)
        return self._weights * beyond + self._growths * (beyond * (beyond - 1) // 2)  # type: ignore[no-any-return]
