"""Paragraphs to read."""

from collections.abc import Callable, Iterable
from itertools import islice

from core.i18n import tr
from tui.widgets.lines import Line, Span, wrap
from tui.widgets.pane import Pane, clamp, step

Paragraph = str | tuple[str, str] | tuple[str, str, Span]
"""Text; perhaps with its style, and what it hangs after."""
DRAWING = "none"
"""The style of a line whose spaces matter, and which is therefore never wrapped."""


def bullets(texts: Iterable[str], most: int = 200) -> list[Paragraph]:
    lines = list(texts)
    if len(lines) > most:
        lines[most:] = [tr("… and {n} more", n=len(lines) - most)]
    return [(text, "", ("• ", "soft")) for text in lines]


def headed(title: str, texts: Iterable[str], style: str = "bold") -> list[Paragraph]:
    """A long list under its title; nothing if it is empty."""
    lines = bullets(texts, 2000)
    return [(title, style), *lines] if lines else []


def _lines(paragraph: Paragraph, width: int) -> list[Line]:
    if isinstance(paragraph, str):
        return wrap(paragraph, width)
    text, style = paragraph[:2]
    return [[(text, "")]] if style == DRAWING else wrap(text, width, *paragraph[1:])


class Note(Pane):
    context: tuple[str, ...] = ("moving",)

    def __init__(
        self, caption: str, paragraphs: Callable[[], Iterable[Paragraph]], id: str | None = None
    ) -> None:
        super().__init__(caption, id)
        self._paragraphs = paragraphs
        self._first = self._below = 0
        self._opening: list[Line] = []

    def corner(self) -> Line:
        more = tr("more ↓") if self.active else tr("more: Tab, ↓")
        return [(more, "warn")] if self._below > 0 else []

    def draw(self, width: int, height: int) -> list[Line]:
        every = (line for paragraph in self._paragraphs() for line in _lines(paragraph, width))
        lines = list(islice(every, self._first + height + 1))
        if lines[:1] != self._opening:
            self._opening, self._first = lines[:1], 0
        self._first = clamp(self._first, len(lines) - height + 1)
        self._below = len(lines) - self._first - height
        return lines[self._first :]

    def do_move(self, key: str) -> None:
        self._first = max(0, self._first + step(key, self.size.height - 3)[0])


class Details(Note):
    """What a list in a view has to say about its present row."""

    def __init__(self, paragraphs: Callable[[], Iterable[Paragraph]], title: str = "") -> None:
        super().__init__("", paragraphs, id="details")
        self.title = title
