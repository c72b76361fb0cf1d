"""Saving, importing and reporting."""

from functools import partial
from pathlib import Path

from core import formats
from core.formats import SPREADSHEETS, TIMETABLE_WRITERS, extension
from core.formats.exports import ASC, UNTIS, exported_from
from core.i18n import or_list, tr, trn
from core.school import Remark, School
from tui.forms.files import file_to_write, say_written, writing
from tui.state.errors import CannotError
from tui.widgets.dialog import Page, ask, notice
from tui.widgets.flow import Asking, Flow, reading
from tui.widgets.note import bullets
from tui.widgets.picking import FilePicker

_EXPORTS = {ASC: ".xml", UNTIS: ".txt"}


def columns_for(path: Path, always: bool = False) -> Asking[dict[str, str]]:
    """What to give `read_school` as `columns`. The operator is asked only where it helps."""
    if extension(path) not in SPREADSHEETS:
        return {}
    from tui.screens.sheet_preview import ask_columns  # It loads the readers of sheets.

    return (yield from ask_columns(path, always))


class Saving(Page):
    """The workbench's actions on files."""

    def do_save(self, modal: bool = False) -> Flow:
        document = self.session.document
        path = document.path if document.own else None
        if path and document.changed_on_disk:
            key = yield ask(
                tr("The file has changed"),
                [tr("{file} was changed by someone else since it was opened.", file=path.name)],
                enter=tr("Save under another name"),
                o=tr("Overwrite it"),
            )
            path = path if key == "o" else None
        yield from self._write(path, modal) if path else self.do_save_as(modal)

    def do_save_as(self, modal: bool = False) -> Flow:
        endings = [ending for ending in formats.WRITERS if ending in formats.READERS]
        copies = or_list(ending for ending in endings if ending != ".toml")
        hint = tr("A .toml keeps everything. For a copy: {endings}.", endings=copies)
        path, _ = yield from file_to_write(
            self.session, tr("Save"), ".toml", endings, hint=hint, saving=True
        )
        yield from self._write(path, modal)

    def _write(self, path: Path, modal: bool) -> Flow:
        session = self.session
        session.keep_timetable()
        document, school = session.document, session.school
        data, warnings = yield writing(path, partial(document.rendered, school, path), modal)
        document.write(school, path, data)
        if document.saved is not school or document.path != path.resolve():
            text = tr("Wrote a copy to {file}. Only a .toml file keeps everything.", file=path)
            session.say(text, "warn")
        else:
            session.saved()
            session.say(tr("Saved {file}", file=path), "good")
        self.shell.preferences.remember(path.resolve())
        if warnings:
            yield notice(tr("About this file"), bullets(remark.text for remark in warnings))

    def do_import(self) -> Flow:
        from core.formats.sheets.merging import merge

        session, title = self.session, tr("Import loads from a spreadsheet")
        path = yield FilePicker(title, session.document.folder, SPREADSHEETS)
        columns = yield from columns_for(path)
        imported, warnings = yield reading(path, partial(_read, path, columns))
        differences = [each.text for each in merge(session.school, imported).differences]
        if not differences:
            raise CannotError(tr("{file} says nothing that the school does not.", file=path.name))
        yield ask(
            trn("{n} difference", "{n} differences", len(differences)),
            [*bullets(differences, 2000), *((remark.text, "warn") for remark in warnings)],
            enter=tr("Import; the school's rules are kept"),
        )
        session.edit(merge(session.school, imported).school, tr("Imported {file}", file=path.name))

    def do_columns(self) -> Flow | None:
        path = self.session.document.path
        if path is None or extension(path) not in SPREADSHEETS:
            raise CannotError(tr("This school was not opened from a spreadsheet."))
        return self.shell.command("open", path, True)

    def do_export(self) -> Flow:
        """By default in the form that the school came in, to take back to its own program."""
        session = self.session
        session.need_timetable()
        document, school = session.document, session.school
        source = extension(document.path or "")
        usual = source if source in TIMETABLE_WRITERS else ".csv"
        ending = "-folga" + _EXPORTS.get(exported_from(school), usual)
        title = tr("Write the timetable")
        hint = tr(
            "The ending gives the format: .xml for aSc, .txt or .zip for Untis, .fet or .csv."
        )
        path, _ = yield from file_to_write(session, title, ending, TIMETABLE_WRITERS, hint=hint)
        original = None if document.changed_on_disk else document.path
        job = partial(formats.write_timetable, school, school.timetable, path, original=original)
        yield writing(path, job, modal=False)
        say_written(session, path)

    def do_report(self) -> Flow:
        from tui.screens.reports import report  # Not needed for the first screen.

        return report(self.session)


def _read(path: Path, columns: dict[str, str]) -> tuple[School, list[Remark]]:
    warnings: list[Remark] = []
    return formats.read_school(path, warnings=warnings, columns=columns), warnings
