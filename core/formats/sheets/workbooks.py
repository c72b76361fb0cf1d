"""The rows of every sheet in a file, whichever program saved it."""

import datetime
import io
import re
import struct
from collections import defaultdict
from collections.abc import Iterator

from core.formats.faults import refusal
from core.formats.sheets.headings import meaning_of
from core.formats.sheets.xlsx import damaged, opened, xlsx_sheets
from core.formats.tables import (
    MOST_CELLS,
    MOST_ROWS,
    UNREADABLE,
    Cells,
    Sheet,
    became_a_date,
    clock,
    csv_rows,
    too_many_cells,
)
from core.i18n import tr
from core.text import quoted

Errors = dict[int, list[tuple[int, int]]]
"""By sheet, the rows and columns from 0 of cells such as #REF!, which calamine gives as empty."""

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# The start of a sheet, and a value or a formula's result that is an error.
_XLS_RECORD = re.compile(
    rb"\x09\x08\x10\x00\x00\x06[\x10\x20\x40]\x00|\x05\x02\x08\x00(?P<value>...\x00)...\x01"
    rb"|\x06\x00.\x00(?P<formula>...\x00)..\x02\x00.\x00\x00\x00\xff\xff",
    re.DOTALL,
)
_ODS_PART = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEAT = re.compile(rb"""number-(?:rows|columns)-repeated\s*=\s*["'](\d{1,18})""")


def read_sheets(data: bytes, ending: str) -> list[Sheet]:
    """A workbook's kind is told from its content."""
    if ending == ".csv":
        return [Sheet("", csv_rows(data, meaning_of))]
    if not data:
        raise refusal(tr("The file is empty."))
    if data.startswith(_OLD_EXCEL):
        return list(_by_calamine(data, _xls_errors(data)))
    if not data.startswith(b"PK"):
        raise refusal(tr("This is not a workbook. Should it end in .csv?"))
    with opened(data) as archive:
        if "content.xml" not in archive.names:
            return list(xlsx_sheets(archive))
        parts = {name: archive.read(name) for name in archive.names}
    return list(_by_calamine(data, _ods_errors(parts["content.xml"])))


def _ods_errors(content: bytes) -> Errors:
    """Also refuses a sheet that is too large, as calamine makes room for every repeat of a cell."""
    errors: Errors = defaultdict(list)
    sheet, row, next_row, column, width = -1, 0, 0, 0, 0
    for tag, attributes in map(re.Match.groups, _ODS_PART.finditer(content)):
        count = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
        if tag == b"table":
            sheet, next_row, width = sheet + 1, 0, 0
        elif tag == b"table-row":
            row, next_row, column = next_row, next_row + count, 0
        else:
            if b'value-type="error"' in attributes:
                errors[sheet].append((row, column))
            column += count
            if b"value" in attributes or b"formula" in attributes:
                width = max(width, column)
                if next_row > MOST_ROWS or next_row * width > MOST_CELLS:
                    raise refusal(too_many_cells())
    return errors


def _xls_errors(data: bytes) -> Errors:
    errors: Errors = defaultdict(list)
    sheet = -1
    for found in _XLS_RECORD.finditer(data):
        if cell := found["value"] or found["formula"]:
            errors[sheet].append(struct.unpack("<HH", cell))
        else:
            sheet += 1
    return errors


def _by_calamine(data: bytes, errors: Errors) -> Iterator[Sheet]:
    import python_calamine as calamine

    cells = Cells()
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for index, about in enumerate(book.sheets_metadata):
            if about.visible != calamine.SheetVisibleEnum.Visible:
                yield Sheet(about.name, [], hidden=True)
                continue
            sheet = book.get_sheet_by_index(index)
            if (sheet.total_height + 1) * (sheet.total_width + 1) > MOST_CELLS:
                raise refusal(too_many_cells(), tr("sheet {name}", name=quoted(about.name)))
            cells.begin(about.name)
            for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
                for column, value in enumerate(values):
                    if value != "":
                        cells.put(number, column, _shown(value))
            for row, column in errors[index]:
                cause = tr("The cell shows an error instead of a value.")
                cells.put(row + 1, column, UNREADABLE + cause)
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
                cells.merge(top + 1, left, bottom + 1, right)
            yield cells.sheet()
    except calamine.PasswordError:
        raise refusal(tr("The workbook has a password. Save it without one.")) from None
    except BaseException as error:
        # A panic in Rust is no `Exception`, and its class cannot be imported.
        if isinstance(error, calamine.CalamineError) or type(error).__name__ == "PanicException":
            raise damaged() from None
        raise


def _shown(value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case float():
            return f"{value:.12g}"
        case datetime.time():
            return f"{value:%H:%M}"
        case datetime.timedelta():
            return clock(value / datetime.timedelta(days=1))
        case datetime.date():
            return became_a_date()
    return str(value)
