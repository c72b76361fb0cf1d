"""Reports as a PDF on A4. Here `y` runs down from the top of the page, in points."""

import io
from bisect import bisect_right
from collections import deque

from reportlab.lib.pagesizes import A4, landscape
from reportlab.pdfgen.canvas import Canvas

from core.i18n import and_list, language, later, tr
from core.reports.document import Document, Line, Sheet
from core.reports.layout import Box, edges
from core.reports.pdf_fonts import Fonts, font_to_install
from core.reports.pdf_layout import LEADING, PADDING, Grid, Text, fit, heading
from core.reports.wrapping import clean

_MARGIN = 30
_SMALL = 8.5
_MOST_NAMED = 12
_MISSING = later("The PDF has “?” for characters that it cannot draw: {letters}.")
_NOT_EMBEDDED = later("The PDF leaves these characters to the viewer's own fonts: {letters}.")
_ADVICE = later("Install the font {fonts} (TrueType), or print the HTML report.")


def render(document: Document, warnings: list[str]) -> bytes:
    printer = _Printer(document)
    for sheet in document.sheets * document.copies:
        printer.sheet(sheet)
    printer.canvas.save()
    fonts = printer.fonts
    for message, letters in ((_MISSING, fonts.missing), (_NOT_EMBEDDED, fonts.not_embedded)):
        if letters:
            named = and_list(sorted(letters), _MOST_NAMED)
            wanted = and_list(sorted(set(map(font_to_install, letters))))
            warnings.append(f"{tr(message, letters=named)} {tr(_ADVICE, fonts=wanted)}")
    return printer.data.getvalue()


