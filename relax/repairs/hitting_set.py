"""The cheapest set of changes that clears every conflict known so far."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import count

from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

from core.rules import Rule
from relax.answers import Change

Plan = tuple[Change, ...]
Clause = list[int]


class Hitter:
    """A weighted hitting set, solved as MaxSAT. Each change that a conflict brings in is a literal.

    A conflict may hold rungs as well as rules as given: taking all those rungs, while leaving all
    those rules alone, is then known to fail.
    """

    def __init__(
        self, ladder: Callable[[Rule], Iterable[Change]], cost: Callable[[Change], int]
    ) -> None:
        self._ladder, self._cost = ladder, cost
        self._numbers = count(1)
        self._touched: dict[str, int] = {}
        self._changes: dict[str, dict[int, Change]] = {}
        self._rungs: dict[Rule, int] = {}
        self._clauses: list[Clause] = []

    def learn(self, conflict: Iterable[Rule]) -> None:
        rules = list(conflict)
        given = [rule for rule in rules if rule not in self._rungs]
        rungs = [-self._rungs[rule] for rule in rules if rule in self._rungs]
        self._clauses.append([*map(self._touch, given), *rungs])

    def _touch(self, rule: Rule) -> int:
        """The literal that is true if the rule is changed in any way."""
        if rule.id not in self._touched:
            self._touched[rule.id] = next(self._numbers)
            ladder = sorted(self._ladder(rule), key=self._cost)
            changes = self._changes[rule.id] = {next(self._numbers): change for change in ladder}
            self._rungs.update({change.new: lit for lit, change in changes.items()})
        return self._touched[rule.id]

    def not_all(self, plan: Plan) -> Clause:
        return [-self._rungs[change.new] for change in plan]

    def not_these_rules(self, plan: Plan) -> Clause:
        return [-self._touched[change.rule.id] for change in plan]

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
        with RC2Stratified(formula, exhaust=True, minz=True) as solver:
            model = solver.compute()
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


def askees(change: Change) -> tuple[str, ...]:
    """Whom a change asks to give way; a rule that is nobody's own stands for itself."""
    return change.teachers or (f"rule {change.rule.id}",)
