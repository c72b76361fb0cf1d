"""Reports as a workbook, with a worksheet for each sheet."""

import io
import re
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from core.reports.document import Document, Paragraph, Sheet, Table, dotted
from core.reports.layout import column_widths, lay_out
from core.reports.wrapping import clean, width_of, wrap

_WIDTH = 120
"""Of a page, in characters."""
_GRID_COLUMN = 16
_LINE = 15
"""Of a line of text, in points."""
_TALLEST_ROW = 409
_LONGEST_TITLE = 31
_RULE = Side("thin", color="888888")


def render(document: Document, warnings: list[str]) -> bytes:
    book = _Book()
    for sheet in document.sheets:
        book.add(document, sheet)
    data = io.BytesIO()
    book.workbook.save(data)
    return data.getvalue()


def _measure(text: str, strong: bool = False) -> float:
    return 1.2 * width_of(text)  # A column's unit is a digit, and capitals are wider.


class _Book:
    def __init__(self) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self._titles = {"history"}  # Excel keeps this one for itself.
        self._styles: set[str] = set()

    def add(self, document: Document, sheet: Sheet) -> None:
        page: Worksheet = self.workbook.create_sheet(self._title(sheet.title))
        widths = _widths([block for block in sheet.blocks if isinstance(block, Table)])
        for column, width in enumerate(widths, 1):
            page.column_dimensions[get_column_letter(column)].width = width + 2
        heading = dotted(document.school, document.validity)
        opening = (Paragraph(heading), Paragraph(sheet.title, True), Paragraph(sheet.subtitle))
        row = 1
        for block in (*opening, *sheet.blocks):
            if isinstance(block, Paragraph):
                self._paragraph(page, row, block, widths)
                row += 1
            else:
                self._table(page, row, block, widths, 2 if sheet.form == "poster" else 1)
                row += len(block.rows) + 2
        page.sheet_view.showGridLines = False
        page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        page.page_setup.paperSize = int(page.PAPERSIZE_A4)
        page.page_setup.orientation = "landscape" if sheet.across else "portrait"
        page.page_setup.fitToHeight = 0 if sheet.form == "list" else 1
        page.page_setup.copies = document.copies

    def _title(self, text: str) -> str:
        stem = re.sub(r"[][\\/?*:']", " ", clean(text)).strip() or "_"
        title, number = stem[:_LONGEST_TITLE].strip(), 1
        while title.casefold() in self._titles:
            number += 1
            title = f"{stem[: _LONGEST_TITLE - 7]} ({number})"
        self._titles.add(title.casefold())
        return title

    def _paragraph(self, page: Worksheet, row: int, text: Paragraph, widths: list[float]) -> None:
        if text.text:
            self._put(page, row, 1, clean(text.text), self._style(text.heading))
            _merge(page, row, row, 1, len(widths))
            lines = wrap(text.text, sum(widths), _measure)
            page.row_dimensions[row].height = min(_TALLEST_ROW, _LINE * len(lines) + 5)

    def _table(
        self, page: Worksheet, top: int, table: Table, widths: list[float], least: int
    ) -> None:
        heights, _ = lay_out(table, widths, _measure)
        for row, lines in enumerate(heights):
            height = _LINE * max(lines, least if row else 1) + 4
            page.row_dimensions[top + row].height = min(_TALLEST_ROW, height)
        centred = bool(table.labels)
        for row, cells in enumerate(table.all_rows, top):
            for column, cell in enumerate(cells, 1):
                text = "\n".join(clean(line.text) for line in cell.lines)
                style = self._style(all(line.strong for line in cell.lines), cell.fill, centred)
                self._put(page, row, column, float(text) if cell.numeric else text, style)
                if cell.span > 1:
                    _merge(page, row, row + cell.span - 1, column, column)

    def _put(self, page: Worksheet, row: int, column: int, value: str | float, style: str) -> None:
        cell = page.cell(row, column)
        cell.style = style
        if not isinstance(value, str):
            cell.value = value
        elif value:
            # Excel reads _x0041_ as A, and openpyxl takes =1+1 for a formula.
            cell.value = re.sub("_(x[0-9A-Fa-f]{4}_)", r"_x005F_\1", value)
            cell.data_type = "s"
            if value[0] in "=+-@":
                cell.quotePrefix = True  # It stays text when someone edits the cell, too.

    def _style(self, strong: bool, fill: str | None = None, centred: bool = False) -> str:
        """Its name. Only the cells of tables have a `fill`, though it may be empty."""
        name = f"Folga {strong:d}{centred:d} {fill}".strip()
        if name not in self._styles:
            place = ("center", "center") if centred else ("general", "top")
            self._styles.add(name)
            style = NamedStyle(name, Font("Calibri", 11, b=strong), hidden=True)
            style.alignment = Alignment(*place, wrap_text=True)
            if fill is not None:
                style.border = Border(_RULE, _RULE, _RULE, _RULE)
            if fill:
                style.fill = PatternFill("solid", f"FF{fill}")
            self.workbook.add_named_style(style)
        return name


def _merge(page: Worksheet, top: int, bottom: int, left: int, right: int) -> None:
    """`Worksheet.merge_cells` also restyles each cell, which would take half of all the time."""
    if (top, left) != (bottom, right):
        page.merged_cells.add(CellRange(None, left, top, right, bottom))


def _widths(tables: Sequence[Table]) -> list[float]:
    """The tables of a worksheet share its columns."""
    widths: dict[int, float] = {}
    for table in tables:
        room = max(_WIDTH, _GRID_COLUMN * len(table.head))
        for column, width in enumerate(column_widths(table, room, _measure)):
            widths[column] = max(width, widths.get(column, 0))
    return list(widths.values()) or [_WIDTH]
