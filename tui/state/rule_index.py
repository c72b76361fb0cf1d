"""Whom each rule is about."""

from core.rules import Rule
from core.rules.rule import params
from core.school import School
from core.school.editing import Kind
from tui.state.derived import NAMES, as_named, derived

Subject = tuple[Kind, str]
"""A teacher, class, room, subject or resource."""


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
    scope, own = rule.scope, params(type(rule))
    listed = (name for p in own if p.type == "courses" for name in getattr(rule, p.name))
    courses = (school.course[name] for name in (*scope.courses, *listed))
    teachers = scope.teachers or {name: 0 for course in courses for name in course.teachers}
    names: dict[Kind, tuple[str, ...]] = {
        "teacher": tuple(teachers),
        "class": scope.classes,
        "room": getattr(rule, "rooms", ()),
        "subject": scope.subjects,
        "resource": scope.resources,
    }
    return [(kind, name) for kind, each in names.items() for name in each]
