"""An Untis export as a school, and its GPU001 as a timetable."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from core.check.validate import twice, week_problems
from core.formats.exports import PROGRAM, UNTIS
from core.formats.exports.cards import Card, Export, RoomPlan, Rooms, opened, pins, timetable_of
from core.formats.exports.guesses import assumed
from core.formats.faults import refusal, refuse_huge
from core.formats.untis import rules
from core.formats.untis.archive import file_name, unpack
from core.formats.untis.classes import Classes
from core.formats.untis.lessons import Coupling, couplings, time_at, week_of
from core.formats.untis.tables import (
    CLASSES,
    LESSONS,
    ROOMS,
    SUBJECTS,
    TEACHERS,
    TIMETABLE,
    Row,
    Tables,
)
from core.formats.untis.weeks import cycle_of
from core.i18n import and_list, tr
from core.rules import Rule
from core.rules.rooms import RoomClosed
from core.school import Course, Remark, Room, School, Teacher, Times, Timetable, Week, Who
from core.text import quoted

DIALECT, LINES = "untis dialect", "untis lines"
"""Keys in the extras of a school and of a coupling, for writing GPU001 as Untis would."""
_PLACEHOLDER = "?"
_BLOCKS, _STUDENTS = (30, 37, 38), 10


def read(data: bytes, warnings: list[Remark]) -> School:
    caveat = tr("An Untis export carries few rules: time requests, daily limits and doubles.")
    return opened(export_of(Tables(unpack(data), warnings), warnings), caveat, warnings)


def read_timetable(data: bytes, school: School, lenient: bool, warnings: list[Remark]) -> Timetable:
    """From a whole export, or from GPU001 alone."""
    files = unpack(data) if data.startswith(b"PK") else {TIMETABLE: data}
    tables = Tables({TIMETABLE: files.get(TIMETABLE, b"")}, [])
    if not tables[TIMETABLE]:
        raise refusal(tr("The export holds no timetable."))
    return timetable_of(export_of(tables, [], school.week), school, lenient, warnings)


def export_of(tables: Tables, warnings: list[Remark], known: Week | None = None) -> Export:
    """With a `known` week, days are its days in their order."""
    if not tables[LESSONS] and not tables[TIMETABLE]:
        raise refusal(tr("The export needs its lessons, GPU002.TXT, or its timetable, GPU001.TXT."))
    lessons = couplings(tables, warnings)
    refuse_huge(
        {"courses": len(lessons), "teachers": len(tables[TEACHERS]), "rooms": len(tables[ROOMS])}
    )
    weeks = cycle_of(lessons, warnings)
    week = replace(week_of(tables, lessons), weeks=weeks)
    if known:
        week = replace(week, days=(*known.days, *week.days[len(known.days) :]))
    for cause in week_problems(week):
        raise refusal(cause)
    warnings.append(assumed(week))
    lines = [line for each in lessons for line in each.lines]
    teachers = _listed(tables, TEACHERS, (line.teacher for line in lines), warnings)
    names = _listed(tables, CLASSES, (line.group for line in lines), warnings)
    subjects = _listed(tables, SUBJECTS, (line.subject for line in lines), warnings)
    taken = (line.room for each in lessons for line in each.lines + each.shown)
    rooms = _listed(tables, ROOMS, taken, warnings)
    classes = Classes(tables, lessons)
    courses = [_course(each, classes) for each in lessons]
    school = School(
        week,
        teachers=tuple(
            Teacher(name, row.text(2), to_hire=name.startswith(_PLACEHOLDER))
            for name, row in teachers.items()
        ),
        classes=tuple(classes.all(names, warnings)),
        subjects=tuple(subjects),
        rooms=tuple(
            Room(name, seats=row.number(8) or None, note=row.text(2)) for name, row in rooms.items()
        ),
        courses=tuple(courses),
        may_clash=(Who("teacher", _PLACEHOLDER),) if _PLACEHOLDER in teachers else (),
        extras=((PROGRAM, UNTIS), (DIALECT, json.dumps(tables.dialect))),
    )
    left: dict[bool, list[Remark]] = {True: [], False: list(rules.not_modelled(tables, lessons))}
    found = [*rules.requests(tables, school, lessons, left), *rules.limits(tables)]
    closed = {r.rooms[0]: r.times for r in found if isinstance(r, RoomClosed) and r.hard}
    plan, cards = RoomPlan(school.rooms), {each.number: _cards(each, week) for each in lessons}
    for n, (each, course) in enumerate(zip(lessons, school.courses, strict=True)):
        courses[n] = plan.with_rooms(course, *_rooms_for(each, cards[course.id], rooms, closed))
        found += rules.of_lesson(each, course)
        if "X" in each.text(rules.FLAGS):
            found += pins(course.id, (card.time for card in cards[course.id]))
    school = replace(
        school,
        rooms=tuple(plan.rooms.values()),
        courses=tuple(courses),
        rules=tuple(_with_its_lessons(rule, school) for rule in (*found, *plan.wishes)),
        unsupported=tuple(left[True]),
        unsupported_wishes=tuple(left[False]),
    )
    return Export(school, cards, lasting_ids=True)


def _with_its_lessons(rule: Rule, school: School) -> Rule:
    """A rule of lessons that are all switched off is switched off too."""
    idle = rule.scope.courses and school.offered.keys().isdisjoint(rule.scope.courses)
    return replace(rule, on=False) if idle else rule


def _listed(
    tables: Tables, table: int, used: Iterable[str], warnings: list[Remark]
) -> dict[str, Row]:
    """The table's rows by short name, and an empty one for each name that only lessons have."""
    rows: dict[str, Row] = {}
    for row in tables[table]:
        if not row.text(1):
            raise refusal(tr("A name is missing."), row.place(1))
        if rows.setdefault(row.text(1), row).fields != row.fields:
            raise refusal(twice(row.text(1)), row.place(1))
    others = {name: Row(table, 0, []) for name in used if name and name not in rows}
    if rows and others:
        names = and_list(map(quoted, others), 5)
        text = tr("Lessons name {names}, not listed here. They were added.", names=names)
        warnings.append(Remark(file_name(table), text))
    return rows | others


