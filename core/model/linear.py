"""Gates and counts as the rows of a linear program, and HiGHS to read them.

A variable's column has the variable's own number. Column 0 is unused, and column `TRUE` is 1.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from core.logic.formula import TRUE, Count, Formula, Gate, simplified

if TYPE_CHECKING:
    from highspy import Highs


class Row(NamedTuple):
    """The sum of each column times its coefficient lies between `least` and `most`."""

    terms: dict[int, int]
    least: float
    most: float


def row(weighed: Iterable[tuple[int, int]], least: float = -inf, most: float = inf) -> Row:
    """The row for a sum of (literal, coefficient); a negative literal is 1 less its variable."""
    terms: dict[int, int] = {}
    constant = 0
    for lit, weight in weighed:
        if lit < 0:
            lit, weight, constant = -lit, -weight, constant + weight
        terms[lit] = terms.get(lit, 0) + weight
    if 0 in terms.values():
        terms = {column: weight for column, weight in terms.items() if weight}
    return Row(terms, least - constant, most - constant)


def count_rows(count: Count) -> list[Row]:
    """No row if the count always holds, else one or two. Each `when` lifts them by a big M."""
    simple = simplified(count)
    if simple is None:
        return []
    lits, least, most, when = simple
    ones, spare = [(lit, 1) for lit in lits], len(lits) - most
    if not when and least <= most:
        return [row(ones, least or -inf, most if spare else inf)]
    rows = []
    if least:
        rows.append(row([*ones, *((-lit, least) for lit in when)], least=least))
    if spare:
        rows.append(row([*ones, *((-lit, -spare) for lit in when)], most=most))
    return rows


def gate_rows(gate: Gate) -> list[Row]:
    var, lits, exclusive = gate
    total = [(var, -1), *((lit, 1) for lit in lits)]
    if exclusive:
        return [row(total, 0, 0)]
    return [row(total, least=0), *(row([(var, 1), (lit, -1)], least=0) for lit in lits)]


def formula_rows(formula: Formula) -> list[Row]:
    """Everything in the formula so far. Lowering another rule may add to it, so do that first."""
    rows = [each for gate in formula.gates for each in gate_rows(gate)]
    return rows + [each for count in formula.counts for each in count_rows(count)]


def load(
    rows: Sequence[Row],
    top: int,
    *,
    integer: bool = False,
    costs: Mapping[int, float] | None = None,
    ceilings: Mapping[int, int] | None = None,
) -> "Highs":
    """A silent, single-threaded HiGHS that holds `rows`, in order, over the columns up to `top`.

    A column lies between 0 and 1, or its entry in `ceilings`. The sum of `costs` is minimised.
    """
    import highspy

    lp = highspy.HighsLp()
    columns = range(top + 1)
    costs, ceilings = costs or {}, {0: 0, **(ceilings or {})}
    lp.num_col_, lp.num_row_ = len(columns), len(rows)
    lp.col_cost_ = [costs.get(column, 0) for column in columns]
    lp.col_lower_ = [int(column == TRUE) for column in columns]
    lp.col_upper_ = [ceilings.get(column, 1) for column in columns]
    lp.row_lower_ = [each.least for each in rows]
    lp.row_upper_ = [each.most for each in rows]
    matrix = lp.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = list(accumulate((len(each.terms) for each in rows), initial=0))
    matrix.index_ = [column for each in rows for column in each.terms]
    matrix.value_ = [weight for each in rows for weight in each.terms.values()]
    if integer:
        lp.integrality_ = [highspy.HighsVarType.kInteger] * len(columns)
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refused the program")
    return highs
