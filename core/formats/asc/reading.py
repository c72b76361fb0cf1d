"""An aSc export as a school, and its cards as a timetable."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core.formats.asc.classes import Classes
from core.formats.asc.grid import Grid
from core.formats.asc.lessons import Lessons
from core.formats.asc.tables import Tables
from core.formats.exports import ASC, PROGRAM
from core.formats.exports.cards import Export, RoomPlan, opened, pins, timetable_of
from core.formats.faults import Faults, refusal, refuse_huge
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
    caveat = tr("An aSc export carries no rules: only its lessons and rooms are heeded.")
    return opened(export_of(Tables(data, warnings), warnings), caveat, warnings)


def read_timetable(data: bytes, school: School, lenient: bool, warnings: list[Remark]) -> Timetable:
    export = export_of(Tables(data, []), [])
    if not any(export.cards.values()):
        raise refusal(tr("The export holds no timetable."))
    return timetable_of(export, school, lenient, warnings)


def export_of(tables: Tables, warnings: list[Remark]) -> Export:
    rows = tables.lessons()
    counted = {"teachers": "teachers", "classes": "groups", "rooms": "classrooms"}
    refuse_huge({"courses": len(rows)} | {part: len(tables[t]) for part, t in counted.items()})
    grid, classes = Grid(tables, warnings), Classes(tables)
    teachers = {key: Teacher(key, row.name) for key, row in tables.by_id("teachers").items()}
    subjects = {key: row.name or key for key, row in tables.by_id("subjects").items()}
    rooms = {room.id: room for room in _rooms(tables)}
    lessons, plan = Lessons(rows, tables, grid, rooms), RoomPlan(rooms.values())
    courses, rules, faults = [], list[Rule](), Faults()
    for key, row in rows.items():
        with faults.at(row.place):
            topics = row.references("subject", subjects)
            subject = " / ".join(subjects[topic] for topic in topics)
            people = row.references("teacher", teachers), classes.attending(row, subject)
            extras = ((SUBJECT_ID, topics[0]),) if topics else ()
            course = lessons.with_load(Course(key, *people, subject, extras=extras), warnings)
            rules += lessons.day_rules(course)
            taken = [card.rooms for card in lessons.cards.get(key, ())]
            wanted = [(room,) for room in row.references("classroom", rooms)]
            if taken and min(map(len, taken)) > 1:
                wanted = []  # Only the cards show that the lesson takes several rooms.
            courses.append(plan.with_rooms(course, (*wanted, *taken), needed=all(taken)))
    faults.check()
    unsupported: list[Remark] = []
    rules += dict.fromkeys(_locks(tables, grid))
    rules += _time_off(tables, grid.week, subjects, unsupported)
    school = School(
        grid.week,
        teachers=tuple(teachers.values()),
        classes=tuple(classes.all()),
        subjects=tuple(subjects.values()),
        rooms=tuple(plan.rooms.values()),
        courses=tuple(courses),
        rules=(*rules, *plan.wishes),
        unsupported=tuple(unsupported),
        unsupported_wishes=tuple(_unread(tables)),
        extras=((PROGRAM, ASC),),
    )
    return Export(school, lessons.cards)


def _rooms(tables: Tables) -> Iterator[Room]:
    buildings = {row["id"]: row.name for row in tables["buildings"]}
    for key, row in tables.by_id("classrooms").items():
        building = buildings.get(row["buildingid"], row["buildingid"])
        yield Room(key, row.name, row.number("capacity") or None, building)


def _locks(tables: Tables, grid: Grid) -> Iterator[Rule]:
    for row in tables["cards"]:
        if row["locked"] in ("1", "true") and (period := row.number("period")) is not None:
            yield from pins(row.lesson, (Time(day, str(period)) for day in grid.days_of(row)))


def _time_off(
    tables: Tables, week: Week, subjects: dict[str, str], unsupported: list[Remark]
) -> Iterator[Rule]:
    """`timeoff` has a sign for each period of each day: 1 is free to use, ? unwanted and 0 off."""
    for table in ("teachers", "classes", "subjects", "classrooms"):
        for key, row in tables.by_id(table).items():
            source, signs = f"timeoff {row.element.tag} {key}", re.findall(r"[\w?]", row["timeoff"])
            if {*signs} <= {"1"}:
                continue
            if len(signs) != len(week.times) or {*signs} - {*"01?"}:
                cause = tr("The time off of {name} does not fit the week.", name=quoted(row.name))
                unsupported.append(Remark(source, cause))
                continue
            rule: RoomClosed | Unavailable = RoomClosed(id="", rooms=(key,))
            if table != "classrooms":
                whose: dict[str, Any] = {table: (subjects[key] if table == "subjects" else key,)}
                rule = Unavailable(id="", scope=Scope(**whose))
            for sign, priority in (("0", Priority.REQUIRED), ("?", Priority.WISH)):
                if times := tuple(t for t, s in zip(week.times, signs, strict=True) if s == sign):
                    name = f"{source} {sign}"
                    yield replace(rule, id=name, origin=source, times=times, priority=priority)


def _unread(tables: Tables) -> Iterator[Remark]:
    for table in tables.root:
        if (n := len(table)) and table.tag.lower() not in f"{_READ} {_NO_BEARING}".split():
            name = quoted(table.tag)
            text = trn(
                "{n} row of {name} is not read.", "{n} rows of {name} are not read.", n, name=name
            )
            yield Remark(table.tag, text)
