"""The sets of units that never share a period."""

from collections.abc import Iterable, Iterator

from core.model.units import Unit
from core.school.week import mask_of, slots_in

Clique = tuple[Unit, ...]

_PAIRS_A_MEMBER = 2
"""A whole clique costs about this many clauses for each member."""


def thinned(units: list[Unit], cliques: Iterable[Clique]) -> Iterator[Clique]:
    """Fewer and smaller cliques that keep the same pairs apart.

    A thousand subgroups may differ only in their electives, and repeat each other's other pairs.
    """
    number = {unit: n for n, unit in enumerate(units)}
    apart = [0] * len(units)
    for clique in sorted(cliques, key=len, reverse=True):
        members = [number[unit] for unit in clique]
        mask = mask_of(members)
        new = [(a, b) for a in members for b in slots_in(mask & ~apart[a]) if a < b]
        for member in members:
            apart[member] |= mask
        if len(new) > _PAIRS_A_MEMBER * len(members):
            yield clique
        else:
            yield from ((units[a], units[b]) for a, b in new)
