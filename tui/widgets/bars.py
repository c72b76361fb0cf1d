"""The lines at the foot of every screen."""

from core.i18n import tr
from tui.widgets.lines import Line, fit_line, spread, width_of, wrap
from tui.widgets.pane import Pane

_MOST_LINES = 3


class Bar(Pane, can_focus=False):
    """One unframed line, parts of which stand for keys when they are clicked."""

    framed = False

    def __init__(self) -> None:
        super().__init__()
        self.buttons: list[tuple[range, str]] = []

    def button(self, line: Line, spans: Line, key: str, start: int = 0) -> None:
        start += width_of(line)
        self.buttons.append((range(start, start + width_of(spans)), key))
        line += spans

    def point(self, x: int, y: int) -> None:
        for place, key in self.buttons:
            if x in place:
                self.shell.press_later(key)


class Status(Bar):
    """The news, or else a word on what is under the cursor."""

    def load(self) -> None:
        self.styles.height = min(_MOST_LINES, len(self.draw(self.app.size.width, _MOST_LINES)))

    def draw(self, width: int, height: int) -> list[Line]:
        if self.shell.news:
            text, style = self.shell.news
            return wrap(text, width, style, (" ! " if style == "bad" else " ", style))
        if working := self.shell.working():
            return [[(" " + working, "accent")]]
        focused = self.screen.focused
        return [[(" " + focused.hint(), "soft")] if isinstance(focused, Pane) else []]


class Keys(Bar):
    """As many of the keys that work now as fit."""

    def draw(self, width: int, height: int) -> list[Line]:
        self.buttons = []
        actions = [action for action, _ in self.shell.available() if action.short]
        labels = {a: [(f" {a.key_name}", "bold accent"), (f" {tr(a.short)} ", "")] for a in actions}
        left: Line = []
        right: Line = []
        for action in [action for action in actions if action.name == "help"][:1]:
            self.button(right, labels[action], action.keys[0], width - width_of(labels[action]))
        for action in actions:
            if action.name != "help" and width_of(left + labels[action] + right) <= width:
                self.button(left, labels[action], action.keys[0])
        return [fit_line(spread(left, right, width), width, "bar")]
