"""Colours, and text on its way to the screen.

A line is a list of spans, each a plain string and the names of its styles. Nothing here parses
text, so a name can never act as markup. Every colour is paired with a symbol or a word.
"""

from collections.abc import Iterable
from functools import cache, lru_cache

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.strip import Strip
from textual.theme import Theme

from core.text import printable

Span = tuple[str, str]
Line = list[Span]

_TINTS = (
    ("on #2b3f63", "on #d7e4fb"),
    ("on #2a4a3c", "on #d5efdc"),
    ("on #54402a", "on #fbe5c8"),
    ("on #47345e", "on #e8dcf8"),
    ("on #224a54", "on #cfedf1"),
    ("on #573040", "on #f9d9e2"),
    ("on #46492a", "on #eef0c4"),
    ("on #3a3f4d", "on #e0e2e8"),
    ("on #5a352c", "on #fad8cc"),
    ("on #333566", "on #dcdcfb"),
)
TINTS = len(_TINTS)
_STYLES = {  # In the dark theme, and in the light one.
    "text": ("#d8dee9 on #171b24", "#22272e on #fbfaf7"),
    "bar": ("on #242a38", "on #e9e7e0"),
    "soft": ("#8d97ab", "#5c6572"),
    "frame": ("#465068", "#a9adb5"),
    "accent": ("#7fb4ff", "#1a5fc4"),
    "good": ("#8bd49c", "#19733a"),
    "bad": ("#ff8a8a", "#b8232b"),
    "warn": ("#f0c674", "#8a5a00"),
    "cursor": ("reverse #7fb4ff on #171b24", "reverse #1a5fc4 on #fbfaf7"),
    "resting": ("bold on #2c3446", "bold on #dfe4ee"),
} | {f"tint{number}": pair for number, pair in enumerate(_TINTS)}

DARK = Theme("dark", "#7fb4ff", foreground="#d8dee9", background="#171b24")
LIGHT = Theme("light", "#1a5fc4", foreground="#22272e", background="#fbfaf7", dark=False)
_WRAPPER = Console()


@cache
def _style(names: str, dark: bool) -> Style:
    parts = (_STYLES.get(name, (name, name))[not dark] for name in ("text", *names.split()))
    return Style.combine(map(Style.parse, parts))


def strip(line: Line, dark: bool) -> Strip:
    return Strip(Segment(text, _style(names, dark)) for text, names in line if text)


def width_of(line: Line) -> int:
    return sum(cell_len(text) for text, _ in line)


def widest(texts: Iterable[str]) -> int:
    return max(map(cell_len, texts), default=0)


@lru_cache(maxsize=8192)
def fit(text: str, width: int, align: str = "<") -> str:
    """Exactly `width` cells: padded, or cut with an ellipsis."""
    text = printable(text)
    spare = width - cell_len(text)
    if spare < 0:
        return set_cell_size(text, width - 1) + "…" if width > 0 else ""
    left = {"<": 0, "^": spare // 2, ">": spare}[align]
    return " " * left + text + " " * (spare - left)


def fit_line(line: Line, width: int, style: str = "") -> Line:
    """Exactly `width` cells, with `style` laid over all of them."""
    fitted = []
    for text, names in line:
        cells = min(cell_len(printable(text)), width)
        fitted.append((fit(text, cells), f"{names} {style}"))
        width -= cells
    return [*fitted, (" " * width, style)]


def spread(left: Line, right: Line, width: int) -> Line:
    """Both on one line, at its two ends. The left gives way."""
    return [*fit_line(left, max(0, width - width_of(right))), *right]


@lru_cache(maxsize=1024)
def _wrapped(text: str, width: int) -> tuple[str, ...]:
    return tuple(line.plain.rstrip() for line in Text(text).wrap(_WRAPPER, max(1, width)))


def wrap(text: str, width: int, style: str = "", lead: Span = ("", "")) -> list[Line]:
    """A paragraph, hanging after `lead`."""
    indent = cell_len(lead[0])
    rows = _wrapped(printable(text), width - indent)
    return [[(" " * indent, "") if n else lead, (row, style)] for n, row in enumerate(rows)]
