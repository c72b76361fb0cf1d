"""What a report holds, apart from any format. Every string here is plain text, as typed."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

_MOST_LINES_ACROSS = 56
LABEL_FILL = "EEEEEE"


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

    @property
    def all_rows(self) -> tuple[tuple[Cell, ...], ...]:
        """The head first, as cells."""
        return tuple(Cell((Line(text, True),), 1, LABEL_FILL) for text in self.head), *self.rows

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


Block = Paragraph | Table


class Sheet(NamedTuple):
    """Starts a page. A `poster` is one grid that fills it, a `page` tries to fit it, and a `list`
    runs on."""

    title: str
    blocks: tuple[Block, ...]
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


def cell(text: object, strong: bool = False, fill: str = "") -> Cell:
    lines = (Line(str(text), strong),) if text != "" else ()
    return Cell(lines, 1, fill, isinstance(text, int | float))


def listing(head: Iterable[str], rows: Iterable[Iterable[object]]) -> Table:
    """A plain table, less the columns in which no row has anything."""
    columns = zip(head, *rows, strict=True)
    filled = [column for column in columns if any(text != "" for text in column[1:])]
    cells = ([cell(text) for text in column[1:]] for column in filled)
    return Table(tuple(str(column[0]) for column in filled), tuple(zip(*cells, strict=True)))


def dotted(*parts: str) -> str:
    return " · ".join(filter(None, parts))
