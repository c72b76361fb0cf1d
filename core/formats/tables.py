"""Rows of cells, from a CSV file or a worksheet, each able to say where it is."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, TypeVar

from core.errors import InputError
from core.formats.cells import unguarded
from core.formats.faults import line, refusal
from core.formats.files import decode
from core.i18n import tr
from core.text import fold, quoted

T = TypeVar("T")
MOST_ROWS = 100_000
MOST_CELLS = 2_000_000
UNREADABLE = "\0"
"""Starts a cell that holds, instead of a value, the reason why it has none."""


class Number(str):
    """A number as its format shows it, which is how a name reads. A count reads `plain`."""

    plain: str


class Row(NamedTuple):
    number: int
    cells: list[str]
    line: int = 0
    sheet: str = ""
    copies: frozenset[int] = frozenset()
    """The columns that only repeat the merged cell to their left."""

    def typed(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def at(self, column: int | None) -> "Cell":
        return Cell(self.typed(column), self, column)

    def cell(self, column: int | None) -> str:
        """As `typed`, but refuses a cell that is unreadable."""
        if (text := self.typed(column)).startswith(UNREADABLE):
            raise refusal(text[1:], self.place(column))
        return text

    @property
    def blank(self) -> bool:
        return not any(map(str.strip, self.cells))

    @property
    def filled(self) -> list[int]:
        """The columns that hold something of their own."""
        return [n for n, cell in enumerate(self.cells) if cell.strip() and n not in self.copies]

    def place(self, column: int | None = None) -> str:
        start = tr("sheet {name}", name=quoted(self.sheet)) if self.sheet else line(self.line)
        if column is not None:
            return f"{start}, " + tr("cell {cell}", cell=f"{letters(column)}{self.number}")
        return f"{start}, " + tr("row {n}", n=self.number) if self.sheet else start


class Cell(NamedTuple):
    """A text, and the cell to name if it is wrong."""

    text: str
    row: Row
    column: int | None = None

    @property
    def place(self) -> str:
        return self.row.place(self.column)

    def read(self, parse: Callable[[str], T]) -> T:
        """What `parse` makes of the text. Its refusal gets the cell's place."""
        try:
            if self.text.startswith(UNREADABLE):
                raise refusal(self.text[1:])
            return parse(self.text)
        except InputError as error:
            raise refusal(error.faults[0].cause, self.place) from None


class Sheet(NamedTuple):
    name: str
    rows: list[Row]
    hidden: bool = False


class Cells:
    """Gathers a workbook's cells into rows, sheet after sheet, within the limits."""

    def __init__(self) -> None:
        self._row_count = self._cell_count = 0
        self.begin("")

    def begin(self, name: str) -> None:
        self._name, self._rows = name, dict[int, Row]()

    def put(self, number: int, column: int, text: str) -> None:
        if not text:
            return
        if number not in self._rows:
            self._rows[number] = Row(number, [], sheet=self._name)
            self._row_count += 1
        cells = self._rows[number].cells
        self._cell_count += max(1, column + 1 - len(cells))
        if self._cell_count > MOST_CELLS or self._row_count > MOST_ROWS:
            raise refusal(too_many_cells(), self._rows[number].place())
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Every cell of a merged range gets the text of the first."""
        if top in self._rows and left <= right and (text := self._rows[top].typed(left)):
            for number in range(top, bottom + 1):
                for column in range(left, right + 1):
                    self.put(number, column, text)
                row = self._rows[number]
                copies = row.copies.union(range(left + 1, right + 1))
                self._rows[number] = row._replace(copies=copies)

    def sheet(self) -> Sheet:
        return Sheet(self._name, [self._rows[number] for number in sorted(self._rows)])


def clock(days: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(days * 24 * 60), 60))


def became_a_date() -> str:
    return UNREADABLE + tr("The cell has become a date. Format it as text, and type it again.")


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@lru_cache(maxsize=4096)
def heading(text: str) -> str:
    """A column's title without case, accents, punctuation or a plural in brackets."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\((a|s|as|es)\)", "", fold(text[:100]))))


def spellings(titles: Mapping[str, str]) -> dict[str, str]:
    """From `{"teacher": "professor, docente"}`, the column that each heading stands for."""
    return {
        heading(w): name for name, words in titles.items() for w in (name, *words.split(",")) if w
    }


def same_columns(header: Row, first: int, second: int) -> InputError:
    cause = tr(
        "The columns {first} and {second} mean the same. Rename or remove one.",
        first=quoted(header.cells[first]),
        second=quoted(header.cells[second]),
    )
    return refusal(cause, header.place(second))


def too_many_cells(most: int = MOST_CELLS) -> str:
    return tr("The file has more than {rows} rows or {cells} cells.", rows=MOST_ROWS, cells=most)


def csv_rows(data: bytes, title_of: Callable[[str], str | None]) -> list[Row]:
    """The rows, split by the separator that brings out most of the known headings."""
    text = decode(data)
    if text.count("\n") > MOST_ROWS or max(map(text.count, ",;\t")) > MOST_CELLS:
        raise refusal(too_many_cells())
    if hint := re.match(r'"?sep=([,;\t|])"?[,;\t ]*\n', text):
        return list(_rows("\n" + text[hint.end() :], hint[1]))

    def merit(separator: str) -> tuple[int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows += islice(csv.reader(io.StringIO(text[:100_000]), delimiter=separator), 50)
        titled = [[title_of(heading(cell)) for cell in row] for row in rows if len(row) > 1]
        best = max(titled, key=lambda row: len(set(row) - {None}), default=[])
        return len(set(best) - {None}), len(best)

    return list(_rows(text, max(",;\t|", key=merit)))


def _rows(text: str, separator: str) -> Iterator[Row]:
    # Spaces around a quoted cell are not part of it; spaces inside a plain one may be.
    padded = rf'(?:^|(?<=[{separator}])) *("(?:[^"]|"")*+") *(?=[{separator}]|$)'
    if ' "' in text or '" ' in text:
        text = re.sub(padded, r"\1", text, flags=re.MULTILINE)
    # Where every quotation mark is a cell by itself, they are ditto marks that were typed by hand.
    ditto = re.compile(rf'(?<![^{separator}\n])"(?![^{separator}\n])')
    if '"' in text and f'"{separator}"' not in text and '"' not in ditto.sub("", text):
        text = text.replace('"', '""""')
    reader = csv.reader(io.StringIO(text), delimiter=separator, strict=True)
    first = 1
    try:
        for number, cells in enumerate(reader, 1):
            yield Row(number, [unguarded(cell) for cell in cells], first)
            first = reader.line_num + 1
    except csv.Error:
        cause = tr("A quotation mark is not closed where it should be, or a cell is far too long.")
        raise refusal(cause, line(first)) from None
