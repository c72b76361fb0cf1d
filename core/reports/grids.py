"""Timetables as grids."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Literal

from core.i18n import and_list, sentence_case, tr, trn
from core.reports.attendance import Attendance, Kind, Rows
from core.reports.document import LABEL_FILL, Cell, Line, Table
from core.school import Course, Lesson, School, Week, Who, words

# All so pale that black text stays readable when a printer turns them grey.
_FILLS = (
    "DBEAFE", "FEF3C7", "DCFCE7", "FCE7F3", "EDE9FE", "FFEDD5", "CFFAFE", "ECFCCB",
    "FEE2E2", "E0E7FF", "CCFBF1", "FAE8FF", "FEF9C3", "E7E5E4",
)  # fmt: skip
_NO_PERIOD = Cell((Line("–"),), 1, LABEL_FILL)
_MOST_ROWS_OF_TWO_LINES = 45

NOBODY = Who("room", "")
"""To describe a lesson with nothing left unsaid."""

Detail = Literal["all", "teacher", "none"]
"""What a cell says under a lesson's main line. The whole school's sheet has room for little."""


def week_grid(attendance: Attendance, who: Who) -> Table:
    """One teacher's, class's or room's week, with a column for each day."""
    week, periods = attendance.school.week, attendance.periods([who])
    by_slot = attendance.by_slot(who)
    off = attendance.days_off.get(who.id, ()) if who.kind == "teacher" else ()
    columns = []
    for number, (day, slots) in enumerate(zip(week.days, week.day_slots, strict=True)):
        if day in off and by_slot.keys().isdisjoint(slots):
            columns.append(_spanning(Cell((Line(tr("day off")),), len(periods))))
        else:
            columns.append(_column(attendance, who, attendance.rows.slots(number, periods)))
    return _by_day(week, periods, columns)


def school_grid(attendance: Attendance, classes: Sequence[Who]) -> Table:
    """The week of these classes, with a column for each."""
    school, week = attendance.school, attendance.school.week
    periods = attendance.periods(classes)
    slots = [slot for slot, row in enumerate(attendance.rows.of_slot) if row in periods]
    days = []
    for day, same in groupby(slots, lambda slot: week.times[slot].day):
        days += _spanning(Cell((Line(day_title(week, day), True),), len(list(same)), LABEL_FILL))
    labels = [_period_label(week, attendance.rows.of_slot[slot]) for slot in slots]
    detail: Detail = "teacher" if len(slots) <= _MOST_ROWS_OF_TWO_LINES else "none"
    columns = [_column(attendance, who, slots, detail) for who in classes]
    head = ("", "", *(words.label(school, who) for who in classes))
    return Table(head, tuple(zip(days, labels, *columns, strict=True)), labels=2)


def time_grid(week: Week, content: Callable[[int], Cell], periods: Sequence[str] = ()) -> Table:
    """Anything else that has a cell for each slot."""
    rows = Rows(week)
    periods = periods or rows.periods
    columns = [
        [_NO_PERIOD if slot is None else content(slot) for slot in rows.slots(day, periods)]
        for day in range(len(week.days))
    ]
    return _by_day(week, periods, columns)


def day_title(week: Week, day: str) -> str:
    name = words.day_name(week, day)
    return day if name == day else sentence_case(name)


def _period_label(week: Week, period: str) -> Cell:
    bells = (f"{b.start:%H:%M}–{b.end:%H:%M}" for b in week.bells if b.period == period)
    return Cell((Line(period, True), *map(Line, bells)), 1, LABEL_FILL)


def _by_day(week: Week, periods: Sequence[str], columns: list[list[Cell]]) -> Table:
    labels = [_period_label(week, period) for period in periods]
    head = ("", *(day_title(week, day) for day in week.days))
    return Table(head, tuple(zip(labels, *columns, strict=True)), labels=1)


def _spanning(cell: Cell) -> list[Cell]:
    """The cell, and those that it covers."""
    return [cell, *[Cell(span=0)] * (cell.span - 1)]


