"""Time requests and limits as rules. Untis blocks a period at -3, and only weighs all else."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from core.formats.untis.archive import file_name
from core.formats.untis.lessons import Coupling, time_at
from core.formats.untis.tables import CLASSES, REQUESTS, TEACHERS, Row, Tables
from core.i18n import and_list, later, tr
from core.rules import Rule, Scope
from core.rules.availability import KeptTo, Unavailable
from core.rules.daily import DailyLimit, DailyMinimum, Gaps, InARow
from core.rules.day_edges import EdgeOfDay
from core.rules.occupancy import Occupies
from core.rules.rooms import RoomClosed
from core.rules.spread import Blocks
from core.school import Course, Priority, Remark, School, Time
from core.text import quoted

BLOCKED = -3
FLAGS, FEWEST_DOUBLES, MOST_DOUBLES = 24, 28, 29
_LIMITS: dict[tuple[int, int], tuple[type[Rule], str, int]] = {
    # For each field: the kind of rule, what the number is to it, and the lowest that binds.
    (CLASSES, 7): (DailyMinimum, "least", 2),
    (CLASSES, 8): (DailyLimit, "most", 1),
    (TEACHERS, 8): (DailyMinimum, "least", 2),
    (TEACHERS, 9): (DailyLimit, "most", 1),
    (TEACHERS, 11): (Gaps, "most", 0),
    (TEACHERS, 14): (InARow, "most", 1),
}
_LUNCH = later("Lunch breaks, since the export does not say when lunch is")
_NOT_MODELLED = {
    (CLASSES, 9): _LUNCH,
    (TEACHERS, 12): _LUNCH,
    (CLASSES, 11): later("Limits on main subjects"),
    (CLASSES, 12): later("Limits on main subjects"),
    (TEACHERS, 10): later("A least number of gaps"),
}
_OF_LESSONS = {
    25: later("Subject sequences"),
    26: later("Subject sequences"),
    31: later("Periods in the subject's room"),
}
_KNOWN_FLAGS = set("iXR2DBanmULVfr")
"""Those that are read, and those that only steer Untis's own search, staffing or printing."""


def requests(
    tables: Tables, school: School, lessons: Sequence[Coupling], left: dict[bool, list[Remark]]
) -> Iterator[Rule]:
    """What cannot be modelled is added to `left`, by whether it is hard."""
    week = school.week
    asked: dict[tuple[str, str, int], list[Time]] = defaultdict(list)
    for row in tables[REQUESTS]:
        kind, name = row.text(1).upper(), row.text(2)
        day, period, value = row.number(3), row.number(4), row.number(5, BLOCKED, 3)
        if value and day and str(period) in week.periods:
            asked[kind, name, value].append(time_at(week, (day, period or 0)))
        elif value:
            text = tr("A request of {name} that names no day or no period", name=quoted(name))
            left[value == BLOCKED].append(Remark(row.place(), text))
    for (kind, name, value), given in asked.items():
        source, times = f"GPU016 {kind} {name} {value:+}", week.in_order(given)
        price: dict[str, Any] = {"id": source, "times": times}
        if value != BLOCKED:
            price |= {"priority": Priority.WISH, "weight": abs(value)}
        scope = _scope(kind, name, school, lessons)
        if kind == "R" and name in school.room and value < 0:
            yield RoomClosed(rooms=(name,), **price)
        elif kind not in ("L", "K", "F", "U", "R") or (kind == "R" and value > 0):
            text = tr("A request of a kind that Folga does not know")
            left[value == BLOCKED].append(Remark(source, text))
        elif scope is None:
            text = tr("A request of {name}, who or which has no lessons", name=quoted(name))
            left[False].append(Remark(source, text))
        elif value < 0:
            yield Unavailable(scope=scope, **price)
        elif kind in ("L", "K"):
            yield Occupies(scope=scope, least=len(times), **price)
        else:
            yield KeptTo(scope=scope, **price)


def _scope(kind: str, name: str, school: School, lessons: Sequence[Coupling]) -> Scope | None:
    """None if the request concerns no lesson."""
    if kind == "L" and name in school.teacher:
        return Scope(teachers=(name,))
    if kind == "K" and name in school.school_class:
        # By its lessons, where a class group would else bind all that share its students.
        parts = set(school.school_class[name].parts)
        shared = any(not parts.isdisjoint(c.parts) for c in school.classes if c.id != name)
        own = tuple(each.number for each in lessons if name in each.classes)
        return (Scope(courses=own) if own else None) if shared else Scope(classes=(name,))
    if kind == "U" and name in school.course:
        return Scope(courses=(name,))
    held = [each for each in lessons if kind == "F" and name in each.subjects]
    if any(each.subjects[1:] for each in held):
        return Scope(courses=tuple(each.number for each in held))
    return Scope(subjects=(name,)) if held else None


def limits(tables: Tables) -> Iterator[Rule]:
    """One wish for all who have the same limit."""
    for (table, field), (kind, key, lowest) in _LIMITS.items():
        people = defaultdict(list)
        for row in tables[table]:
            if (value := row.number(field)) is not None and value >= lowest and row.text(1) != "?":
                people[value].append(row.text(1))
        for value, names in people.items():
            scope = Scope(classes=tuple(names), each="class")
            if table == TEACHERS:
                scope = Scope(teachers=tuple(names), each="teacher")
            limit: dict[str, Any] = {key: value, "scope": scope, "priority": Priority.WISH}
            yield kind(id=f"GPU{table:03} {kind.kind} {value}", **limit)


def of_lesson(lesson: Coupling, course: Course) -> Iterator[Rule]:
    """Doubles that the course's lengths do not already see to, and a wish for the day's end."""
    wish: dict[str, Any] = {"scope": Scope(courses=(course.id,)), "priority": Priority.WISH}
    least, most = lesson.amount(FEWEST_DOUBLES) or 0, lesson.amount(MOST_DOUBLES)
    singles = course.lengths.count(1) if course.lengths else course.load
    if max(course.lengths, default=0) <= 2 and singles > 1 and (least or most is not None):
        most = most if most is None else max(least, most)
        yield Blocks(id=f"doubles of {course.id}", least=least, most=most, **wish)
    if "R" in lesson.text(FLAGS) and course.classes:
        yield EdgeOfDay(id=f"fringe {course.id}", **wish)


def not_modelled(tables: Tables, lessons: Sequence[Coupling]) -> Iterator[Remark]:
    rows: dict[str, list[Row]] = defaultdict(list)
    for (table, field), what in _NOT_MODELLED.items():
        rows[tr(what)] += (row for row in tables[table] if row.text(field).strip("0"))
    for lesson in lessons:
        for field, what in _OF_LESSONS.items():
            rows[tr(what)] += lesson.rows[:1] if lesson.text(field).strip("0") else ()
        for flag in sorted(set(lesson.text(FLAGS)) - _KNOWN_FLAGS):
            rows[tr("The lesson code {code}", code=quoted(flag))] += lesson.rows[:1]
    for what, found in rows.items():
        if found:
            names = and_list(dict.fromkeys(row.text(1) for row in found), 4)
            yield Remark(found[0].place(), f"{what}: {names}")
    for table in tables.unread:
        yield Remark(file_name(table), tr("This file is not read."))
