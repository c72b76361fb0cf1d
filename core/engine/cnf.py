"""Gates and counts as clauses."""

from itertools import combinations

from pysat.card import CardEnc, EncType

from core.engine.formula import TRUE, Count, Formula, simplified

_PAIRWISE = 6


class Encoder:
    """Collects clauses for a growing formula; `take` hands over those that are new."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self._clauses = [[TRUE]]
        self._gates = self._counts = 0

    def take(self) -> list[list[int]]:
        formula = self.formula
        for var, lits, _ in formula.gates[self._gates :]:
            self._clauses.append([-var, *lits])
            self._clauses.extend([-lit, var] for lit in lits)
        for count in formula.counts[self._counts :]:
            self.add(count)
        self._gates, self._counts = len(formula.gates), len(formula.counts)
        clauses, self._clauses = self._clauses, []
        return clauses

    def add(self, count: Count) -> None:
        if simple := simplified(count):
            lits, least, most, when = simple
            unless = [-lit for lit in when]
            self._at_most(list(lits), most, unless)
            self._at_most([-lit for lit in lits], len(lits) - least, unless)

    def _at_most(self, lits: list[int], most: int, unless: list[int]) -> None:
        if most >= len(lits):
            return
        if most < 0:
            self._clauses.append([-TRUE, *unless])
        elif most in (0, len(lits) - 1) or len(lits) <= _PAIRWISE:
            for chosen in combinations(lits, most + 1):
                self._clauses.append([*(-lit for lit in chosen), *unless])
        else:
            cnf = CardEnc.atmost(lits, most, self.formula.top, encoding=EncType.seqcounter)
            self.formula.top = max(self.formula.top, cnf.nv)
            self._clauses.extend(clause + unless for clause in cnf.clauses)
