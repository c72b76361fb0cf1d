"""Try a change on the counters, price it, and keep or undo it."""

from core.search.local.kernel.basics import compiled, keep_if, push
from core.search.local.network import HARD
from core.search.local.state import COST, SLOPE, SLOTS, State


@compiled
def violation(s: State, counter: int, value: int) -> int:
    return int(max(0, value - s.most[counter], s.least[counter] - value))


@compiled
def add(s: State, counter: int, amount: int) -> None:
    if not s.is_touched[counter]:
        s.is_touched[counter], s.old_value[counter] = 1, s.value[counter]
        push(s.touched, counter)
    s.value[counter] += amount


@compiled
def add_to_row(s: State, row: int, slot: int, length: int, amount: int) -> None:
    first = row * s.numbers[SLOTS] + slot
    for cell in range(first, first + (length if s.covering[row] else 1)):
        add(s, s.cells[cell], amount)


@compiled
def add_piece(s: State, piece: int, slot: int, venue: int, amount: int) -> None:
    if slot >= 0:
        for n in range(s.rows_at[piece], s.rows_at[piece + 1]):
            add_to_row(s, s.rows[n], slot, s.length[piece], amount)
        venue += s.first_venue[piece]
        for n in range(s.venue_rows_at[venue], s.venue_rows_at[venue + 1]):
            add_to_row(s, s.venue_rows[n], slot, s.length[piece], amount)


@compiled
def propagate(s: State) -> None:
    """Pass each change of truth on to the counters that count it."""
    for n in range(1, s.touched[0] + 1):
        _note(s, s.touched[n])
    while s.pending[0]:
        counter = s.pending[s.pending[0]]
        s.pending[0] -= 1
        s.is_pending[counter] = 0
        change = (s.value[counter] > 0) - s.truth[counter]
        if change:
            s.truth[counter] += change
            for n in range(s.outputs_at[counter], s.outputs_at[counter + 1]):
                output = abs(s.outputs[n])
                add(s, output, change if s.outputs[n] > 0 else -change)
                _note(s, output)


@compiled
def _note(s: State, counter: int) -> None:
    if (s.value[counter] > 0) != s.truth[counter] and not s.is_pending[counter]:
        s.is_pending[counter] = 1
        push(s.pending, counter)


@compiled
def hard_rise(s: State) -> float:
    """How much the weighted violations of the hard counters have risen."""
    rise = 0.0
    for n in range(1, s.touched[0] + 1):
        counter = s.touched[n]
        if s.term[counter] == HARD:
            rise += s.weight[counter] * _worsening(s, counter)
    return rise


@compiled
def penalty_rise(s: State) -> float:
    """How much the whole penalty has risen. Call it once for a change, after `propagate`."""
    rise = 0.0
    for n in range(1, s.touched[0] + 1):
        counter = s.touched[n]
        worse = _worsening(s, counter)
        if worse:
            term = s.term[counter]
            if term == HARD:
                rise += s.weight[counter] * worse
            else:
                s.added_deviation[term] += s.deviates[counter] * worse
                s.added_load[term] += s.weight[counter] * worse
                if not s.is_affected[s.rule_of[term]]:
                    s.is_affected[s.rule_of[term]] = 1
                    push(s.affected, s.rule_of[term])
    for n in range(1, s.affected[0] + 1):
        rise += penalty(s, s.affected[n], 1) - penalty(s, s.affected[n], 0)
    return rise


@compiled
def _worsening(s: State, counter: int) -> int:
    return violation(s, counter, s.value[counter]) - violation(s, counter, s.old_value[counter])


@compiled
def curve(s: State, rule: int, deviation: int) -> int:
    rising = s.fixed[rule] + (s.linear[rule] + s.square[rule] * deviation) * deviation
    return int(min(s.cap[rule], rising)) if deviation else 0


@compiled
def penalty(s: State, rule: int, tried: int) -> float:
    """What the search sees of a rule, before the change or, if `tried` is 1, with it.

    That is the least of its price, and each term's cost and weighted violations. So a rule whose
    weights have grown to its price is given up, and no longer holds the others back.
    """
    first, scale = s.terms_at[rule], s.scale[rule]
    deviation = s.deviation[first] + tried * s.added_deviation[first]
    least = scale * curve(s, rule, deviation) + s.settings[SLOPE] * deviation
    for term in range(first, s.terms_at[rule + 1] if least else first):
        price = scale * s.rung_cost[term]
        least = min(least, price + s.load[term] + tried * s.added_load[term])
    return float(least)


@compiled
def reprice(s: State, rule: int) -> None:
    first = s.terms_at[rule]
    least = curve(s, rule, s.deviation[first])
    for term in range(first + 1, s.terms_at[rule + 1]):
        if not s.deviation[term]:
            least = min(least, s.rung_cost[term])
    s.numbers[COST] += least - s.cost[rule]
    s.cost[rule] = least
    keep_if(s.missed, s.missed_at, rule, least > 0)


@compiled
def finish(s: State, keep: bool) -> None:
    """Keep the change, or undo it."""
    for n in range(1, s.touched[0] + 1):
        counter = s.touched[n]
        s.is_touched[counter] = 0
        if not keep:
            s.value[counter] = s.old_value[counter]
            s.truth[counter] = s.value[counter] > 0
        elif s.term[counter] == HARD:
            keep_if(s.broken, s.broken_at, counter, violation(s, counter, s.value[counter]) > 0)
    for n in range(1, s.affected[0] + 1):
        rule = s.affected[n]
        s.is_affected[rule] = 0
        for term in range(s.terms_at[rule], s.terms_at[rule + 1]):
            if keep:
                s.deviation[term] += s.added_deviation[term]
                s.load[term] += s.added_load[term]
            s.added_deviation[term], s.added_load[term] = 0, 0.0
        if keep:
            reprice(s, rule)
    s.touched[0] = s.affected[0] = 0
