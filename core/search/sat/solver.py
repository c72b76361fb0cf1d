"""PySAT behind one wrapper, which copies every answer out before the solver is touched again."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from core.logic.formula import Count, Formula, uncollected
from core.search.sat.cnf import Encoder


class Outcome(NamedTuple):
    """`true` if satisfiable, `core` if not, and neither if the budget ran out."""

    true: set[int] | None = None
    core: list[int] | None = None

    @property
    def settles(self) -> bool:
        """Whether this holds whatever was assumed."""
        return self.true is not None or self.core == []


class Sat:
    """An incremental solver that follows a formula as it grows. `options` are CaDiCaL's."""

    def __init__(self, formula: Formula, options: Mapping[str, int] | None = None) -> None:
        from pysat.solvers import Solver

        self.formula = formula
        self._encoder = Encoder(formula)
        self._solver = Solver("cadical195")
        self._solver.configure(dict(options or {}))

    @property
    def conflicts(self) -> int:
        """The work done so far."""
        return int(self._solver.accum_stats()["conflicts"])

    def require(self, counts: Iterable[Count]) -> None:
        """Make `counts` hold in this solver, without adding them to the formula."""
        for count in counts:
            self._encoder.add(count)

    def guard(self, counts: Iterable[Count]) -> int:
        """A new selector: assuming it makes `counts` hold."""
        listed = list(counts)
        selector = self.formula.variable()
        self.require(count._replace(when=(*count.when, selector)) for count in listed)
        return selector

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> Outcome:
        solver = self._solver
        self._follow()
        # CaDiCaL keeps the list it is given, and its budget lasts for one call.
        if conflicts is None:
            status = solver.solve(list(assumptions))
        else:
            solver.conf_budget(conflicts)
            status = solver.solve_limited(list(assumptions))
        if status is None:
            return Outcome()
        if status:
            return Outcome(true={lit for lit in solver.get_model() if lit > 0})
        return Outcome(core=list(solver.get_core() or ()))

    def _follow(self) -> None:
        with uncollected():
            add = self._solver.solver.add_clause
            for batch in self._encoder.batches():
                for clause in batch:
                    add(clause)
