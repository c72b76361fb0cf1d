"""Choosing reports, which are written while the operator goes on working."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from core.i18n import later, tr
from core.reports import EXTENSIONS, KINDS
from core.reports.writing import Request, write_report
from core.school import School
from core.school.limits import MOST_COPIES
from relax.answers import Answer
from relax.review.report_data import report_data
from tui.forms import fields
from tui.forms.fields import Several, Values
from tui.forms.files import file_to_write, say_written
from tui.forms.names import options
from tui.state.errors import NotYetError
from tui.state.session import Session
from tui.widgets.flow import Flow

_REPORTS = {
    "classes": later("By class"),
    "teachers": later("By teacher"),
    "rooms": later("By room"),
    "school": later("The whole school"),
    "free": later("Who is free in each period"),
    "loads": later("Teachers, with their loads and contracts"),
    "wishes": later("Unmet wishes, and what each costs"),
    "rules": later("Every rule as a sentence"),
    "critique": later("A critique of the data"),
    "negotiation": later("The negotiation sheet of an impossible school"),
}


def report(session: Session) -> Flow:
    if session.writer.busy:
        raise NotYetError(session.writer.doing)
    school, kinds = session.school, {kind: tr(_REPORTS[kind]) for kind in KINDS}
    people = options(school, "classes") | options(school, "teachers") | options(school, "rooms")
    shown = [
        Several("kinds", tr("Reports (none: all that apply)"), (), lambda: kinds),
        Several("who", tr("Only for (none: everyone)"), (), lambda: people),
        fields.date("from", tr("Holds from"), None),
        fields.number("copies", tr("Copies"), school.options.copies, 1, MOST_COPIES),
    ]

    def check(path: Path, values: Values) -> None:
        _request(values).check(school, path)

    title = tr("Reports")
    path, values = yield from file_to_write(session, title, EXTENSIONS[0], EXTENSIONS, shown, check)
    session.keep_timetable()
    answer = session.findings.answer
    if session.possible:
        answer = replace(answer, timetables=(session.school.timetable,))
    job = partial(_write, session.school, answer, path, _request(values))
    doing = tr("Writing {file}", file=path.name)
    session.writer.start(job, partial(say_written, session, path), doing=doing)


def _request(values: Values) -> Request:
    return Request(values["kinds"], values["who"], values["from"], values["copies"])


def _write(school: School, answer: Answer, path: Path, request: Request) -> Iterator[list[str]]:
    yield write_report(report_data(school, answer), path, request).warnings
