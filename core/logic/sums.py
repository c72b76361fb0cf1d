"""Weighted sums of literals, as gates."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence

from core.logic.formula import FALSE, TRUE, Formula


class Sum:
    """The sum of the weights of the true literals, told apart up to `top`.

    Only the totals that can occur get a gate, so a large weight costs no more than a small one.
    """

    def __init__(self, formula: Formula, terms: Iterable[tuple[int, int]], top: int) -> None:
        self._totals, self._lits = [0], [TRUE]
        for lit, weight in sorted(terms, key=lambda term: -term[1]):
            totals = sorted({*self._totals, *(min(t + weight, top) for t in self._totals)})
            with_it = [formula.all((lit, self.reaches(total - weight))) for total in totals]
            self._lits = [
                formula.any((self.reaches(total), now))
                for total, now in zip(totals, with_it, strict=True)
            ]
            self._totals = totals

    def reaches(self, amount: int) -> int:
        """The literal that is true exactly if the sum is at least `amount`, which is within top."""
        place = bisect_left(self._totals, amount)
        return self._lits[place] if place < len(self._lits) else FALSE


def unary(formula: Formula, lits: Iterable[int], top: int) -> list[int]:
    """Literals for: at least one of `lits` is true, at least two, and so on up to `top`."""
    total = Sum(formula, ((lit, 1) for lit in lits), top)
    return [total.reaches(amount) for amount in range(1, top + 1)]


def beyond(formula: Formula, lits: Sequence[int], most: int, levels: int) -> list[int]:
    """Literals for: more than `most` of `lits` are true, more than one beyond that, and so on."""
    spare = len(lits) - most
    if spare < most + levels:
        return [-lit for lit in reversed(unary(formula, (-lit for lit in lits), spare))][:levels]
    return unary(formula, lits, most + levels)[most:]
