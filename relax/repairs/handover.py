"""Giving some of one teacher's courses to another."""

from collections.abc import Collection
from dataclasses import replace

from core.edit.editing import put
from core.rules import Rule
from core.school import School


def handed_over(school: School, courses: Collection[str], old: str, new: str) -> School:
    """A rule about the old teacher's lessons with just these classes goes with the lessons."""
    given = frozenset().union(*map(school.variants, courses))

    def swapped(teachers: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(new if name == old else name for name in teachers))

    def follows(rule: Rule) -> bool:
        scope = rule.scope
        narrow = scope.teachers == (old,) and bool(scope.classes or scope.courses)
        return narrow and frozenset() < scope.match(school) <= given

    rules = [
        replace(r, scope=replace(r.scope, teachers=(new,))) for r in school.rules if follows(r)
    ]
    passed = (replace(c, teachers=swapped(c.teachers)) for c in school.courses if c.id in courses)
    return put(put(school, "rule", rules), "course", passed)
