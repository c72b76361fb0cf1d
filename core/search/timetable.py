"""Find a timetable for a set of hard rules by SAT. A previous one is mended if it can be."""

from collections.abc import Sequence
from typing import NamedTuple

from core.budgets.sat import FIRST_TRY, MENDING, ROOMS, SLICE, SMALL_FORMULA
from core.check.checker import checked
from core.logic.formula import MANY, uncollected
from core.model.facts import Facts
from core.model.model import Model
from core.rules import Rule
from core.school import School, Timetable
from core.search.effort import Effort, Status
from core.search.sat.room_matching import seated
from core.search.sat.settings import solver_for
from core.search.sat.solver import Outcome, Sat
from core.search.sat.warm_start import mend


class Found(NamedTuple):
    status: Status
    timetable: Timetable = ()


def search(
    school: School,
    rules: Sequence[Rule],
    effort: Effort,
    near: Timetable = (),
    conflicts: int = MANY,
) -> Found:
    """A checked timetable that keeps `rules`, or SAT's proof that there is none.

    It starts from `near`, which may be partial or broken. With `conflicts`, it gives up after about
    that much work, the same on every machine. It counts nothing, so a pigeonhole may stall it.
    """
    if not effort.left:
        return Found(Status.UNKNOWN)
    with uncollected():
        model = Model(school, rules, lean=True)
        found = _find(model, effort, near, conflicts)
        if model.domain.pooled and found.timetable:
            start = seated(school, model.domain, found.timetable, near)
            # Rooms for these times; or else times for these rooms; or else both together.
            found = _find(Model(school, rules, times=start), effort, start, ROOMS)
            if not found.timetable:
                found = _find(Model(school, rules, rooms=start), effort, start, MENDING)
            if not found.timetable:
                found = _find(Model(school, rules), effort, start, conflicts)
    if found.status is Status.FEASIBLE:
        checked(school, found.timetable, rules)
    return found


def _find(model: Model, effort: Effort, near: Timetable, conflicts: int) -> Found:
    outcome = _solve(model.facts, effort, near, conflicts)
    if outcome.true is None:
        return Found(Status.INFEASIBLE if outcome.settles else Status.UNKNOWN)
    return Found(Status.FEASIBLE, model.facts.timetable(outcome.true))


def _solve(facts: Facts, effort: Effort, near: Timetable, conflicts: int) -> Outcome:
    if near or facts.formula.top <= SMALL_FORMULA:
        sat = solver_for(facts, effort.seed)
        outcome = mend(facts, sat, near, effort, min(conflicts, MENDING))
        if not outcome.settles:
            outcome = _run(sat, effort, min(conflicts, FIRST_TRY))
        conflicts -= sat.conflicts
        if outcome.settles or conflicts <= 0:
            return outcome
        del sat
    return _run(solver_for(facts, effort.seed, thorough=True), effort, conflicts)


def _run(sat: Sat, effort: Effort, conflicts: int) -> Outcome:
    outcome, limit = Outcome(), sat.conflicts + conflicts
    while effort.left and sat.conflicts < limit and not outcome.settles:
        outcome = sat.solve(conflicts=min(SLICE, limit - sat.conflicts))
    return outcome
