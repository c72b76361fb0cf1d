"""A move is a chain: a piece, those that go with it, and those that make way.

Followed through every clique, that is a Kempe chain, which makes no new clash.
"""

from core.search.local.kernel.basics import below, chance, compiled, push
from core.search.local.kernel.counters import add_piece
from core.search.local.state import SLOTS, Ints, State

_LONGEST = 24
_VENUES_TO_TRY = 12
_ONE_MORE = 0.4
_TOGETHER = 0.7
"""The share of moves that take companions along. The others can bring them into line."""


@compiled
def begin(s: State, piece: int, slot: int) -> None:
    for n in range(1, s.chain[0] + 1):
        s.in_chain[s.chain[n]] = 0
    s.chain[0] = 0
    _join(s, piece, slot, 1)


@compiled
def _join(s: State, piece: int, slot: int, side: int) -> None:
    push(s.chain, piece)
    s.target[s.chain[0]], s.in_chain[piece] = slot, side


@compiled
def _is_open(s: State, piece: int, slot: int) -> bool:
    slots = s.numbers[SLOTS]
    return bool(0 <= slot < slots and s.may_start[piece * slots + slot])


@compiled
def take_neighbours(s: State) -> None:
    """Let the lessons just before or after the first piece, of one of its people, move with it."""
    piece = s.chain[1]
    shift, cliques = s.target[1] - s.slot[piece], s.cliques_end[piece] - s.rows_at[piece]
    if not cliques or s.slot[piece] < 0 or s.target[1] < 0:
        return
    row, later = s.rows[s.rows_at[piece] + below(s, cliques)], chance(s, 0.5)
    while s.chain[0] == 1 or chance(s, _ONE_MORE):
        slot = s.slot[piece] + (s.length[piece] if later else -1)
        if not 0 <= slot < s.numbers[SLOTS]:
            return
        counter = s.cells[row * s.numbers[SLOTS] + slot]
        piece = s.holder[counter]
        if s.value[counter] != 1 or s.in_chain[piece]:
            return
        if not _is_open(s, piece, s.slot[piece] + shift):
            return
        _join(s, piece, s.slot[piece] + shift, 1)


@compiled
def extend(s: State, ends: Ints) -> bool:
    """Take in whatever is in the way in each piece's rows up to `ends`, if all of it can move."""
    first = s.chain[1]
    forward = s.target[1] - s.slot[first]
    # When a piece slides along, the others hop over it.
    back = max(abs(forward), s.length[first])
    back = -back if forward > 0 else back
    n, together = 0, chance(s, _TOGETHER)
    while n < s.chain[0] and s.slot[first] >= 0 and s.target[1] >= 0:
        n += 1
        piece, slot = s.chain[n], s.target[n]
        side = s.in_chain[piece]
        for m in range(s.companions_at[piece], s.companions_at[piece + 1] if together else 0):
            other = s.companions[m]
            beside = s.slot[other] + slot - s.slot[piece]
            if not s.in_chain[other] and s.slot[other] >= 0 and _is_open(s, other, beside):
                _join(s, other, beside, side)
        for m in range(s.rows_at[piece], ends[piece]):
            cell = s.rows[m] * s.numbers[SLOTS] + slot
            for counter in range(s.cells[cell], s.cells[cell] + s.length[piece]):
                other = s.holder[counter]
                if s.value[counter] == 1 and not s.in_chain[other]:
                    away = s.slot[other] + (back if side > 0 else forward)
                    if not _is_open(s, other, away) or s.chain[0] >= _LONGEST:
                        return False
                    _join(s, other, away, -side)
    return True


@compiled
def apply(s: State, new_venue: bool) -> None:
    """Move the chain on the counters. Its first piece takes a `new_venue` if so asked."""
    for n in range(1, s.chain[0] + 1):
        piece = s.chain[n]
        add_piece(s, piece, s.slot[piece], s.venue[piece], -1)
    for n in range(1, s.chain[0] + 1):
        piece, slot = s.chain[n], s.target[n]
        venue = below(s, s.venues[piece]) if new_venue and n == 1 else s.venue[piece]
        if s.venues[piece] > 1 and slot >= 0 and not (new_venue and n == 1):
            venue = _best_venue(s, piece, slot)
        s.target_venue[n] = venue
        add_piece(s, piece, slot, venue, 1)


@compiled
def _best_venue(s: State, piece: int, slot: int) -> int:
    """Its own, unless one of a few others is less in the way."""
    best, least, venues = s.venue[piece], 1e30, s.venues[piece]
    venue, other = best, below(s, venues)
    for n in range(min(venues, _VENUES_TO_TRY) + 1):
        own = s.first_venue[piece] + venue
        weight = crowding(s, s.venue_rows, s.venue_rows_at, own, slot, s.length[piece])
        if weight < least:
            best, least = venue, weight
        if not least:
            break
        venue = (other + n) % venues
    return int(best)


@compiled
def crowding(s: State, rows: Ints, rows_at: Ints, own: int, slot: int, length: int) -> float:
    """The weight of the full counters that a lesson would add to in list `own` of these rows."""
    weight = 0.0
    for n in range(rows_at[own], rows_at[own + 1]):
        first = rows[n] * s.numbers[SLOTS] + slot
        for cell in range(first, first + (length if s.covering[rows[n]] else 1)):
            if s.value[s.cells[cell]] >= s.most[s.cells[cell]]:
                weight += s.weight[s.cells[cell]]
    return weight


@compiled
def settle(s: State) -> None:
    """Let the chain's pieces have their new places."""
    for n in range(1, s.chain[0] + 1):
        piece = s.chain[n]
        hold(s, piece)
        s.slot[piece], s.venue[piece] = s.target[n], s.target_venue[n]
        hold(s, piece)


@compiled
def hold(s: State, piece: int) -> None:
    """Enter a piece as a holder of its cliques' counters, or strike it out again."""
    for n in range(s.rows_at[piece], s.cliques_end[piece] if s.slot[piece] >= 0 else 0):
        first = s.cells[s.rows[n] * s.numbers[SLOTS] + s.slot[piece]]
        for counter in range(first, first + s.length[piece]):
            s.holder[counter] ^= piece
