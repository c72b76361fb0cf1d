"""Unary counters (totalizers: Bailleux and Boufkhad, 2003) and at-most-one, as clauses.

A counter is a list of literals whose i-th, from 0, is true when more than i inputs are.
"""

from collections.abc import Sequence
from itertools import combinations

from core.logic.formula import Formula

Clause = Sequence[int]
Counter = Sequence[int]

_PAIRWISE = 7


def flipped(counter: Counter) -> Counter:
    """The counter of the inputs that are false."""
    return [-lit for lit in reversed(counter)]


class Clauses:
    """Appends to `clauses`, and takes its new variables from `formula`."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.clauses: list[Clause] = []

    def at_most_one(self, lits: Sequence[int]) -> None:
        """Pairwise within short links; each link hands one literal on to the next."""
        rest = [-lit for lit in lits]
        while len(rest) > _PAIRWISE:
            link = self.formula.variable()
            self.clauses += combinations((link, *rest[-4:]), 2)
            rest[-4:] = (-link,)
        self.clauses += combinations(rest, 2)

    def total(self, parts: Sequence[Counter], limit: int, exact: bool = True) -> Counter:
        """The sum of some counters, counted no further than `limit`.

        Unless `exact`, it may say more than there is: enough for an upper limit, at half the size.
        """
        if len(parts) < 2:
            return parts[0][:limit] if parts else ()
        left, right = self._halves(parts, limit, exact)
        first = self.formula.top + 1
        self.formula.top += min(limit, len(left) + len(right))
        out = range(first, self.formula.top + 1)
        clauses = self.clauses
        for side in (left, right):
            clauses += [(-lit, sum_) for lit, sum_ in zip(side, out, strict=False)]
        for i, a in enumerate(left):
            clauses += [(-a, -b, sum_) for b, sum_ in zip(right, out[i + 1 :], strict=False)]
        if exact:
            for side, other in ((left, right), (right, left)):
                clauses += [(a, -sum_) for a, sum_ in zip(side, out[len(other) :], strict=False)]
            for i, a in enumerate(left):
                clauses += [(a, b, -sum_) for b, sum_ in zip(right, out[i:], strict=False)]
        return out

    def between(self, parts: Sequence[Counter], least: int, most: int, unless: Clause) -> None:
        """The sum of some counters lies between two limits, or one of `unless` holds."""
        size = sum(map(len, parts))
        upward = most + 1 if most < size else least
        downward = size - least + 1 if least else size - most
        if downward < upward:
            parts, least, most = list(map(flipped, parts)), size - most, size - least
        left, right = self._halves(parts, min(upward, downward), least > 0)
        for i in range(max(0, most + 1 - len(right)), min(len(left), most + 1) + 1):
            j = most + 1 - i
            self.clauses.append([-lit for lit in (*left[:i][-1:], *right[:j][-1:])] + [*unless])
        for i in range(min(least, len(left) + 1)):
            self.clauses.append((*left[i : i + 1], *right[least - i - 1 : least - i], *unless))

    def _halves(self, parts: Sequence[Counter], limit: int, exact: bool) -> tuple[Counter, Counter]:
        half = len(parts) // 2
        return self.total(parts[:half], limit, exact), self.total(parts[half:], limit, exact)
