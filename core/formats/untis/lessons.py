"""Untis's lessons. The rows under one number are a coupling, and are held together."""

from collections import defaultdict
from typing import NamedTuple

from core.formats.exports.guesses import USUAL_DAYS, day_names, periods_needed
from core.formats.faults import Faults, refusal
from core.formats.untis.tables import LESSONS, REQUESTS, TIMETABLE, Row, Tables
from core.i18n import tr, trn
from core.school import Remark, Time, Week
from core.school.limits import MOST_DAYS

_MOST_PERIODS = 99
Position = tuple[int, int]
"""A day and a period, by number."""


class Line(NamedTuple):
    """One class with one teacher, in a lesson."""

    group: str
    teacher: str
    subject: str
    room: str


class Coupling:
    def __init__(self, number: str, rows: list[Row], placed: dict[Position, list[Line]]) -> None:
        """`rows` are its rows in GPU002, if it has any, and `placed` its lines in GPU001."""
        self.number, self.rows, self.placed = number, rows, placed
        self.shown = [line for lines in placed.values() for line in lines]
        listed = [line for row in rows for line in _lines(row)]
        self.lines = listed or list(dict.fromkeys(line._replace(room="") for line in self.shown))
        self.classes, self.teachers, self.subjects, self.rooms = (
            tuple(dict.fromkeys(filter(None, names))) for names in zip(*self.lines, strict=True)
        )
        self.load = (self.amount(2) or 0) if rows else len(placed)
        self.weeks: tuple[str, ...] = ()
        """Those of the cycle, unless it is in all. `cycle_of` finds them, and what is dormant."""
        self.dormant = False

    def text(self, field: int) -> str:
        return next(filter(None, (row.text(field) for row in self.rows)), "")

    def amount(self, field: int) -> int | None:
        found = (row.number(field) for row in self.rows)
        return next((number for number in found if number is not None), None)


def couplings(tables: Tables, warnings: list[Remark]) -> list[Coupling]:
    """GPU002's lessons with their places from GPU001, which alone will also do."""
    rows: dict[str, list[Row]] = defaultdict(list)
    placed: dict[str, dict[Position, list[Line]]] = defaultdict(dict)
    faults = Faults()
    for row in tables[LESSONS]:
        with faults.at(row.place()):
            row.number(2, most=_MOST_PERIODS * USUAL_DAYS)
            rows[_number(row)].append(row)
    for row in tables[TIMETABLE]:
        with faults.at(row.place()):
            day, period = row.number(6, 1, MOST_DAYS), row.number(7, 0, _MOST_PERIODS)
            if day is None or period is None:
                raise refusal(tr("A day and a period are needed."), row.place(7 if day else 6))
            placed[_number(row)].setdefault((day, period), []).extend(_lines(row))
    faults.check()
    found = [Coupling(number, rows[number], placed[number]) for number in rows | placed]
    text = tr("GPU001 gives this lesson other teachers or classes than GPU002, which was followed.")
    for lesson in found:
        teachers, classes = ("", *lesson.teachers), ("", *lesson.classes)
        if not all(line.teacher in teachers and line.group in classes for line in lesson.shown):
            warnings.append(Remark(lesson.number, text))
    if tables[LESSONS] and (strays := [lesson.number for lesson in found if not lesson.rows]):
        text = trn(
            "{n} lesson is only in GPU001, and was read from there.",
            "{n} lessons are only in GPU001, and were read from there.",
            len(strays),
        )
        warnings.append(Remark(strays[0], text))
    return found


def _number(row: Row) -> str:
    """Files that other programs write for Untis may leave the numbers out."""
    return str(row.number(1, most=999_999_999) or " ".join(filter(None, _lines(row)[0][:3])) or 0)


def _lines(row: Row) -> list[Line]:
    first = 5 if row.table == LESSONS else 2
    groups, rooms = row.names(first) or [""], row.names(first + 3) or [""]
    teacher, subject = row.text(first + 1), row.text(first + 2)
    return [Line(group, teacher, subject, room) for group in groups for room in rooms]


def week_of(tables: Tables, lessons: list[Coupling]) -> Week:
    """As far as the timetable and the requests reach; with no timetable, as far as loads need."""
    positions = [
        (row.number(3, 0, MOST_DAYS) or 1, row.number(4, 0, _MOST_PERIODS) or 1)
        for row in tables[REQUESTS]
    ]
    positions += (position for lesson in lessons for position in lesson.placed)
    if not tables[TIMETABLE]:
        needed = periods_needed((lesson.classes, lesson.load) for lesson in lessons)
        positions.append((1, min(needed, _MOST_PERIODS)))
    days, periods = zip((USUAL_DAYS, 1), *positions, strict=True)
    return Week(day_names(max(days)), tuple(map(str, range(min(periods), max(periods) + 1))))


def time_at(week: Week, position: Position) -> Time:
    return Time(week.days[position[0] - 1], str(position[1]))
