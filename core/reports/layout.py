"""Table layout, for the formats that have none of their own."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from core.reports.document import Cell, Line, Table
from core.reports.wrapping import clean, wrap

Measure = Callable[[str, bool], float]
"""The width of a text, plain or strong."""


class Box(NamedTuple):
    """A cell with its lines wrapped, over the rows from `row` up to `end`."""

    column: int
    row: int
    end: int
    lines: list[Line]
    cell: Cell


def wrapped(line: Line, width: float, measure: Measure) -> list[Line]:
    if line.text.isprintable() and measure(*line) <= width:  # Most lines; kept quick.
        return [line]
    texts = wrap(line.text, width, lambda text: measure(text, line.strong))
    return [Line(text, line.strong) for text in texts]


def column_widths(table: Table, room: float, measure: Measure) -> list[float]:
    """Narrow columns get what they need; the others, and those of a grid, share the rest."""
    measured, rows, needs = table.labels or len(table.head), table.all_rows, []
    for column in range(measured):
        lines = {Line("00"), *(line for row in rows for line in row[column].lines)}
        needs.append(max(measure(clean(text), strong) for text, strong in lines))
    if table.labels:
        needs = [min(need, room / 5) for need in needs]
        rest = len(table.head) - measured
        return needs + [(room - sum(needs)) / max(rest, 1)] * rest
    for done, column in enumerate(sorted(range(measured), key=needs.__getitem__)):
        needs[column] = min(needs[column], room / (measured - done))
        room -= needs[column]
    return needs


def lay_out(
    table: Table, widths: Sequence[float], measure: Measure, gap: int = 0
) -> tuple[list[int], list[Box]]:
    """The lines that each row takes, the head first, and the cells.

    `gap` is the lines between two rows, which a cell over both can use.
    """
    boxes = []
    for row, cells in enumerate(table.all_rows):
        for column, cell in enumerate(cells):
            if cell.span:
                lines = [part for x in cell.lines for part in wrapped(x, widths[column], measure)]
                boxes.append(Box(column, row, row + cell.span, lines, cell))
    heights = [1] * (len(table.rows) + 1)
    for box in sorted(boxes, key=lambda box: box.end - box.row):
        rows = range(box.row, box.end)
        for _ in range(len(box.lines) - sum(heights[box.row : box.end]) - gap * (len(rows) - 1)):
            heights[min(rows, key=heights.__getitem__)] += 1
    return heights, boxes


def edges(sizes: Sequence[float], between: float = 0) -> list[float]:
    """Where each of `sizes` starts when they are put end to end, and where the last one stops."""
    return list(accumulate((size + between for size in sizes), initial=0))
