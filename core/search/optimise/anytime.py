"""The optimiser: fix and optimise from the incumbent, taking turns with work on the bound."""

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from core.budgets import solving as budgets
from core.school import Timetable
from core.search.effort import Effort
from core.search.optimise import mip
from core.search.optimise.fix_and_optimise import FixAndOptimise
from core.search.optimise.goal import Goal
from core.search.optimise.mip import Report
from core.search.optimise.proving import Prover, is_provable
from core.search.optimise.tables import Array, values_of
from core.search.portfolio import Best, Incumbent, best_of


def optimise(
    goal: Goal, start: Timetable, effort: Effort, to_prove: bool = False
) -> Iterator[Best]:
    """Ever better checked timetables and bounds, until they meet or the time is up.

    `start` keeps the hard rules. `to_prove` spends more on the bound, for a goal where it is near.
    """
    incumbent = Incumbent(goal.school, start)
    numbers = range(min(effort.jobs, budgets.MOST_SEARCHES))
    searches = [partial(optimising, goal, incumbent, effort, n, to_prove) for n in numbers]
    return best_of(searches, incumbent, effort)


def optimising(
    goal: Goal, incumbent: Incumbent, effort: Effort, number: int, to_prove: bool = False
) -> Iterator[Best | None]:
    """One search of a portfolio. Only number 0 works on the bound."""
    if not goal.priced:
        yield Best(incumbent.read(), 0)
        return
    search = _Search(goal, incumbent, effort, number)
    yield search.report()
    prover = Prover(goal) if not number and effort.left and is_provable(goal) else None
    alone = effort.jobs == 1
    for turn in count():
        if prover:
            conflicts, calls = budgets.CORE_CONFLICTS << min(turn, 10), budgets.CORE_CALLS << turn
            for report in prover.by_cores(conflicts, calls, effort):
                yield from search.take(report)
        if alone or not (to_prove and prover):
            yield from search.improve(budgets.IDLE_STEPS << 2 * turn)
        if prover:
            share = effort.share(
                (budgets.PROOF_SECONDS if to_prove else budgets.BOUND_SECONDS) << turn
            )
            start = _literals(search.steps.best)
            for report in mip.solve(prover.program, share, start, search.is_open):
                # How far HiGHS gets depends on the clock, and one job must be repeatable.
                yield from search.take(Report(report.bound) if alone else report)
        yield None


def wander(goal: Goal, start: Timetable, effort: Effort, steps: int) -> Timetable:
    """Where the optimiser stands after some steps, with no word on how good that is."""
    if not goal.priced:
        return start
    search = FixAndOptimise(goal, start, effort.seed)
    for _ in range(steps):
        if not (search.cost and effort.left):
            break
        search.step()
    return goal.timetable(_true(search.best))


class _Search:
    def __init__(self, goal: Goal, incumbent: Incumbent, effort: Effort, number: int) -> None:
        self._goal, self._incumbent, self._version = goal, incumbent, incumbent.version
        self._start = incumbent.read()
        self.steps = FixAndOptimise(goal, self._start, effort.seed * budgets.MOST_SEARCHES + number)
        self._bound = 0
        self._told = Best((), -1)

    def is_open(self) -> bool:
        return self._bound < min(self.steps.cost, self._incumbent.cost)

    def report(self) -> Best:
        if self.steps.cost != self._told.cost:
            timetable = self._goal.timetable(_true(self.steps.best), self._start)
            self._told = Best(timetable, self.steps.cost)
        return self._told._replace(bound=self._bound)

    def improve(self, patience: int) -> Iterator[Best | None]:
        """Go on until the best has not changed for this many steps."""
        steps, waited = self.steps, 0
        while waited < patience:
            before = steps.cost
            self._adopt()
            for _ in range(budgets.STEPS_A_REPORT):
                if steps.cost > self._bound:
                    steps.step()
            waited = waited + budgets.STEPS_A_REPORT if steps.cost == before else 0
            if steps.cost < before:
                yield self.report()
            yield None

    def take(self, report: Report) -> Iterator[Best]:
        steps, before = self.steps, (self.steps.cost, self._bound)
        if report.true is not None:
            top = steps.parts.top
            self._offer(values_of([v if v in report.true else -v for v in range(1, top + 1)], top))
        if self._bound < report.bound <= steps.cost:
            self._bound = int(report.bound)
        if (steps.cost, self._bound) != before:
            yield self.report()

    def _adopt(self) -> None:
        incumbent = self._incumbent
        if self._version != incumbent.version and incumbent.cost < self.steps.cost:
            self._version = incumbent.version
            self._offer(self.steps.parts.solution(self._goal.forcing(incumbent.read())))

    def _offer(self, values: Array) -> None:
        if self.steps.parts.cost(values) < self.steps.cost:
            self.steps.start_from(values)


def _true(values: Array) -> set[int]:
    return {lit for lit in _literals(values) if lit > 0}


def _literals(values: Array) -> list[int]:
    variables = np.arange(1, len(values) // 2 + 1)
    return (variables * values[variables]).tolist()  # type: ignore[no-any-return]
