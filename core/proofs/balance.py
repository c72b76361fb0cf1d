"""One window's demand and supply as bare numbers. Takers and givers are numbered."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from core.proofs.flow import SINK, SOURCE, Edge, min_cut


class Balance(NamedTuple):
    needs: dict[int, int]
    offers: dict[int, dict[int, int]]
    """For each taker, the most that each giver can give to it."""
    limits: dict[int, int]
    """The most that each giver can give in all."""

    def asked(self, takers: Sequence[int]) -> dict[int, int]:
        asked: dict[int, int] = defaultdict(int)
        for taker in takers:
            for giver, periods in self.offers[taker].items():
                asked[giver] += periods
        return asked

    def excess(self, takers: Sequence[int]) -> int:
        """By how much these takers need more than they can get."""
        have = sum(min(n, self.limits[giver]) for giver, n in self.asked(takers).items())
        return sum(self.needs[taker] for taker in takers) - have

    def fewest(self, takers: Sequence[int]) -> tuple[int, ...]:
        """A part of a group that falls short, and is shorter to tell."""
        group = next(((taker,) for taker in takers if self.excess([taker]) > 0), tuple(takers))
        for taker in reversed(group):
            if self.excess(fewer := tuple(other for other in group if other != taker)) > 0:
                group = fewer
        return group

    def _network(self) -> tuple[Edge, ...]:
        """The neediest takers first, and for each the least sought-after givers first."""
        needs, offers, limits = self
        takers = sorted(needs, key=lambda taker: sum(offers[taker].values()) - needs[taker])
        asked = self.asked(takers)
        edges: list[Edge] = [(SOURCE, (taker,), needs[taker]) for taker in takers]
        for taker in takers:
            givers = sorted(offers[taker], key=lambda giver: asked[giver] - limits[giver])
            edges += [((taker,), giver, offers[taker][giver]) for giver in givers]
        return (*edges, *((giver, SINK, limits[giver]) for giver in asked))

    def rivals(self) -> list[list[int]]:
        """The takers in a least cut, grouped by the exhausted givers that they share."""
        cut = min_cut(self._network())
        groups: list[tuple[set[int], list[int]]] = []
        for taker in (taker for taker in self.needs if (taker,) in cut):
            givers = {g for g, periods in self.offers[taker].items() if periods and g in cut}
            met = [group for group in groups if group[0] & givers]
            groups = [group for group in groups if not group[0] & givers]
            members = sorted([taker, *(member for _, some in met for member in some)])
            groups.append((givers.union(*(theirs for theirs, _ in met)), members))
        return [members for _, members in groups]
