"""The ways a rule can give, what each costs in pain, and applying them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from core.rules import Rule
from core.rules.in_force import hard_rules, with_rule
from core.rules.view import View
from core.school import Concession, School, Timetable
from core.text import printable
from relax.answers import Action, Change

MOVE, LOOSEN, DROP = 1, 3, 10
"""Default pains. Each further step of a loosening adds 1; a drop is worse than any of them."""


def changes_of(school: School, rule: Rule) -> Iterator[Change]:
    """The rule's ladder, then dropping it."""
    teachers = rule.scope.teachers_concerned(school)
    by_teacher = dict(school.teacher_pain)
    factor = rule.pain * dict(school.kind_pain).get(rule.kind, 1)
    factor *= max((by_teacher.get(name, 1) for name in teachers), default=1)

    def change(new: Rule, action: Action, pain: int, text: str) -> Change:
        return Change(rule, new, action, printable(text), pain * factor, teachers)

    drop = DROP
    for action, new, size in rule.ladder(school):
        pain = MOVE if action == "move" else (LOOSEN + size - 1) * rule.hurts
        drop = max(drop, LOOSEN + size)
        yield change(new, action, pain, rule.change_text(new, school))
    if rule.extent is not None:
        drop = LOOSEN + rule.extent - 1
    yield change(replace(rule, on=False), "drop", drop * rule.hurts, rule.drop_text(school))


def changes_fitting(school: School, timetable: Timetable) -> tuple[Change, ...]:
    """For each rule that `timetable` breaks, the mildest change under which it no longer does."""
    changes: list[Change] = []
    while True:
        view = View(school, timetable)
        rule = next((rule for rule in hard_rules(school) if rule.deviation(view)), None)
        if rule is None:
            return tuple(changes)
        fitting = (c for c in changes_of(school, rule) if not (c.new.on and c.new.deviation(view)))
        changes.append(min(fitting, key=lambda change: change.pain))
        school = with_rule(school, changes[-1].new)


def burdens(school: School) -> Counter[str]:
    """How often each teacher has given way before."""
    scopes = (concession.rule.scope for concession in school.concessions)
    return Counter(name for scope in scopes for name in scope.teachers_concerned(school))


def changed(school: School, changes: Iterable[Change]) -> School:
    for change in changes:
        school = with_rule(school, change.new)
    return school


def apply(school: School, changes: Iterable[Change], why: str = "") -> School:
    """The school with the changes made, and logged as concessions."""
    listed = list(changes)
    log = (Concession(c.rule, c.action, c.rule.text(school), c.text, why) for c in listed)
    return replace(changed(school, listed), concessions=(*school.concessions, *log))
