"""What-ifs, and staffing a school whose teachers are all left open.

Targets: a median of 0.3 s on Polivalente and of 2 s on a real school of 500 activities; 10 s to
staff and timetable the medium school. `python -m tests.bench.bench_year N` asks N questions each.
"""

import random
import sys
import time
from dataclasses import replace
from importlib import import_module
from statistics import median

from core.check.checker import check_timetable
from core.edit.staffing import leave_open, with_workload
from core.formats import read_school
from core.school import Who
from core.search.effort import Effort
from core.search.process import stream
from relax.answers import Answer
from relax.verdict import decide
from relax.year.what_if import Reply, about_day, about_times, what_if
from tests.fet_judge import example
from tests.support import ROOT, shared

LIMIT = 10
SCHOOLS = (
    "Namibia/by-Bobby/set-7-2016/NamutuniPSY16T2a.fet",
    "Italy/2007/simple/simpler-Italian.fet",
    "Spain/1-school/school.fet",
)


def _first(kind, job, school, limit, *arguments):
    """The first answer from a child process, as the UI waits for it, and the seconds it took."""
    began, effort = time.monotonic(), Effort.within(limit)
    events = stream(job, school, effort, *arguments, deadline=effort.deadline)
    found = next((event for event in events if isinstance(event, kind)), kind())
    seconds = time.monotonic() - began
    events.close()
    return found, seconds


def _questions(school, count):
    """Days and single periods in turn, each with a lesson of that teacher in it."""
    rng = random.Random(0)
    lessons = [lesson for lesson in school.timetable if school.course[lesson.course].teachers]
    for n, lesson in enumerate(rng.sample(lessons, count)):
        who = Who("teacher", school.course[lesson.course].teachers[0])
        yield (
            about_times(school, who, [lesson.time]) if n % 2 else about_day(school, who, lesson.day)
        )


def what_ifs(path, count):
    school = read_school(path)
    school = replace(school, timetable=_first(Answer, decide, school, 60)[0].timetable)
    if not school.timetable:
        print(f"{path.name}: no timetable to start from")
        return
    asked = [_first(Reply, what_if, school, LIMIT, each) for each in _questions(school, count)]
    waits, moved = [seconds for _, seconds in asked], [r.moved for r, _ in asked if r.yes]
    refused = sum(bool(reply.conflict) for reply, _ in asked)
    print(
        f"{path.name} ({len(school.courses)} courses): median {median(waits):.2f} s, "
        f"slowest {max(waits):.2f} s; {len(moved)} yes, {refused} no, "
        f"{count - len(moved) - refused} undecided; first yes moves {median(moved or [0]):.0f}",
        flush=True,
    )


def _with_subjects(school):
    """The deck names none, but lists its teachers subject by subject: each covers every class."""
    size = len(school.classes)
    courses = tuple(replace(c, subject=f"S{n // size}") for n, c in enumerate(school.courses))
    assert len({(course.subject, course.classes) for course in courses}) == len(courses)
    return replace(school, courses=courses, subjects=tuple({c.subject: 0 for c in courses}))


def staffing(path):
    """Once with no limit on loads, and once with nobody above the load that they have."""
    given = _with_subjects(read_school(path))
    free = capped = leave_open(given, [course.id for course in given.courses])
    for name in given.teacher:
        load = sum(course.load for course in given.courses if name in course.teachers)
        capped = with_workload(capped, name, 0, load)
    for title, school in (("any load", free), ("loads capped", capped)):
        answer, seconds = _first(Answer, decide, school, 3 * LIMIT)
        valid = check_timetable(school, answer.timetable).valid
        print(
            f"{path.name}, {len(school.choices)} open courses, {title}: {answer.status} "
            f"in {seconds:.1f} s{', checked' if valid else ''}",
            flush=True,
        )


def main(count=10):
    import_module("core.search.optimise.anytime")  # The UI loads it behind its first screen.
    print(f"To the first answer. A time-out counts as {LIMIT} s.")
    what_ifs(ROOT / "sample_inputs/polivalente.deck", 2 * count)
    for name in SCHOOLS:
        what_ifs(example(name), count)
    staffing(shared("cases/medium-feasible.deck"))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
