"""Wrapping and table layout, for the formats that have none of their own."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from core.reports.document import LABEL_FILL, Cell, Line, Table, clean

_SPACE = re.compile(r" (?!\(\S+\))")

Measure = Callable[[str, bool], float]
"""The width of a text, plain or strong."""


class Box(NamedTuple):
    """A cell with its lines wrapped, over the rows from `row` up to `end`."""

    column: int
    row: int
    end: int
    lines: list[Line]
    fill: str
    numeric: bool


class Layout(NamedTuple):
    """Row 0 is the head. `heights` are in lines."""

    widths: list[float]
    heights: list[int]
    boxes: list[Box]


def wrap(line: Line, width: float, measure: Measure) -> list[Line]:
    """Break at spaces, and inside a word only if it is wider than the line."""
    text, strong = clean(line.text), line.strong
    if measure(text, strong) <= width:
        return [Line(text, strong)]
    lines: list[str] = []
    space, used = measure(" ", strong), 0.0
    for word in _words(text, width, strong, measure):
        size = measure(word, strong)
        if lines and used + space + size <= width:
            lines[-1] += f" {word}"
            used += space + size
        elif word:
            lines += _cut(word, width, strong, measure) if size > width else [word]
            used = measure(lines[-1], strong)
    return [Line(text, strong) for text in lines]


def _words(text: str, width: float, strong: bool, measure: Measure) -> Iterator[str]:
    """`Ana (P01)` stays together where it fits."""
    for word in _SPACE.split(text):
        yield from word.split(" ") if measure(word, strong) > width else (word,)


def _cut(word: str, width: float, strong: bool, measure: Measure) -> Iterator[str]:
    first, used = 0, 0.0
    for place, letter in enumerate(word):
        size = measure(letter, strong)
        if used + size > width and place > first:
            yield word[first:place]
            first, used = place, 0.0
        used += size
    yield word[first:]


def column_widths(table: Table, room: float, measure: Measure) -> list[float]:
    """Narrow columns get what they need; the others, and those of a grid, share the rest."""
    measured = table.labels or len(table.head)
    needs = [
        max(
            measure(clean(text), strong)
            for row in _all_rows(table)
            for text, strong in (Line("00"), *row[column].lines)
        )
        for column in range(measured)
    ]
    if table.labels:
        needs = [min(need, room / 5) for need in needs]
        rest = len(table.head) - measured
        return needs + [(room - sum(needs)) / max(rest, 1)] * rest
    for done, column in enumerate(sorted(range(measured), key=needs.__getitem__)):
        needs[column] = min(needs[column], room / (measured - done))
        room -= needs[column]
    return needs


def lay_out(table: Table, widths: Sequence[float], measure: Measure, gap: int = 0) -> Layout:
    """`gap` is the lines between two rows, which a cell over both can use."""
    boxes = [
        Box(column, row, row + cell.span, lines, cell.fill, cell.numeric)
        for row, cells in enumerate(_all_rows(table))
        for column, cell in enumerate(cells)
        if cell.span
        for lines in [[part for line in cell.lines for part in wrap(line, widths[column], measure)]]
    ]
    heights = [1] * (len(table.rows) + 1)
    for box in sorted(boxes, key=lambda box: box.end - box.row):
        rows = range(box.row, box.end)
        for _ in range(len(box.lines) - sum(heights[box.row : box.end]) - gap * (len(rows) - 1)):
            heights[min(rows, key=heights.__getitem__)] += 1
    return Layout(list(widths), heights, boxes)


def edges(sizes: Sequence[float], between: float = 0) -> list[float]:
    """Where each of `sizes` starts when they are put end to end, and where the last one stops."""
    return list(accumulate((size + between for size in sizes), initial=0))


def _all_rows(table: Table) -> Iterator[tuple[Cell, ...]]:
    yield tuple(Cell((Line(text, True),), 1, LABEL_FILL) for text in table.head)
    yield from table.rows
