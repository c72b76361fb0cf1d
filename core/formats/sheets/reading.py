"""From the tables of a spreadsheet to a school."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from core.check.validate import problems
from core.formats.faults import Faults, refusal
from core.formats.sheets import fet_activities, values
from core.formats.sheets.availability import Availability
from core.formats.sheets.courses import Courses, text_of
from core.formats.sheets.entries import Entry, Records, combined
from core.formats.sheets.headings import TOPICS
from core.formats.sheets.log import Log
from core.formats.sheets.survey import survey
from core.formats.sheets.totals import check_totals
from core.formats.sheets.week import week_of
from core.formats.sheets.workbooks import read_sheets
from core.i18n import and_list, later, tr
from core.rules import Rule, Scope
from core.school import Course, Remark, Room, School, SchoolClass, Teacher

Columns = Mapping[str, str] | None
"""What the operator says that columns hold, by heading or letter."""
_NEEDED = {"teacher": later("teachers"), "class": later("classes"), "lessons": later("lessons")}
_ABOUT_PEOPLE = (*TOPICS, "times", "day", "parts", "name", "registration", "contract")


def _read(ending: str, data: bytes, warnings: list[Remark], columns: Columns = None) -> School:
    log = Log()
    school = school_in(survey(read_sheets(data, ending), columns or {}, log), log)
    warnings += log.told(school)
    return school


read_csv, read_workbook = partial(_read, ".csv"), partial(_read, ".xlsx")


def school_in(tables: list[Records], log: Log) -> School:
    _insist_on_loads(tables, log)
    used = []
    for table in tables:
        if table.has_loads or _is_understood(table):
            table.layout.remark_on_the_rest()
            used.append(table)
        else:
            log.skip("table", table.layout.header.place(), tr("This table is not read."))
    return _Reader(used, log).school()


def _is_understood(table: Records) -> bool:
    layout = table.layout
    if layout.columns("week days", "day periods", "school", "cycle"):
        return True
    telling = layout.columns(*_ABOUT_PEOPLE, "lessons", "total")
    return bool(telling and table.given & {"teacher", "class"}) and not layout.is_timetable


def _insist_on_loads(tables: list[Records], log: Log) -> None:
    if any(table.has_loads for table in tables):
        return
    if not tables:
        place = log.remarks[0].source if log.remarks else ""
        raise refusal(tr("No lesson was read from this sheet."), place)
    best = max(tables, key=lambda table: len(table.given))
    if best.layout.is_timetable:
        raise refusal(tr("This is a timetable, not a school."), best.layout.header.place())
    log.unclear = True
    cause = tr(
        "No loads were found: no column was recognised as holding the {things}. Rename the "
        "headings, or say what each column holds with --column HEADING=MEANING.",
        things=and_list(tr(word) for fact, word in _NEEDED.items() if fact not in best.given),
    )
    raise refusal(cause, best.layout.header.place())


class _Reader:
    def __init__(self, tables: list[Records], log: Log) -> None:
        self.tables, self.log, self.faults = tables, log, Faults()
        self.fets = any(fet_activities.is_fets(table.layout.header) for table in tables)
        self.entries = combined(tables)
        if self.fets:
            self.entries = [part for e in self.entries for part in fet_activities.components(e)]
            text = tr("FET's list of activities does not say which classes are parts of others.")
            log.remark("FET", text)
        self.builder = Courses(tables, self.entries, self.fets, log)
        self.rosters = self.builder.rosters
        self.teachers = {
            name: Teacher(name, to_hire=values.is_teacher_to_hire(name))
            for name in self.rosters["teacher"].names.known
        }
        self.classes = {name: SchoolClass(name) for name in self.rosters["class"].names.known}

    def school(self) -> School:
        courses, rules = self._courses()
        if not (self.faults.found or any(course.load for course in courses)):
            place = next(table for table in self.tables if table.has_loads).layout.header.place()
            raise refusal(tr("No lesson was read from this sheet."), place)
        check_totals(self.tables, self.entries, self.log)
        week = week_of(self.tables, _busiest(courses), self.builder.cycle, self.log)
        availability, title = Availability(week, self.log), ""
        for table in self.tables:
            for whole, part in table.parts():
                self._divide(*(self.rosters["class"].find(name) for name in (whole, part)))
            for row in table.rows if table.layout.columns(*_ABOUT_PEOPLE, "school") else ():
                with self.faults.at(row.place()):
                    record = table.record(row)
                    title = title or record("school").read(text_of)
                    availability.read(table, record, self._describe(record))
        school = School(
            week,
            title,
            teachers=tuple(self.teachers.values()),
            classes=tuple(self.classes.values()),
            subjects=tuple(dict.fromkeys(c.subject for c in courses if c.subject)),
            rooms=tuple(map(Room, self.rosters["rooms"].names.known)),
            courses=tuple(courses),
            rules=(*rules, *availability.rules(self.builder.taken)),
        )
        self.faults.check()
        for problem in problems(school):
            source = self.builder.rows.get(problem.id) if problem.part == "courses" else None
            self.faults.add(problem.cause, source.place() if source else problem.place)
        self.faults.check()
        return school

    def _courses(self) -> tuple[list[Course], list[Rule]]:
        courses, rules = list[Course](), list[Rule]()
        of_row = defaultdict[tuple[str, int], list[Course]](list)
        for entry, weeks in self.builder.entries:
            with self.faults.at(entry.row.place()):
                if course := self.builder.course(entry, weeks):
                    courses.append(course)
                    of_row[entry.row.sheet, entry.row.number].append(course)
        for entry in self.entries if self.fets else ():
            with self.faults.at(entry.row.place()):
                own = of_row.pop((entry.row.sheet, entry.row.number), [])
                rules += fet_activities.spread_rules(entry, own)
        return courses, rules

    def _describe(self, record: Entry) -> Scope | None:
        """Whom a row is about: its teacher or else its class. What it says of them is kept."""
        own, groups = (record(key).read(self.rosters[key].find) for key in ("teacher", "class"))
        if len(own) == 1:
            facts: dict[str, Any] = {k: record(k).read(text_of) for k in ("name", "registration")}
            facts["contract"] = record("contract").read(_contract)
            given = {key: value for key, value in facts.items() if value}
            self.teachers[own[0]] = replace(self.teachers[own[0]], **given)
        self._divide(groups, record("parts").read(self.rosters["class"].find))
        if own or values.is_vacancy(record("teacher").text):
            return Scope(teachers=own) if len(own) == 1 else None
        return Scope(classes=groups) if len(groups) == 1 else None

    def _divide(self, whole: tuple[str, ...], parts: tuple[str, ...]) -> None:
        if len(whole) == 1 and parts:
            known = self.classes[whole[0]]
            self.classes[known.id] = replace(known, parts=tuple(dict.fromkeys(known.parts + parts)))


def _busiest(courses: list[Course]) -> int:
    """The most periods that a class has in one week."""
    always, sometimes = Counter[str](), Counter[tuple[str, str]]()
    for course in courses:
        for name in course.classes:
            always[name] += 0 if course.weeks else course.load
            sometimes.update({(name, week): course.load for week in course.weeks})
    return max([0, *always.values(), *(always[name] + n for (name, _), n in sometimes.items())])


def _contract(text: str) -> int | None:
    exempt = values.is_none(text) or text.strip().upper() == "EX"
    return None if exempt else values.lessons(text).load
