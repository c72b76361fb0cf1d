"""Timetables that show a conflict's rules to be needed, found by local search."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from core.budgets.proofs import EJECTIONS, PATIENT_EJECTIONS, SMALL_SCHOOL, WITNESS_PAUSES
from core.check.checker import check_timetable
from core.check.incremental import IncrementalChecker
from core.rules import Rule
from core.rules.load import Load
from core.school import Lesson, School, Timetable
from core.search.effort import Effort
from core.search.ejection.board import Board
from core.search.ejection.ejection import Ejection
from relax.conflicts.oracle import Witness


class Witnesses:
    """Each search starts from the timetable that came closest before it."""

    def __init__(self, school: School, effort: Effort) -> None:
        self._school, self._effort = school, effort
        self._near: Timetable = ()
        self._annealed = False

    def find(self, rules: Sequence[Rule], patient: bool = False) -> Witness | None:
        """Once the compiled search has found one that ejection missed, only it is asked."""
        if self._annealed:
            return self._anneal(rules)
        return self._eject(rules, patient) or (self._anneal(rules) if patient else None)

    def _eject(self, rules: Sequence[Rule], patient: bool) -> Witness | None:
        board = Board(self._school, rules)
        search = Ejection(board, self._effort.seed, self._near)
        steps = len(board.pieces) + (PATIENT_EJECTIONS if patient else EJECTIONS)
        if search.run(len(search.out) + steps):
            self._near = search.timetable
            if check_timetable(self._school, self._near, rules).valid:
                return Witness(self._near)
        return None

    def _anneal(self, rules: Sequence[Rule]) -> Witness | None:
        """The compiled search knows every kind of rule, but only a large conflict repays it.

        With one job it is left out, for the answer would depend on its being compiled yet.
        """
        if self._effort.jobs == 1 or sum(isinstance(r, Load) for r in rules) <= SMALL_SCHOOL:
            return None
        from core.search.local.machine_code import is_compiled
        from core.search.local.search import annealing
        from core.search.portfolio import Incumbent

        if is_compiled():
            search = annealing(
                self._school, rules, (), Incumbent(self._school, self._near), self._effort
            )
            for best in filter(None, islice(search, WITNESS_PAUSES)):
                self._near, self._annealed = best.timetable, True
                return Witness(best.timetable)
        return None

    def rotate(self, rules: Sequence[Rule], doubtful: Sequence[Rule]) -> Iterator[Rule]:
        """Those of the `doubtful` without which the rest of `rules` is shown to hold.

        On a conflict the search never ends: the one lesson that is missing ejects another. At each
        such step only its load is broken, and often one other rule if it goes into a free period.
        This is model rotation (Marques-Silva and Lynce, 2011).
        """
        board, checker = Board(self._school, rules), IncrementalChecker(self._school, rules)
        search = Ejection(board, self._effort.seed, self._near)
        waiting = {id(rule): rule for rule in doubtful}
        about: dict[str, list[Rule]] = defaultdict(list)
        for rule in doubtful:
            for course in rule.concerns(self._school):
                about[course].append(rule)
        tried: set[Lesson] = set()
        patience = len(board.pieces) + EJECTIONS
        left = len(search.out) + patience
        while left and waiting and search.out and self._effort.left:
            search.step()
            left -= 1
            if len(search.out) == 1:
                self._near = search.timetable
                suspects = [rule for rule in about[search.out[0].course] if id(rule) in waiting]
                for extra in _completions(search, suspects, tried):
                    broken = checker.broken((*self._near, *extra))
                    if len(broken) == 1 and id(broken[0]) in waiting:
                        left = patience
                        yield waiting.pop(id(broken[0]))


def _completions(search: Ejection, suspects: list[Rule], tried: set[Lesson]) -> Iterator[Timetable]:
    """What to add to a timetable that lacks one lesson, so that it may break one of `suspects`."""
    if any(isinstance(rule, Load) for rule in suspects):
        yield ()
    if not all(isinstance(rule, Load) for rule in suspects):
        for lesson in search.free_of_clashes(search.out[0]):
            if lesson not in tried:
                tried.add(lesson)
                yield (lesson,)
