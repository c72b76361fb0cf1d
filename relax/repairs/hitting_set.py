"""The cheapest set of changes that clears every conflict known so far."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from itertools import count

from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

from core.rules import Rule
from relax.answers import Change
from relax.repairs.changes import askees
from relax.repairs.ladders import Ladders, Plan
from relax.repairs.tolerance import rungs_beyond

Clause = list[int]


class HittingSet:
    """A weighted hitting set, solved as MaxSAT. Each change that a conflict brings in is a literal.

    A rule brings in its `rungs`, and a rung that has failed brings in those beyond it, so that no
    repair is left out of account.
    """

    def __init__(self, ladders: Ladders, rungs: Callable[[Ladders, Rule], list[Change]]) -> None:
        self._ladders, self._rungs_of, self._cost = ladders, rungs, ladders.cost
        self._numbers = count(1)
        self._touched: dict[str, int] = {}
        self._changes: dict[str, dict[int, Change]] = {}
        self._rungs: dict[Hashable, int] = {}
        self._clauses: list[Clause] = []

    def learn(self, given: Iterable[Rule], taken: Plan = ()) -> None:
        """Taking all these changes, while leaving all the `given` rules alone, fails."""
        self._clauses.append([*map(self._touch, given), *self.not_all(taken)])
        for change in taken:
            self._add(change.rule, rungs_beyond(self._ladders, change))

    def _touch(self, rule: Rule) -> int:
        """The literal that is true if the rule is changed in any way."""
        if rule.id not in self._touched:
            self._touched[rule.id], self._changes[rule.id] = next(self._numbers), {}
            self._add(rule, self._rungs_of(self._ladders, rule))
        return self._touched[rule.id]

    def _add(self, rule: Rule, changes: Iterable[Change]) -> None:
        own = self._changes[rule.id]
        for change in changes:
            if change.outcome not in self._rungs:
                lit = self._rungs[change.outcome] = next(self._numbers)
                own[lit] = change
        self._changes[rule.id] = dict(sorted(own.items(), key=lambda item: self._cost(item[1])))

    def not_all(self, plan: Plan) -> Clause:
        return [-self._rungs[change.outcome] for change in plan]

    def not_these_rules(self, plan: Plan) -> Clause:
        return [-self._touch(change.rule) for change in plan]

    def fewest_changes(self) -> int:
        """No repair changes fewer rules than this."""
        formula, free = WCNF(), {lit for name, lit in self._touched.items() if self._changes[name]}
        for clause in self._clauses:
            if min(clause, default=0) > 0 and (lits := [lit for lit in clause if lit in free]):
                formula.append(lits)
        for lit in sorted(free):
            formula.append([-lit], weight=1)
        return len(free.intersection(_solved(formula) or ())) if formula.hard else 0

    def cheapest(self, also: Iterable[Clause] = (), not_by: Iterable[Plan] = ()) -> Plan | None:
        """None if there is none. For each plan in `not_by`, someone that it asks is spared."""
        hard, top = [*self._clauses, *also], next(self._numbers)
        offered = self._worth_offering({-lit for clause in hard for lit in clause})
        formula = WCNF()
        lits_of: dict[str, list[int]] = defaultdict(list)
        for name, changes in offered.items():
            # A second change to one rule never pays, so no clause has to forbid it.
            hard += [
                [-self._touched[name], *changes],
                *([-n, self._touched[name]] for n in changes),
            ]
            for lit, change in changes.items():
                formula.append([-lit], weight=self._cost(change))
                for askee in askees(change):
                    lits_of[askee].append(lit)
        for plan in not_by:
            names = sorted({name for change in plan for name in askees(change)})
            spared = range(top + 1, (top := top + len(names)) + 1)
            hard.append(list(spared))
            hard += [[-s, -n] for s, name in zip(spared, names, strict=True) for n in lits_of[name]]
        every = {lit: change for changes in offered.values() for lit, change in changes.items()}
        if not every or not all(hard):
            return None if self._clauses else ()
        formula.extend(hard)
        model = _solved(formula)
        return None if model is None else tuple(every[lit] for lit in model if lit in every)

    def _worth_offering(self, tried: set[int]) -> dict[str, dict[int, Change]]:
        """Each rule's changes up to the cheapest that no clause speaks against."""
        offered: dict[str, dict[int, Change]] = {name: {} for name in self._changes}
        for name, changes in self._changes.items():
            for lit, change in changes.items():
                offered[name][lit] = change
                if lit not in tried:
                    break
        return offered


def _solved(formula: WCNF) -> list[int] | None:
    with RC2Stratified(formula, exhaust=True, minz=True) as solver:
        return solver.compute()  # type: ignore[no-any-return]
