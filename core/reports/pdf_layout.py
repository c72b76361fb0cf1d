"""Choose the size of type at which a sheet fits its page. Lengths are in points."""

from collections.abc import Iterator
from typing import NamedTuple

from core.reports.document import Block, Line, Paragraph, Sheet, Table
from core.reports.layout import Box, Measure, column_widths, lay_out, wrapped
from core.reports.wrapping import clean

LEADING = 1.2
PADDING = 0.3
"""Around the text of a cell. Both are shares of the size of type."""
_SIZES = {
    "poster": (15, 13.5, 12, 11, 10, 9, 8, 7, 6, 5.5, 5, 4.5, 4),
    "page": (10.5, 10, 9, 8, 7, 6, 5),
    "list": (8.5,),
}
_MOST_HEADING_LINES = 3
_LONGEST_WHOLE_WORD = 9
"""In ems. A longer word is cut sooner than make all type smaller."""
_NARROWEST_COLUMN = 3
"""In ems."""


class Text(NamedTuple):
    lines: list[Line]
    size: float
    above: float

    @property
    def height(self) -> float:
        return self.above + len(self.lines) * self.size * LEADING


class Grid(NamedTuple):
    """A table with its cells wrapped. Row 0 is the head."""

    widths: list[float]
    heights: list[float]
    boxes: list[Box]
    size: float
    labels: int

    @property
    def height(self) -> float:
        return self.size / 2 + sum(self.heights)


Page = list[Text | Grid]


def fit(sheet: Sheet, width: float, height: float, measure: Measure) -> Iterator[Page]:
    """The sheet's blocks, laid out. Each list starts a page, and runs on if it must."""
    if sheet.form != "poster":
        yield _largest(sheet, width, height, measure)
        return
    table = sheet.blocks[0]
    assert isinstance(table, Table)
    column = max(_NARROWEST_COLUMN, _longest_word(table, measure)) + 2 * PADDING
    for band in table.bands(int(width * 0.9 / (column * _SIZES["poster"][-1]))):
        (grid,) = _largest(sheet._replace(blocks=(band,)), width, height, measure)
        assert isinstance(grid, Grid)
        yield [_stretched(grid, height)]


def heading(line: Line, size: float, width: float, measure: Measure, above: float = 0) -> Text:
    """A long name is set smaller, so that it leaves the page to the timetable."""
    while len(lines := wrapped(line, width / size, measure)) > _MOST_HEADING_LINES:
        size *= 0.8
    return Text(lines, size, above)


def _largest(sheet: Sheet, width: float, height: float, measure: Measure) -> Page:
    """At the largest size at which it fits, with no word of a grid cut; else at the smallest."""
    sizes = _SIZES[sheet.form]
    grids = [block for block in sheet.blocks if isinstance(block, Table) and block.labels]
    words = [_longest_word(grid, measure) for grid in grids]
    page: Page = []
    for size in sizes:
        if size > sizes[-1] and any(len(grid.rows) * LEADING * size > height for grid in grids):
            continue
        columns = (_widths(grid, size, width, measure)[-1] for grid in grids)
        if size == sizes[-1] or all(map(float.__le__, words, columns)):
            page = [_laid_out(block, size, width, measure) for block in sheet.blocks]
            if sum(block.height for block in page) <= height:
                break
    return page


def _laid_out(block: Block, size: float, width: float, measure: Measure) -> Text | Grid:
    if isinstance(block, Paragraph):
        size, above = (size * 1.2, size) if block.heading else (size, size / 4)
        return Text(wrapped(Line(block.text, block.heading), width / size, measure), size, above)
    ems = _widths(block, size, width, measure)
    line_counts, boxes = lay_out(block, ems, measure)
    widths = [(em + 2 * PADDING) * size for em in ems]
    heights = [(lines * LEADING + 2 * PADDING) * size for lines in line_counts]
    return Grid(widths, heights, boxes, size, block.labels)


def _widths(table: Table, size: float, width: float, measure: Measure) -> list[float]:
    """Of each column's text, in ems."""
    room = width / size - 2 * PADDING * len(table.head)
    widths = column_widths(table, room, measure)
    if not table.labels:
        widths[widths.index(max(widths))] += room - sum(widths)
    return [max(1.0, width) + 0.001 for width in widths]


def _stretched(grid: Grid, height: float) -> Grid:
    """With its rows as equal as they can be, down to the foot of the page."""
    head, *rows = grid.heights
    room = height - 0.01 - (grid.height - sum(rows))
    if room < sum(rows):
        return grid
    level = 0.0
    for count, row in zip(range(len(rows), 0, -1), sorted(rows, reverse=True), strict=True):
        level = room / count
        if row <= level:
            break
        room -= row
    return grid._replace(heights=[head, *(max(row, level) for row in rows)])


def _longest_word(table: Table, measure: Measure) -> float:
    lines = {line for row in table.rows for cell in row[table.labels :] for line in cell.lines}
    lines |= {Line(name, True) for name in table.head}
    widths = (measure(word, line.strong) for line in lines for word in clean(line.text).split(" "))
    return float(min(_LONGEST_WHOLE_WORD, max(widths, default=0)))
