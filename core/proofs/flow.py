"""Can every demand be met? First fit, then shortest augmenting paths (Edmonds and Karp)."""

from collections import defaultdict
from collections.abc import Hashable
from functools import lru_cache
from itertools import pairwise

Edge = tuple[Hashable, Hashable, int]
Residual = dict[Hashable, dict[Hashable, int]]
SOURCE, SINK = "source", "sink"


@lru_cache(maxsize=4096)
def min_cut(edges: tuple[Edge, ...]) -> frozenset[Hashable]:
    """Nothing, if the edges out of `SOURCE` can all be filled; else the source side of a least cut.

    The network has no cycle. First fit takes the edges in the order given.
    """
    left: Residual = defaultdict(dict)
    ahead: dict[Hashable, list[Hashable]] = defaultdict(list)
    for tail, head, capacity in reversed(edges):
        left[tail][head] = capacity
        ahead[tail].append(head)
    while path := _first_fit(left, ahead, SOURCE):
        _push(left, path)
    while SINK in (before := _reached(left)):
        path = [SINK]
        while path[-1] != SOURCE:
            path.append(before[path[-1]])
        _push(left, path[::-1])
    return frozenset(before) - {SOURCE}


def _first_fit(
    left: Residual, ahead: dict[Hashable, list[Hashable]], node: Hashable
) -> list[Hashable]:
    """A path on to the sink. Edges that lead nowhere are forgotten on the way."""
    if node == SINK:
        return [node]
    heads = ahead[node]
    while heads:
        if left[node][heads[-1]] > 0 and (rest := _first_fit(left, ahead, heads[-1])):
            return [node, *rest]
        heads.pop()
    return []


def _push(left: Residual, path: list[Hashable]) -> None:
    amount = min(left[tail][head] for tail, head in pairwise(path))
    for tail, head in pairwise(path):
        left[tail][head] -= amount
        left[head][tail] = left[head].get(tail, 0) + amount


def _reached(left: Residual) -> dict[Hashable, Hashable]:
    """Each node that more flow can reach, with the one before it; the search ends at the sink."""
    before: dict[Hashable, Hashable] = {SOURCE: SOURCE}
    waiting: list[Hashable] = [SOURCE]
    for tail in waiting:
        for head, capacity in left[tail].items():
            if capacity > 0 and head not in before:
                before[head] = tail
                waiting.append(head)
        if SINK in before:
            break
    return before
