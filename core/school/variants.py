"""A course whose teacher or week is still to be chosen stands for one plain course a choice.

These variants are what is taught: lessons name them, and rules count them like any other course.
Only the load speaks of them together.
"""

from collections.abc import Sequence
from dataclasses import replace

from core.school.course import Course

Option = tuple[Course, ...]
"""One way to give a course: a variant, or one for each week over which the load is spread."""


def ways_to_give(
    course: Course, cycle: Sequence[str], teachers: Sequence[str]
) -> tuple[Option, ...]:
    """The ways to give `course` in this cycle of weeks; if it is open, by one of `teachers`."""
    staff = [(name,) for name in teachers] if course.is_open else [()]
    weeks = [(name,) for name in course.weeks or cycle] if chooses_week(course, cycle) else [()]
    rows = [tuple(_variant(course, teacher, week) for week in weeks) for teacher in staff]
    if course.cycle == "spread":
        return tuple(rows)
    return tuple((variant,) for row in rows for variant in row)


def chooses_week(course: Course, cycle: Sequence[str]) -> bool:
    return course.cycle != "every" and len(course.weeks or cycle) > 1


def _variant(course: Course, teacher: tuple[str, ...], week: tuple[str, ...]) -> Course:
    return replace(
        course,
        id=f"{course.id} [{', '.join((*teacher, *week))}]",
        teachers=(*course.teachers, *teacher),
        weeks=week or course.weeks,
        cycle="every",
        open=False,
        candidates=(),
        variant_of=course.id,
    )
