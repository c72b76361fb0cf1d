"""The first screen."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from textual.app import ComposeResult
from textual.containers import Vertical

from core.i18n import tr
from sample_inputs import samples
from tui.widgets.bars import Keys, Status
from tui.widgets.dialog import Page
from tui.widgets.flow import Flow
from tui.widgets.lines import Line, fit, spread, wrap
from tui.widgets.pane import Pane
from tui.widgets.rows import Rows

_LOGO = ("┏━╸┏━┓╻  ┏━╸┏━┓", "┣╸ ┃ ┃┃  ┃╺┓┣━┫", "╹  ┗━┛┗━╸┗━┛╹ ╹")


class Item(NamedTuple):
    text: str
    remark: str
    target: Path | str
    """A file to open, or the name of an action."""


class Logo(Pane, can_focus=False):
    framed = False

    def draw(self, width: int, height: int) -> list[Line]:
        motto = tr("Is this school possible? If not, why not, and what is the way out?")
        lines: list[Line] = [[(fit(row, width, "^"), "bold accent")] for row in _LOGO]
        return [*lines, [(fit(motto, width, "^"), "soft")], []]


class Menu(Rows[Item]):
    context = ("start", "moving")
    title = "Folga"

    def identity(self, item: Item) -> Path | str:
        return item.target

    def everything(self) -> Sequence[Item]:
        recent = [Path(name) for name in self.shell.preferences.recent]
        return [
            Item(tr("Start a new school"), "Ctrl+N", "new"),
            Item(tr("Open a file"), "Ctrl+O", "open"),
            *(Item(f"{path.name}  ({path.parent})", tr("recent"), path) for path in recent),
            *(Item(sample.title, tr("sample"), sample.path) for sample in samples()),
            Item("Português / English", "L", "language"),
        ]

    def lines(self, item: Item, width: int) -> list[Line]:
        style = "bold" if isinstance(item.target, str) else ""
        remark = f" {item.remark} "
        first, *rest = wrap(item.text, width - len(remark), style)
        return [spread(first, [(remark, "soft")], width), *rest]

    def do_choose(self) -> Flow | None:
        target, command = self.chosen[0].target, self.shell.command
        return command("open", target) if isinstance(target, Path) else command(target)


class Start(Page):
    def compose(self) -> ComposeResult:
        yield Vertical(Logo(), Menu(), id="body")
        yield Status()
        yield Keys()

    def contexts(self) -> tuple[str, ...]:
        return (*super().contexts(), "app")