def _column(
    attendance: Attendance, who: Who, slots: Iterable[int | None], detail: Detail = "all"
) -> list[Cell]:
    """The cells of these slots; adjacent periods that read the same become one."""
    school, by_slot = attendance.school, attendance.by_slot(who)
    cells: list[Cell] = []
    day_of, last = school.week.day_of, None
    for slot in slots:
        new = _NO_PERIOD if slot is None else Cell()
        if slot in by_slot:
            new = _lessons_cell(school, who, by_slot[slot], detail)
        follows = last is not None and slot == last + 1 and day_of[last + 1] == day_of[last]
        if follows and new.lines and new.lines == cells[-1].lines:
            cells[-1] = cells[-1]._replace(span=cells[-1].span + 1)
        else:
            cells.append(new)
        last = slot
    return [each for cell in cells for each in _spanning(cell)]


def _lessons_cell(school: School, who: Who, lessons: list[Lesson], detail: Detail) -> Cell:
    lines = []
    held: dict[tuple[str, ...], list[Lesson]] = {}
    for lesson in sorted(lessons, key=lambda x: (some_weeks(school, x), school.position[x.course])):
        # What reads the same in several weeks is said once.
        key = "" if some_weeks(school, lesson) else lesson.course
        held.setdefault((key, *describe(school, who, lesson)), []).append(lesson)
    for (_, main, *details), alike in held.items():
        main = ": ".join(filter(None, (some_weeks(school, *alike), main)))
        if detail != "all":
            alone = len(held) == 1 and len(school.course[alike[0].course].teachers) <= 2
            details = details[:1] if alone and detail == "teacher" else []
        elif len(held) > 1 and details:
            details = [" · ".join(details)]
        lines += [Line(main, True), *map(Line, details)]
    if detail != "all":
        lines = list(dict.fromkeys(lines))
    course = school.course[lessons[0].course]
    topic = _topic(course) if who.kind == "class" else course.classes
    return Cell(tuple(lines), 1, _fill(school, topic))


def describe(school: School, who: Who, lesson: Lesson) -> list[str]:
    """What `who` needs to know of a lesson, the main thing first. Never empty."""
    course = school.course[lesson.course]

    def names(kind: Kind, ids: Iterable[str]) -> str:
        people = (Who(kind, name) for name in ids)
        return ", ".join(words.label(school, person) for person in people if person != who)

    teachers, rooms = names("teacher", course.teachers), names("room", school.rooms_of(lesson))
    classes = course.classes
    if who.kind == "class":
        # A class is told only which of its parts attend, and only if the others do not.
        own = set(school.leaves(who.id))
        classes = tuple(name for name in classes if not own.isdisjoint(school.leaves(name)))
        if own <= {leaf for name in classes for leaf in school.leaves(name)}:
            classes = ()
        parts = [course.subject, teachers, names("class", classes)]
    else:
        parts = [names("class", classes), course.subject, teachers]
    return [*([part for part in parts if part] or [course.source]), *filter(None, [rooms])]


def some_weeks(school: School, *lessons: Lesson) -> str:
    """`Week A`, for lessons that are not in every week on show."""
    own = {name for one in lessons for name in school.weeks_of(school.course[one.course])}
    weeks = [name for name in school.week.weeks if name in own]
    return "" if school.only_week or len(weeks) >= len(school.week.weeks) else week_title(weeks)


def week_title(weeks: Sequence[str]) -> str:
    """Nothing, for the one week of a school without a cycle."""
    names = and_list(weeks)
    return names and trn("Week {names}", "Weeks {names}", len(weeks), names=names)


def _topic(course: Course) -> str:
    return course.subject or "".join(course.teachers[:1])


def _fill(school: School, key: object) -> str:
    """The same subject, or the same class, has the same colour on every sheet."""

    def compute() -> dict[object, int]:
        topics = dict.fromkeys(map(_topic, school.course.values()))
        groups = dict.fromkeys(course.classes for course in school.course.values())
        return {key: n for keys in (topics, groups) for n, key in enumerate(keys)}

    return _FILLS[school.memo("colours", compute)[key] % len(_FILLS)]
