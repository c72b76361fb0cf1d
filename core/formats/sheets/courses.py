"""From entries to courses, and the people and rooms that they define."""

import re
from collections.abc import Iterator
from dataclasses import replace

from core.check.validate import SINGULAR
from core.formats.cells import unescape
from core.formats.faults import refusal, refuse_huge
from core.formats.names import Names, course_id, number, tidy, unused
from core.formats.sheets import values
from core.formats.sheets.entries import Entry, Records
from core.formats.sheets.log import VACANT, Log
from core.formats.sheets.roster import Roster, alternatives
from core.formats.sheets.values import is_none
from core.formats.sheets.week import Weeks, cycle_of, hints_at_a_week, marked_week, weeks_in
from core.formats.tables import Cell, Row
from core.i18n import tr
from core.school import Course
from core.school.limits import MOST_TIMES
from core.text import quoted

_NAMED = ("teacher", "class", "subject", "rooms", "tags")
_COUNTED = {"teacher": "teachers", "class": "classes", "rooms": "rooms"}


class Courses:
    def __init__(self, tables: list[Records], entries: list[Entry], exact: bool, log: Log) -> None:
        self.exact, self.log = exact, log
        self.entries = [(entry, Weeks()) if exact else _without_week(entry) for entry in entries]
        self.cycle = cycle_of(tables, [weeks for _, weeks in self.entries])
        self._weeks = Names("week", self.cycle)
        used = {key: list(self._defining(tables, key)) for key in _NAMED}
        refuse_huge({part: len(set(used[key])) for key, part in _COUNTED.items()})
        self.rosters = {key: Roster(SINGULAR.get(key, key), used[key], exact) for key in _NAMED}
        self.rows: dict[str, Row] = {}
        """Where each course stands."""
        self.taken = set[str]()

    def _defining(self, tables: list[Records], key: str) -> Iterator[str]:
        """Names are defined where loads are given. Other sheets must use those."""
        for table in tables:
            if table.matrix and table.has_loads and key in ("teacher", "class"):
                if key == table.layout.across:
                    yield from map(table.heading, table.matrix)
                else:
                    yield from (marked_week(table.record(row)(key).text)[0] for row in table.rows)
        for entry, _ in self.entries:
            yield from alternatives(entry(key).text) if key == "teacher" else [entry(key).text]
        for table in tables if key == "class" else ():
            for record in map(table.record, table.rows if "parts" in table.column else ()):
                yield from (record("class").text, record("parts").text)

    def course(self, entry: Entry, weeks: Weeks) -> Course | None:
        """None for an entry that only names someone, or says that there are no lessons."""
        names = {key: entry(key).read(roster.find) for key, roster in self.rosters.items()}
        candidates = entry("teacher").read(self.rosters["teacher"].candidates)
        unnamed = [key for key in ("teacher", "class") if not entry(key).text.strip()]
        if not entry("lessons").text.strip() and not unnamed:
            raise refusal(tr("The number of lessons is missing."), entry("lessons").place)
        load, lengths = entry("lessons").read(values.lessons)
        subject = "".join(names["subject"])
        in_matrix = entry("class").row is not entry.row or entry("teacher").row is not entry.row
        if not load and (in_matrix or not (subject or (names["teacher"] and names["class"]))):
            return None
        if load and not self.exact:
            self._check(entry)
        lengths = entry("lengths").read(_lengths) or lengths or (load,) * (self.exact and load > 0)
        course = Course(
            "",
            names["teacher"],
            names["class"],
            subject,
            load,
            lengths,
            tags=names["tags"],
            rooms=names["rooms"],
            note=entry("note").read(text_of),
            weeks=tuple(Cell(name, entry.row).read(self._weeks.find) for name in weeks.names),
            cycle=weeks.cycle,
            candidates=candidates,
        )
        return replace(course, id=self._id(entry, course))

    def _check(self, entry: Entry) -> None:
        if not entry("class").text.strip():
            cause = tr("The cell is empty. Write the name in full, or a dash if there is none.")
            raise refusal(cause, entry("class").place)
        if hints_at_a_week((subject := entry("subject")).text):
            text = tr(
                "{name} is taken to be in every week. The column “Week” can say otherwise.",
                name=quoted(subject.text),
            )
            self.log.remark(subject.place, text)
        teacher = entry("teacher")
        if not teacher.text.strip() or any(map(values.is_vacancy, teacher.text.split("+"))):
            text = tr("The teacher is not yet known, so these lessons are placed without one.")
            self.log.remark(teacher.place, text, VACANT)

    def _id(self, entry: Entry, course: Course) -> str:
        name = entry("course id").read(text_of) or usual_id(course)
        if name in self.rows and not self.exact:
            cause = tr(
                "This course is also in {place}. Add the two up, or give each a “course id”.",
                place=self.rows[name].place(),
            )
            raise refusal(cause, entry("lessons").place)
        self.rows[name := unused(name, self.taken)] = entry.row
        return name


def usual_id(course: Course) -> str:
    name = course_id(course.teachers, course.classes, course.subject)
    return " ".join((name, *course.weeks))


def text_of(text: str) -> str:
    return unescape(tidy(text))


def _without_week(entry: Entry) -> tuple[Entry, Weeks]:
    """The week is in a column of its own, in the note, or after the subject, lessons or teacher."""
    weeks = weeks_in(entry("week").text)
    if weeks == Weeks() and (noted := marked_week(f"x ({entry('note').text})"))[0] == "x":
        weeks = noted[1]
    for key in ("teacher", "lessons", "subject"):
        text, marked = marked_week(entry(key).text)
        if marked != Weeks():
            entry, weeks = entry.with_text(key, text), marked
    return entry, weeks


def _lengths(text: str) -> tuple[int, ...]:
    if is_none(text) or re.fullmatch(r"[\d\s+]+", text):
        return tuple(number(part, MOST_TIMES) for part in text.split("+") if not is_none(text))
    load, lengths = values.lessons(text)
    return lengths or (load,)
