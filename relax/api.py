"""What `import folga` offers. Names here may be added to, never renamed."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial as _bound
from pathlib import Path
from typing import Literal

from core.budgets.commands import GRACE
from core.check.checker import Check, check_timetable
from core.check.validate import validated
from core.errors import InputError
from core.formats import read_school, read_timetable, write_school, write_timetable
from core.i18n import set_language, tr
from core.reports.writing import Request, Written, write_report
from core.rules import Rule
from core.school import Lesson, Remark, School, Timetable, Version
from core.search.effort import Effort, Status
from core.search.process import OutOfMemoryError, SolverDiedError, stream
from relax import explain as explaining
from relax.answers import Answer, Change, Conflict, Events, Reason, Repair
from relax.repairs.changes import apply_repair
from relax.repairs.plan import find_repairs, marked_rules
from relax.review.critique import Critique, critique
from relax.review.report_data import report_data
from relax.review.usual_rules import UsualRule, usual_rules
from relax.solving import solve as solving
from relax.year.comparing import Comparison, compare
from relax.year.versions import keep as keep_version

__all__ = [
    "Answer",
    "Change",
    "Check",
    "Comparison",
    "Conflict",
    "Critique",
    "InputError",
    "Lesson",
    "Reason",
    "Remark",
    "Repair",
    "Rule",
    "School",
    "SolverDiedError",
    "Status",
    "Timetable",
    "UsualRule",
    "Version",
    "Written",
    "apply_repair",
    "check_timetable",
    "compare",
    "critique",
    "explain",
    "keep_version",
    "read_school",
    "read_timetable",
    "relax",
    "report",
    "set_language",
    "solve",
    "usual_rules",
    "write_school",
    "write_timetable",
]


def solve(
    school: School,
    *,
    count: int = 1,
    optimize: bool = False,
    fair: bool = False,
    origin: Timetable | None = None,
    partial: bool = False,
    nearest: bool = False,
    first: bool = False,
    engine: Literal["sat", "mip"] = "sat",
    time_limit: float = 60,
    memory_limit: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Answer:
    """Find `count` different timetables, or a conflict.

    `optimize` minimises the cost of wishes, and `fair` does so for the worst-off teacher first.
    From `origin`, as few lessons as possible move. `partial` places as many lessons as it can.
    `nearest` places them all, and breaks as few required rules as it can. `first` spends no time
    on wishes.
    """
    if engine not in ("sat", "mip"):
        raise ValueError(f"engine must be 'sat' or 'mip', not {engine!r}")
    if (first and (optimize or fair)) or (nearest and partial):
        raise ValueError("first excludes optimize and fair, and nearest excludes partial")
    job = _bound(
        solving.solve,
        validated(school),
        count=count,
        optimize=optimize or fair,
        fair=fair,
        origin=origin,
        partial=partial,
        engine=engine,
        nearest=nearest,
        first=first,
    )
    return _last(job, time_limit, memory_limit, seed, jobs)


def explain(
    school: School,
    *,
    every: bool = False,
    stepwise: bool = False,
    time_limit: float = 60,
    memory_limit: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Answer:
    """Say why there is no timetable.

    `every` lists separate conflicts until the rest is possible. `stepwise` adds one teacher's
    rules at a time.
    """
    job = _bound(
        explaining.explain, validated(school), every=every, stepwise=stepwise, near=school.timetable
    )
    return _last(job, time_limit, memory_limit, seed, jobs)


def relax(
    school: School,
    *,
    most: int = 5,
    fewest: bool = False,
    flow: bool = False,
    locked: Sequence[Change] = (),
    only: Sequence[str] = (),
    courses: bool = False,
    reassign: bool = False,
    time_limit: float = 60,
    memory_limit: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Answer:
    """Find at most `most` repairs that use no `locked` change, least painful first.

    `fewest` ranks them by the number of changed rules. `flow` changes only daily limits, doubles
    and unbroken runs, and `only` only the rules with such an id, source or note. `courses` may
    also change a course, and `reassign` its teacher.
    """
    marked_rules(validated(school), _names(only))
    job = _bound(
        find_repairs,
        school,
        most=most,
        fewest=fewest,
        flow=flow,
        locked=tuple(locked),
        only=_names(only),
        courses=courses,
        reassign=reassign,
        near=school.timetable,
    )
    return _last(job, time_limit, memory_limit, seed, jobs)


def report(
    school: School,
    found: Answer | Timetable,
    path: Path | str,
    *,
    only: Sequence[str] = (),
    who: Sequence[str] = (),
    valid_from: datetime.date | None = None,
    copies: int = 1,
) -> Written:
    """Write reports in the format of `path`'s extension.

    With a timetable, that is all of them; with what `relax` found for an impossible school, the
    negotiation sheet. `only` names reports, and `who` names teachers, classes and rooms.
    """
    answer = found if isinstance(found, Answer) else Answer(timetables=(found,))
    request = Request(_names(only), _names(who), valid_from, copies)
    return write_report(report_data(school, answer), path, request)


def _names(names: Sequence[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _last(
    job: Callable[[Effort], Events],
    time_limit: float,
    memory_limit: int | None,
    seed: int,
    jobs: int | None,
) -> Answer:
    if not time_limit >= 0:
        raise ValueError(f"time_limit must be 0 or more, not {time_limit!r}")
    effort, answer = Effort.within(time_limit, seed, jobs), Answer()
    try:
        for event in stream(job, effort, deadline=effort.deadline + GRACE, memory=memory_limit):
            if isinstance(event, Answer):
                answer = event
    except OutOfMemoryError as error:
        stopped = tr("The search stopped early. {cause}", cause=error)
        return replace(answer, notes=(*answer.notes, stopped))
    return answer
