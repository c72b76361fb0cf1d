"""What `tomllib` does not tell: where each key and comment stands, and how a number was spelt."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from core.formats.faults import line, refusal
from core.i18n import tr

MOST_DEPTH = 20
Path = tuple[str | int, ...]

_STRING = r'"""(?:[^"\\]|\\.|"(?!""))*+"{3,5}|\'\'\'.*?\'{3,5}|"(?:[^"\\\n]|\\.)*+"?|\'[^\'\n]*+\'?'
_TOKEN = re.compile(_STRING + r"|#[^\n]*|[\w+:-]+|[^ \t]", re.DOTALL)
_ODD = r"(?<![\w.:+-])(?:\+[0-9][0-9_]*+|-0|0[xob]\w++|-?[0-9]++_[0-9_]++)(?![\w.:+-])"
_MAYBE_ODD = re.compile(rf"[=,\[\s]{_ODD}")


class Decimal(float):
    """TOML keeps only a number's value, but an unquoted name like 1.10 or 5_1 is its spelling."""

    def __init__(self, typed: str) -> None:
        self.typed = typed


class Mark(NamedTuple):
    """A table, key or array item at `path`, or else a `comment`."""

    line: int
    path: Path = ()
    comment: str = ""


def outline(text: str) -> Iterator[Mark]:
    """The marks in order. It takes any text, and refuses only deep nesting."""
    number, table, expecting = 1, Path(), "key"
    key: list[str] = []
    value = Path()
    inside: list[tuple[Path, int | None]] = []  # Open arrays, with their next index, and tables.
    counts: Counter[Path] = Counter()
    for found in _TOKEN.finditer(text):
        token = found[0]
        if token[0] == "#":
            yield Mark(number, comment=token.rstrip())
        elif token == "\n":
            if not inside:
                expecting, key = "key", []
        elif expecting in ("table", "tables"):
            if token == "]":
                table, expecting = _header(key, expecting == "tables", counts), "nothing"
                yield Mark(number, table)
            elif token == "[":
                expecting = "tables"
            elif token != ".":
                key.append(token.strip("\"'"))
        elif token in ("]", "}"):
            inside, expecting = inside[:-1], "nothing"
        elif token == "," and inside:
            expecting, key = "key" if inside[-1][1] is None else "item", []
        elif expecting == "key":
            if token == "[":
                expecting = "table"
            elif token == "=":
                value, expecting = (*(inside[-1][0] if inside else table), *key), "value"
                yield Mark(number, value)
            elif token != ".":
                key.append(token.strip("\"'"))
        elif expecting in ("value", "item"):
            if expecting == "item":
                array, index = inside.pop()
                inside.append((array, (index or 0) + 1))
                yield Mark(number, value := (*array, index or 0))
            expecting, key = {"[": "item", "{": "key"}.get(token, "nothing"), []
            if expecting != "nothing":
                inside.append((value, 0 if token == "[" else None))
        if len(inside) + len(key) > MOST_DEPTH:
            cause = tr("This is nested more than {n} levels deep.", n=MOST_DEPTH)
            raise refusal(cause, line(number))
        number += token.count("\n")


def _header(key: list[str], repeated: bool, counts: Counter[Path]) -> Path:
    path = Path()
    for position, name in enumerate(key, 1):
        path = (*path, name)
        if repeated and position == len(key):
            counts[path] += 1
        if counts[path]:
            path = (*path, counts[path] - 1)
    return path


def quote_odd_integers(text: str) -> str:
    """The text with quotes around each integer that is not spelt in plain digits."""
    if not _MAYBE_ODD.search(text):
        return text
    tokens = re.compile(rf"{_STRING}|#[^\n]*|({_ODD})", re.DOTALL)
    return tokens.sub(lambda found: f'"{found[1]}"' if found[1] else found[0], text)