def _course(lesson: Coupling, classes: Classes) -> Course:
    lines = next(iter(lesson.placed.values()), lesson.lines)
    return Course(
        lesson.number,
        lesson.teachers,
        classes.attending(lesson),
        subject=" / ".join(lesson.subjects),
        load=lesson.load,
        lengths=_lengths(lesson),
        weeks=lesson.weeks,
        on=not lesson.dormant and "i" not in lesson.text(rules.FLAGS),
        extras=((LINES, json.dumps(lines, ensure_ascii=False)),) if lines[1:] else (),
    )


def _lengths(lesson: Coupling) -> tuple[int, ...]:
    """Its blocks, or its fewest doubles, unless the export's own timetable has it otherwise."""
    blocks = [size for field in _BLOCKS if (size := lesson.amount(field))]
    if len(blocks) == 1:
        blocks *= lesson.load // blocks[0]
    blocks = blocks or [2] * min(lesson.amount(rules.FEWEST_DOUBLES) or 0, lesson.load // 2)
    steps = ((day, period - n) for n, (day, period) in enumerate(sorted(lesson.placed)))
    runs = [len(list(run)) for _, run in groupby(steps)]
    for size in sorted(blocks, reverse=True) if runs else ():
        runs.sort()
        runs[-1] -= size
    if not blocks or min(runs, default=0) < 0 or sum(blocks) > lesson.load:
        return ()
    return (*blocks, *[1] * (lesson.load - sum(blocks)))


def _cards(lesson: Coupling, week: Week) -> list[Card]:
    return [
        Card(time_at(week, position), rooms=tuple(sorted({line.room for line in lines} - {""})))
        for position, lines in lesson.placed.items()
    ]


def _rooms_for(
    lesson: Coupling, cards: list[Card], rooms: dict[str, Row], closed: dict[str, Times]
) -> tuple[list[Rooms], bool]:
    """A lesson may take its room, that room's alternatives, and any that it has now.

    Untis would rather leave a lesson without a room than out. So a room is only needed, as the
    flag says, where the export's timetable shows that there is one.
    """
    size = lesson.amount(_STUDENTS) or 0
    chains = [list(_alternatives(name, rooms, size)) for name in lesson.rooms]
    choices = [tuple(sorted(lesson.rooms))]
    if len(lesson.rooms) == 1:
        choices = [(name,) for name in chains[0]]
    if not cards:
        return choices, closed.keys().isdisjoint(lesson.rooms)
    shut = any(card.time in closed.get(room, ()) for card in cards for room in card.rooms)
    taken = [card.rooms for card in cards]
    return choices + taken, all(taken) and not shut


def _alternatives(name: str, rooms: Mapping[str, Row], size: int) -> Iterator[str]:
    """Each room names the next, often in a ring."""
    yield name
    seen = {name}
    while (name := rooms[name].text(3)) in rooms and name not in seen:
        seen.add(name)
        if (rooms[name].number(8) or size) >= size:
            yield name
