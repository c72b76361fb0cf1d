"""Reports as plain text. The command line draws its grids with this too."""

from collections.abc import Iterator

from core.reports.document import Block, Document, Paragraph, Sheet, Table, dotted
from core.reports.layout import column_widths, edges, lay_out
from core.reports.wrapping import width_of, wrap

WIDTH = 100
_NARROWEST = 10


def render(document: Document, warnings: list[str]) -> bytes:
    heading = wrap(dotted(document.school, document.validity), WIDTH)
    pages = ["\n".join([*heading, *_sheet(sheet)]) + "\n" for sheet in document.sheets]
    return "\f\n".join(pages * document.copies).encode()


def _sheet(sheet: Sheet) -> Iterator[str]:
    title = wrap(sheet.title, WIDTH)
    yield from (*title, "=" * max(map(width_of, title)))
    if sheet.subtitle:
        yield from wrap(sheet.subtitle, WIDTH)
    for block in sheet.blocks:
        yield from ("", *block_lines(block, WIDTH))


def block_lines(block: Block, width: int) -> Iterator[str]:
    """The block within `width` columns; a grid that is too wide comes in several parts."""
    if isinstance(block, Paragraph):
        yield from wrap(block.text, width)
        return
    for band in block.bands(max(1, (width - 12 * block.labels) // (_NARROWEST + 3))):
        yield from _boxed(band, width) if band.labels else _columns(band, width)


def _columns(table: Table, width: int) -> Iterator[str]:
    widths = [int(w) for w in column_widths(table, width - 2 * (len(table.head) - 1), width_of)]
    heights, boxes = lay_out(table, widths, width_of)
    for row, height in enumerate(heights):
        own = boxes[row * len(widths) : (row + 1) * len(widths)]
        for n in range(height):
            texts = (box.lines[n].text if n < len(box.lines) else "" for box in own)
            yield "  ".join(map(_padded, texts, widths)).rstrip()
        if not row:
            yield "  ".join("─" * w for w in widths)


def _boxed(table: Table, width: int) -> Iterator[str]:
    room = width - 3 * len(table.head) - 1
    widths = [max(2, int(w)) for w in column_widths(table, room, width_of)]
    heights, boxes = lay_out(table, widths, width_of, gap=1)
    tops = [int(top) for top in edges(heights, 1)]
    # None stands for a piece of a horizontal rule.
    rows: list[list[str | None]] = [[None] * len(widths) for _ in range(tops[-1] + 1)]
    for box in boxes:
        first, stop = tops[box.row] + 1, tops[box.end]
        above = (stop - first - len(box.lines)) // 2
        texts = [""] * above + [line.text for line in box.lines] + [""] * (stop - first)
        for y, text in zip(range(first, stop), texts, strict=False):
            rows[y][box.column] = text
    for y, row in enumerate(rows):
        ruled = [False, *(text is None for text in row), False]
        corners = "│├┤┼" if 0 < y < tops[-1] else "│└┘┴" if y else "│┌┐┬"
        parts = []
        for column, (held, w) in enumerate(zip(row, widths, strict=True)):
            parts.append(corners[2 * ruled[column] + ruled[column + 1]])
            parts.append("─" * (w + 2) if held is None else f" {_padded(held, w)} ")
        yield "".join(parts) + corners[2 * ruled[-2]]


def _padded(text: str, width: int) -> str:
    return text + " " * (width - width_of(text))
