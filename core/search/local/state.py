"""The network and the search's state, as the flat arrays that the compiled kernel reads.

A list of lists is two arrays: `x` holds the items, and list `n` runs from `x_at[n]` to
`x_at[n + 1]`. A stack, or a set, keeps its size in its first item.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.logic.formula import MANY, TRUE
from core.school.week import slots_in
from core.search.local.network import HARD, Network
from core.search.prices import Price

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Reals = NDArray[np.float64]

PIECES, SLOTS, COUNTERS, RULES, RANDOM, COST, BEST, FOUND = range(8)
"""The places in `State.numbers`."""
SLOPE, GROWTH, RULE_GROWTH, FOCUS, BLOCKS = range(5)
"""The places in `State.settings`."""


class State(NamedTuple):
    numbers: Longs
    settings: Reals
    noise: Reals
    """1,024 samples of how much worse an accepted move may be."""

    cells: Ints
    covering: Ints
    members_at: Ints
    members: Ints
    """The pieces that may add to each row."""

    length: Ints
    optional: Ints
    starts_at: Ints
    starts: Ints
    may_start: Ints
    """For each piece, a flag for each slot."""
    rows_at: Ints
    rows: Ints
    """Each piece's rows: its classes' up to `classes_end`, other cliques up to `cliques_end`."""
    classes_end: Ints
    cliques_end: Ints
    first_venue: Ints
    venues: Ints
    """How many venues each piece has."""
    venue_rows_at: Ints
    venue_rows: Ints
    companions_at: Ints
    companions: Ints

    outputs_at: Ints
    outputs: Ints
    """The counters that count each one, negative if they count its being false."""
    inputs_at: Ints
    inputs: Ints
    offset: Ints
    """A counter's value while all of its inputs are false."""
    row_of: Ints
    least: Ints
    most: Ints
    term: Ints
    deviates: Ints
    """0 for a guide."""
    weight: Reals
    floor: Reals

    limited_at: Ints
    limited: Ints
    """The counters of each term."""
    rule_of: Ints
    terms_at: Ints
    """A priced rule's first term is the rule itself; the others are its rungs."""
    rung_cost: Longs
    fixed: Longs
    linear: Longs
    square: Longs
    cap: Longs
    scale: Reals
    """What a unit of each rule's price weighs."""
    cost: Longs

    slot: Ints
    venue: Ints
    best_slot: Ints
    best_venue: Ints
    value: Ints
    truth: Ints
    holder: Ints
    """The XOR of the pieces in a clique's counter: with only one there, that piece."""
    deviation: Ints
    load: Reals
    """A term's weighted violations."""
    broken: Ints
    broken_at: Ints
    """The hard counters beyond their limits, as a set, and each one's place in it."""
    missed: Ints
    missed_at: Ints
    """The same for the priced rules."""

    chain: Ints
    target: Ints
    target_venue: Ints
    in_chain: Ints
    """1 for a piece that moves with the first, -1 for one that makes way for those."""
    touched: Ints
    is_touched: Ints
    old_value: Ints
    pending: Ints
    is_pending: Ints
    affected: Ints
    is_affected: Ints
    added_deviation: Ints
    added_load: Reals


_DTYPE = {Ints: np.int32, Longs: np.int64, Reals: np.float64}
DTYPES = {name: _DTYPE[kind] for name, kind in State.__annotations__.items()}


def state_of(network: Network, prices: Sequence[Price]) -> State:
    """The terms of `network` are the rules of `prices`, each followed by its rungs."""
    pieces, counters = len(network.lessons.pieces), network.formula.top + 1
    rule_of = [n for n, price in enumerate(prices) for _ in range(1 + len(price.rungs))]
    given = {
        "numbers": [pieces, network.slots, counters, len(prices), 0, 0, 0, 0],
        "settings": [0] * 5,
        "noise": -np.log((np.arange(1024) + 0.5) / 1024),
        "rule_of": rule_of,
        "terms_at": np.searchsorted(rule_of, range(len(prices) + 1)),
        "rung_cost": [cost for p in prices for cost in (0, *(cost for cost, _ in p.rungs))],
        **{key: [getattr(p, key) for p in prices] for key in ("fixed", "linear", "square", "cap")},
        **_rows(network),
        **_pieces(network),
        **_edges(network, counters),
        **_limits(network, counters, len(rule_of)),
    }
    sizes = {
        "scale": len(prices),
        **dict.fromkeys(("slot", "venue", "best_slot", "best_venue", "in_chain"), pieces),
        **dict.fromkeys(("chain", "target", "target_venue"), pieces + 1),
        **dict.fromkeys(("broken", "touched", "pending"), counters + 1),
        **dict.fromkeys(("deviation", "load", "added_deviation", "added_load"), len(rule_of)),
        **dict.fromkeys(
            ("cost", "missed", "missed_at", "affected", "is_affected"), len(prices) + 1
        ),
    }
    arrays = {
        name: np.ascontiguousarray(given[name], dtype)
        if name in given
        else np.zeros(sizes.get(name, counters), dtype)
        for name, dtype in DTYPES.items()
    }
    return State(**arrays)


