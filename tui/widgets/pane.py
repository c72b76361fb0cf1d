"""The framed box that every other widget is."""

from typing import NamedTuple

from textual import events
from textual.geometry import Size
from textual.strip import Strip

from core.i18n import tr
from core.rules import Rule
from core.school import Time, Who
from tui.widgets.flow import Flow
from tui.widgets.lines import Line, fit_line, strip, width_of
from tui.widgets.shell import ShellWidget

_FRAMES = {False: tuple("╭─╮│╰╯"), True: tuple("┏━┓┃┗┛")}
_FAR = 10**9


class Selection(NamedTuple):
    """What is under the cursor, for the actions that work in many panes."""

    who: Who | None = None
    time: Time | None = None
    rule: Rule | None = None

    @property
    def person(self) -> Who | None:
        return self.who if self.who and self.who.kind != "room" else None


class Pane(ShellWidget, can_focus=True):
    """Subclasses give `draw`; and they or a parent, a `do_NAME` for each action of `contexts`."""

    ALLOW_SELECT = False
    framed = True
    context: tuple[str, ...] = ()
    title = ""
    """Its caption before translation, unless it is given one: the language may change under it."""

    def __init__(self, caption: str = "", id: str | None = None) -> None:
        super().__init__(id=id)
        self._caption = caption
        self._lines: list[Line] = []
        self._drawn: tuple[Size, bool] | None = None

    @property
    def active(self) -> bool:
        return self.screen.focused is self

    def contexts(self) -> tuple[str, ...]:
        return self.context

    def caption(self) -> str:
        return self._caption or tr(self.title)

    def corner(self) -> Line:
        """Remarks for the bottom of the frame, which puts spaces between them."""
        return []

    def hint(self) -> str:
        """What the status line says while there is no news."""
        return ""

    def selection(self) -> Selection:
        return Selection()

    def draw(self, width: int, height: int) -> list[Line]:
        return []

    def wanted_height(self, width: int) -> int:
        return len(self.draw(width, _FAR))

    def load(self) -> None:
        """Catch up with the school."""

    def typed(self, key: str) -> bool:
        """Take a key as text, before it can be an action."""
        return False

    def unbound(self, key: str) -> Flow | None:
        """Take a key that is no action's."""
        return None

    def pasted(self, text: str) -> Flow | None:
        return None

    def point(self, x: int, y: int) -> None:
        """Put the cursor where the mouse is."""

    def accept(self, result: object = None) -> None:
        """Close the dialog that it is in, with this result."""
        self.shell.command("close", result)

    def redraw(self) -> None:
        before = self._lines, self._drawn
        self._compose_lines()
        if (self._lines, self._drawn) != before:
            self.refresh()

    def render_line(self, y: int) -> Strip:
        dark = self.app.current_theme.dark
        if self._drawn != (self.size, dark):
            self._compose_lines()
        return strip(self._lines[y] if y < len(self._lines) else [], dark)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        wanted = self.wanted_height(width - 4 * self.framed) + 2 * self.framed
        return min(wanted, viewport.height - 3)

    def _compose_lines(self) -> None:
        self._drawn = self.size, self.app.current_theme.dark
        width, height = self.size - (4, 2) if self.framed else self.size
        drawn = self.draw(width, height)[:height] if width and height else []
        lines = [fit_line(line, width) for line in drawn + [[]] * (height - len(drawn))]
        self._lines = self._in_frame(lines, width) if self.framed else lines

    def _in_frame(self, lines: list[Line], width: int) -> list[Line]:
        style = "accent" if self.active else "frame"
        top_left, rule, top_right, side, bottom_left, bottom_right = _FRAMES[self.active]

        def edge(words: Line) -> tuple[Line, Line]:
            words = [(f" {text}", names) for text, names in words if text]
            words[-1:] = [(text.removesuffix(" ·"), names) for text, names in words[-1:]]
            words += [(" ", "")] * bool(words)
            words = fit_line(words, min(width, width_of(words)))
            return words, [(rule * (width - width_of(words)), style)]

        caption, after = edge([(self.caption(), "bold accent" if self.active else "bold")])
        corner, before = edge(self.corner())
        return [
            [(top_left + rule, style), *caption, *after, (rule + top_right, style)],
            *([(f"{side} ", style), *line, (f" {side}", style)] for line in lines),
            [(bottom_left + rule, style), *before, *corner, (rule + bottom_right, style)],
        ]

    def on_click(self, event: events.Click) -> None:
        self.point(event.x - 2 * self.framed, event.y - self.framed)
        self._press("enter" if event.chain == 2 else "")

    def on_mouse_scroll_down(self) -> None:
        self._press("down")

    def on_mouse_scroll_up(self) -> None:
        self._press("up")

    def _press(self, key: str) -> None:
        if self.can_focus:
            self.screen.set_focus(self)
            self.shell.press_later(key)


def step(key: str, page: int) -> tuple[int, int]:
    """How far down and to the right a movement key goes."""
    down = {"up": -1, "k": -1, "down": 1, "j": 1, "pageup": -page, "pagedown": page}
    right = {"left": -1, "h": -1, "right": 1, "l": 1}
    far = {"home": -_FAR, "end": _FAR}.get(key, 0)
    return down.get(key, far), right.get(key, far)


def clamp(index: int, count: int) -> int:
    return max(0, min(index, count - 1))


def scrolled(first: int, cursor: int, shown: int, count: int) -> int:
    """The first index to show, so that the cursor is in view and no room is wasted."""
    return max(0, min(max(first, cursor - shown + 1), cursor, count - shown))
