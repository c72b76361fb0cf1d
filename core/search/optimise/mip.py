"""The integer program, solved by HiGHS."""

import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from math import ceil, inf, isfinite
from queue import SimpleQueue
from typing import Any, NamedTuple

from core.logic.formula import TRUE, Formula
from core.model import linear
from core.rules import Rule
from core.school import School, Timetable
from core.search.effort import Effort, Status
from core.search.optimise.goal import Goal, Soft
from core.search.portfolio import Best
from core.search.timetable import Found

_TOLERANCE = 1e-4


class Program:
    """Rows over the formula's variables and, after `variables`, over what is paid for."""

    def __init__(self, formula: Formula, softs: Iterable[Soft]) -> None:
        self.rows = linear.formula_rows(formula)
        self.variables = self.top = formula.top
        self.costs: dict[int, int] = {}
        self.ceilings: dict[int, int] = {}
        for soft in softs:
            self.add(soft)

    def add(self, soft: Soft) -> None:
        lits, most, weight, growth = soft
        if len(lits) == 1:
            paid = linear.row([(lits[0], weight)], least=0)
            for column, cost in (*paid.terms.items(), (TRUE, -int(paid.least))):
                self.costs[column] = self.costs.get(column, 0) + cost
            return
        beyond = len(lits) - most
        if growth:
            slack = [(self._column(p, 1), -beyond if growth < 0 else -1) for p in soft.prices()]
        else:
            slack = [(self._column(weight, beyond), -1)]
        self.rows.append(linear.row([*((lit, 1) for lit in lits), *slack], most=most))

    def _column(self, cost: int, ceiling: int) -> int:
        self.top += 1
        self.costs[self.top], self.ceilings[self.top] = cost, ceiling
        return self.top


class Report(NamedTuple):
    """No solution costs less than `bound`, which is infinite if there is none."""

    bound: float
    true: set[int] | None = None


def solve(
    program: Program,
    effort: Effort,
    start: Iterable[int] = (),
    wanted: Callable[[], bool] = lambda: True,
) -> Generator[Report, None, None]:
    """Better solutions and bounds as HiGHS finds them, from the literals in `start`."""
    from highspy import HighsModelStatus

    highs = linear.load(
        program.rows, program.top, integer=True, costs=program.costs, ceilings=program.ceilings
    )
    options = {"time_limit": effort.left, "random_seed": effort.seed % 2**31, "mip_rel_gap": 0.0}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    # Timetables are so degenerate that the simplex method is slow to give a first bound.
    highs.setOptionValue("mip_lp_solver", "ipm")
    if known := {abs(lit): float(lit > 0) for lit in start if abs(lit) <= program.variables}:
        highs.setSolution(len(known), list(known), list(known.values()))
    reports: SimpleQueue[Report | None] = SimpleQueue()
    left, bound = threading.Event(), 0

    def true(values: Any) -> set[int]:
        return {var for var in range(TRUE, program.variables + 1) if values[var] > 0.5}

    def improved(event: Any) -> None:
        reports.put(Report(bound, true(event.data_out.mip_solution)))

    def poll(event: Any) -> None:
        nonlocal bound
        if (now := _whole(event.data_out.mip_dual_bound)) > bound:
            reports.put(Report(bound := now))
        if left.is_set() or not wanted():
            event.interrupt()

    def run() -> None:
        try:
            highs.run()
        finally:
            reports.put(None)

    highs.cbMipImprovingSolution.subscribe(improved)
    highs.cbMipInterrupt.subscribe(poll)
    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        yield from iter(reports.get, None)
    finally:
        left.set()
        thread.join()
    solution = highs.getSolution()
    if highs.getModelStatus() == HighsModelStatus.kInfeasible:
        yield Report(inf)
    else:
        bound = max(bound, _whole(highs.getInfo().mip_dual_bound))
        yield Report(bound, true(solution.col_value) if solution.value_valid else None)


def search(school: School, rules: Sequence[Rule], effort: Effort) -> Found:
    """A checked timetable that keeps `rules`, or HiGHS's word that there is none."""
    goal = Goal(school, rules, ())
    for report in solve(Program(goal.formula, ()), effort):
        if report.true is not None:
            return Found(Status.FEASIBLE, goal.timetable(report.true))
        if report.bound == inf:
            return Found(Status.INFEASIBLE)
    return Found(Status.UNKNOWN)


def optimise(goal: Goal, start: Timetable, effort: Effort, to_prove: bool = True) -> Iterator[Best]:
    """As `anytime.optimise`, by HiGHS alone, which always works on the proof."""
    softs, best = goal.softs, None
    for bound, true in solve(Program(goal.formula, softs), effort, goal.forcing(start)):
        if true is not None:
            cost = sum(soft.paid(true) for soft in softs)
            if best is None or cost < best.cost:
                best = Best(goal.timetable(true, start), cost, 0)
        if best:
            yield best._replace(bound=int(min(bound, best.cost)))


def _whole(bound: float) -> int:
    """Costs are whole numbers, so a bound rounds up, once rounding error is allowed for."""
    return ceil(bound - _TOLERANCE - abs(bound) * 1e-9) if isfinite(bound) else 0
