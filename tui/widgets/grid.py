"""Cells in rows and columns, with a cursor."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

from core.i18n import language
from core.school import Time, Week, Who, words
from tui.state.session import Shade
from tui.widgets.lines import Line, fit, fit_line, widest
from tui.widgets.pane import Pane, clamp, scrolled, step

NO_WEEK = Week((), ())


class Cell(NamedTuple):
    texts: Sequence[str] = ()
    """One a line, for as many lines as there is room."""
    style: str = ""
    terse: bool = False
    """Whether to cut the texts without an ellipsis, for which a narrow cell has no room."""


class Grid(Pane):
    """Subclasses give `shape`, the labels and `cell`. Cells grow to fill the pane."""

    context: tuple[str, ...] = ("moving",)
    widths = (3, 24)
    """The narrowest and the widest cell."""
    tallest = 3

    def __init__(self, caption: str = "") -> None:
        super().__init__(caption)
        self.row = self.column = 0
        self.first_row = self.first_column = 0
        self._origin, self._cell_size = (0, 0), (1, 1)
        self._more = ""

    @property
    def cell_width(self) -> int:
        return self._cell_size[0] - 1

    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return 0, 0

    def label_width(self) -> int:
        return 0

    def row_label(self, row: int) -> Line:
        return []

    def column_label(self, column: int, width: int) -> list[tuple[str, str]]:
        """A text and its style for each line of the heading."""
        return []

    def cell(self, row: int, column: int) -> Cell:
        return Cell()

    def corner(self) -> Line:
        return [(self._more, "warn")]

    def load(self) -> None:
        rows, columns = self.shape()
        self.row, self.column = clamp(self.row, rows), clamp(self.column, columns)

    def draw(self, width: int, height: int) -> list[Line]:
        rows, columns = self.shape()
        if not rows or not columns:
            return []
        margin = min(self.label_width(), width // 2)
        wide = max(self.widths[0], min((width - margin) // columns - 1, self.widths[1]))
        across = max(1, (width - margin) // (wide + 1))
        self.first_column = scrolled(self.first_column, self.column, across, columns)
        shown = range(self.first_column, min(columns, self.first_column + across))
        lines = self._heading(shown, margin, wide)
        tall = max(1, min((height - len(lines)) // rows, self.tallest))
        down = max(1, (height - len(lines)) // tall)
        self.first_row = scrolled(self.first_row, self.row, down, rows)
        self._origin, self._cell_size = (margin, len(lines)), (wide + 1, tall)
        last_row = min(rows, self.first_row + down)
        hidden = self.first_column, self.first_row, last_row < rows, shown.stop < columns
        self._more = "".join(compress("←↑↓→", hidden))
        for row in range(self.first_row, last_row):
            lines += self._band(row, shown, margin, wide, tall)
        return lines

    def _heading(self, shown: range, margin: int, wide: int) -> list[Line]:
        labels = [self.column_label(column, wide) for column in shown]
        lines: list[Line] = [[(" " * margin, "")] for _ in labels[0]]
        for column, label in zip(shown, labels, strict=True):
            here = " accent" if column == self.column and self.active else ""
            for line, (text, style) in zip(lines, label, strict=True):
                line.append((" " + fit(text, wide, "^"), here + " " + style))
        return lines

    def _band(self, row: int, shown: range, margin: int, wide: int, tall: int) -> list[Line]:
        lit = "accent " if row == self.row and self.active else ""
        label = fit_line([(text, lit + style) for text, style in self.row_label(row)], margin)
        lines: list[Line] = [label if n == 0 else [(" " * margin, "")] for n in range(tall)]
        for column in shown:
            texts, style, terse = self.cell(row, column)
            if (row, column) == (self.row, self.column) and self.active:
                style = "bold cursor"
            # A tall cell's last line is left blank, to set it off from the one below.
            for n, line in enumerate(lines):
                text = texts[n][: wide if terse else None] if n < len(texts) else ""
                line += [(" ", ""), (fit(text, wide, "^"), "" if n == tall - 1 > 1 else style)]
        return lines

    def point(self, x: int, y: int) -> None:
        self.column = self.first_column + max(0, x - self._origin[0]) // self._cell_size[0]
        self.row = self.first_row + max(0, y - self._origin[1]) // self._cell_size[1]
        Grid.load(self)

    def do_move(self, key: str) -> None:
        down, right = step(key, max(1, (self.size.height - 4) // self._cell_size[1]))
        self.row, self.column = self.row + down, self.column + right
        Grid.load(self)


class WeekGrid(Grid):
    """Days across and periods down. Days may have periods of their own, so rows go by position."""

    outside: Collection[Time] = ()
    """The times that are not in the shift of whoever is shown."""

    @property
    def who(self) -> Who | None:
        """Whose week it is, if it is anyone's."""
        return None

    @property
    def time(self) -> Time | None:
        return self.time_at(self.row, self.column) if self.week().days else None

    def week(self) -> Week:
        return self.school.week

    def show_shift(self, outside: Collection[Time]) -> None:
        """Bring another shift into view, since it may be far down a long day."""
        if outside and outside != self.outside and self.time in outside:
            times = (self.time_at(row, self.column) for row in range(self.shape()[0]))
            rows = (row for row, time in enumerate(times) if time not in outside)
            self.row = self.first_row = next(rows, self.row)
        self.outside = outside

    def time_at(self, row: int, column: int) -> Time | None:
        week = self.week()
        slots = week.day_slots[column]
        return week.times[slots[row]] if row < len(slots) else None

    def time_cell(self, time: Time) -> Cell:
        return Cell()

    def shape(self) -> tuple[int, int]:
        return max(map(len, self.week().day_slots), default=0), len(self.week().days)

    def period_name(self, row: int) -> str:
        times = (self.time_at(row, column) for column in range(len(self.week().days)))
        names = {time.period for time in times if time}
        return names.pop() if len(names) == 1 else str(row + 1)

    def label_width(self) -> int:
        return min(11, widest(map(self.period_name, range(self.shape()[0]))))

    def row_label(self, row: int) -> Line:
        return [(self.period_name(row), "bold")]

    def column_label(self, column: int, width: int) -> list[tuple[str, str]]:
        day = self.week().days[column]
        if shade := self.day_shade(day):
            return [(shade.sign + day_label(self.week(), day, width - 1), f"bold {shade.style}")]
        return [(day_label(self.week(), day, width), "bold")]

    def day_shade(self, day: str) -> Shade | None:
        return self.findings.shading.get((self.who, day)) if self.who else None

    def shade_hint(self) -> str:
        return shade.hint if self.time and (shade := self.day_shade(self.time.day)) else ""

    def cell(self, row: int, column: int) -> Cell:
        time = self.time_at(row, column)
        return self.time_cell(time) if time else Cell()

    def times_of_day(self) -> list[Time]:
        return [time for time in self.week().times if time.day == self.week().days[self.column]]

    def paint(self, times: list[Time]) -> None:
        """For a grid whose context has the three actions below."""

    def do_paint(self) -> None:
        self.paint([self.time] if self.time else [])

    def do_paint_day(self) -> None:
        self.paint(self.times_of_day())

    def do_paint_row(self) -> None:
        self.paint([t for day in range(self.shape()[1]) if (t := self.time_at(self.row, day))])


def _ends(name: str, width: int) -> str:
    """Names that begin alike, as `Monday morning` and `Monday evening`, differ in the last word."""
    return name if len(name) <= width else f"{name[:3]} {name.split()[-1]}"[:width]


def day_label(week: Week, day: str, width: int) -> str:
    """The day's name. If some day's does not fit: its first letters, or else its number."""
    return _day_labels(week, width, language())[week.days.index(day)]


@lru_cache(maxsize=8)
def _day_labels(week: Week, width: int, _language: str) -> list[str]:
    names = [words.day_name(week, each) for each in week.days]
    short = [name[:3] for name in names]
    if widest(names) <= width:
        return names
    if len(set(short)) == len(short):
        return [name[:width] for name in short]
    return [str(n) if width < 6 else _ends(name, width) for n, name in enumerate(names, 1)]
