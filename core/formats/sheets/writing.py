"""A school's loads, days off and unavailable periods as a spreadsheet, in either shape."""

import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from core.formats import Saving
from core.formats.cells import coded, csv_text, escape
from core.formats.faults import refusal
from core.formats.names import course_id
from core.formats.sheets.layout import title_of
from core.formats.sheets.roster import spelt
from core.formats.times import WeekNames
from core.i18n import later, tr, trn
from core.rules import Rule
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.school import Course, Remark, School, Time, Week

Cells = dict[str, str | int]
"""A row, by heading."""
Grid = list[list[str | int]]

# Each heading's translation must be one that `layout.TITLES` knows.
_TEACHER, _CLASS, _SUBJECT = later("Teacher"), later("Class"), later("Subject")
_LESSONS, _LENGTHS, _ID = later("Lessons a week"), later("Lengths"), later("Course id")
_ROOMS, _PARTS, _NAME = later("Rooms"), later("Parts"), later("Name")
_DAY_OFF, _AWAY = later("Day off"), later("Unavailable")
_SCHOOL, _DAYS, _PERIODS = later("School"), later("Week days"), later("Periods of the day")
_ORDER = (_TEACHER, _CLASS, _SUBJECT, _LESSONS, _LENGTHS, _ROOMS, _ID, _NAME, _DAY_OFF, _AWAY)
_LAST = (_PARTS, _SCHOOL, _DAYS, _PERIODS)
_LONGEST_CELL = 32_767
_PARTS_A_ROW = 100


def write_csv(school: School, saving: Saving) -> bytes:
    """One table, so each teacher's own columns are filled on their first row."""
    tables = _Tables(school, saving)
    rows = tables.loads
    first = {row[_TEACHER]: row for row in reversed(rows)}
    for row in tables.teachers:
        if row[_TEACHER] in first:
            first[row[_TEACHER]] |= row
        else:
            rows.append(tables.nobody | row)
    if not saving.matrix:
        rows += [tables.nobody | row for row in tables.classes]
    rows[0] |= tables.week
    grid = tables.grid(rows, across=True)
    if saving.matrix and tables.classes:
        grid += [[], *tables.grid(tables.classes)]
    return csv_text(grid).encode("utf-8-sig", errors="replace")


def write_xlsx(school: School, saving: Saving) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    tables, book = _Tables(school, saving), Workbook()
    book.remove(book.worksheets[0])
    teachers = [{_DAY_OFF: "", _AWAY: ""} | row for row in tables.teachers]
    for title, grid in (
        (tr("Loads"), tables.grid(tables.loads, across=True)),
        (tr("Teachers"), tables.grid(teachers)),
        (tr("Classes"), tables.grid(tables.classes)),
        (tr("Week"), tables.grid([tables.week])),
    ):
        if len(grid) < 2:
            continue
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        for column, values in enumerate(zip(*grid, strict=True), 1):
            size = sheet.column_dimensions[get_column_letter(column)]
            size.width = min(40, 3 + max(len(str(value)) for value in values))
            for number, value in enumerate(values, 1):
                if len(str(value)) > _LONGEST_CELL:
                    raise refusal(
                        tr("A cell would be too long for a workbook. Write .csv instead.")
                    )
                if value != "":
                    cell = sheet.cell(number, column, value)
                    if isinstance(value, str):
                        # As text, it is no formula, and typing 1-3 over it makes no date.
                        cell.data_type, cell.number_format = "s", "@"
            sheet.cell(1, column).font = Font(bold=True)
    book.save(file := io.BytesIO())
    return file.getvalue()


