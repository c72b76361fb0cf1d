"""Loads as a matrix of teachers by classes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from math import ceil

from core.edit.editing import new_rule_id, put
from core.errors import Fault, InputError
from core.i18n import tr
from core.school import Course, School, Who, words
from core.school.periods import cycle_load

Pair = tuple[str, str]
"""A teacher and a class."""
_FIELDS = {"teacher": "teachers", "class": "classes", "room": "uses"}


def cells(school: School) -> dict[Pair, list[Course]]:
    def compute() -> dict[Pair, list[Course]]:
        found: dict[Pair, list[Course]] = {}
        for course in school.courses:
            for teacher in course.teachers:
                for group in course.classes:
                    found.setdefault((teacher, group), []).append(course)
        return found

    return school.memo("matrix", compute, any_rules=True)


def columns(school: School) -> list[str]:
    """Classes with courses of their own, and those that no course reaches yet."""
    named = {name for course in school.courses for name in course.classes}
    reached = set(school.leaves_of(named))
    return [c.id for c in school.classes if c.id in named or not (c.parts or c.id in reached)]


def load_of(school: School, who: Who) -> int:
    """Periods in an average week, rounded up; for a class with parts, those of its busiest part.

    An open course counts for the teacher who has it in the school's timetable.
    """
    loads = school.memo(("loads", who.kind), lambda: _cycle_loads(school, who.kind), any_rules=True)
    names = school.leaves(who.id) if who.kind == "class" else (who.id,)
    return ceil(max(loads[name] for name in names) / len(school.real_weeks))


def _cycle_loads(school: School, kind: str) -> Counter[str]:
    """Courses of the same people are added up first: a year may have thousands of leaves."""
    placed = (school.course.get(lesson.course) for lesson in school.timetable)
    chosen = {course.source: course for course in placed if course} if school.choices else {}
    together: Counter[tuple[str, ...]] = Counter()
    for course in school.offered.values():
        names = getattr(chosen.get(course.id, course), _FIELDS[kind])
        together[names] += cycle_load(school, course)
    loads: Counter[str] = Counter()
    for names, load in together.items():
        for name in school.leaves_of(names) if kind == "class" else names:
            loads[name] += load
    return loads


def with_load(course: Course, load: int) -> Course:
    """Given lengths are cut from the end, or filled up with single lessons."""
    lengths: list[int] = []
    for length in (*course.lengths, *[1] * load) if course.lengths else ():
        if sum(lengths) < load:
            lengths.append(min(length, load - sum(lengths)))
    return replace(course, load=load, lengths=tuple(lengths))


def set_loads(school: School, loads: Mapping[Pair, int]) -> School:
    """A load of zero keeps the course, and so its rules."""
    before = cells(school)
    for pair, load in loads.items():
        teacher, group = pair
        courses = [course for course in before.get(pair, []) if course.on]
        if load == sum(course.load for course in courses):
            continue
        if load > len(school.week.times):
            cause = tr("The week has only {n} periods.", n=len(school.week.times))
            raise InputError(Fault(cause, place=pair_name(school, pair)))
        if len(courses) > 1:
            cause = tr("This cell adds up several courses. Change them in the list of courses.")
            raise InputError(Fault(cause, place=pair_name(school, pair)))
        if not courses:
            subject = next(iter(school.teacher[teacher].subjects), "")
            name = new_rule_id(school, f"{teacher} {group}")
            courses = [Course(name, (teacher,), (group,), subject)]
        school = put(school, "course", [with_load(courses[0], load)])
    return school


def pair_name(school: School, pair: Pair) -> str:
    return f"{words.teacher_names(school, pair[:1])} × {words.class_names(school, pair[1:])}"
