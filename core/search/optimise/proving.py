"""Lower bounds, from the whole model: by cores, and by the integer program."""

import copy
from collections.abc import Iterator, Sequence
from functools import cached_property

from core.budgets.solving import LARGEST_PROOF
from core.logic.formula import Count, Gate
from core.model.implied import week_sums
from core.search.effort import Effort
from core.search.optimise.cores import Cores
from core.search.optimise.goal import Goal, Soft
from core.search.optimise.mip import Program, Report
from core.search.sat.solver import Outcome, Sat


def is_provable(goal: Goal) -> bool:
    limits: list[Gate | Count | Soft] = [*goal.formula.gates, *goal.formula.counts, *goal.softs]
    return sum(len(limit.lits) for limit in limits) <= LARGEST_PROOF


class Prover:
    def __init__(self, goal: Goal) -> None:
        # The encoder adds variables of its own, which are no part of the goal.
        sums, formula = list(week_sums(goal.facts)), copy.copy(goal.formula)
        vars(formula).update({name: copy.copy(value) for name, value in vars(formula).items()})
        self._goal, self._sat, self._conflicts = goal, Sat(formula), 0
        self._sat.require(sums)
        self._cores = Cores(self, goal.softs)

    def by_cores(self, conflicts: int, calls: int, effort: Effort) -> Iterator[Report]:
        """Go on until one call takes more than `conflicts`, or for this many calls."""
        self._conflicts, going = conflicts, True
        while going and calls and effort.left:
            going, calls = self._cores.step(), calls - 1
            yield Report(self._cores.bound, self._cores.true)
            self._cores.true = None

    def selector(self, lits: list[int], most: int) -> int:
        return self._sat.guard([Count(lits, 0, most)])

    def ask(self, assumptions: Sequence[int]) -> Outcome:
        return self._sat.solve(assumptions, self._conflicts)

    @cached_property
    def program(self) -> Program:
        return Program(self._goal.formula, self._goal.softs)
