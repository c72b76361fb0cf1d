"""Find a timetable for a set of hard rules.

A previous timetable is mended if it can be. A small school gets a short try in this process.
Otherwise differently tuned solvers race, one a core, and the first answer wins.
"""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import NamedTuple

from core.check.checker import checked
from core.logic.formula import MANY, uncollected
from core.model.model import Model
from core.rules import Rule
from core.school import School, Timetable
from core.search.effort import Effort
from core.search.effort import Status as Status
from core.search.process import Child, events
from core.search.sat.room_matching import seated
from core.search.sat.settings import Tactic, tactics
from core.search.sat.solver import Outcome, Sat
from core.search.sat.warm_start import mend

_FIRST_TRY = 1000
_MENDING = 20_000
_ROOMS = 5000
_SLICE = 10_000
"""The conflicts between two looks at the clock. Each look makes CaDiCaL lose some of its way."""
_SMALL = 5000
"""Up to this many variables, encoding twice costs less than starting processes."""
_HUGE = 120_000
"""Beyond this many, a second solver would take too much memory."""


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
    if not effort.left:
        return Found(Status.UNKNOWN)
    with uncollected():
        model = Model(school, rules, lean=True)
        found = _find(model, effort, near, conflicts)
        if model.domain.pooled and found.timetable:
            start = seated(school, model.domain, found.timetable, near)
            # Rooms for these times; or else times for these rooms; or else both together.
            found = _find(Model(school, rules, times=start), effort, start, _ROOMS)
            if not found.timetable:
                found = _find(Model(school, rules, rooms=start), effort, start, _MENDING)
            if not found.timetable:
                found = _find(Model(school, rules), effort, start, conflicts)
    if found.status is Status.FEASIBLE:
        checked(school, found.timetable, rules)
    return found


def _find(model: Model, effort: Effort, near: Timetable, conflicts: int | None) -> Found:
    outcome = _solve(model, effort, near, conflicts)
    if outcome.true is None:
        return Found(Status.INFEASIBLE if outcome.settles else Status.UNKNOWN)
    return Found(Status.FEASIBLE, model.facts.timetable(outcome.true))


def _solve(model: Model, effort: Effort, near: Timetable, conflicts: int | None) -> Outcome:
    plain, *thorough = tactics(model.facts, effort.seed)
    budget = MANY if conflicts is None else conflicts
    if near or model.formula.top <= _SMALL:
        sat = plain.solver(model.facts)
        outcome = mend(model.facts, sat, near, effort, min(budget, _MENDING))
        if not outcome.settles:
            outcome = _run(sat, effort, min(budget, _FIRST_TRY))
        budget -= sat.conflicts
        if outcome.settles or budget <= 0:
            return outcome
        del sat
    if conflicts is not None or effort.jobs == 1 or model.formula.top > _HUGE:
        return _run(thorough[0].solver(model.facts), effort, budget)
    with ExitStack() as stack:
        children = [stack.enter_context(Child(_compete, model, tactic)) for tactic in thorough]
        return next((outcome for _, outcome in events(children, effort.deadline)), Outcome())


def _compete(model: Model, tactic: Tactic) -> Iterator[Outcome]:
    yield tactic.solver(model.facts).solve()


def _run(sat: Sat, effort: Effort, conflicts: int) -> Outcome:
    outcome, limit = Outcome(), sat.conflicts + conflicts
    while effort.left and sat.conflicts < limit and not outcome.settles:
        outcome = sat.solve(conflicts=min(_SLICE, limit - sat.conflicts))
    return outcome
