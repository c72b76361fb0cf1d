"""Plain text, made safe to show and broken into lines. Every command loads this."""

import re
from collections.abc import Callable, Iterator

from core.text import printable

_NOT_CHARACTERS = re.compile("[\ud800-\udfff\ufffe\uffff]")
_NARROW = re.compile("[ -~\xa0-\xac\xae-\u02ff–—“”’…•✓✗]*")
"""Text whose characters take one cell each, known without loading rich."""
_SPACE = re.compile(r" (?!\(\S+\))")


def clean(text: str) -> str:
    """`text` on one line, with nothing that a terminal obeys or that XML cannot hold."""
    return text if text.isprintable() else _NOT_CHARACTERS.sub("\ufffd", printable(text))


def width_of(text: str, strong: bool = False) -> int:
    if _NARROW.fullmatch(text):
        return len(text)
    from rich.cells import cell_len

    return cell_len(clean(text))


def wrap(text: str, width: float, measure: Callable[[str], float] = width_of) -> list[str]:
    """Break at spaces, and inside a word only if it is wider than the line."""
    text = clean(text)
    if measure(text) <= width:
        return [text]
    lines: list[str] = []
    space, used = measure(" "), 0.0
    for phrase in _SPACE.split(text):  # `Ana (P01)` stays together where it fits.
        for word in phrase.split(" ") if measure(phrase) > width else (phrase,):
            size = measure(word)
            if lines and used + space + size <= width:
                lines[-1] += f" {word}"
                used += space + size
            elif word:
                lines += _cut(word, width, measure) if size > width else [word]
                used = measure(lines[-1])
    return lines or [""]


def _cut(word: str, width: float, measure: Callable[[str], float]) -> Iterator[str]:
    first, used = 0, 0.0
    for place, letter in enumerate(word):
        size = measure(letter)
        if used + size > width and place > first:
            yield word[first:place]
            first, used = place, 0.0
        used += size
    yield word[first:]
