"""Beside the assistant's words: the heat map, and what the verdict rests on."""

from core.i18n import tr
from core.school import Time, words
from relax.review.heat import Heat
from tui.widgets.bars import Bar
from tui.widgets.grid import Cell, Grid, WeekGrid
from tui.widgets.lines import Line, widest, wrap

_ROOM_FOR_FIGURES = 6
_STATES = {
    "short": ("✗", "bold bad tint5"),
    "tight": ("!", "warn tint2"),
    "fine": ("", "good tint1"),
}


class HeatGrid(WeekGrid):
    """The whole week is always in view: where a day is too long, a row is the worst of several."""

    widths = (1, 9)
    tallest = 1
    _periods_a_row = 1
    _numbered = False

    def narrowest(self) -> int:
        """Its frame, its labels, and a sign for each day."""
        return 4 + 5 + 2 * len(self.week().days)

    def caption(self) -> str:
        roomy = self.cell_width >= _ROOM_FOR_FIGURES
        return tr("Teachers in / needed") if roomy else tr("Teachers to spare")

    def corner(self) -> Line:
        return [(f"✗ {tr('short')}", "bad"), (f"! {tr('tight')}", "warn"), *super().corner()]

    def draw(self, width: int, height: int) -> list[Line]:
        periods, days = super().shape()
        self._periods_a_row = max(1, -(-periods // max(1, height - 1)))
        names = widest(map(super().period_name, range(periods)))
        self._numbered = self._periods_a_row > 1 or min(names, 11) + 4 * days > width
        Grid.load(self)
        return super().draw(width, height)

    def shape(self) -> tuple[int, int]:
        periods, days = super().shape()
        return -(-periods // self._periods_a_row), days

    def _periods(self, row: int) -> range:
        first = row * self._periods_a_row
        return range(first, min(first + self._periods_a_row, super().shape()[0]))

    def period_name(self, row: int) -> str:
        if not self._numbered:
            return super().period_name(row)
        periods = self._periods(row)
        return "–".join(str(n + 1) for n in sorted({periods[0], periods[-1]}))

    def _worst(self, row: int, column: int) -> tuple[Time, Heat] | None:
        findings = self.findings
        times = (self.time_at(period, column) for period in self._periods(row))
        heats = [
            (time, heat._replace(state="short") if time in findings.jammed else heat)
            for time in times
            if time and (heat := findings.heat.get(time))
        ]
        return min(heats, key=lambda each: _order(each[1]), default=None)

    def hint(self) -> str:
        if not (worst := self._worst(self.row, self.column)):
            return ""
        when, heat = words.when(self.week(), worst[:1]), worst[1]
        text = tr("Teachers {when}: {available} in, {needed} needed", when=when, **heat._asdict())
        return f"{text}; {tr('too few for some lessons')}" if heat.state == "short" else text

    def cell(self, row: int, column: int) -> Cell:
        if not (worst := self._worst(row, column)):
            return Cell()
        heat = worst[1]
        sign, style = _STATES[heat.state]
        figures, spare = f"{sign}{heat.available}/{heat.needed}", heat.available - heat.needed
        # Where only some lessons are short of teachers, the school's totals would mislead.
        misleading = heat.state == "short" and spare >= 0
        roomy = self.cell_width >= _ROOM_FOR_FIGURES and not misleading
        texts = (figures * roomy, sign, f"{spare:+}", str(spare), "+")
        return Cell([next(text for text in texts if 0 < len(text) <= self.cell_width)], style)


def _order(heat: Heat) -> tuple[int, int]:
    return list(_STATES).index(heat.state), heat.available - heat.needed


class Caveats(Bar):
    """What the verdict rests on, for a file that was not read whole."""

    def load(self) -> None:
        self.styles.height = min(3, self.wanted_height(self.app.size.width))

    def draw(self, width: int, height: int) -> list[Line]:
        texts = self.session.document.caveats
        return [line for text in texts for line in wrap(text, width, "warn", (" ! ", "warn"))]
