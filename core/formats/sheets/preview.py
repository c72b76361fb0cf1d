"""How a spreadsheet would be read, for an operator to correct before it opens."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from core.errors import Fault, InputError
from core.formats.files import read_bytes
from core.formats.sheets.log import Log
from core.formats.sheets.reading import school_in
from core.formats.sheets.survey import survey
from core.formats.sheets.workbooks import read_sheets
from core.school import Remark
from core.text import printable


class Column(NamedTuple):
    key: str
    """What `read_school` knows it by in `columns`."""
    meaning: str
    """Empty if it is not read."""
    samples: tuple[str, ...]


class Preview(NamedTuple):
    columns: tuple[Column, ...] = ()
    remarks: tuple[Remark, ...] = ()
    faults: tuple[Fault, ...] = ()
    unclear: bool = False
    """Whether a column was guessed at or skipped, or the sheet's totals do not agree."""


def preview(path: Path, chosen: Mapping[str, str]) -> Preview:
    """A file with no tables has no columns, and nothing for the operator to make clear."""
    log, columns = Log(), dict[str, Column]()
    try:
        tables = survey(read_sheets(read_bytes(path), path.suffix.lower()), chosen, log)
        for layout in (table.layout for table in tables):
            for n, meaning in layout.meanings.items():
                samples = tuple(map(printable, dict.fromkeys(layout.texts(n)[:20])))
                columns.setdefault(layout.key(n), Column(layout.key(n), meaning, samples))
        remarks = log.told(school_in(tables, log))
    except InputError as error:
        return Preview(tuple(columns.values()), (), error.faults, log.unclear and bool(columns))
    return Preview(tuple(columns.values()), tuple(remarks), (), log.unclear)