Arrays = dict[str, Sequence[int] | Ints]


def _flat(name: str, lists: Sequence[Sequence[int]]) -> Arrays:
    ends = np.cumsum([0, *map(len, lists)], dtype=np.int32)
    return {f"{name}_at": ends, name: np.fromiter(chain.from_iterable(lists), np.int32, ends[-1])}


def _grouped(name: str, keys: Ints, items: Ints, size: int) -> Arrays:
    order = np.argsort(keys, kind="stable")
    ends = np.searchsorted(keys[order], np.arange(size + 1))
    return {f"{name}_at": ends.astype(np.int32), name: items[order]}


def _rows(network: Network) -> Arrays:
    numbers, cells = network.lessons.numbers, np.array(network.cells, np.int32)
    row_of = np.full(network.formula.top + 1, -1, np.int32)
    row_of[cells] = np.arange(len(cells), dtype=np.int32) // network.slots
    pieces = {own: sorted(n for name in own for n in numbers[name]) for own in {*network.members}}
    members = _flat("members", [pieces[courses] for courses in network.members])
    return {"cells": cells, "covering": network.covering, "row_of": row_of, **members}


def _pieces(network: Network) -> Arrays:
    lessons, cliques = network.lessons, network.cliques
    pieces = lessons.pieces
    rank = {row: -1 - is_class for row, is_class in cliques.items()}
    rows = [sorted(own, key=lambda row: rank.get(row, 0)) for own in network.piece_rows]
    firsts = np.cumsum([0, *map(len, rows)])[:-1]
    slots = {starts: list(slots_in(starts)) for starts in {piece.starts for piece in pieces}}
    may_start = np.zeros((len(pieces), network.slots), np.int32)
    for number, piece in enumerate(pieces):
        may_start[number, slots[piece.starts]] = 1
    venue_rows: list[Sequence[int]] = []
    first_venue = {}
    for name, venues in lessons.venues.items():
        first_venue[name] = len(venue_rows)
        venue_rows += [network.venue_rows.get((name, n), ()) for n in range(len(venues))]
    companions: list[set[int]] = [set() for _ in pieces]
    for courses in network.companions:
        together = {n for name in courses for n in lessons.numbers[name]}
        for number in together:
            companions[number] |= together - {number}
    return {
        "length": [piece.length for piece in pieces],
        "optional": [piece.optional for piece in pieces],
        "may_start": may_start.ravel(),
        "classes_end": firsts + [sum(map(bool, map(cliques.get, own))) for own in rows],
        "cliques_end": firsts + [sum(row in cliques for row in own) for own in rows],
        "first_venue": [first_venue[piece.course] for piece in pieces],
        "venues": [len(lessons.venues[piece.course]) for piece in pieces],
        **_flat("starts", [slots[piece.starts] for piece in pieces]),
        **_flat("rows", rows),
        **_flat("venue_rows", venue_rows),
        **_flat("companions", list(map(sorted, companions))),
    }


def _edges(network: Network, counters: int) -> Arrays:
    sums = [*(gate[:2] for gate in network.formula.gates), *network.sums]
    lits = np.fromiter(chain.from_iterable(lits for _, lits in sums), np.int32)
    owners = np.array([counter for counter, _ in sums], np.int32)
    owners = owners.repeat([len(lits) for _, lits in sums])
    offset = np.bincount(owners[lits < 0], minlength=counters).astype(np.int32)
    offset[[TRUE, *network.offsets]] += np.array([1, *network.offsets.values()], np.int32)
    return {
        "offset": offset,
        **_grouped("inputs", owners, lits, counters),
        **_grouped("outputs", np.abs(lits), owners * np.sign(lits), counters),
    }


def _limits(network: Network, counters: int, terms: int) -> Arrays:
    flat = np.fromiter(chain.from_iterable(network.limits), np.int32)
    limited, *given, guide = flat.reshape(-1, 5).T
    least, most, term, deviates = (np.full(counters, n, np.int32) for n in (-MANY, MANY, HARD, 0))
    least[limited], most[limited], term[limited] = given
    deviates[limited] = 1 - guide
    priced = limited[term[limited] != HARD]
    columns: Arrays = {"least": least, "most": most, "term": term, "deviates": deviates}
    return columns | _grouped("limited", term[priced], priced, terms)
