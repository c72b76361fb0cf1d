"""Saving, importing and reporting."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from core.formats import (
    READERS,
    SPREADSHEETS,
    TIMETABLE_WRITERS,
    WRITERS,
    extension,
    read_school,
    write_timetable,
)
from core.formats.exports import ASC, UNTIS, exported_from
from core.i18n import tr, trn
from core.reports import EXTENSIONS
from core.reports.writing import Written
from core.school import Remark, School
from tui.forms.files import export_form, file_form, report_form
from tui.screens.sheet_preview import columns_for
from tui.state import jobs
from tui.state.errors import CannotError, NotYetError
from tui.state.history import Verdict
from tui.state.session import Session
from tui.widgets.dialog import ask, bullets, notice
from tui.widgets.flow import Flow, Work
from tui.widgets.picking import pick_file
from tui.widgets.shell import Shell

_EXPORTS = {ASC: ".xml", UNTIS: ".txt"}


def folder(session: Session | None) -> Path:
    return session.document.suggestion(session.school, "").parent if session else Path.cwd()


def save(app: Shell, session: Session, modal: bool = False) -> Flow:
    document = session.document
    if not document.own or document.path is None:
        yield from save_as(app, session, modal)
        return
    if document.changed_on_disk:
        name = document.path.name
        key = yield ask(
            tr("The file has changed"),
            [tr("{file} was changed by someone else since it was opened.", file=name)],
            enter=tr("Save under another name"),
            o=tr("Overwrite it"),
        )
        if key == "enter":
            yield from save_as(app, session, modal)
            return
    yield from _write(app, session, document.path, modal)


def save_as(app: Shell, session: Session, modal: bool = False) -> Flow:
    path = yield file_form(
        session.document.suggestion(session.school, ".toml"), [e for e in WRITERS if e in READERS]
    )
    yield from _may_overwrite(path)
    yield from _write(app, session, path, modal)


def _may_overwrite(path: Path) -> Flow:
    if path.exists():
        yield ask(tr("Overwrite?"), [tr("{file} already exists.", file=path)], o=tr("Overwrite it"))


def _write(app: Shell, session: Session, path: Path, modal: bool) -> Flow:
    session.keep_timetable()
    document, school = session.document, session.school
    job = partial(document.rendered, school, path)
    data, warnings = yield Work(tr("Writing {file}", file=path.name), job, modal)
    document.write(school, path, data)
    if document.saved is not school or document.path != path.resolve():
        app.say(
            tr("Wrote a copy to {file}. Only a .toml file keeps everything.", file=path), "warn"
        )
    else:
        session.saved()
        app.say(tr("Saved {file}", file=path), "good")
    app.preferences.remember(path.resolve())
    if warnings:
        yield notice(tr("About this file"), bullets(remark.text for remark in warnings))


def import_loads(session: Session) -> Flow:
    from core.formats.sheets.merging import merge

    path = yield pick_file(tr("Import loads from a spreadsheet"), folder(session), SPREADSHEETS)
    job = partial(_read, path, (yield from columns_for(path)))
    imported, warnings = yield Work(tr("Reading {file}", file=path.name), job)
    differences = merge(session.school, imported).differences
    if not differences:
        raise CannotError(tr("{file} says nothing that the school does not.", file=path.name))
    yield ask(
        trn("{n} difference", "{n} differences", len(differences)),
        [
            *bullets((each.text for each in differences), 2000),
            *((w.text, "warn") for w in warnings),
        ],
        enter=tr("Import; the school's rules are kept"),
    )
    session.edit(merge(session.school, imported).school, tr("Imported {file}", file=path.name))


def _read(path: Path, columns: dict[str, str]) -> tuple[School, list[Remark]]:
    warnings: list[Remark] = []
    return read_school(path, warnings=warnings, columns=columns), warnings


def export_timetable(app: Shell, session: Session) -> Flow:
    """By default in the form that the school came in, to take back to its own program."""
    session.need_timetable()
    document, school = session.document, session.school
    source = extension(document.path or "")
    ending = _EXPORTS.get(exported_from(school), source if source in TIMETABLE_WRITERS else ".csv")
    suggestion = document.suggestion(school, f"-folga{ending}")
    path = yield export_form(suggestion, TIMETABLE_WRITERS, document.path)
    yield from _may_overwrite(path)
    original = None if document.changed_on_disk else document.path
    job = partial(write_timetable, school, school.timetable, path, original=original)
    yield Work(tr("Writing {file}", file=path.name), job, modal=False)
    app.say(tr("Wrote {file}.", file=path), "good")


def report(app: Shell, session: Session) -> Flow:
    if session.writer.busy:
        raise NotYetError(session.writer.doing)
    suggestion = session.document.suggestion(session.school, EXTENSIONS[0])
    path, request = yield report_form(session.school, suggestion, session.document.path)
    yield from _may_overwrite(path)
    session.keep_timetable()
    answer = session.findings.answer
    if session.verdict is Verdict.POSSIBLE:
        answer = replace(answer, timetables=(session.school.timetable,))

    def written(result: Written) -> None:
        warnings = result.warnings
        app.say(
            " ".join([tr("Wrote {file}.", file=path), *warnings]), "warn" if warnings else "good"
        )

    job = partial(jobs.report, session.school, answer, path, request)
    session.writer.start(job, written, doing=tr("Writing {file}", file=path.name))
