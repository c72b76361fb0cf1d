"""From a counter beyond its limits to a move that may mend it."""

from core.search.local.kernel.basics import below, chance, compiled
from core.search.local.kernel.counters import violation
from core.search.local.state import SLOTS, State


@compiled
def violated(s: State) -> int:
    """A counter of a broken hard rule, or of a term that would make a missed rule cheaper."""
    if s.broken[0] and (not s.missed[0] or chance(s, 0.7)):
        return int(s.broken[1 + below(s, s.broken[0])])
    rule = s.missed[1 + below(s, s.missed[0])]
    term = s.terms_at[rule] + below(s, s.terms_at[rule + 1] - s.terms_at[rule])
    if s.rung_cost[term] >= s.cost[rule]:
        term = s.terms_at[rule]
    chosen = seen = 0
    for n in range(s.limited_at[term], s.limited_at[term + 1]):
        if violation(s, s.limited[n], s.value[s.limited[n]]):
            seen += 1
            chosen = chosen if below(s, seen) else s.limited[n]
    return chosen


@compiled
def culprit(s: State, counter: int) -> tuple[int, int]:
    """A piece to move, or -1; and where to, or -1 for anywhere.

    It follows inputs that are on the wrong side, down to a row that has too much or too little.
    """
    too_high = s.value[counter] > s.most[counter]
    while s.row_of[counter] < 0:
        chosen = seen = 0
        for n in range(s.inputs_at[counter], s.inputs_at[counter + 1]):
            lit = s.inputs[n]
            if ((lit > 0) == (s.truth[abs(lit)] > 0)) == too_high:
                seen += 1
                chosen = chosen if below(s, seen) else abs(lit)
        if not chosen:
            return -1, -1
        counter, too_high = chosen, s.truth[chosen] > 0
    row, chosen, seen = s.row_of[counter], -1, 0
    first, last = s.members_at[row], s.members_at[row + 1]
    if too_high:
        for n in range(first, last):
            if _adds_to(s, s.members[n], row, counter):
                seen += 1
                chosen = chosen if below(s, seen) else s.members[n]
        return chosen, -1
    if first == last:
        return -1, -1
    piece = s.members[first + below(s, last - first)]
    for n in range(s.starts_at[piece], s.starts_at[piece + 1]):
        if _reaches(s, piece, s.starts[n], row, counter):
            seen += 1
            chosen = chosen if below(s, seen) else s.starts[n]
    return piece, chosen


@compiled
def _reaches(s: State, piece: int, slot: int, row: int, counter: int) -> bool:
    first = row * s.numbers[SLOTS] + slot
    for cell in range(first, first + (s.length[piece] if s.covering[row] else 1)):
        if s.cells[cell] == counter:
            return True
    return False


@compiled
def _adds_to(s: State, piece: int, row: int, counter: int) -> bool:
    if s.slot[piece] < 0 or not _reaches(s, piece, s.slot[piece], row, counter):
        return False
    for n in range(s.rows_at[piece], s.rows_at[piece + 1]):
        if s.rows[n] == row:
            return True
    venue = s.first_venue[piece] + s.venue[piece]
    for n in range(s.venue_rows_at[venue], s.venue_rows_at[venue + 1]):
        if s.venue_rows[n] == row:
            return True
    return False
