"""The optimiser: walkers that share their best, one of which also works on the bound."""

import multiprocessing
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import count
from typing import Any

import numpy as np

from core.school import Timetable
from core.search.effort import Effort
from core.search.optimise.goal import Best, Goal
from core.search.optimise.mip import Report
from core.search.optimise.parts import Parts
from core.search.optimise.proving import Prover, is_provable
from core.search.optimise.tables import Array, values_of
from core.search.optimise.walk import Walk
from core.search.process import Child, events

_QUIET = 0.2
"""Seconds between two reports, each of which costs a run of the checker."""
_MOST_WORKERS = 8


def optimise(
    goal: Goal, start: Timetable, effort: Effort, to_prove: bool = False
) -> Iterator[Best]:
    """Ever better checked timetables and bounds, until they meet or the time is up.

    `start` keeps the hard rules. `to_prove` spends more on the bound, for a goal where it is near.
    """
    if not goal.priced:
        yield Best(start, 0, 0)
        return
    parts = Parts(goal, goal.forcing(start))
    cost = int(parts.prices.paid(parts.values).sum())
    best = Best(goal.timetable(_true(parts.values), start), cost, 0)
    yield best
    if best.proved:
        return
    board = _Board(parts.values, best.cost)
    with ExitStack() as stack:
        jobs = [
            (goal, board, effort, number, to_prove, parts if sys.platform == "linux" else None)
            for number in range(min(effort.jobs, _MOST_WORKERS))
        ]
        if effort.jobs == 1:
            news = _work(goal, board, effort, 0, to_prove, parts)
        else:
            children = [stack.enter_context(Child(_work, *job)) for job in jobs]
            news = (each for _, each in events(children, effort.deadline))
        for cost, bound, true in news:
            if cost < best.cost or bound > best.bound:
                if cost < best.cost:
                    timetable = goal.timetable(true, start)
                    best = best._replace(timetable=timetable, cost=cost)
                yield (best := best._replace(bound=min(best.cost, max(bound, best.bound))))
                if best.proved:
                    return


def wander(goal: Goal, start: Timetable, effort: Effort, steps: int) -> Timetable:
    """Where a walk stands after some steps, with no word on how good that is."""
    if not goal.priced:
        return start
    walk = Walk(goal, Parts(goal, goal.forcing(start)), effort.seed)
    for _ in range(steps):
        if not (walk.cost and effort.left):
            break
        walk.step()
    return goal.timetable(_true(walk.best))


class _Board:
    """The best solution and bound of any worker, in memory that all of them share."""

    def __init__(self, values: Array, cost: int) -> None:
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self._lock = context.Lock()
        self._values = context.RawArray("b", values.tobytes())
        self._numbers = context.RawArray("q", [cost, 0])

    @property
    def cost(self) -> int:
        return int(self._numbers[0])

    @property
    def bound(self) -> int:
        return int(self._numbers[1])

    def is_open(self) -> bool:
        return self.bound < self.cost

    def read(self) -> tuple[Array, int]:
        with self._lock:
            return np.frombuffer(self._values, np.int8).copy(), self.cost

    def offer(self, values: Array, cost: int) -> None:
        with self._lock:
            if cost < self.cost:
                np.frombuffer(self._values, np.int8)[:] = values
                self._numbers[0] = cost

    def raise_bound(self, bound: float) -> None:
        """A bound above a known solution's cost is a solver's slip, and proves nothing."""
        if self.bound < bound <= self.cost:
            self._numbers[1] = int(bound)


def _work(
    goal: Goal, board: _Board, effort: Effort, number: int, to_prove: bool, parts: Parts | None
) -> Iterator[tuple[int, int, set[int]]]:
    """The board's cost, bound and solution, now and then. A solver cannot be sent to a child."""
    if parts is None:
        parts = Parts(goal, sorted(_true(board.read()[0])))
    told, due = (board.cost, 0), 0.0
    for urgent in _Worker(goal, parts, board, effort, number).run(to_prove):
        over = not (board.is_open() and effort.left)
        if (board.cost, board.bound) != told and (urgent or over or time.monotonic() > due):
            values, cost = board.read()
            told, due = (cost, board.bound), time.monotonic() + _QUIET
            yield *told, _true(values)
        if over:
            return


class _Worker:
    """Its generators pause after each piece of work; with True if a long silence may follow."""

    def __init__(
        self, goal: Goal, parts: Parts, board: _Board, effort: Effort, number: int
    ) -> None:
        self._parts, self._board, self._effort = parts, board, effort
        self._walk = Walk(goal, parts, effort.seed * _MOST_WORKERS + number)
        self._prover = Prover(goal) if not number and is_provable(goal) else None

    def run(self, to_prove: bool) -> Iterator[bool]:
        effort, prover = self._effort, self._prover
        alone = effort.jobs == 1
        for turn in count():
            if prover:
                for report in prover.by_cores(2000 << min(turn, 10), 200 << turn, effort):
                    yield self._take(report)
            if alone or not (to_prove and prover):
                yield from self._stroll(40 << 2 * turn)
            if prover:
                yield True
                start = _literals(self._board.read()[0])
                share = effort.share((10 if to_prove else 3) << turn)
                for report in prover.by_program(start, share, self._board.is_open):
                    # How far HiGHS gets depends on the clock, and one job must be repeatable.
                    yield self._take(Report(report.bound) if alone else report) or True

    def _stroll(self, patience: int) -> Iterator[bool]:
        """Walk until the best has not changed for this many steps."""
        board, walk = self._board, self._walk
        known, waited = None, 0
        while waited < patience:
            if board.cost != known:
                (values, known), waited = board.read(), 0
                if known < walk.cost:
                    walk.start_from(values)
            walk.step()
            waited += 1
            if walk.cost < board.cost:
                board.offer(walk.best, walk.cost)
            yield False

    def _take(self, report: Report) -> bool:
        if report.true is not None:
            top = self._parts.top
            values = values_of([v if v in report.true else -v for v in range(1, top + 1)], top)
            self._board.offer(values, int(self._parts.prices.paid(values).sum()))
        self._board.raise_bound(report.bound)
        return False


def _true(values: Array) -> set[int]:
    return {lit for lit in _literals(values) if lit > 0}


def _literals(values: Array) -> list[int]:
    variables = np.arange(1, len(values) // 2 + 1)
    return (variables * values[variables]).tolist()  # type: ignore[no-any-return]
