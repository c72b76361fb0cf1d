"""What all screens share, and the simplest dialogs."""

from collections.abc import Iterator, Sequence
from typing import Any

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.screen import Screen
from textual.widget import Widget

from core.i18n import tr
from tui.actions import key_name
from tui.state.worker import load_engine
from tui.widgets.bars import Header, Keys, Status
from tui.widgets.flow import Flow
from tui.widgets.lines import Line
from tui.widgets.note import Note, Paragraph
from tui.widgets.pane import Pane
from tui.widgets.shell import ShellWidget


class Page(Screen[None], ShellWidget):
    AUTO_FOCUS = ""

    def on_screen_resume(self) -> None:
        self.call_after_refresh(load_engine)

    def panes(self) -> list[Pane]:
        """Those in view, in reading order."""

        def within(parent: Widget) -> Iterator[Pane]:
            for child in parent.children:
                if child.display:
                    yield from (child,) if isinstance(child, Pane) else within(child)

        return list(within(self))

    def contexts(self) -> tuple[str, ...]:
        """Those that apply, the nearest to the cursor first."""
        return self.focused.contexts() if isinstance(self.focused, Pane) else ()

    def typed(self, key: str) -> bool:
        return isinstance(self.focused, Pane) and self.focused.typed(key)

    def update(self) -> None:
        panes = self.panes()
        if self.focused not in panes:
            self.set_focus(next((pane for pane in panes if pane.can_focus), None))
        for pane in panes:
            pane.load()
        for pane in panes:
            pane.redraw()

    def do_pane(self, key: str) -> None:
        panes = [pane for pane in self.panes() if pane.can_focus]
        place = panes.index(self.focused) if self.focused in panes else 0
        self.set_focus(panes[(place + (1 if key == "tab" else -1)) % len(panes)])


class Dialog(Page):
    """Its panes close it with their `accept`. The last of them has the cursor."""

    def __init__(self, *panes: Pane, classes: str | None = None) -> None:
        super().__init__(classes=classes)
        self.contents = panes
        self.flow: Flow | None = None
        self.closed = self.accepted = False
        self.result: Any = None
        for pane in panes:
            pane.load()

    def compose(self) -> ComposeResult:
        if self.shell.session:
            yield Header()
        yield Vertical(*self.contents, id="body")
        yield Status()
        yield Keys()

    def on_mount(self) -> None:
        self.set_focus(self.contents[-1])

    def contexts(self) -> tuple[str, ...]:
        return (*super().contexts(), "dialog")

    def do_close(self, result: Any) -> None:
        self.closed, self.accepted, self.result = True, True, result

    def do_cancel(self) -> None:
        self.closed = True


class TaskDialog(Dialog):
    """A large dialog that follows the session's task, and gives it up if it is cancelled."""

    DEFAULT_CLASSES = "large"

    def do_cancel(self) -> None:
        super().do_cancel()
        self.session.task.abandon()


class Question(Note):
    """Paragraphs, under which stand the keys that answer them. The result is the key."""

    def __init__(self, title: str, text: Sequence[Paragraph], answers: dict[str, str]) -> None:
        super().__init__(title, lambda: text)
        self._answers = answers
        self._keys_from = 0

    def draw(self, width: int, height: int) -> list[Line]:
        keys = [[(f"{key_name(k):>6}  ", "bold accent"), (t, "")] for k, t in self._answers.items()]
        room = height - len(keys) - 1
        lines = super().draw(width, room)[:room]
        self._keys_from = len(lines) + 1
        return [*lines, [], *keys]

    def typed(self, key: str) -> bool:
        if answered := key in self._answers and key != "escape":
            self.accept(key)
        return answered

    def point(self, x: int, y: int) -> None:
        if 0 <= y - self._keys_from < len(self._answers):
            self.shell.press_later(list(self._answers)[y - self._keys_from])


def ask(title: str, text: Sequence[Paragraph], **answers: str) -> Question:
    answers.setdefault("escape", tr("Cancel"))
    return Question(title, text, answers)


def notice(title: str, text: Sequence[Paragraph]) -> Question:
    return Question(title, text, {"enter": tr("Close")})
