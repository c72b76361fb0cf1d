"""The ways a rule can give, what each costs in pain, and applying them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from core.rules import Rule
from core.rules.in_force import hard_rules, with_rule
from core.rules.view import View
from core.school import Concession, School, Timetable
from core.text import printable
from relax.answers import Action, Change
from relax.repairs.handover import handed_over

MOVE, LOOSEN, DROP = 1, 3, 10
"""Default pains. Each further step of a loosening adds 1; a drop is worse than any of them."""


def changes_of(school: School, rule: Rule) -> Iterator[Change]:
    """The rule's ladder, then dropping it."""
    steps = rule.extent or DROP - LOOSEN + 1
    for action, new, size in rule.ladder(school):
        steps = max(steps, size + 1)
        yield _change(school, rule, new, action, size)
    yield _change(school, rule, replace(rule, on=False), "drop", steps)


def _change(school: School, rule: Rule, new: Rule, action: Action, steps: int) -> Change:
    teachers, by_teacher = rule.scope.teachers_concerned(school), dict(school.teacher_pain)
    pain = rule.pain * (MOVE if action == "move" else (LOOSEN + steps - 1) * rule.hurts)
    pain *= dict(school.kind_pain).get(rule.kind, 1)
    pain *= max((by_teacher.get(name, 1) for name in teachers), default=1)
    text = rule.change_text(new, school) if new.on else rule.drop_text(school)
    return Change(rule, new, action, printable(text), pain, teachers)


def fitted(rule: Rule, view: View, allowed: Callable[[Change], bool]) -> Change | None:
    """The mildest change after which a timetable keeps the rule. It may take several rungs."""
    school = view.school
    options = [c for c in changes_of(school, rule) if not (c.new.on and c.new.deviation(view))]
    new, steps = rule, 0
    while missed := new.deviation(view):
        rungs = (step for step in new.ladder(school) if step.action == "loosen")
        helping = (step for step in rungs if step.rule.deviation(view) < missed)
        if (step := min(helping, key=lambda step: step.size, default=None)) is None:
            break
        new, steps = step.rule, steps + step.size
    else:
        options.append(_change(school, rule, new, "loosen", steps))
    return min(filter(allowed, options), key=lambda change: change.pain, default=None)


def changes_fitting(school: School, timetable: Timetable) -> tuple[Change, ...]:
    """For each rule that `timetable` breaks, the mildest change under which it no longer does."""
    changes: list[Change] = []
    while True:
        view = View(school, timetable)
        broken = (rule for rule in hard_rules(school) if rule.deviation(view))
        change = next((fitted(rule, view, lambda _: True) for rule in broken), None)
        if change is None:
            return tuple(changes)
        changes.append(change)
        school = with_rule(school, change.new)


def burdens(school: School) -> Counter[str]:
    """How often each teacher has given way before."""
    scopes = (concession.rule.scope for concession in school.concessions)
    return Counter(name for scope in scopes for name in scope.teachers_concerned(school))


def changed(school: School, changes: Iterable[Change]) -> School:
    for change in changes:
        if change.handover:
            school = handed_over(school, *change.handover)
        elif new := change.course:
            courses = tuple(new if course.id == new.id else course for course in school.courses)
            school = replace(school, courses=courses)
        else:
            school = with_rule(school, change.new)
    return school


def apply(school: School, changes: Iterable[Change], why: str = "") -> School:
    """The school with the changes made, and logged as concessions."""
    listed = list(changes)
    log = (Concession(c.rule, c.action, c.rule.text(school), c.text, why) for c in listed)
    return replace(changed(school, listed), concessions=(*school.concessions, *log))
