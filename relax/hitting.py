"""The cheapest set of changes that clears every conflict known so far."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import count

from pysat.card import CardEnc, EncType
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
            touched = self._touched[rule.id] = next(self._numbers)
            changes = self._changes[rule.id] = {next(self._numbers): c for c in self._ladder(rule)}
            self._rungs.update({change.new: lit for lit, change in changes.items()})
            self._clauses.append([-touched, *changes])
            self._clauses += [[-lit, touched] for lit in changes]
        return self._touched[rule.id]

    def not_all(self, plan: Plan) -> Clause:
        return [-self._rungs[change.new] for change in plan]

    def not_these_rules(self, plan: Plan) -> Clause:
        return [-self._touched[change.rule.id] for change in plan]

    def cheapest(self, also: Iterable[Clause] = (), not_by: Iterable[Plan] = ()) -> Plan | None:
        """None if there is none. For each plan in `not_by`, someone that it asks is spared."""
        formula, top = WCNF(), next(self._numbers)
        lits_of: dict[str, list[int]] = defaultdict(list)
        every = {lit: c for changes in self._changes.values() for lit, c in changes.items()}
        hard = [*self._clauses, *also]
        for lit, change in every.items():
            formula.append([-lit], weight=self._cost(change))
            for name in askees(change):
                lits_of[name].append(lit)
        for plan in not_by:
            names = sorted({name for change in plan for name in askees(change)})
            spared = range(top + 1, (top := top + len(names)) + 1)
            hard.append(list(spared))
            hard += [
                [-s, -lit] for s, name in zip(spared, names, strict=True) for lit in lits_of[name]
            ]
        if not all(hard):
            return None
        for changes in self._changes.values():
            if len(changes) > 1:
                one = CardEnc.atmost(list(changes), 1, top, encoding=EncType.seqcounter)
                hard, top = hard + one.clauses, max(top, one.nv)
        formula.extend(hard)
        if not every:
            return None if self._clauses else ()
        with RC2Stratified(formula, exhaust=True, minz=True) as solver:
            model = solver.compute()
        return None if model is None else tuple(every[lit] for lit in model if lit in every)


def askees(change: Change) -> tuple[str, ...]:
    """Whom a change asks to give way; a rule that is nobody's own stands for itself."""
    return change.teachers or (f"rule {change.rule.id}",)
