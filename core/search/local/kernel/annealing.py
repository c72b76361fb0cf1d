"""Simulated annealing, in which a counter grows heavier each time that mending it fails."""

from core.search.local.kernel import chains
from core.search.local.kernel.basics import below, chance, compiled, keep_if
from core.search.local.kernel.counters import (
    add_piece,
    curve,
    finish,
    hard_rise,
    penalty_rise,
    propagate,
    reprice,
    violation,
)
from core.search.local.kernel.focus import culprit, violated
from core.search.local.network import HARD
from core.search.local.state import (
    BEST,
    BLOCKS,
    COST,
    COUNTERS,
    FOCUS,
    FOUND,
    GROWTH,
    PIECES,
    RULE_GROWTH,
    RULES,
    State,
)

_ALONE, _IN_CLASS = 0.15, 0.5
"""The share of moves for which nothing makes way; of the rest, for which only its class does."""
_GAIN = 2
"""A move is expected to gain at most this many times the weight of the counter that it is for."""


@compiled
def run(s: State, moves: int) -> None:
    """Try this many moves, or stop at a timetable that costs nothing. 0 takes in new places."""
    if not moves:
        _count_afresh(s)
    _weigh_terms(s)
    _keep_best(s)
    for _ in range(moves):
        if not (s.broken[0] or s.missed[0]):
            break
        if _try_move(s):
            _keep_best(s)


@compiled
def _try_move(s: State) -> bool:
    counter, piece, slot = 0, below(s, s.numbers[PIECES]), -1
    if chance(s, s.settings[FOCUS]):
        counter = violated(s)
        _grow(s, counter)
        piece, slot = culprit(s, counter)
    if piece < 0 or s.starts_at[piece] == s.starts_at[piece + 1]:
        return False
    new_venue = s.venues[piece] > 1 and chance(s, 0.2)
    if slot < 0:
        slot = s.starts[s.starts_at[piece] + below(s, s.starts_at[piece + 1] - s.starts_at[piece])]
        if new_venue and chance(s, 0.5):
            slot = s.slot[piece]
        elif s.optional[piece] and chance(s, 0.1):
            slot = -1
    chains.begin(s, piece, slot)
    ends = s.classes_end if chance(s, _IN_CLASS) else s.cliques_end
    if slot == s.slot[piece]:
        if not new_venue:
            return False
    else:
        if chance(s, s.settings[BLOCKS]):
            chains.take_neighbours(s)
        if not chains.extend(s, s.rows_at if chance(s, _ALONE) else ends):
            return False
    chains.apply(s, new_venue)
    allowed = s.noise[below(s, 1024)]
    # Most moves make clashes that nothing further up could pay for.
    keep = hard_rise(s) <= allowed + _GAIN * s.weight[counter]
    if keep:
        propagate(s)
        keep = penalty_rise(s) <= allowed
    finish(s, keep)
    if keep:
        chains.settle(s)
    return bool(keep)


@compiled
def _grow(s: State, counter: int) -> None:
    term, growth = s.term[counter], s.settings[GROWTH] * s.floor[counter]
    if term != HARD:
        growth *= s.settings[RULE_GROWTH]
        rule = s.rule_of[term]
        price = curve(s, rule, s.deviation[s.terms_at[rule]])
        if s.load[term] >= s.scale[rule] * (price - s.rung_cost[term]):
            return
        s.load[term] += growth * violation(s, counter, s.value[counter])
    s.weight[counter] += growth


@compiled
def _keep_best(s: State) -> None:
    if not s.broken[0] and s.numbers[COST] < s.numbers[BEST]:
        s.numbers[BEST], s.numbers[FOUND] = s.numbers[COST], 1
        for piece in range(s.numbers[PIECES]):
            s.best_slot[piece], s.best_venue[piece] = s.slot[piece], s.venue[piece]


@compiled
def _weigh_terms(s: State) -> None:
    """The weights may have changed since the last run."""
    for rule in range(s.numbers[RULES]):
        for term in range(s.terms_at[rule], s.terms_at[rule + 1]):
            s.deviation[term], s.load[term] = 0, 0.0
            for n in range(s.limited_at[term], s.limited_at[term + 1]):
                counter = s.limited[n]
                beyond = violation(s, counter, s.value[counter])
                s.deviation[term] += s.deviates[counter] * beyond
                s.load[term] += s.weight[counter] * beyond
        reprice(s, rule)


@compiled
def _count_afresh(s: State) -> None:
    """Count the pieces that have a place. Then, in the order of `chain`, give the others one."""
    for counter in range(s.numbers[COUNTERS]):
        s.value[counter], s.holder[counter] = s.offset[counter], 0
    for placed in (True, False):
        for n in range(1, s.numbers[PIECES] + 1):
            piece = s.chain[n]
            if (s.slot[piece] >= 0) == placed:
                if not (placed or s.optional[piece]):
                    s.slot[piece] = _least_crowded(s, piece)
                add_piece(s, piece, s.slot[piece], s.venue[piece], 1)
                chains.hold(s, piece)
    finish(s, True)
    # A counter's inputs have lower numbers.
    for counter in range(s.numbers[COUNTERS]):
        s.truth[counter] = s.value[counter] > 0
        for n in range(s.outputs_at[counter], s.outputs_at[counter + 1]):
            s.value[abs(s.outputs[n])] += s.truth[counter] * (1 if s.outputs[n] > 0 else -1)
        beyond = s.term[counter] == HARD and violation(s, counter, s.value[counter]) > 0
        keep_if(s.broken, s.broken_at, counter, beyond)


@compiled
def _least_crowded(s: State, piece: int) -> int:
    best, least = -1, 1e30
    for n in range(s.starts_at[piece], s.starts_at[piece + 1]):
        weight = chains.crowding(s, s.rows, s.rows_at, piece, s.starts[n], s.length[piece])
        weight += below(s, 1024) / 1024
        if weight < least:
            best, least = s.starts[n], weight
    return best
