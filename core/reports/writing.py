"""Choose the sheets, and write them in the format of a file's extension."""

import datetime
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from pathlib import Path
from pkgutil import resolve_name
from typing import NamedTuple

from core.errors import Fault, InputError, did_you_mean
from core.formats import extension
from core.formats.faults import refusal
from core.formats.files import write_atomically
from core.i18n import later, or_list, tr
from core.reports import EXTENSIONS, KINDS, NEED_TIMETABLE, school_sheets, timetable_sheets
from core.reports.attendance import Attendance, Kind
from core.reports.data import ReportData
from core.reports.document import Document, Sheet, dotted
from core.reports.negotiation import negotiation
from core.rules.in_force import wishes
from core.school import School, Who, words
from core.text import fold

# (document: Document, warnings: list[str]) -> bytes
_RENDERERS = {".pdf": "pdf", ".html": "html", ".xlsx": "xlsx", ".txt": "text"}
_PERSONAL: dict[str, Kind] = {"classes": "class", "teachers": "teacher", "rooms": "room"}
_GENERAL = {
    "school": timetable_sheets.whole_school,
    "free": timetable_sheets.free_teachers,
    "wishes": timetable_sheets.unmet_wishes,
    "loads": school_sheets.loads,
    "rules": school_sheets.all_rules,
}


class Written(NamedTuple):
    paths: list[Path]
    warnings: list[str]
    """What the format could not show."""


class Request(NamedTuple):
    kinds: tuple[str, ...] = ()
    """By default all that apply; for an impossible school, the negotiation sheet alone."""
    who: tuple[str, ...] = ()
    """Teachers, classes and rooms, by identifier or name. Only their timetables are written."""
    valid_from: datetime.date | None = None
    copies: int = 1

    def needs_timetable(self, path: Path) -> bool:
        asked = bool(self.who) or not NEED_TIMETABLE.isdisjoint(self.kinds)
        return asked or extension(path) == ".ics"

    def needs_search(self, path: Path) -> bool:
        return self.needs_timetable(path) or not self.kinds or "negotiation" in self.kinds

    def check(self, school: School, path: Path) -> None:
        """Refuse what is wrong whatever a search might find."""
        check_ending(path, EXTENSIONS)
        for name in self.kinds:
            if name not in KINDS:
                message = later("There is no report “{name}”; there are {names}.")
                cause = tr(message, name=name, names=", ".join(KINDS))
                raise refusal(cause + did_you_mean(name, KINDS))
        self.people(school)
        if extension(path) == ".ics":
            from core.reports import calendars

            calendars.check(school, self.valid_from, str(path))

    def people(self, school: School) -> list[Who]:
        everyone = [
            *(Who("class", name) for name in school.school_class),
            *(Who("teacher", name) for name in school.teacher),
            *(Who("room", name) for name in school.room),
        ]
        names = {who: (who.id, words.label(school, who)) for who in everyone}
        chosen: list[Who] = []
        for name in self.who:
            found = [who for who in everyone if name in names[who]]
            found = found or [who for who in everyone if fold(name) in map(fold, names[who])]
            if not found:
                cause = tr("There is no teacher, class or room “{name}”.", name=name)
                raise refusal(cause + did_you_mean(name, chain(*names.values())))
            chosen += found
        return list(dict.fromkeys(chosen))


def write_report(data: ReportData, path: Path | str, request: Request = Request()) -> Written:  # noqa: B008
    path, school = Path(path), data.school
    request.check(school, path)
    if data.timetable is None and request.needs_timetable(path):
        raise InputError(Fault(tr("This report needs a timetable, and there is none."), str(path)))
    if extension(path) == ".ics":
        from core.reports import calendars

        attendance = Attendance(school, data.timetable or ())
        people = request.people(school)
        return Written(calendars.write(attendance, people, request.valid_from, path), [])
    return _write(document(data, request), path)


def write_sheets(
    school: School, sheets: Sequence[Sheet], path: Path, valid_from: datetime.date | None = None
) -> Written:
    """Sheets that were built elsewhere, such as letters, under the school's heading."""
    check_ending(path, _RENDERERS)
    dated = _validity(school, valid_from) if valid_from else _written(datetime.date.today())
    return _write(Document(dotted(school.name, school.title), dated, tuple(sheets)), path)


def check_ending(path: Path, endings: Collection[str]) -> None:
    if extension(path) not in endings:
        cause = tr("The file's name must end in {endings}.", endings=or_list(endings))
        raise InputError(Fault(cause, str(path)))


def _write(found: Document, path: Path) -> Written:
    if not found.sheets:
        raise InputError(Fault(tr("This school has nothing for that report to show."), str(path)))
    warnings: list[str] = []
    render = resolve_name(f"core.reports.{_RENDERERS[extension(path)]}:render")
    write_atomically(path, render(found, warnings))
    return Written([path], warnings)


def document(data: ReportData, request: Request) -> Document:
    school = data.school
    attendance = Attendance(school, data.timetable or ())
    sheets = list(timetable_sheets.personal(attendance, request.people(school)))
    kinds = request.kinds or (() if request.who else _usual(data))
    for kind in sorted(set(kinds), key=KINDS.index):
        if not (request.who and kind in _PERSONAL):
            sheets += _sheets(kind, data, attendance)
    dated = _validity(school, request.valid_from)
    if data.timetable is None:
        dated = _written(datetime.date.today())
    return Document(dotted(school.name, school.title), dated, tuple(sheets), request.copies)


def _usual(data: ReportData) -> tuple[str, ...]:
    if data.timetable is not None:
        applies = {"wishes": wishes(data.school), "negotiation": data.options}
        return tuple(kind for kind in KINDS if applies.get(kind, True))
    if data.impossible:
        return ("negotiation",)
    return tuple(kind for kind in KINDS if kind not in NEED_TIMETABLE)


def _sheets(kind: str, data: ReportData, attendance: Attendance) -> Iterable[Sheet]:
    if kind in _PERSONAL:
        return timetable_sheets.personal(attendance, attendance.everyone(_PERSONAL[kind]))
    if kind == "critique":
        return school_sheets.critique(data)
    if kind == "negotiation":
        return negotiation(data) if data.impossible else ()
    return _GENERAL[kind](attendance)


def _validity(school: School, valid_from: datetime.date | None) -> str:
    first = valid_from or school.week.term_start or datetime.date.today()
    last = school.week.term_end
    if last and first <= last:
        return tr("Valid from {first} to {last}", first=_written(first), last=_written(last))
    return tr("Valid from {first}", first=_written(first))


def _written(date: datetime.date) -> str:
    return tr("{year}-{month}-{day}", year=date.year, month=f"{date:%m}", day=f"{date:%d}")
