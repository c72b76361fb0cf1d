"""Place each lesson where it ejects least, and then those that it ejected.

This is guided ejection search (Nagata and Bräysy, 2009): a lesson grows heavier each time it is
ejected, so the hard ones settle first, and it may not go straight back to where it was.
"""

import random
from collections import defaultdict
from collections.abc import Iterator

from core.model.domain import possible_starts
from core.school import Lesson, Timetable
from core.school.week import slots_in, span, touching
from core.search.ejection.board import Board, Group, Piece, Spot

_A_PERIOD = 6
"""The cost of ejecting one period, in earlier ejections."""
_TABOO = 100
_TABOO_STEPS = 20
_NEWEST = 4
"""The next lesson is one of this many that were last ejected, so that no cycle lasts."""


class Ejection:
    """A timetable in the making. It never has a clash, but the lessons in `out` are missing."""

    def __init__(self, board: Board, seed: int = 0, near: Timetable = ()) -> None:
        self._school, self._week = board.school, board.school.week
        self._random = random.Random(seed)
        self._lessons: dict[Piece, Lesson] = {}
        self._taboo: dict[tuple[str, int], int] = {}
        self._steps = 0
        hardest_first = sorted(board.pieces, key=lambda piece: (piece.places, -piece.length))
        self.out = list(self._keep(hardest_first, near))[::-1]

    @property
    def timetable(self) -> Timetable:
        return tuple(self._lessons.values())

    def run(self, steps: int) -> bool:
        """Whether every lesson has found a place within so many steps."""
        for _ in range(steps):
            if self.out:
                self.step()
        return not self.out

    def step(self) -> None:
        self._steps += 1
        piece = self.out.pop(-1 - self._random.randrange(min(len(self.out), _NEWEST)))
        place = self._free_place(piece) or self._cheapest_place(piece)
        if place is None:
            self.out.insert(0, piece)
            return
        spot, mask, ejected = place
        for other in ejected:
            other.weight += 1
            wait = self._random.randint(2, _TABOO_STEPS)
            self._taboo[other.course, other.mask] = self._steps + wait
            self._take(other)
        self.out += ejected
        self._put(piece, spot, mask)

    def free_of_clashes(self, piece: Piece) -> Iterator[Lesson]:
        """Each place where a missing lesson would clash with nothing, whatever the rules say."""
        starts = possible_starts(self._school, self._school.course[piece.course])
        for spot in piece.spots:
            for slot in slots_in(starts.get(piece.length, 0) & ~_clashing(spot, piece.length)):
                yield Lesson(piece.course, *self._week.times[slot], piece.length, spot.room)

    def _keep(self, pieces: list[Piece], near: Timetable) -> Iterator[Piece]:
        """Put what fits where `near` has it, and yield the rest."""
        had: dict[tuple[str, str | None], int] = defaultdict(int)
        for lesson in near:
            had[lesson.course, lesson.room] |= span(self._week.slot[lesson.time], lesson.length)
        for piece in pieces:
            for spot in piece.spots:
                theirs = had[piece.course, spot.room]
                for slot in slots_in(theirs & spot.starts):
                    mask = span(slot, piece.length)
                    if not (piece.mask or mask & ~theirs) and _in_the_way(spot.groups, mask) == []:
                        self._put(piece, spot, mask)
                        had[piece.course, spot.room] ^= mask
            if not piece.mask:
                yield piece

    def _free_place(self, piece: Piece) -> tuple[Spot, int, list[Piece]] | None:
        for spot in piece.spots:
            slots = list(slots_in(spot.starts & ~_clashing(spot, piece.length)))
            self._random.shuffle(slots)
            for slot in slots:
                if _in_the_way(spot.groups, mask := span(slot, piece.length)) == []:
                    return spot, mask, []
        return None

    def _cheapest_place(self, piece: Piece) -> tuple[Spot, int, list[Piece]] | None:
        least, cheapest, noise = float("inf"), None, self._random.random
        for spot in piece.spots:
            for slot in slots_in(spot.starts):
                mask = span(slot, piece.length)
                if (ejected := _in_the_way(spot.groups, mask)) is not None:
                    taboo = self._taboo.get((piece.course, mask), 0) > self._steps
                    cost = noise() + _TABOO * taboo
                    for other in ejected:
                        cost += _A_PERIOD * other.length + other.weight
                    if cost < least:
                        least, cheapest = cost, (spot, mask, ejected)
        return cheapest

    def _put(self, piece: Piece, spot: Spot, mask: int) -> None:
        piece.spot, piece.mask, first = spot, mask, mask & -mask
        for group in spot.groups:
            group.busy |= mask
            group.firsts |= first
            for offset in range(piece.length):
                group.at[first << offset] = piece
        time = self._week.times[first.bit_length() - 1]
        self._lessons[piece] = Lesson(piece.course, *time, piece.length, spot.room)

    def _take(self, piece: Piece) -> None:
        for group in piece.spot.groups:
            group.busy &= ~piece.mask
            group.firsts &= ~piece.mask
        piece.mask = 0
        del self._lessons[piece]


def _clashing(spot: Spot, length: int) -> int:
    """The starts from which a lesson would meet another."""
    busy = 0
    for group in spot.groups:
        busy |= group.busy
    return touching(busy, length)


def _in_the_way(groups: list[Group], mask: int) -> list[Piece] | None:
    """What must go for a lesson to take `mask`; None if that would break a limit by itself."""
    ejected: list[Piece] = []
    for group in groups:
        clashing = group.busy & mask
        while clashing:
            other = group.at[clashing & -clashing]
            clashing &= ~other.mask
            if other not in ejected:
                ejected.append(other)
    for group in groups:
        if group.limits and not _make_room(group, mask, ejected):
            return None
    return ejected


def _make_room(group: Group, mask: int, ejected: list[Piece]) -> bool:
    """Add the lightest lessons to `ejected` until the group's limits hold with `mask` taken."""
    staying = group.busy
    for other in ejected:
        if group in other.spot.groups:
            staying &= ~other.mask
    for times, excess in group.limits:
        while times & mask and (
            slots := excess(staying | mask, group.firsts & staying | mask & -mask, mask)
        ):
            if not slots & staying:
                return False
            others = (group.at[1 << slot] for slot in slots_in(slots & staying))
            ejected.append(min(others, key=lambda other: other.weight))
            staying &= ~ejected[-1].mask
    return True
