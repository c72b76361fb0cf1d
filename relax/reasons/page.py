"""Fit a reason to 12 lines of 80 columns, and its summary to 400 characters."""

import re
import textwrap
from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.school import School
from core.text import printable
from relax.answers import Reason
from relax.reasons.wording import Wording

WIDTH = 76
"""The screen indents a paragraph by up to four columns."""
LINES = 10
"""The headline and a blank line come on top."""
DRAWN_LINES = 18
"""With a drawing, which counts in them, a reason and its verdict still fit a screen of 24."""
SUMMARY = 400
HEADLINE = 66
_MOST_NAMES = (12, 8, 6, 5, 4, 3, 2)
_TWO_STOPS = re.compile(r"(?<!\.)\.\.(?= |$)")


class Draft(NamedTuple):
    headline: str
    paragraphs: Sequence[str]
    summary: Sequence[str]
    """Sentences, the most telling first."""
    drawing: Sequence[str] = ()


def height(paragraphs: Sequence[str]) -> int:
    return sum(len(textwrap.wrap(paragraph, WIDTH)) for paragraph in paragraphs)


def fitted(school: School, write: Callable[[Wording], Draft]) -> Reason:
    """The fullest draft that fits, as a list. Each try shows fewer names than the last."""
    for most in _MOST_NAMES:
        draft = write(Wording(school, most))
        lines = DRAWN_LINES - len(draft.drawing) if draft.drawing else LINES
        paragraphs = [tidy(text) for text in draft.paragraphs if text.strip()]
        if height(paragraphs) <= lines and len(draft.summary[0]) <= SUMMARY:
            break
    while height(paragraphs) > lines:
        longest = max(range(len(paragraphs)), key=lambda n: len(paragraphs[n]))
        if len(paragraphs[longest]) > WIDTH:
            paragraphs[longest] = cut(paragraphs[longest], len(paragraphs[longest]) - 10)
        else:
            paragraphs.pop()
    summary = cut(draft.summary[0], SUMMARY)
    for sentence in filter(None, draft.summary[1:]):
        if len(summary) + len(sentence) < SUMMARY:
            summary += f" {sentence}"
    headline, drawing = cut(tidy(draft.headline), HEADLINE), tuple(map(printable, draft.drawing))
    return Reason("list", headline, tuple(paragraphs), tidy(summary), drawing=drawing)


def tidy(text: str) -> str:
    """A name that ends in a full stop also ends its sentence."""
    return _TWO_STOPS.sub(".", " ".join(printable(text).split()))


def cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[: max(0, length - 1)].rstrip() + "…"