class _Printer:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.data = io.BytesIO()
        self.fonts = Fonts()
        self.canvas = Canvas(self.data, A4, lang=language())
        self.canvas.setTitle(clean(document.school or document.sheets[0].title))
        self.canvas.setCreator("Folga")
        self.width = self.bottom = self.top = self.y = 0.0
        self._heading: list[Text] = []
        self._font: tuple[str, float] | None = None

    def sheet(self, sheet: Sheet) -> None:
        self._paper = landscape(A4) if sheet.across else A4
        self.width, self.bottom = self._paper[0] - 2 * _MARGIN, self._paper[1] - _MARGIN
        measure = self.fonts.width
        date = measure(self.document.validity, False) * _SMALL + _MARGIN
        title = 22 if sheet.form == "poster" else 17
        self._heading = [
            heading(Line(self.document.school), _SMALL, self.width - date, measure),
            heading(Line(sheet.title, True), title, self.width, measure, above=10),
        ]
        if sheet.subtitle:
            self._heading.append(heading(Line(sheet.subtitle), 10, self.width, measure))
        self.top = _MARGIN + sum(part.height for part in self._heading) + 2
        for page in fit(sheet, self.width, self.bottom - self.top, measure):
            self._begin_page()
            for block in page:
                if isinstance(block, Grid):
                    self._grid(block)
                    continue
                is_heading = any(line.strong for line in block.lines)
                if is_heading and self.y + 6 * block.size > self.bottom:
                    self._next_page()  # A heading stays with what follows it.
                self._text(block)
            self._end_page()

    def _begin_page(self) -> None:
        self.canvas.setPageSize(self._paper)
        self.canvas.setLineWidth(0.5)
        self.canvas.setStrokeGray(0.35)
        self._ink, self._font, self.y = self.canvas.beginText(), None, _MARGIN
        self._line(Line(self.document.validity), _MARGIN + self.width, self.y, _SMALL, 1)
        self._rule(_MARGIN + self._heading[0].height + 2, self.width)
        for part in self._heading:
            self._text(part)
        self.y = self.top

    def _end_page(self) -> None:
        page = Line(f"Folga · {self.canvas.getPageNumber()}")
        self._line(page, _MARGIN + self.width, self.bottom + 4, 6.5, 1)
        self.canvas.setFillGray(0)
        self.canvas.drawText(self._ink)  # All of the page's text, over its fills.
        self.canvas.showPage()

    def _next_page(self) -> None:
        self._end_page()
        self._begin_page()

    def _rule(self, y: float, length: float) -> None:
        self.canvas.line(_MARGIN, self._paper[1] - y, _MARGIN + length, self._paper[1] - y)

    def _text(self, block: Text) -> None:
        self.y += block.above
        for line in block.lines:
            if self.y + block.size * LEADING > self.bottom + 1:
                self._next_page()
            self._line(line, _MARGIN, self.y, block.size, 0)
            self.y += block.size * LEADING

    def _line(self, line: Line, x: float, y: float, size: float, anchor: float) -> None:
        """`anchor` is the share of the line that lies to the left of `x`."""
        x -= anchor * size * self.fonts.width(*line)
        self._ink.setTextOrigin(x, self._paper[1] - y - 0.95 * size)
        for font, letters in self.fonts.runs(*line):
            if self._font != (font, size):
                self._font = (font, size)
                self._ink.setFont(font, size)
            self._ink.textOut(letters)

    def _grid(self, grid: Grid) -> None:
        """Draw as much of the table as each page holds, always under its head."""
        ys, head = edges(grid.heights), grid.boxes[: len(grid.widths)]
        crossed = {row for box in grid.boxes for row in range(box.row + 1, box.end)}
        breaks = [y for row, y in enumerate(ys) if row not in crossed]
        waiting, start = deque(grid.boxes[len(head) :]), ys[1]
        self.y += grid.size / 2
        while waiting:
            stop = start + max(self.bottom - self.y - ys[1], 0) + 0.01
            cut = breaks[bisect_right(breaks, stop) - 1]
            if cut <= start and self.y > self.top + grid.size:
                self._next_page()
                continue
            if cut <= start:  # What belongs together is taller than a page.
                cut = max(ys[bisect_right(ys, stop) - 1], start)
                cut = cut if cut > start else max(stop - grid.size, start + grid.size)
            shown = []
            while waiting and ys[waiting[0].row] < cut:
                shown.append(waiting.popleft())
            self._boxes(grid, head, ys, 0, ys[1])
            self._boxes(grid, shown, ys, start, cut)
            waiting.extendleft(box for box in reversed(shown) if ys[box.end] > cut)
            start = cut
            if waiting:
                self._next_page()

    def _boxes(
        self, grid: Grid, boxes: list[Box], ys: list[float], start: float, stop: float
    ) -> None:
        """The slice of these boxes that lies between `start` and `stop` of the whole table."""
        xs, size, shift = edges(grid.widths), grid.size, self.y - start
        for box in boxes:
            top, foot = max(ys[box.row], start), min(ys[box.end], stop)
            left, width = _MARGIN + xs[box.column], grid.widths[box.column]
            if fill := box.cell.fill:
                self.canvas.setFillColor(f"#{fill}")
            lower_edge = self._paper[1] - foot - shift
            self.canvas.rect(left, lower_edge, width, foot - top, fill=bool(fill))
            spare = ys[box.end] - ys[box.row] - len(box.lines) * size * LEADING
            y = ys[box.row] + (spare / 2 if grid.labels else PADDING * size)
            anchor = 0.5 if grid.labels else float(box.cell.numeric)
            x = left + PADDING * size + anchor * (width - 2 * PADDING * size)
            for line in box.lines:
                if start <= y + size * LEADING / 2 < stop:
                    self._line(line, x, y + shift, size, anchor)
                y += size * LEADING
        if grid.labels > 1:  # The first label then names a group of rows, such as a day.
            self.canvas.setLineWidth(1.5)
            for box in boxes:
                if not box.column and ys[box.row] >= start > 0:
                    self._rule(ys[box.row] + shift, xs[-1])
            self.canvas.setLineWidth(0.5)
        self.y += stop - start
