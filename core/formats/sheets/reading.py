"""From the tables of a spreadsheet to a school."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from core.formats.cells import unescape
from core.formats.faults import MOST_FAULTS, Faults, refusal
from core.formats.names import course_id, number, tidy, unused
from core.formats.sheets.availability import Availability, week_of
from core.formats.sheets.fet_activities import is_fets, spread_rules
from core.formats.sheets.layout import TITLES, Block, blocks, is_none
from core.formats.sheets.roster import Roster
from core.formats.sheets.trimming import trim
from core.formats.tables import Row, csv_rows
from core.i18n import tr
from core.rules import Rule, Scope
from core.school import Course, Remark, Room, School, SchoolClass, Teacher
from core.school.limits import MOST_TIMES, count_problems
from core.school.validate import problems
from core.text import printable

_ROSTERS = {
    "teacher": "teacher",
    "class": "class",
    "subject": "subject",
    "rooms": "room",
    "tags": "tag",
}
_COUNTED = {"teacher": "teachers", "class": "classes", "rooms": "rooms"}


class Entry(NamedTuple):
    """Where a course stands: the cell of its load and, by meaning, the cells of the rest."""

    block: Block
    row: Row
    load: int
    cells: dict[str, tuple[Row, int]]


def read_csv(
    data: bytes, warnings: list[Remark], columns: Mapping[str, str] | None = None
) -> School:
    return _Reader([csv_rows(data, TITLES.get)], warnings).school()


def read_workbook(
    data: bytes, warnings: list[Remark], columns: Mapping[str, str] | None = None
) -> School:
    from core.formats.sheets.xlsx import sheets_in

    return _Reader(sheets_in(data, warnings), warnings).school()


read_xlsx = read_workbook


class _Reader:
    def __init__(self, sheets: list[list[Row]], warnings: list[Remark]) -> None:
        self.faults, self.warnings = Faults(), warnings
        self.blocks: list[Block] = []
        for rows in filter(None, sheets):
            found = list(blocks(rows))
            self.blocks += found
            if not found:
                self._warn(rows[0].place(), tr("No table was found here."))
        first = next((rows[0].place() for rows in sheets if rows), "")
        if not any(block.has_loads for block in self.blocks):
            raise refusal(
                _no_loads(self.blocks), self.blocks[0].header.place() if self.blocks else first
            )
        for block in self.blocks:
            for remark in trim(block):
                self._warn(*remark)
        self.fets = any(map(is_fets, self.blocks))
        counts = {part: len(set(self._defining(key))) for key, part in _COUNTED.items()}
        for cause in count_problems(counts):
            raise refusal(cause)
        self.entries = [entry for block in self.blocks for entry in self._entries(block)]
        self.rosters = {
            key: Roster(what, self._defining(key), self.fets) for key, what in _ROSTERS.items()
        }
        self.places: dict[str, Row] = {}

    def _warn(self, place: str, text: str) -> None:
        if len(self.warnings) < MOST_FAULTS:
            self.warnings.append(Remark(printable(place), printable(text)))

    def _entries(self, block: Block) -> Iterator[Entry]:
        across = "class" if "teacher" in block.column else "teacher"
        count = 0
        for row in block.rows if block.has_loads else ():
            cells = {name: (row, n) for name, n in block.column.items()}
            said = (row.typed(block.column.get(name)) for name in (*_ROSTERS, "lessons"))
            if not block.across and all(map(is_none, said)):
                continue
            loads = [
                n for n in block.across if n < len(row.cells) and row.cells[n] not in ("", "0")
            ]
            for cause in count_problems({"courses": (count := count + (len(loads) or 1))}):
                raise refusal(cause, row.place())
            if not block.across:
                yield Entry(block, row, block.column["lessons"], cells)
            for n in loads:
                yield Entry(block, row, n, cells | {across: (block.header, n)})

    def _defining(self, key: str) -> Iterator[str]:
        """Names are defined where loads are given. Other sheets must use those."""
        for block in self.blocks:
            if key in block.column and block.has_loads:
                yield from (row.typed(block.column[key]) for row in block.rows)
            elif key in ("teacher", "class"):
                yield from (block.header.typed(n) for n in block.across)
        for block in self.blocks if key == "class" else ():
            if "parts" in block.column:
                for n in (block.column.get("class", block.column["parts"]), block.column["parts"]):
                    yield from (row.cell(n) for row in block.rows)

    def school(self) -> School:
        courses, rules, taken = [], list[Rule](), set[str]()
        for entry in self.entries:
            with self.faults.at(entry.row.place()):
                if course := self._course(entry, taken):
                    courses.append(course)
                    rules += spread_rules(entry.block, entry.row, course) if self.fets else ()
        loads = Counter[str]()
        for course in courses:
            loads.update(dict.fromkeys(course.classes, course.load))
        week = week_of(self.blocks, max(loads.values(), default=0), self.warnings)
        if self.fets:
            self._warn(
                "FET",
                tr("FET's list of activities does not say which classes are parts of others."),
            )
        availability = Availability(week)
        teachers = {name: Teacher(name) for name in self.rosters["teacher"].names.known}
        classes = {name: SchoolClass(name) for name in self.rosters["class"].names.known}
        title = ""
        for block in self.blocks:
            for row in block.rows:
                with self.faults.at(row.place()):
                    title = title or _text(row, block.column.get("school"))
                    availability.read(block, row, self._describe(block, row, teachers, classes))
        school = School(
            week,
            title,
            teachers=tuple(teachers.values()),
            classes=tuple(classes.values()),
            subjects=tuple(dict.fromkeys(c.subject for c in courses if c.subject)),
            rooms=tuple(map(Room, self.rosters["rooms"].names.known)),
            courses=tuple(courses),
            rules=(*rules, *availability.rules(taken)),
        )
        self.faults.check()
        for problem in problems(school):
            source = self.places.get(problem.id) if problem.part == "courses" else None
            self.faults.add(problem.cause, source.place() if source else problem.place)
        self.faults.check()
        return school

    def _course(self, entry: Entry, taken: set[str]) -> Course | None:
        row, names = entry.row, dict.fromkeys(_ROSTERS, tuple[str, ...]())
        for key in set(_ROSTERS).intersection(entry.cells):
            source, n = entry.cells[key]
            names[key] = source.read(n, self.rosters[key].find)
            if key in ("teacher", "class") and not self.fets and not source.cell(n).strip():
                cause = tr("The cell is empty. Write the name in full, or a dash if there is none.")
                raise refusal(cause, source.place(n))
        load = row.read(entry.load, partial(_load, blank=bool(entry.block.across)))
        subject = "".join(names["subject"])
        if not load and (
            entry.block.across or not (subject or (names["teacher"] and names["class"]))
        ):
            return None
        column = entry.block.column
        name = _text(row, column.get("course id")) or course_id(
            names["teacher"], names["class"], subject
        )
        if name in self.places and not self.fets:
            cause = tr(
                "This course is also in {place}. Add the two up, or give each a “course id”.",
                place=self.places[name].place(),
            )
            raise refusal(cause, row.place(entry.load))
        self.places[name := unused(name, taken)] = row
        return Course(
            name,
            names["teacher"],
            names["class"],
            subject,
            load,
            row.read(column.get("lengths"), _lengths) or (load,) * (self.fets and load > 0),
            tags=names["tags"],
            rooms=names["rooms"],
            note=_text(row, column.get("note")),
        )

    def _describe(
        self, block: Block, row: Row, teachers: dict[str, Teacher], classes: dict[str, SchoolClass]
    ) -> Scope | None:
        """Whom a row is about: its teacher or else its class. What it says of them is kept."""
        column = block.column
        own, groups = (row.read(column.get(k), self.rosters[k].find) for k in ("teacher", "class"))
        if len(own) == 1:
            facts: dict[str, Any] = {k: _text(row, column.get(k)) for k in ("name", "registration")}
            facts["contract"] = row.read(column.get("contract"), _contract)
            if any(facts.values()):
                teachers[own[0]] = replace(
                    teachers[own[0]], **{k: v for k, v in facts.items() if v}
                )
        if len(groups) == 1 and (
            parts := row.read(column.get("parts"), self.rosters["class"].find)
        ):
            known = classes[groups[0]]
            classes[known.id] = replace(known, parts=tuple(dict.fromkeys((*known.parts, *parts))))
        if own:
            return Scope(teachers=own) if len(own) == 1 else None
        return Scope(classes=groups) if len(groups) == 1 else None


def _no_loads(found: list[Block]) -> str:
    if any({"class", "day", "period"} <= set(block.column) for block in found):
        return tr("This is a timetable, not a school.")
    return tr(
        "No loads were found. They need a header with teacher, class, subject and lessons, or with "
        "teacher and a column for each class."
    )


def _text(row: Row, column: int | None) -> str:
    return unescape(tidy(row.cell(column)))


def _load(text: str, blank: bool) -> int:
    if not text.strip() and not blank:
        raise refusal(tr("The number of lessons is missing."))
    return 0 if is_none(text) else number(text, MOST_TIMES)


def _lengths(text: str) -> tuple[int, ...]:
    return () if is_none(text) else tuple(number(part, MOST_TIMES) for part in text.split("+"))


def _contract(text: str) -> int | None:
    return (
        None
        if is_none(text) or text.strip().upper() == "EX"
        else number(text.strip().rstrip("hH"), MOST_TIMES)
    )
