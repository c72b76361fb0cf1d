"""What the UI asks of a child process."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

from core.budgets import ui as budgets
from core.check.hand_moves import demands
from core.reports.writing import Request, Written, write_report
from core.school import Lesson, Remark, School, Time, Timetable
from core.search.effort import Effort, Progress
from core.search.timetable import Status
from relax.answers import Answer, Change, Events
from relax.explain import explain
from relax.repairs.plan import find_repairs
from relax.review.critique import critique
from relax.review.heat import Heat, heat_map
from relax.review.report_data import report_data
from relax.solving.moves import moves
from relax.solving.solve import solve
from relax.solving.wishes import Breakdown, breakdown
from relax.verdict import decide

T = TypeVar("T")


class Wanted(NamedTuple):
    """Which repairs the operator wants to see."""

    refused: tuple[Change, ...] = ()
    fewest: bool = False


class HeatMap(NamedTuple):
    cells: dict[Time, Heat]


class Warnings(NamedTuple):
    remarks: tuple[Remark, ...]


Event = Progress | Answer | Breakdown | HeatMap | Warnings


def result_of(job: Callable[[], T]) -> Iterator[T]:
    yield job()


def possible(answer: Answer) -> bool:
    return answer.status in (Status.FEASIBLE, Status.OPTIMAL)


def follow(school: School, effort: Effort, origin: Timetable, wanted: Wanted) -> Iterator[Event]:
    """All that an edit calls for: the verdict; then repairs, or the timetable nearest `origin`."""
    events = find_repairs(
        school, effort, fewest=wanted.fewest, locked=wanted.refused, near=school.timetable
    )
    answer, mapped = Answer(), False
    for event in events:
        if isinstance(event, Answer):
            answer = event = _counted(school, origin, event)
        yield event
        if answer.status is not Status.UNKNOWN and not mapped:
            mapped = True
            yield HeatMap(heat_map(school))
    if possible(answer):
        yield breakdown(school, answer.timetable)
        yield from costed(school, _nearer(school, effort, origin, answer))
        yield Warnings(critique(school).warnings)
    elif answer.repairs and len(answer.repairs[0].changes) > 1:
        yield from _other_conflicts(school, effort, answer)


def optimise(school: School, effort: Effort, fair: bool) -> Iterator[Event]:
    return costed(school, solve(school, effort, optimize=True, fair=fair, origin=school.timetable))


def costed(school: School, events: Iterable[Progress | Answer]) -> Iterator[Event]:
    for event in events:
        yield event
        if isinstance(event, Answer) and possible(event):
            yield breakdown(school, event.timetable)


def why_not(school: School, effort: Effort, lesson: Lesson, time: Time) -> Events:
    """A conflict that keeps the lesson from that time; else the nearest timetable with it there."""
    for demanding in demands(school, lesson, time):
        answer = Answer()
        for event in explain(demanding, effort, near=school.timetable):
            answer = event if isinstance(event, Answer) else answer
            if not possible(answer):
                yield event
        if not possible(answer):
            return
    yield (answer := _counted(school, school.timetable, answer))
    yield from _nearer(demanding, effort, school.timetable, answer)


def verdicts(schools: dict[int, School]) -> Iterator[tuple[int, Status]]:
    for number, school in schools.items():
        events = decide(school, Effort.within(budgets.PAST_STATE, jobs=1), school.timetable)
        yield number, next(event.status for event in events if isinstance(event, Answer))


def report(school: School, answer: Answer, path: Path, request: Request) -> Iterator[Written]:
    yield write_report(report_data(school, answer), path, request)


def _other_conflicts(school: School, effort: Effort, answer: Answer) -> Iterator[Answer]:
    """The first conflict may not account for every change of a repair."""
    for event in explain(school, effort.share(budgets.REFINING), every=True):
        if isinstance(event, Answer) and len(event.conflicts) > 1:
            yield replace(answer, conflicts=event.conflicts)


def _counted(school: School, origin: Timetable, answer: Answer) -> Answer:
    if not possible(answer) or not origin or answer.timetable == origin:
        return answer
    moved = moves(school, origin, answer.timetable)
    return replace(answer, moved=moved.count, moves=moved.remarks)


def _nearer(school: School, effort: Effort, origin: Timetable, best: Answer) -> Events:
    if not best.moved:
        return
    for event in solve(school, effort.share(budgets.REFINING), origin=origin):
        if isinstance(event, Progress):
            yield event
        elif possible(event) and (event.moved or 0) < (best.moved or 0):
            best = replace(best, timetables=event.timetables, moved=event.moved, moves=event.moves)
            yield best
