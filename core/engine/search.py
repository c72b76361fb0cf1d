"""Find a timetable for a set of hard rules."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from core.checker import checked
from core.engine.effort import Effort
from core.engine.implied import implied_counts
from core.engine.model import Model
from core.engine.sat import Sat
from core.rules import Rule
from core.school import School, Timetable

_SLICE = 20000


class Status(StrEnum):
    FEASIBLE = "feasible"
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Found(NamedTuple):
    status: Status
    timetable: Timetable = ()


def search(
    school: School,
    rules: Sequence[Rule],
    effort: Effort,
    near: Timetable = (),
    conflicts: int | None = None,
) -> Found:
    """A checked timetable that keeps `rules`, or SAT's proof that there is none.

    It starts from `near`, which may be partial or broken. With `conflicts`, it gives up after about
    that much work, the same on every machine. It counts nothing, so a pigeonhole may stall it.
    """
    model = Model(school, rules)
    model.formula.counts.extend(list(implied_counts(model.facts, len(school.week.periods) < 7)))
    options = {"stabilizeonly": 1, "phase": 0, "inprocessing": 0, "walk": 0, "lucky": 0}
    sat = Sat(model.formula, options)
    spent = 0
    while effort.left and (conflicts is None or spent < conflicts):
        outcome = sat.solve(conflicts=min(_SLICE, conflicts or _SLICE))
        spent += _SLICE
        if outcome.true is not None:
            timetable = model.facts.timetable(outcome.true)
            return Found(Status.FEASIBLE, checked(school, timetable, rules))
        if outcome.core is not None:
            return Found(Status.INFEASIBLE)
    return Found(Status.UNKNOWN)
