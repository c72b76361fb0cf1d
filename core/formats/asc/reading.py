"""An aSc export as a school, and its cards as a timetable."""

import re
from collections.abc import Iterator
from typing import Any

from core.formats.asc.classes import Classes
from core.formats.asc.grid import Grid
from core.formats.asc.lessons import (
    averaging,
    cards_in,
    day_rules,
    lesson_id,
    lessons_in,
    with_load,
)
from core.formats.asc.tables import Tables, name_of, number, references, value
from core.formats.exports import ASC, PROGRAM
from core.formats.exports.cards import Export, RoomPlan, opened, pins, timetable_of
from core.formats.faults import Caveat, Faults, refusal, refuse_huge
from core.formats.xml_input import place
from core.i18n import tr, trn
from core.rules import Rule, Scope
from core.rules.availability import Unavailable
from core.rules.rooms import RoomClosed
from core.school import Course, Priority, Remark, Room, School, Teacher, Time, Timetable, Week
from core.text import quoted

SUBJECT_ID = "asc subject"
"""A key in a course's extras."""
_READ = (
    "periods days daysdefs weeksdefs termsdefs subjects teachers classrooms buildings classes "
    "groups students studentsubjects lessons cards classsubjects groupsubjects"
)
_NO_BEARING = "grades breaks timetableschedules"
"""Tables that bind no timetable, or only repeat the cards."""


def read(data: bytes, warnings: list[Remark]) -> School:
    school = opened(export_of(Tables(data, warnings), warnings), warnings)
    text = tr("An aSc export carries no rules: only its lessons and rooms are heeded.")
    warnings.append(Caveat("", text))
    return school


def read_timetable(data: bytes, school: School, lenient: bool, warnings: list[Remark]) -> Timetable:
    export = export_of(Tables(data, []), [])
    if not any(export.cards.values()):
        raise refusal(tr("The export holds no timetable."))
    return timetable_of(export, school, lenient, warnings)


def export_of(tables: Tables, warnings: list[Remark]) -> Export:
    lessons = lessons_in(tables)
    counted = {"teachers": "teachers", "classes": "groups", "rooms": "classrooms"}
    refuse_huge({"courses": len(lessons)} | {part: len(tables[t]) for part, t in counted.items()})
    grid, classes = Grid(tables, warnings), Classes(tables)
    teachers = {key: Teacher(key, name_of(row)) for key, row in tables.by_id("teachers").items()}
    subjects = {key: name_of(row) or key for key, row in tables.by_id("subjects").items()}
    rooms = dict(_rooms(tables))
    cards = cards_in(tables, grid, lessons, rooms)
    way, plan = averaging(grid, lessons, cards), RoomPlan(rooms.values())
    courses, rules, faults = [], list[Rule](), Faults()
    for key, row in lessons.items():
        with faults.at(place(row)):
            topics = references(row, "subject", subjects)
            subject, own = " / ".join(subjects[topic] for topic in topics), cards.get(key, [])
            people = references(row, "teacher", teachers), classes.attending(row, subject)
            course = Course(
                key, *people, subject, extras=tuple((SUBJECT_ID, t) for t in topics[:1])
            )
            course = with_load(course, row, own, grid, way, warnings)
            rules += day_rules(course, row, grid)
            taken = [card.rooms for card in own]
            wanted = [(room,) for room in references(row, "classroom", rooms)]
            if taken and min(map(len, taken)) > 1:
                wanted = []  # Only the cards show that the lesson takes several rooms.
            courses.append(plan.with_rooms(course, (*wanted, *taken), needed=all(taken)))
    faults.check()
    unsupported: list[Remark] = []
    rules += (*_locks(tables, grid), *_time_off(tables, grid.week, subjects, unsupported))
    school = School(
        grid.week,
        teachers=tuple(teachers.values()),
        classes=tuple(classes.all()),
        subjects=tuple(
            dict.fromkeys((*subjects.values(), *(c.subject for c in courses if c.subject)))
        ),
        rooms=tuple(plan.rooms.values()),
        courses=tuple(courses),
        rules=(*rules, *plan.wishes),
        unsupported=tuple(unsupported),
        unsupported_wishes=tuple(_unread(tables)),
        extras=((PROGRAM, ASC),),
    )
    return Export(school, cards)


def _rooms(tables: Tables) -> Iterator[tuple[str, Room]]:
    buildings = {value(row, "id"): name_of(row) for row in tables["buildings"]}
    for key, row in tables.by_id("classrooms").items():
        building = value(row, "buildingid")
        yield (
            key,
            Room(
                key,
                name_of(row),
                number(row, "capacity") or None,
                buildings.get(building, building),
            ),
        )


def _locks(tables: Tables, grid: Grid) -> Iterator[Rule]:
    locked = (row for row in tables["cards"] if value(row, "locked") in ("1", "true"))
    found = (
        pins(lesson_id(row), (Time(day, str(period)) for day in grid.days_of(row)))
        for row in locked
        if (period := number(row, "period")) is not None
    )
    return iter(dict.fromkeys(pin for some in found for pin in some))


def _time_off(
    tables: Tables, week: Week, subjects: dict[str, str], unsupported: list[Remark]
) -> Iterator[Rule]:
    """`timeoff` has a sign for each period of each day: 1 is free to use, ? unwanted and 0 off."""
    for table in ("teachers", "classes", "subjects", "classrooms"):
        for key, row in tables.by_id(table).items():
            source, signs = (
                f"timeoff {row.tag} {key}",
                re.findall("[01?]", text := value(row, "timeoff")),
            )
            if re.search(r"[\w?]", text.replace("1", "")) is None:
                continue
            if len(signs) != len(week.times) or re.search(r"[^\W01]", text):
                cause = tr(
                    "The time off of {name} does not fit the week.", name=quoted(name_of(row))
                )
                unsupported.append(Remark(source, cause))
                continue
            for sign, priority in (("0", Priority.REQUIRED), ("?", Priority.WISH)):
                if times := tuple(t for t, s in zip(week.times, signs, strict=True) if s == sign):
                    fields: dict[str, Any] = {
                        "id": f"{source} {sign}",
                        "origin": source,
                        "times": times,
                        "priority": priority,
                    }
                    whose: dict[str, Any] = {
                        table: (subjects[key] if table == "subjects" else key,)
                    }
                    if table == "classrooms":
                        yield RoomClosed(rooms=(key,), **fields)
                    else:
                        yield Unavailable(scope=Scope(**whose), **fields)


def _unread(tables: Tables) -> Iterator[Remark]:
    known = f"{_READ} {_NO_BEARING}".split()
    for table in (each for each in tables.root if len(each) and each.tag.lower() not in known):
        yield Remark(
            table.tag,
            trn(
                "{n} row of {name} is not read.",
                "{n} rows of {name} are not read.",
                len(table),
                name=quoted(table.tag),
            ),
        )
