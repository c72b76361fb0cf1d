"""Leaving the teacher of a course open, settling it, and limiting a teacher's load."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace

from core.edit.editing import new_rule_id, put, without_rules
from core.rules import Scope
from core.rules.staffing import SameTeacher, Workload
from core.school import Priority, School, Timetable


def leave_open(school: School, courses: Iterable[str], candidates: tuple[str, ...] = ()) -> School:
    """Folga chooses these courses' teacher; of several, the last. Whoever had it stays qualified.

    Courses that differ only in their lessons, as FET's split activities do, keep one teacher.
    """
    opened, teachers = [], dict(school.teacher)
    alike: dict[Hashable, list[str]] = defaultdict(list)
    for course in (school.course[name] for name in courses):
        if course.teachers and not course.is_open:
            alike[course.teachers, course.classes, course.subject].append(course.id)
            teacher = teachers[course.teachers[-1]]
            subjects = dict.fromkeys(filter(None, (*teacher.subjects, course.subject)))
            teachers[teacher.id] = replace(teacher, subjects=tuple(subjects))
            course = replace(course, teachers=course.teachers[:-1])
        opened.append(replace(course, open=not candidates, candidates=candidates))
    school = put(put(school, "teacher", teachers.values()), "course", opened)
    for names in (tuple(names) for names in alike.values() if len(names) > 1):
        name = new_rule_id(school, f"same teacher {names[0]}")
        rule = SameTeacher(id=name, scope=Scope(courses=names), priority=Priority.ESSENTIAL)
        school = put(school, "rule", [rule])
    return school


def staffed(school: School, timetable: Timetable) -> School:
    """The school with this timetable, and each open course given to the teacher that it chose."""
    chosen = (school.course[x.course] for x in timetable if x.course in school.taught)
    settled = (
        replace(course, teachers=variant.teachers, open=False, candidates=())
        for variant in chosen
        if (course := school.course[variant.source]).is_open
    )
    return put(replace(school, timetable=timetable), "course", settled)


def workload_of(school: School, teacher: str) -> Workload | None:
    """The teacher's own entry on their least and most lessons a week."""
    limits = (rule for rule in school.rules if isinstance(rule, Workload))
    return next((rule for rule in limits if rule.scope == Scope(teachers=(teacher,))), None)


def with_workload(school: School, teacher: str, least: int, most: int | None) -> School:
    """With no limit at all, the entry is removed."""
    rule = workload_of(school, teacher) or Workload(
        id=new_rule_id(school, f"workload {teacher}"), scope=Scope(teachers=(teacher,))
    )
    if not least and most is None:
        return without_rules(school, {rule.id})
    return put(school, "rule", [replace(rule, least=least, most=most)])
