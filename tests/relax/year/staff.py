"""Small schools for the year's tests."""

from dataclasses import replace

from core.rules import Scope
from core.school import Course, School, SchoolClass, Teacher, Week
from core.search.effort import Effort, Progress
from relax.verdict import decide

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")


def school_of(*loads, days=DAYS, periods=4, **others):
    """Each load is a teacher, a class, a subject and a number of lessons."""
    return School(
        Week(days, tuple(str(n + 1) for n in range(periods))),
        teachers=tuple(map(Teacher, dict.fromkeys(load[0] for load in loads))),
        classes=tuple(map(SchoolClass, dict.fromkeys(load[1] for load in loads))),
        subjects=tuple(dict.fromkeys(load[2] for load in loads)),
        courses=tuple(Course(f"{s} {c}", (t,), (c,), s, n) for t, c, s, n in loads),
        **others,
    )


def of(teacher):
    return Scope(teachers=(teacher,))


def results(job, school, *arguments, **named):
    events = job(school, Effort.within(60, jobs=1), *arguments, **named)
    return [event for event in events if not isinstance(event, Progress)]


def timetabled(school):
    return replace(school, timetable=results(decide, school)[-1].timetable)
