"""Paragraphs to read."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import ClassVar

from core.i18n import tr
from tui.widgets.lines import Line, Span, wrap
from tui.widgets.pane import Pane, clamp, step

Paragraph = tuple[str, str] | tuple[str, str, Span]
"""Text, its style, and perhaps what it hangs after."""
DRAWING = "none"
"""The style of a line whose spaces matter, and which is therefore never wrapped."""


def _lines(paragraph: Paragraph, width: int) -> list[Line]:
    return (
        [[(paragraph[0], "")]]
        if paragraph[1] == DRAWING
        else wrap(paragraph[0], width, *paragraph[1:])
    )


class Note(Pane):
    context: ClassVar[tuple[str, ...]] = ("moving",)

    def __init__(
        self,
        caption: Callable[[], str],
        paragraphs: Callable[[], Iterable[Paragraph]],
        *,
        id: str | None = None,
    ) -> None:
        super().__init__(id=id)
        self._caption, self._paragraphs = caption, paragraphs
        self._first = self._below = 0
        self._opening: list[Line] = []

    def caption(self) -> str:
        return self._caption()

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
