"""Giving some of one teacher's courses to another."""

from collections.abc import Collection
from dataclasses import replace

from core.rules import Rule
from core.school import School


def handed_over(school: School, courses: Collection[str], old: str, new: str) -> School:
    """A rule about the old teacher's lessons with just these classes goes with the lessons."""
    given = frozenset(courses)

    def swapped(teachers: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(new if name == old else name for name in teachers))

    def follows(rule: Rule) -> bool:
        scope = rule.scope
        narrow = scope.teachers == (old,) and bool(scope.classes or scope.courses)
        return narrow and frozenset() < scope.match(school) <= given

    return replace(
        school,
        courses=tuple(
            replace(course, teachers=swapped(course.teachers)) if course.id in given else course
            for course in school.courses
        ),
        rules=tuple(
            replace(rule, scope=replace(rule.scope, teachers=(new,))) if follows(rule) else rule
            for rule in school.rules
        ),
    )
