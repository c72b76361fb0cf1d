"""Something to work with in an impossible school: as many lessons as fit, and the rest by name."""

from collections import Counter
from dataclasses import replace

from core.i18n import tr, trn
from core.rules import Rule, Scope
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.rules.pieces import LessonCount
from core.rules.view import View
from core.school import Priority, Remark, School, Timetable, words
from core.text import printable


def placing(school: School) -> tuple[list[Rule], list[Rule]]:
    """Rules to keep, which the empty timetable does; and wishes that cost 1 a lesson left out.

    A rule that asks for lessons, such as a pin, may be unable to hold. It is kept wherever it can
    be, by outweighing all the lessons together.
    """
    empty, kept = View(school, ()), []
    wishes: list[Rule] = []
    heavy = 1 + sum(course.load for course in school.taught.values())
    for rule in hard_rules(school):
        if isinstance(rule, Load):
            wishes += _lessons_wanted(school, rule)
        elif rule.deviation(empty):
            wishes.append(replace(rule, priority=Priority.WISH, weight=heavy, curve="step"))
        else:
            kept.append(rule)
    return kept, wishes


def unplaced(school: School, timetable: Timetable) -> tuple[Remark, ...]:
    """A remark for each lesson that is left out; for each period, where lengths are free."""
    view, remarks = View(school, timetable), []
    for name, course in school.taught.items():
        placed = [len(lesson.slots) for lesson in view.lessons([name])]
        missing = Counter(course.lengths) - Counter(placed)
        for length in missing.elements() if course.lengths else [1] * (course.load - sum(placed)):
            text = trn(
                "{course}: a lesson is left out",
                "{course}: a lesson of {n} periods is left out",
                length,
                course=words.course_name(school, course),
            )
            remarks.append(Remark(name, printable(text)))
    return tuple(remarks)


def not_kept(school: School, timetable: Timetable) -> tuple[str, ...]:
    view = View(school, timetable)
    rules = (rule for rule in hard_rules(school) if not isinstance(rule, Load))
    broken = (rule for rule in rules if rule.deviation(view))
    return tuple(tr("Not kept: {rule}.", rule=rule.text(school)) for rule in broken)


def _lessons_wanted(school: School, load: Load) -> list[Rule]:
    lengths = Counter(school.course[load.id].lengths)
    if lengths.total() < 2:
        curve = "step" if lengths else "linear"
        return [replace(load, priority=Priority.WISH, weight=1, curve=curve)]  # type: ignore[arg-type]
    scope = Scope(courses=(load.id,))
    return [
        LessonCount(id=load.id, scope=scope, length=length, least=n, priority=Priority.WISH)
        for length, n in lengths.items()
    ]
