"""Something to work with in an impossible school: as many lessons as fit, and the rest by name."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from core.i18n import tr, trn
from core.rules import Rule, Scope
from core.rules.bounds import Bound, Busy
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.rules.pieces import LessonCount, Placed
from core.rules.view import View
from core.school import Priority, Remark, School, Timetable, words
from core.text import printable


@dataclass(frozen=True, kw_only=True)
class _Filled(Placed):
    """The loads of courses that cannot overlap, counted as busy periods.

    A solver that is asked to fill each period of a full class sees much further than one that is
    only asked for each load.
    """

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        yield Busy(courses, school.week.whole, sum(school.course[name].load for name in courses))


def placing(school: School) -> tuple[list[Rule], list[Rule]]:
    """Rules to keep, which the empty timetable does; and wishes that cost 2 a lesson left out.

    A rule that asks for lessons, such as a pin, may be unable to hold. It is kept wherever it can
    be, by outweighing all the lessons together.
    """
    empty, kept = View(school, ()), []
    wishes = list(_filled(school))
    counted = {name for wish in wishes for name in wish.scope.courses}
    heavy = 1 + 2 * sum(course.load for course in school.offered.values())
    for rule in hard_rules(school):
        if isinstance(rule, Load):
            wishes += _lessons_wanted(school, rule, 1 if rule.id in counted else 2)
        elif rule.violation(empty):
            wishes.append(replace(rule, priority=Priority.WISH, weight=heavy, curve="step"))
        else:
            kept.append(rule)
    return kept, wishes


def unplaced(school: School, timetable: Timetable) -> tuple[Remark, ...]:
    """A remark for each lesson that is left out; for each period, where lengths are free."""
    view, remarks = View(school, timetable), []
    for name, course in school.offered.items():
        placed = [len(lesson.slots) for lesson in view.lessons(school.variants(name))]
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
    broken = (rule for rule in rules if rule.violation(view))
    return tuple(tr("Not kept: {rule}.", rule=rule.text(school)) for rule in broken)


def _filled(school: School) -> Iterator[Rule]:
    """For classes that share no course, and whose lessons are counted by the period."""
    left = {
        name
        for name, course in school.taught.items()
        if set(course.lengths) <= {1} and course.priority is not Priority.WISH
        if not course.variant_of
    }
    for courses, who in school.cliques.items():
        if who.kind == "class" and courses <= left:
            left -= courses
            scope = Scope(courses=tuple(school.in_order(courses)))
            yield _Filled(id=who.id, scope=scope, priority=Priority.WISH)


def _lessons_wanted(school: School, load: Load, weight: int) -> list[Rule]:
    lengths = Counter(school.course[load.id].lengths)
    wish: dict[str, Any] = {"priority": Priority.WISH, "weight": weight}
    if lengths.total() < 2:
        return [replace(load, curve="step" if lengths else "linear", **wish)]
    return [
        LessonCount(id=load.id, scope=load.scope, length=length, least=n, **wish)
        for length, n in lengths.items()
    ]
