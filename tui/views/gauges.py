"""Beside the assistant's words: the heat map, and where the seven steps stand."""

from collections.abc import Callable

from core.i18n import tr
from core.school import Time, Week, words
from relax.review.heat import Heat
from relax.strategy import Stage
from tui.state.session import Session
from tui.widgets.bars import Bar
from tui.widgets.grid import Cell, WeekGrid
from tui.widgets.lines import Line
from tui.widgets.pane import Pane

_ROOM_FOR_FIGURES = 6
_STATES = {
    "short": ("✗", "bold bad tint5"),
    "tight": ("!", "warn tint2"),
    "fine": ("", "good tint1"),
}


class HeatGrid(WeekGrid):
    widths = (3, 9)
    tallest = 1

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session

    def week(self) -> Week:
        return self._session.school.week

    def caption(self) -> str:
        roomy = self.cell_width >= _ROOM_FOR_FIGURES
        return tr("Teachers in / needed") if roomy else tr("Teachers to spare")

    def corner(self) -> Line:
        return [(f"✗ {tr('short')}", "bad"), (f"! {tr('tight')}", "warn"), *super().corner()]

    def _heat(self, time: Time) -> Heat | None:
        findings = self._session.findings
        heat = findings.heat.get(time)
        jammed = any(time in conflict.reason.times for conflict in findings.answer.conflicts)
        return heat._replace(state="short") if heat and jammed else heat

    def hint(self) -> str:
        times = self.times_of_cell()
        if not (heat := self._heat(times[0]) if times else None):
            return ""
        when = words.when(self.week(), times)
        text = tr("Teachers {when}: {available} in, {needed} needed", when=when, **heat._asdict())
        return f"{text}; {tr('too few for some lessons')}" if heat.state == "short" else text

    def time_cell(self, time: Time) -> Cell:
        if (heat := self._heat(time)) is None:
            return Cell()
        sign, style = _STATES[heat.state]
        if self.cell_width < _ROOM_FOR_FIGURES:
            return Cell([sign or f"{heat.available - heat.needed:+}"], style)
        # Where only some lessons are short of teachers, the school's totals would mislead.
        misleading = heat.state == "short" and heat.available >= heat.needed
        return Cell([sign if misleading else f"{sign}{heat.available}/{heat.needed}"], style)


class Stages(Pane, can_focus=False):
    def __init__(self, stage: Callable[[], Stage]) -> None:
        super().__init__()
        self._stage = stage

    def caption(self) -> str:
        return tr("The seven steps")

    def draw(self, width: int, height: int) -> list[Line]:
        now = self._stage()
        return [
            [
                (
                    f"{'▸' if s is now else ' '} {s.value} {s.label}",
                    "bold accent" if s is now else "soft",
                )
            ]
            for s in Stage
        ]


class Trail(Bar):
    """The seven steps on one line, for a short terminal."""

    def __init__(self, stage: Callable[[], Stage]) -> None:
        super().__init__()
        self._stage = stage

    def draw(self, width: int, height: int) -> list[Line]:
        now = self._stage()
        dots = [(" ●", "accent") if s is now else (" ○", "soft") for s in Stage]
        step = tr("Step {n} of 7: {label}", n=now.value, label=now.label)
        return [[*dots, (f"  {step}", "accent")]]
