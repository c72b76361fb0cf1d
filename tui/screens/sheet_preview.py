"""An unclear spreadsheet: the operator says what its columns hold, and is not asked again."""

import contextlib
import json
import shlex
from collections.abc import Generator, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from platformdirs import user_state_path

from core.errors import InputError
from core.formats import SPREADSHEETS, extension
from core.formats.faults import Caveat, Summary
from core.formats.files import write_atomically
from core.formats.sheets.headings import MEANINGS
from core.i18n import tr
from core.text import printable
from tui.state.errors import CannotError
from tui.widgets.dialog import Dialog, accept
from tui.widgets.flow import Flow, Work
from tui.widgets.lines import Line, fit
from tui.widgets.note import Note, Paragraph
from tui.widgets.picking import pick
from tui.widgets.rows import Rows

if TYPE_CHECKING:
    from core.formats.sheets.preview import Column, Preview

Columns = dict[str, str]
_MOST_REMEMBERED = 50


def columns_for(path: Path, always: bool = False) -> Generator[Dialog | Work, Any, Columns]:
    """What to give `read_school` as `columns`. The operator is asked only where it helps."""
    if extension(path) not in SPREADSHEETS:
        return {}
    chosen, found, ask = yield Work(tr("Reading {file}", file=path.name), partial(_look, path))
    if ask or (always and found.columns):
        headings = _headings(found)
        columns = _Columns(path, chosen, found)
        note = Note(lambda: printable(path.name), columns.paragraphs, id="summary")
        chosen = yield Dialog(note, columns, classes="large")
        _remember(headings, chosen)
    return dict(chosen)


def is_unclear(path: Path) -> bool:
    return extension(path) in SPREADSHEETS and _look(path)[2]


def remembered(path: Path) -> Columns:
    return _look(path)[0] if extension(path) in SPREADSHEETS and _choices() else {}


def _preview(path: Path, chosen: Columns) -> "Preview":
    from core.formats.sheets.preview import preview

    return preview(path, chosen)


def _look(path: Path) -> tuple[Columns, "Preview", bool]:
    """The choice made for a sheet with these headings, its reading, and whether to ask."""
    found = _preview(path, {})
    chosen = _choices().get(_headings(found))
    if chosen:
        found = _preview(path, chosen)
    return chosen or {}, found, found.unclear and (chosen is None or bool(found.faults))


def _headings(found: "Preview") -> str:
    return "\n".join(column.key for column in found.columns)


def _choices() -> dict[str, Columns]:
    """Losing them loses no work, so their file's failures are silent."""
    try:
        stored = json.loads(_file().read_bytes())
        return {
            headings: {key: meaning for key, meaning in chosen.items() if meaning in MEANINGS}
            for headings, chosen in stored.items()
        }
    except (OSError, ValueError, AttributeError, TypeError):
        return {}


def _remember(headings: str, chosen: Columns) -> None:
    others = [pair for pair in _choices().items() if pair[0] != headings]
    with contextlib.suppress(OSError, InputError):
        _file().parent.mkdir(parents=True, exist_ok=True)
        kept = dict([(headings, chosen), *others][:_MOST_REMEMBERED])
        write_atomically(_file(), json.dumps(kept).encode())


def _file() -> Path:
    return user_state_path("folga") / "columns.json"


class _Columns(Rows[Any]):
    """A row for each column, under one that opens the sheet."""

    context = ("start", "moving")

    def __init__(self, path: Path, chosen: Columns, found: "Preview") -> None:
        super().__init__()
        self._path, self._chosen, self._found = path, chosen, found

    def caption(self) -> str:
        return tr("What does each column hold?")

    def hint(self) -> str:
        return tr("Enter on a column says what it holds. The answers are kept for these headings.")

    def everything(self) -> Sequence["Column | str"]:
        return ["", *self._found.columns]

    def identity(self, item: "Column | str") -> str:
        return item if isinstance(item, str) else item.key

    def lines(self, item: "Column | str", width: int) -> list[Line]:
        if isinstance(item, str):
            return [
                [(tr("Go on with this reading"), "soft" if self._found.faults else "bold good")]
            ]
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
            accept(self, self._chosen)
            return
        options = {name: tr(text) for name, text in MEANINGS.items()}
        meaning = yield pick(printable(column.key), options, column.meaning)
        self._chosen = self._chosen | {column.key: meaning}
        reading = partial(_preview, self._path, self._chosen)
        self._found = yield Work(tr("Reading {file}", file=self._path.name), reading)
