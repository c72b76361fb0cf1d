"""Untis's lessons. The rows under one number are a coupling, and are held together."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from core.formats.exports.assumed_week import USUAL_DAYS, day_names, periods_needed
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


@dataclass
class Coupling:
    number: str
    rows: list[Row] = field(default_factory=list)
    """Its rows in GPU002, if it has any."""
    lines: list[Line] = field(default_factory=list)
    placed: dict[Position, list[Line]] = field(default_factory=dict)

    def each(self, part: Callable[[Line], str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, map(part, self.lines))))

    @property
    def classes(self) -> tuple[str, ...]:
        return self.each(lambda line: line.group)

    @property
    def teachers(self) -> tuple[str, ...]:
        return self.each(lambda line: line.teacher)

    @property
    def subjects(self) -> tuple[str, ...]:
        return self.each(lambda line: line.subject)

    def text(self, field: int) -> str:
        return next(filter(None, (row.text(field) for row in self.rows)), "")

    def amount(self, field: int) -> int | None:
        found = (row.number(field) for row in self.rows)
        return next((number for number in found if number is not None), None)

    @property
    def load(self) -> int:
        return (self.amount(2) or 0) if self.rows else len(self.placed)


def couplings(tables: Tables, warnings: list[Remark]) -> dict[str, Coupling]:
    """GPU002's lessons with their places from GPU001, which alone will also do."""
    found: dict[str, Coupling] = {}
    faults = Faults()
    for row in tables[LESSONS]:
        with faults.at(row.place()):
            row.number(2, most=_MOST_PERIODS * USUAL_DAYS)
            lesson = _coupling(found, row, lines := _lines(row, 5))
            lesson.rows.append(row)
            lesson.lines += lines
    for row in tables[TIMETABLE]:
        with faults.at(row.place()):
            day, period = row.number(6, 1, MOST_DAYS), row.number(7, 0, _MOST_PERIODS)
            if day is None or period is None:
                raise refusal(tr("A day and a period are needed."), row.place(7 if day else 6))
            lesson = _coupling(found, row, lines := _lines(row, 2))
            lesson.placed.setdefault((day, period), []).extend(lines)
    faults.check()
    for lesson in found.values():
        _reconcile(lesson, warnings)
    if tables[LESSONS] and (strays := [name for name, each in found.items() if not each.rows]):
        text = trn(
            "{n} lesson is only in GPU001, and was read from there.",
            "{n} lessons are only in GPU001, and were read from there.",
            len(strays),
        )
        warnings.append(Remark(strays[0], text))
    return found


def _coupling(found: dict[str, Coupling], row: Row, lines: list[Line]) -> Coupling:
    """Files that other programs write for Untis may leave the numbers out."""
    number = str(row.number(1, most=999_999_999) or " ".join(filter(None, lines[0][:3])) or 0)
    return found.setdefault(number, Coupling(number))


def _lines(row: Row, first: int) -> list[Line]:
    groups, rooms = row.names(first) or [""], row.names(first + 3) or [""]
    teacher, subject = row.text(first + 1), row.text(first + 2)
    return [Line(group, teacher, subject, room) for group in groups for room in rooms]


def _reconcile(lesson: Coupling, warnings: list[Remark]) -> None:
    shown = list(dict.fromkeys(line for lines in lesson.placed.values() for line in lines))
    if not lesson.rows:
        lesson.lines = list(dict.fromkeys(line._replace(room="") for line in shown))
    elif any(
        (line.teacher and line.teacher not in lesson.teachers)
        or (line.group and line.group not in lesson.classes)
        for line in shown
    ):
        text = tr(
            "GPU001 gives this lesson other teachers or classes than GPU002, which was followed."
        )
        warnings.append(Remark(lesson.number, text))


def week_of(tables: Tables, lessons: Iterable[Coupling]) -> Week:
    """As far as the timetable and the requests reach; with no timetable, as far as loads need."""
    positions = [
        (row.number(3, 0, MOST_DAYS) or 1, row.number(4, 0, _MOST_PERIODS) or 1)
        for row in tables[REQUESTS]
    ]
    loads: dict[str, int] = defaultdict(int)
    for lesson in lessons:
        positions += lesson.placed
        for name in lesson.classes:
            loads[name] += lesson.load
    if not tables[TIMETABLE]:
        positions.append((1, min(periods_needed(max(loads.values(), default=0)), _MOST_PERIODS)))
    days, periods = zip((USUAL_DAYS, 1), *positions, strict=True)
    return Week(day_names(max(days)), tuple(map(str, range(min(periods), max(periods) + 1))))


def time_at(week: Week, position: Position) -> Time:
    return Time(week.days[position[0] - 1], str(position[1]))
