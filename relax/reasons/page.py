"""Fit a reason to 12 lines of 80 columns, and its summary to 400 characters."""

import textwrap
from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.text import printable

WIDTH = 76
"""The screen indents a paragraph by up to four columns."""
LINES = 10
"""The headline and a blank line come on top."""
SUMMARY = 400
_ROOM = (12, 8, 6, 5, 4, 3, 2)


class Draft(NamedTuple):
    headline: str
    paragraphs: Sequence[str]
    summary: Sequence[str]
    """Sentences, the most telling first."""


def height(paragraphs: Sequence[str]) -> int:
    return sum(len(textwrap.wrap(paragraph, WIDTH)) for paragraph in paragraphs)


def fitted(write: Callable[[int], Draft]) -> tuple[str, tuple[str, ...], str]:
    """The fullest draft that fits. `write` is told how many names a list may show."""
    for room in _ROOM:
        draft = write(room)
        paragraphs = [printable(text) for text in draft.paragraphs if text]
        if height(paragraphs) <= LINES and len(draft.summary[0]) <= SUMMARY:
            break
    while height(paragraphs) > LINES:
        longest = max(range(len(paragraphs)), key=lambda n: len(paragraphs[n]))
        paragraphs[longest] = _cut(paragraphs[longest], len(paragraphs[longest]) - 10)
    summary = _cut(draft.summary[0], SUMMARY)
    for sentence in filter(None, draft.summary[1:]):
        if len(summary) + len(sentence) < SUMMARY:
            summary += f" {sentence}"
    return _cut(printable(draft.headline), 66), tuple(paragraphs), printable(summary)


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[: max(0, length - 1)].rstrip() + "…"
