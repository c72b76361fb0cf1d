"""What the UI asks of a child process."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar

from core.budgets import ui as budgets
from core.check.hand_moves import demands
from core.rules.load import Load
from core.school import Lesson, Priority, Remark, School, Time, Timetable
from core.search.effort import Effort, Progress, Status
from relax.answers import Answer, Change, Conflict, Events, Repair
from relax.explain import explain
from relax.repairs.plan import find_repairs
from relax.review.broken_places import broken_places
from relax.review.critique import critique
from relax.review.heat import Heat, heat_map
from relax.solving.moves import moves
from relax.solving.solve import solve
from relax.solving.wishes import Breakdown, breakdown
from relax.verdict import decide

T = TypeVar("T")


class Wanted(NamedTuple):
    """Which repairs the operator wants to see."""

    refused: tuple[Change, ...] = ()
    fewest: bool = False
    courses: bool = False
    exchanges: bool = False
    start: Repair | None = None
    """The repair to go on from, less any change of it that is refused."""


class Nearest(NamedTuple):
    """The best repair, and the lessons of its timetable that break a rule."""

    repair: Repair
    broken: dict[Lesson, tuple[str, ...]]


class Improved(NamedTuple):
    """A cheaper timetable that nobody asked for."""

    answer: Answer
    breakdown: Breakdown


class Inventory(NamedTuple):
    conflicts: tuple[Conflict, ...]


class HeatMap(NamedTuple):
    cells: dict[Time, Heat]


class Warnings(NamedTuple):
    remarks: tuple[Remark, ...]


Event = Progress | Answer | Breakdown | HeatMap | Warnings | Nearest | Improved | Inventory


def result_of(job: Callable[[], T]) -> Iterator[T]:
    yield job()


def possible(answer: Answer) -> bool:
    return answer.status in (Status.FEASIBLE, Status.OPTIMAL)


def follow(
    school: School, effort: Effort, origin: Timetable, wanted: Wanted, improve: bool
) -> Iterator[Event]:
    """All that an edit calls for: the verdict; then repairs, or a better timetable.

    With `improve`, better is cheaper, as long as a wish is unmet. Else it is nearer to `origin`.
    """
    answer, best, mapped = Answer(), None, False
    for event in _repairs(school, effort, wanted):
        if not isinstance(event, Answer):
            yield event
            continue
        yield (answer := _counted(school, origin, event))
        if not mapped and (answer.status is not Status.UNKNOWN or answer.repairs):
            mapped = True
            yield HeatMap(heat_map(school))
        if answer.repairs and answer.repairs[0] != best:
            best = answer.repairs[0]
            yield Nearest(best, broken_places(school, best))
    if possible(answer):
        yield (costs := breakdown(school, answer.timetable))
        if improve and costs.cost:
            yield Warnings(critique(school).warnings)
            yield from _improved(school, effort, answer, costs)
        else:
            yield from costed(school, _nearer(school, effort, origin, answer))
            yield Warnings(critique(school).warnings)


def conflicts(school: School, effort: Effort) -> Iterator[Inventory]:
    """What the quick counts know; then each made smaller, and those that only a search finds."""
    for event in explain(school, effort, every=True):
        if isinstance(event, Answer) and event.conflicts:
            yield Inventory(event.conflicts)


def _repairs(school: School, effort: Effort, wanted: Wanted) -> Events:
    """Changes to courses void the bound, so unasked they come apart, and only where they help."""
    search = partial(
        find_repairs, school, fewest=wanted.fewest, locked=wanted.refused, near=school.timetable
    )
    if wanted.courses or wanted.exchanges:  # They come after the rules' share of the time.
        effort = effort.share(budgets.REFINING)
        yield from search(
            effort, courses=wanted.courses, reassign=wanted.exchanges, start=wanted.start
        )
        return
    first, by_course = Answer(), False
    for event in search(effort, start=wanted.start):
        if isinstance(event, Answer):
            # The command line is pointed to a flag; here those ways out are listed.
            notes = tuple(note for note in event.notes if "--courses" not in note)
            by_course = notes != event.notes
            first = event = replace(event, notes=notes)
        yield event
    if first.hopeless or by_course:
        best = next(iter(first.repairs), None)
        for event in search(effort.share(budgets.REFINING), courses=True, start=best):
            repairs = event.repairs if isinstance(event, Answer) else ()
            if found := [r for r in repairs if any(change.to_course for change in r.changes)]:
                yield replace(first, repairs=(*first.repairs, *found), hopeless=False)


def ways_out(school: School, effort: Effort, conflict: Conflict, wanted: Wanted) -> Events:
    """The repairs of a school that has this conflict and no other."""
    loads = {rule.id for rule in conflict.rules if isinstance(rule, Load)}
    rules = tuple(rule for rule in conflict.rules if rule.id not in loads)
    courses = tuple(
        course if course.id in loads else replace(course, priority=Priority.WISH)
        for course in school.courses
    )
    return _repairs(replace(school, rules=rules, courses=courses, timetable=()), effort, wanted)


def _improved(school: School, effort: Effort, first: Answer, costs: Breakdown) -> Iterator[Event]:
    yield Improved(replace(first, moved=None, moves=()), costs)
    start = replace(school, timetable=first.timetable)
    for event in solve(start, effort.share(budgets.IMPROVING), optimize=True):
        if isinstance(event, Progress):
            yield event
        elif possible(event):
            new = breakdown(school, event.timetable)
            if new.cost < costs.cost:
                first, costs = event, new
            yield Improved(replace(event, timetables=first.timetables), costs)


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
