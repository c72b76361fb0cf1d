"""What a report holds, apart from any format. Every string here is plain text, as typed."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from core.text import printable

_MOST_LINES_ACROSS = 56
_NOT_CHARACTERS = re.compile("[\ud800-\udfff\ufffe\uffff]")


class Line(NamedTuple):
    text: str
    strong: bool = False


class Cell(NamedTuple):
    """`fill` is a pale colour (RRGGBB) under black text, and never the only sign of anything."""

    lines: tuple[Line, ...] = ()
    span: int = 1
    """The rows it covers; 0 where the cell above covers it."""
    fill: str = ""
    numeric: bool = False


class Table(NamedTuple):
    head: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    labels: int = 0
    """In a grid, the leading columns that name the rows. The others are equal and centred."""

    def bands(self, most: int) -> Iterator["Table"]:
        """A grid cut into nearly equal parts of at most `most` columns, each with the labels."""
        n, count = self.labels, len(self.head) - self.labels
        if not n or count <= most:
            yield self
            return
        size = -(-count // -(-count // most))
        for first in range(n, len(self.head), size):
            rows = tuple(row[:n] + row[first : first + size] for row in self.rows)
            yield Table(self.head[:n] + self.head[first : first + size], rows, n)


class Paragraph(NamedTuple):
    text: str
    heading: bool = False


class Sheet(NamedTuple):
    """Starts a page. A `poster` is one grid that fills it, a `page` tries to fit it, and a `list`
    runs on."""

    title: str
    blocks: tuple[Paragraph | Table, ...]
    form: Literal["poster", "page", "list"] = "list"
    subtitle: str = ""

    @property
    def across(self) -> bool:
        """Whether the paper lies on its long side."""
        grid = self.blocks[0]
        if self.form != "poster" or not isinstance(grid, Table):
            return False
        lines = sum(max(len(cell.lines) for cell in row) for row in grid.rows)
        return len(grid.rows) <= max(10, 1.2 * len(grid.head)) and lines <= _MOST_LINES_ACROSS


class Document(NamedTuple):
    school: str
    validity: str
    sheets: tuple[Sheet, ...]
    copies: int = 1


LABEL_FILL = "EEEEEE"


def cell(text: object, strong: bool = False, fill: str = "") -> Cell:
    return Cell(
        (Line(str(text), strong),) if text != "" else (), 1, fill, isinstance(text, int | float)
    )


def listing(head: Iterable[str], rows: Iterable[Iterable[object]]) -> Table:
    """A plain table, less the columns in which no row has anything."""
    columns = [
        column for column in zip(head, *rows, strict=True) if any(c != "" for c in column[1:])
    ]
    cells = ([cell(text) for text in column[1:]] for column in columns)
    return Table(tuple(str(column[0]) for column in columns), tuple(zip(*cells, strict=True)))


def clean(text: str) -> str:
    """`text` on one line, with nothing that a terminal obeys or that XML cannot hold."""
    return text if text.isprintable() else _NOT_CHARACTERS.sub("\ufffd", printable(text))
