"""The linear relaxation, which finds any shortage that a weighted sum can show.

HiGHS works in floating point, so its word is not a proof. Its Farkas multipliers are rounded to
integers and the weighted sum of the rows is redone exactly.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import inf, isinf

from core.budgets.proofs import LP_SECONDS
from core.logic.formula import TRUE
from core.model.linear import Row, count_rows, formula_rows, load
from core.model.model import Model
from core.rules import Rule

_SCALE = 10**7


class Relaxation:
    """One linear program, in which each of `rules` can be switched on or off."""

    def __init__(self, model: Model, rules: Sequence[Rule]) -> None:
        self._rows: list[Row] = []
        self._owners: list[Rule] = []
        for rule in rules:
            rows = [row for count in model.counts(rule) for row in count_rows(count)]
            self._rows += rows
            self._owners += [rule] * len(rows)
        self._rows += formula_rows(model.formula)
        self._highs = load(self._rows, model.formula.top)
        self._highs.setOptionValue("presolve", "off")  # It would lose the multipliers.
        self._on = {id(rule) for rule in rules}

    def refute(self, rules: Sequence[Rule], iterations: int) -> list[Rule] | None:
        """Those of `rules` that are proved unable to hold together, if any are."""
        highs, on = self._highs, {id(rule) for rule in rules}
        for number, owner in enumerate(self._owners):
            if (id(owner) in on) != (id(owner) in self._on):
                row = self._rows[number]
                highs.changeRowBounds(number, *(row[1:] if id(owner) in on else (-inf, inf)))
        self._on = on
        highs.setOptionValue("simplex_iteration_limit", iterations)
        # HiGHS holds its limit against the time of all its runs so far.
        highs.setOptionValue("time_limit", highs.getRunTime() + LP_SECONDS)
        highs.run()
        if highs.getModelStatus().name != "kInfeasible":
            return None
        _, exists, ray = highs.getDualRay()  # type: ignore[attr-defined]
        largest = max(map(abs, ray), default=0) if exists else 0
        if not largest:
            return None
        weights = {n: w for n, y in enumerate(ray) if (w := round(y / largest * _SCALE))}
        used = {id(self._owners[n]) for n in weights if n < len(self._owners)}
        if used <= on and _contradict([(self._rows[n], weight) for n, weight in weights.items()]):
            return [rule for rule in rules if id(rule) in used]
        return None


def _contradict(weighted: list[tuple[Row, int]]) -> bool:
    """Whether the weighted sum of the rows needs more than values between 0 and 1 can give."""
    terms: dict[int, int] = defaultdict(int)
    need = 0
    for row, weight in weighted:
        side = row.least if weight > 0 else row.most
        if not isinf(side):
            need += weight * int(side)
            for column, coefficient in row.terms.items():
                terms[column] += weight * int(coefficient)
    return terms.pop(TRUE, 0) + sum(value for value in terms.values() if value > 0) < need
