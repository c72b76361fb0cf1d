"""Can every demand be met? A first-fit pass settles most networks; networkx settles the rest."""

from collections import defaultdict
from collections.abc import Hashable
from functools import lru_cache
from itertools import pairwise

Edge = tuple[Hashable, Hashable, int]
SOURCE, SINK = "source", "sink"


@lru_cache(maxsize=4096)
def starved(edges: tuple[Edge, ...]) -> frozenset[Hashable]:
    """Nothing, if the edges out of `SOURCE` can all be filled; else the source side of a least cut.

    The network has no cycle. First fit takes the edges in the order given.
    """
    left: dict[Hashable, dict[Hashable, int]] = defaultdict(dict)
    for tail, head, capacity in edges:
        if capacity > 0:
            left[tail][head] = capacity
    back: dict[Hashable, dict[Hashable, int]] = defaultdict(lambda: defaultdict(int))
    while path := _open_path(left, SOURCE):
        amount = min(left[tail][head] for tail, head in pairwise(path))
        for tail, head in pairwise(path):
            back[head][tail] += amount
            left[tail][head] -= amount
            if not left[tail][head]:
                del left[tail][head]
    unmet = sum(capacity for tail, _, capacity in edges if tail == SOURCE) - sum(
        back[SINK].values()
    )
    return _least_cut(edges, back, unmet) if unmet else frozenset()


def _open_path(left: dict[Hashable, dict[Hashable, int]], node: Hashable) -> list[Hashable]:
    """A path on to the sink. Edges that lead nowhere are forgotten on the way."""
    if node == SINK:
        return [node]
    heads = left[node]
    while heads:
        head = next(iter(heads))
        if rest := _open_path(left, head):
            return [node, *rest]
        del heads[head]
    return []


def _least_cut(
    edges: tuple[Edge, ...], back: dict[Hashable, dict[Hashable, int]], unmet: int
) -> frozenset[Hashable]:
    """Finish the flow on what first fit left over."""
    import networkx as nx
    from networkx.algorithms.flow import edmonds_karp

    graph: nx.DiGraph[Hashable] = nx.DiGraph()
    graph.add_nodes_from((SOURCE, SINK))
    for tail, head, capacity in edges:
        used = back[head].get(tail, 0)
        if capacity > used:
            graph.add_edge(tail, head, capacity=capacity - used)
        if used and tail != SOURCE and head != SINK:
            graph.add_edge(head, tail, capacity=used)
    residual = edmonds_karp(graph, SOURCE, SINK, cutoff=unmet)
    if residual.graph["flow_value"] >= unmet:
        return frozenset()
    unsaturated = nx.subgraph_view(
        residual, filter_edge=lambda a, b: residual[a][b]["flow"] < residual[a][b]["capacity"]
    )
    return frozenset(nx.descendants(unsaturated, SOURCE))
