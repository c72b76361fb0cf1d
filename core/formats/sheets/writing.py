"""A school's loads, days off and unavailable periods as a spreadsheet, in either shape."""

import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from core.formats import Saving
from core.formats.cells import coded, csv_text, escape
from core.formats.faults import refusal
from core.formats.sheets.courses import usual_id
from core.formats.sheets.headings import meaning_of
from core.formats.sheets.roster import spelt
from core.formats.sheets.values import looks_like_class
from core.formats.sheets.week import week_text
from core.formats.times import WeekNames
from core.i18n import later, tr, trn
from core.rules import Rule
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.school import Course, Remark, School, Time, Week

Cells = dict[str, str | int]
"""A row, by heading."""
Grid = list[list[str | int]]

# Each heading's translation must be one that `meaning_of` knows.
_TEACHER, _CLASS, _SUBJECT = later("Teacher"), later("Class"), later("Subject")
_LESSONS, _LENGTHS, _ID = later("Lessons a week"), later("Lengths"), later("Course id")
_ROOMS, _PARTS, _NAME = later("Rooms"), later("Parts"), later("Name")
_DAY_OFF, _AWAY = later("Day off"), later("Unavailable")
_SCHOOL, _DAYS, _PERIODS = later("School"), later("Week days"), later("Periods of the day")
_WEEK, _CYCLE = later("Week"), later("Weeks of the cycle")
_ORDER = (_TEACHER, _CLASS, _SUBJECT, _WEEK, _LESSONS, _LENGTHS, _ROOMS, _ID, _NAME, _DAY_OFF)
_LAST = (_AWAY, _PARTS, _SCHOOL, _DAYS, _PERIODS, _CYCLE)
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
    tables = _Tables(school, saving)
    teachers = [{_DAY_OFF: "", _AWAY: ""} | row for row in tables.teachers]
    grids = {
        tr("Loads"): tables.grid(tables.loads, across=True),
        tr("Teachers"): tables.grid(teachers),
        tr("Classes"): tables.grid(tables.classes),
        tr("Week"): tables.grid([tables.week]),
    }
    return workbook({title: grid for title, grid in grids.items() if len(grid) > 1})


def workbook(grids: Mapping[str, Sequence[Sequence[str | int]]]) -> bytes:
    """An .xlsx file with a sheet for each title. Each grid's first row is its header."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, grid in grids.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        for column, values in enumerate(zip(*grid, strict=True), 1):
            size = sheet.column_dimensions[get_column_letter(column)]
            size.width = min(40, 3 + max(len(str(value)) for value in values))
            for number, value in enumerate(values, 1):
                if len(str(value)) > _LONGEST_CELL:
                    cause = tr("A cell would be too long for a workbook. Write .csv instead.")
                    raise refusal(cause)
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
            text = tr("In a spreadsheet, every day has the same periods.")
            saving.warnings.append(Remark("week", text))
        if week.halves or week.terms > 1:
            text = tr("In a spreadsheet, half days and terms become ordinary days.")
            saving.warnings.append(Remark("week", text))
        self.school = school
        self.teacher = spelt(school.teacher, "teacher")
        self.group = spelt(school.school_class, "class")
        self.subject = spelt({course.subject for course in school.courses} - {""}, "subject")
        self.room = spelt(school.room, "room")
        self.courses = [course for course in school.courses if course.on]
        self.nobody: Cells = {_TEACHER: "-"}
        """What fills a row that gives no course."""
        self.across: dict[str, str] = {}
        """The headings of a matrix's classes."""
        self.loads = (self._matrix() if saving.matrix else self._list()) or [dict(self.nobody)]
        periods = max(map(week.periods_of, week.days), key=len)
        self.names = WeekNames(Week(week.days, periods))
        self.week: Cells = {_DAYS: _commas(week.days), _PERIODS: _commas(periods)}
        if week.weeks:
            self.week[_CYCLE] = _commas(week.weeks)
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
        self.nobody |= {_CLASS: "-", _LESSONS: 0}
        uses = Counter(map(usual_id, self.courses))
        rows = []
        for course in self.courses:
            row = self._people(course) | {_CLASS: _joined(self.group, course.classes)}
            row[_LESSONS] = course.load
            if course.lengths:
                row[_LENGTHS] = "+".join(map(str, course.lengths))
            if course.rooms:
                row[_ROOMS] = _joined(self.room, course.rooms)
            name = usual_id(course)
            rows.append(row | {_ID: escape(course.id)} if uses[name] > 1 or not name else row)
        classes = {name for course in self.courses for name in course.classes}
        classes.update(*((group.id, *group.parts) for group in self.school.classes if group.parts))
        idle = (text for name, text in self.group.items() if name not in classes)
        return [*rows, *self._idle_teachers(), *(self.nobody | {_CLASS: text} for text in idle)]

    def _matrix(self) -> list[Cells]:
        """A row for each teacher and subject. Courses that share a cell are added up."""
        self.across |= {f"\0{name}": _heading(text) for name, text in self.group.items()}
        self.nobody |= dict.fromkeys(list(self.across)[:1], 0)
        rows: dict[object, Cells] = {}
        for course in self.courses:
            key = "\0" + "\0".join(course.classes)
            self.across.setdefault(key, _heading(_joined(self.group, course.classes)))
            own = self._people(course)
            row = rows.setdefault(tuple(own.values()), own)
            row[key] = int(row.get(key, 0)) + course.load
        return [*rows.values(), *self._idle_teachers()]

    def _people(self, course: Course) -> Cells:
        teachers = [self.teacher[name] for name in course.teachers]
        if course.is_open and (names := self.school.candidates(course)):
            # A lone candidate is written twice, to stay a choice.
            choices = names * 2 if len(names) == 1 else names
            teachers.append(" or ".join(self.teacher[name] for name in choices))
        subject = self.subject.get(course.subject, "")
        cells: Cells = {_TEACHER: "+".join(teachers) or "-", _SUBJECT: subject}
        return cells | {_WEEK: text} if (text := week_text(course)) else cells

    def _idle_teachers(self) -> Iterator[Cells]:
        busy = {name for course in self.courses for name in (*course.teachers, *course.candidates)}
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
        personal = owners and len(scope.filters) == 1 and not (scope.each or scope.weeks)
        if not (personal and rule.on and rule.hard):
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


def _heading(name: str) -> str:
    """A matrix's column is known for a class by its look, or by this label."""
    return name if looks_like_class(name) and ":" not in name else f"{tr(_CLASS)}: {name}"


def _listed(name: str) -> str:
    """A day or period, safe to stand between commas."""
    text = re.sub(r"\A\s|\s\Z|[,;+/&|\n\u0300-\u036f]| (?=(e|and|or|ou) )", coded, escape(name))
    return re.sub(r"[^\W\d]", coded, text, count=1) if meaning_of(text) else text


def _commas(names: tuple[str, ...]) -> str:
    """A semicolon after a lone number keeps it from being read as a count."""
    return ", ".join(map(_listed, names)) + (";" if len(names) == 1 else "")
