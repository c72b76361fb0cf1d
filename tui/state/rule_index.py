"""Whom each rule is about."""

from functools import cache

from core.edit.editing import Kind
from core.rules import Rule
from core.rules.rule import params
from core.school import School
from tui.state.derived import NAMES, as_named, derived

Subject = tuple[Kind, str]
"""A teacher, class, room, subject or resource."""
_KINDS: tuple[Kind, ...] = ("teacher", "class", "room", "subject", "resource")


def rules_about(school: School) -> dict[Subject | None, list[Rule]]:
    """A rule is listed for everyone that it names; under None, if it names nobody."""

    def compute() -> dict[Subject | None, list[Rule]]:
        known: dict[str, tuple[Rule, list[Subject]]] = derived(school, "about", NAMES, dict)
        found: dict[Subject | None, list[Rule]] = {}
        named = as_named(school)
        for rule in school.rules:
            if rule.id not in known or known[rule.id][0] is not rule:
                known[rule.id] = rule, about(named, rule)
            for subject in known[rule.id][1] or (None,):
                found.setdefault(subject, []).append(rule)
        return found

    return derived(school, "rules about", ("rules", *NAMES), compute)


def about(school: School, rule: Rule) -> list[Subject]:
    """A rule for some courses is about their teachers."""
    scope, courses = rule.scope, rule.scope.courses
    for field in _course_fields(type(rule)):
        courses += getattr(rule, field)
    teachers = scope.teachers or {t: 0 for name in courses for t in school.course[name].teachers}
    names = teachers, scope.classes, getattr(rule, "rooms", ()), scope.subjects, scope.resources
    return [(kind, name) for kind, each in zip(_KINDS, names, strict=True) if each for name in each]


@cache
def _course_fields(kind: type[Rule]) -> list[str]:
    return [param.name for param in params(kind) if param.type == "courses"]
