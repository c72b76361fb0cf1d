"""An unclear spreadsheet: the operator says what its columns hold, and is not asked again."""

import shlex
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from core.formats.faults import Caveat, Summary
from core.formats.sheets.headings import MEANINGS
from core.formats.sheets.preview import Column, Preview, preview
from core.i18n import later, tr
from core.text import printable
from tui.forms.fields import translated
from tui.state.errors import CannotError
from tui.state.preferences import UNREADABLE, store, stored
from tui.widgets.dialog import Dialog
from tui.widgets.flow import Asking, Flow, reading
from tui.widgets.lines import Line, fit
from tui.widgets.note import Note, Paragraph
from tui.widgets.picking import Picker
from tui.widgets.rows import Rows

Columns = dict[str, str]
_MOST_REMEMBERED = 50


def ask_columns(path: Path, always: bool) -> Asking[Columns]:
    chosen, found, unclear = yield reading(path, partial(look, path))
    if unclear or (always and found.columns):
        columns = _Columns(path, chosen, found)
        note = Note(printable(path.name), columns.paragraphs, id="summary")
        chosen = yield Dialog(note, columns, classes="large")
        others = [pair for pair in _choices().items() if pair[0] != _headings(found)]
        store("columns.json", dict([(_headings(found), chosen), *others][:_MOST_REMEMBERED]))
    return dict(chosen)


def look(path: Path) -> tuple[Columns, Preview, bool]:
    """The choice made for a sheet with these headings, its reading, and whether to ask."""
    found = preview(path, {})
    chosen = _choices().get(_headings(found))
    if chosen:
        found = preview(path, chosen)
    return chosen or {}, found, found.unclear and (chosen is None or bool(found.faults))


def _headings(found: Preview) -> str:
    return "\n".join(column.key for column in found.columns)


def _choices() -> dict[str, Columns]:
    try:
        return {
            headings: {key: meaning for key, meaning in chosen.items() if meaning in MEANINGS}
            for headings, chosen in stored("columns.json").items()
        }
    except UNREADABLE:
        return {}


class _Columns(Rows[Column | None]):
    """A row for each column, under one that opens the sheet."""

    context = ("start", "moving")
    title = later("What does each column hold?")

    def __init__(self, path: Path, chosen: Columns, found: Preview) -> None:
        super().__init__()
        self._path, self._chosen, self._found = path, chosen, found

    def hint(self) -> str:
        return tr("Enter on a column says what it holds. The answers are kept for these headings.")

    def everything(self) -> Sequence[Column | None]:
        return [None, *self._found.columns]

    def identity(self, item: Column | None) -> str:
        return item.key if item else ""

    def lines(self, item: Column | None, width: int) -> list[Line]:
        if item is None:
            style = "soft" if self._found.faults else "bold good"
            return [[(tr("Go on with this reading"), style)]]
        meaning = tr(MEANINGS[item.meaning]) if item.meaning in MEANINGS else tr("Recognised")
        said = (meaning, "accent") if item.meaning else (f"? {tr('Not read')}", "warn")
        quarter = width // 4
        return [
            [
                (fit(printable(item.key), quarter) + " ", "bold"),
                (fit(said[0], width - 2 * quarter - 2) + " ", said[1]),
                (fit(", ".join(item.samples), quarter), "soft"),
            ]
        ]

    def paragraphs(self) -> Iterator[Paragraph]:
        yield from ((printable(str(fault)), "bad") for fault in self._found.faults)
        remarks = self._found.remarks
        yield from ((each.text, "bold") for each in remarks if isinstance(each, Summary))
        if self._chosen:
            flags = (f"--column {shlex.quote(f'{k}={v}')}" for k, v in self._chosen.items())
            yield printable(tr("On the command line: {flags}", flags=" ".join(flags))), "soft"
        for remark in remarks:
            if not isinstance(remark, Summary | Caveat):
                yield f"{remark.source}: {remark.text}", "warn", ("• ", "soft")

    def do_choose(self) -> Flow:
        column = self.current
        if not column:
            if self._found.faults:
                raise CannotError(tr("The sheet cannot be read yet. Say what its columns hold."))
            self.accept(self._chosen)
            return
        meaning = yield Picker(printable(column.key), translated(MEANINGS), column.meaning)
        self._chosen = self._chosen | {column.key: meaning}
        self._found = yield reading(self._path, partial(preview, self._path, self._chosen))
