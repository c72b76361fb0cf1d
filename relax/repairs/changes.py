"""The ways a rule can give, what each costs in pain, and applying them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from core.rules import Rule
from core.rules.in_force import with_rule
from core.school import Concession, School
from core.text import printable
from relax.answers import Change, Repair
from relax.repairs.handover import handed_over

MOVE, LOOSEN, DROP = 1, 3, 10
"""Default pains. Each further step of a loosening adds 1; a drop is worse than any of them."""


def ladder_of(school: School, rule: Rule) -> Iterator[Change]:
    """The rule's ladder, then dropping it. Wording is slow, and is left to `worded`."""
    steps = rule.extent or DROP - LOOSEN + 1
    factor, teachers = step_pain(school, rule), rule.scope.teachers_concerned(school)
    for action, new, size in rule.ladder(school):
        steps = max(steps, size + 1)
        pain = MOVE / rule.hurts if action == "move" else LOOSEN + size - 1
        yield Change(rule, new, action, "", _round(pain * factor), teachers)
    yield Change(rule, replace(rule, on=False), "drop", "", (LOOSEN + steps - 1) * factor, teachers)


def further(school: School, change: Change) -> Iterator[Change]:
    """The loosenings that go one rung beyond this one."""
    factor = step_pain(school, change.rule)
    for action, new, size in change.new.ladder(school) if change.action == "loosen" else ():
        if action == "loosen":
            yield replace(change, new=new, pain=_round(change.pain + size * factor))


def step_pain(school: School, rule: Rule) -> float:
    """The pain of one more step of loosening."""
    by_teacher = dict(school.teacher_pain)
    teachers = rule.scope.teachers_concerned(school) if by_teacher else ()
    factor = rule.pain * rule.hurts * dict(school.kind_pain).get(rule.kind, 1)
    return factor * max((by_teacher.get(name, 1) for name in teachers), default=1)


def _round(pain: float) -> float:
    return int(pain) if pain == int(pain) else round(pain, 9)


def worded(school: School, change: Change) -> Change:
    rule, new = change.rule, change.new
    text = change.text or (rule.change_text(new, school) if new.on else rule.drop_text(school))
    return replace(change, text=printable(text))


def askees(change: Change) -> tuple[str, ...]:
    """Whom a change asks to give way; a rule that is nobody's own stands for itself."""
    return change.teachers or (f"rule {change.rule.id}",)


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
    listed = [worded(school, change) for change in changes]
    log = (Concession(c.rule, c.action, c.rule.text(school), c.text, why) for c in listed)
    return replace(changed(school, listed), concessions=(*school.concessions, *log))


def apply_repair(school: School, repair: Repair, why: str = "") -> School:
    """The mended school, with the repair's timetable and its changes logged as concessions."""
    return replace(apply(school, repair.changes, why), timetable=repair.timetable)
