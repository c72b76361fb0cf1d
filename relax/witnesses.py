"""Timetables that show a conflict's rules to be needed, found without a solver."""

from collections.abc import Collection, Iterator, Sequence

from core.checker import check_timetable
from core.engine.effort import Effort
from core.engine.local.board import Board
from core.engine.local.ejection import Ejection
from core.rechecker import Rechecker
from core.rules import Rule
from core.rules.load import Load
from core.school import School, Timetable
from relax.judge import Witness

_PATIENCE = 60
"""The steps to take besides one for each lesson."""
_MORE_PATIENCE = 600


class Witnesses:
    """Each search starts from the timetable that came closest before it."""

    def __init__(self, school: School, effort: Effort) -> None:
        self._school, self._effort = school, effort
        self._near: Timetable = ()

    def find(self, rules: Sequence[Rule], patient: bool = False) -> Witness | None:
        board = Board(self._school, rules)
        search = Ejection(board, self._effort.seed, self._near)
        patience = len(board.pieces) + (_MORE_PATIENCE if patient else _PATIENCE)
        if search.run(len(search.out) + patience):
            self._near = search.timetable
            if check_timetable(self._school, self._near, rules).valid:
                return Witness(self._near)
        return None

    def needed_loads(self, rules: Sequence[Rule], doubtful: Collection[Load]) -> Iterator[Rule]:
        """Those of the `doubtful` loads without which the rest of `rules` is shown to hold.

        On a conflict the search never ends: the one lesson that is missing ejects another. Each
        such step shows a load to be needed. This is model rotation (Marques-Silva and Lynce, 2011).
        """
        waiting = {load.id: load for load in doubtful}
        board, checker = Board(self._school, rules), Rechecker(self._school, rules)
        search = Ejection(board, self._effort.seed, self._near)
        patience = _PATIENCE + len(board.pieces)
        left = len(search.out) + patience
        while left and waiting and search.out and self._effort.left:
            search.step()
            left -= 1
            load = waiting.get(search.out[0].course) if len(search.out) == 1 else None
            if load and checker.broken(timetable := search.timetable) == [load]:
                self._near, left = timetable, patience
                yield waiting.pop(load.id)
