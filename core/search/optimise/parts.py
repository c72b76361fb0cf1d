"""Keep most lessons where they are, and solve what is left as a small problem of its own.

The parts go to MiniCard, which takes limits as they stand: building one costs less than asking
the whole model anything. Nothing here is ever given as a proof.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from pysat.solvers import Minicard

from core.budgets.solving import PART_CONFLICTS
from core.logic.formula import FALSE, Count, simplified
from core.model.implied import week_sums
from core.search.optimise.cores import Cores
from core.search.optimise.goal import Goal, Limit, Soft, limits
from core.search.optimise.tables import Array, Prices, Table, values_of
from core.search.sat.solver import Outcome


class Parts:
    def __init__(self, goal: Goal) -> None:
        hard = list(_hard_limits(goal))
        self.top, self._softs = goal.formula.top, goal.softs
        self._hard, self.prices = Table(hard), Prices(self._softs)
        self._whole = Minicard()
        for lits, most in hard:
            self._whole.add_atmost(lits, most)
        self._whole.add_clause([self.top, -self.top])

    def solution(self, forced: list[int]) -> Array:
        """The cheapest solution of the goal's formula in which the `forced` literals hold."""
        if not self._whole.solve(forced):
            self._whole.set_phases(forced)
            if not self._whole.solve():
                raise ValueError("the goal has no solution to start from")
        solution = self._whole.get_model()
        values = values_of(solution, self.top)
        # Propagation leaves out what holds before anything is assumed.
        self._always = values - self._following(solution)
        # What is not forced, such as which day counts as a day off, may still be chosen better.
        kept = np.array([lit for lit in forced if values[lit] > 0], np.intp)
        better, _ = self.solve(kept, (0, 0), np.random.default_rng(0))
        return min(values, values if better is None else better, key=self.cost)

    def cost(self, values: Array) -> int:
        return int(self.prices.paid(values).sum())

    def solve(
        self, kept: Array, pushed: tuple[int, int], rng: np.random.Generator
    ) -> tuple[Array | None, bool]:
        """The best solution found in which `kept` holds, and whether it is the best there is.

        `pushed` is a soft limit, and how many halves it weighs more than it does in the goal.
        """
        values = self._following(kept.tolist()) | self._always
        # A new order of the variables leads to another of the solutions that cost the same.
        free = rng.permutation(np.flatnonzero(values[1 : self.top + 1] == 0) + 1)
        names = np.zeros(len(values), np.intp)
        names[free] = np.arange(1, len(free) + 1)
        names[-free] = -names[free]
        part = _Solver(len(free))
        for _, lits, room in self._hard.narrowed(values, names):
            part.native.add_atmost(lits, room)
        softs = []
        for number, lits, room in self.prices.narrowed(values, names):
            _, _, weight, growth = self._softs[number]
            weight += growth * max(0, -room)
            if weight > 0:
                weight = 2 * weight + pushed[1] * (number == pushed[0])
                softs.append(
                    Soft(lits, max(0, room), weight, 2 * growth if growth >= 0 else -weight)
                )
        cores = Cores(part, (softs[n] for n in rng.permutation(len(softs))))
        while cores.step():
            pass
        part.native.delete()
        if cores.true is None:
            return None, False
        true = np.isin(names[free], list(cores.true))
        return values | values_of(np.where(true, free, -free), self.top), cores.done

    def _following(self, lits: list[int]) -> Array:
        return values_of(self._whole.propagate(lits)[1], self.top)


class _Solver:
    """MiniCard as the oracle of one part."""

    def __init__(self, top: int) -> None:
        self.native = Minicard()
        self._top = top

    def selector(self, lits: list[int], most: int) -> int:
        self._top += 1
        self.native.add_atmost(lits + [self._top] * (len(lits) - most), len(lits))
        return self._top

    def ask(self, assumptions: Sequence[int]) -> Outcome:
        native = self.native
        left = PART_CONFLICTS - native.accum_stats()["conflicts"]
        if left <= 0:
            return Outcome()
        native.conf_budget(left)
        status = native.solve_limited(assumptions)
        if status is None:
            return Outcome()
        if status:
            return Outcome(true={lit for lit in native.get_model() if lit > 0})
        core = native.get_core() or []
        if len(core) == 1:
            native.add_clause([-core[0]])
        return Outcome(core=core)


def _hard_limits(goal: Goal) -> Iterator[Limit]:
    formula, sums = goal.formula, list(week_sums(goal.facts))
    # `limits` takes these for granted, even in the very count that they follow from.
    bunches = dict.fromkeys(formula.bunch_of.values())
    sums += [Count(bunch.lits, 0, 1) for bunch in bunches if bunch.most == 1]
    yield [FALSE], 0
    said = {gate.lits for gate in formula.gates if gate.exclusive}
    for count in map(simplified, formula.counts + sums):
        if count and (count.least, count.most, count.when) != (0, 1, ()):
            yield from limits(formula, count)
        elif count and (key := tuple(sorted(count.lits))) not in said:
            said.add(key)
            yield list(count.lits), 1
    for var, lits, exclusive in formula.gates:
        yield [var, *(-lit for lit in lits)], len(lits)
        yield from [([*lits, -var], 1)] if exclusive else (([lit, -var], 1) for lit in lits)
