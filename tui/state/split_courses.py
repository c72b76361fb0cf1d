"""A course that FET splits into activities, each a course of one lesson, read and edited as one."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from core.edit.editing import delete, new_rule_id, put
from core.school import Course, School


def together(courses: Sequence[Course]) -> list[tuple[Course, ...]]:
    """Courses of one lesson go together where the same people meet for the same subject."""
    found: dict[Hashable, list[Course]] = {}
    for course in courses:
        alike = course.teachers, course.classes, course.subject, course.weeks, course.cycle
        split = len(course.lengths) == 1 and (course.teachers or course.classes)
        found.setdefault(alike if split else course.id, []).append(course)
    return [tuple(parts) for parts in found.values()]


def as_one(parts: Sequence[Course]) -> Course:
    """The first part, with the lessons of all that are on."""
    counted = [part for part in parts if part.on] or parts
    lengths = tuple(length for part in counted for length in part.lengths)
    return replace(counted[0], load=sum(part.load for part in counted), lengths=lengths)


def with_lengths(school: School, ids: Sequence[str], lengths: Sequence[int]) -> School:
    """One part for each length. A new part joins every rule that is about all of the old ones."""
    parts = [school.course[name] for name in ids if school.course[name].on]
    if not lengths:  # As in the matrix, no lessons keeps the course and its rules.
        return put(school, "course", (replace(part, on=False) for part in parts))
    if surplus := [part.id for part in parts[len(lengths) :]]:
        school = delete(school, "course", surplus)
    old, added = {part.id for part in parts}, []
    while len(parts) < len(lengths):
        added.append(new_rule_id(school, ids[0]))
        parts.append(replace(school.course[ids[0]], id=added[-1], on=True))
        school = replace(school, courses=(*school.courses, parts[-1]))
    cut = zip(parts, lengths, strict=False)
    school = put(school, "course", (replace(part, load=n, lengths=(n,)) for part, n in cut))
    shared = (rule for rule in school.rules if added and old and old.issubset(rule.scope.courses))
    wider = (replace(r, scope=replace(r.scope, courses=(*r.scope.courses, *added))) for r in shared)
    return put(school, "rule", wider)