class _Tables:
    def __init__(self, school: School, saving: Saving) -> None:
        week = school.week
        if len({week.periods_of(day) for day in week.days}) > 1:
            saving.warnings.append(
                Remark("week", tr("In a spreadsheet, every day has the same periods."))
            )
        self.school, self.matrix = school, saving.matrix
        self.teacher, self.group = spelt(school.teacher), spelt(school.school_class)
        self.subject = spelt({course.subject for course in school.courses} - {""}, joined=False)
        self.room = spelt(school.room)
        self.nobody: Cells = {_TEACHER: "-"}
        if not self.matrix:
            self.nobody |= {_CLASS: "-", _LESSONS: 0}
        self.across = {f"\0{name}": text for name, text in self.group.items() if self.matrix}
        self.nobody |= dict.fromkeys(list(self.across)[:1], 0)
        self.courses = [course for course in school.courses if course.on]
        self.loads = self._matrix() if self.matrix else self._list()
        periods = max(map(week.periods_of, week.days), key=len)
        self.names = WeekNames(Week(week.days, periods))
        self.week: Cells = {_DAYS: _commas(week.days), _PERIODS: _commas(periods)}
        self.week |= {_SCHOOL: escape(school.name)} if school.name else {}
        self.off: dict[tuple[str, str], list[DayOff]] = defaultdict(list)
        self.away: dict[tuple[str, str], list[Time]] = defaultdict(list)
        if left := sum(not self._take(rule) for rule in school.rules):
            text = trn(
                "{n} rule is left out: a sheet holds only loads, days off and unavailability.",
                "{n} rules are left out: a sheet holds only loads, days off and unavailability.",
                left,
            )
            saving.warnings.append(Remark("rules", text))
        self.teachers = [
            {_TEACHER: self.teacher[teacher.id]}
            | ({_NAME: escape(teacher.name)} if teacher.name else {})
            | self._availability((_TEACHER, teacher.id))
            for teacher in school.teachers
        ]
        self.classes = list(self._classes())

    def _list(self) -> list[Cells]:
        uses = Counter(course_id(c.teachers, c.classes, c.subject) for c in self.courses)
        rows = []
        for course in self.courses:
            row = self._people(course) | {_CLASS: _joined(self.group, course.classes)}
            row[_LESSONS] = course.load
            if course.lengths:
                row[_LENGTHS] = "+".join(map(str, course.lengths))
            if course.rooms:
                row[_ROOMS] = _joined(self.room, course.rooms)
            name = course_id(course.teachers, course.classes, course.subject)
            rows.append(row | {_ID: escape(course.id)} if uses[name] > 1 or not name else row)
        classes = {name for course in self.courses for name in course.classes}
        classes.update(*((group.id, *group.parts) for group in self.school.classes if group.parts))
        idle = (
            self.nobody | {_CLASS: text} for name, text in self.group.items() if name not in classes
        )
        return [*rows, *self._idle_teachers(), *idle] or [dict(self.nobody)]

    def _matrix(self) -> list[Cells]:
        """A row for each teacher and subject. Courses that share a cell are added up."""
        rows: dict[object, Cells] = {}
        for course in self.courses:
            key = "\0" + "\0".join(course.classes)
            self.across.setdefault(key, _joined(self.group, course.classes))
            row = rows.setdefault((course.teachers, course.subject), self._people(course))
            row[key] = int(row.get(key, 0)) + course.load
        return [*rows.values(), *self._idle_teachers()] or [dict(self.nobody)]

    def _people(self, course: Course) -> Cells:
        teachers = _joined(self.teacher, course.teachers)
        return {_TEACHER: teachers, _SUBJECT: self.subject.get(course.subject, "")}

    def _idle_teachers(self) -> Iterator[Cells]:
        busy = {name for course in self.courses for name in course.teachers}
        return (self.nobody | {_TEACHER: t} for name, t in self.teacher.items() if name not in busy)

    def _classes(self) -> Iterator[Cells]:
        for group in self.school.classes:
            name: Cells = {_CLASS: self.group[group.id]}
            if times := self._availability((_CLASS, group.id)):
                yield name | times
            for first in range(0, len(group.parts), _PARTS_A_ROW):
                yield name | {_PARTS: _joined(self.group, group.parts[first:][:_PARTS_A_ROW])}

    def _take(self, rule: Rule) -> bool:
        scope = rule.scope
        owners = [*((_TEACHER, n) for n in scope.teachers), *((_CLASS, n) for n in scope.classes)]
        if not (rule.on and rule.hard) or scope.each or len(scope.filters) != 1 or not owners:
            return False
        if type(rule) is Unavailable and all(text for text, _ in self.names.phrases(rule.times)):
            for owner in owners:
                self.away[owner] += rule.times
        elif type(rule) is DayOff and len(owners) == 1 and not rule.open:
            if any(_may_coincide(rule, other) for other in self.off[owners[0]]):
                return False
            self.off[owners[0]].append(rule)
        else:
            return False
        return True

    def _availability(self, owner: tuple[str, str]) -> Cells:
        week = self.names.week
        days = (" or ".join(map(_listed, rule.days)) or tr("any day") for rule in self.off[owner])
        phrases = self.names.phrases(week.in_order(self.away[owner]))
        times = (re.sub(r"[;+\n]| (?=(e|and) )", coded, escape(text or "")) for text, _ in phrases)
        cells = {_DAY_OFF: ", ".join(days), _AWAY: "; ".join(times)}
        return {title: text for title, text in cells.items() if text}

    def grid(self, rows: list[Cells], across: bool = False) -> Grid:
        used = {title for row in rows for title in row}
        titles = {title: tr(title) for title in (*_ORDER, *_LAST) if title in used}
        if across and self.across:
            leading = {title: titles[title] for title in (_TEACHER, _SUBJECT) if title in used}
            titles = leading | self.across | titles
        return [list(titles.values()), *([row.get(key, "") for key in titles] for row in rows)]


def _may_coincide(one: DayOff, other: DayOff) -> bool:
    """In a sheet, someone's days off are always different days."""
    shared = not (one.days and other.days) or set(one.days) & set(other.days)
    return bool(shared) and not (one.extra or other.extra)


def _joined(spelling: dict[str, str], names: tuple[str, ...]) -> str:
    return "+".join(spelling[name] for name in names) or "-"


def _listed(name: str) -> str:
    """A day or period, safe to stand between commas."""
    text = re.sub(r"\A\s|\s\Z|[,;+\n\u0300-\u036f]| (?=(e|and) )", coded, escape(name))
    return re.sub(r"[^\W\d]", coded, text, count=1) if title_of(text) else text


def _commas(names: tuple[str, ...]) -> str:
    """A semicolon after a lone number keeps it from being read as a count."""
    return ", ".join(map(_listed, names)) + (";" if len(names) == 1 else "")
