"""A parsed TOML text, whose faults are given with their lines."""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from core.check.validate import twice, unknown
from core.errors import InputError
from core.formats.faults import Faults, line, refusal
from core.formats.toml.outline import Decimal, Path, outline, quote_odd_integers
from core.formats.toml.schema import Field, plain
from core.formats.toml.values import Values
from core.i18n import tr
from core.text import quoted

T = TypeVar("T")
MOST_VALUES = 600_000
MOST_LINES = 1_000_000

# `tomllib` takes quadratic time and memory on a key with very many dots.
_DOTTED = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){20}""")


class Node(NamedTuple):
    """Something as it was typed, and where it stands."""

    path: Path
    raw: Any

    def child(self, key: str | int) -> "Node":
        return Node((*self.path, key), self.raw[key])

    def find(self, key: str) -> "Node | None":
        """What a table has under `key`, however that is spelt."""
        names = self.raw if isinstance(self.raw, dict) else ()
        return next((self.child(name) for name in names if plain(name) == key), None)

    def several(self) -> list["Node"]:
        return list(map(self.child, range(len(self.raw)))) if isinstance(self.raw, list) else [self]


NOTHING = Node((), {})
"""Stands for a table that was left out."""


class Document:
    def __init__(self, text: str) -> None:
        # The writer escapes what this would change, so a name from FET stays exact.
        self.text = unicodedata.normalize("NFC", text)
        self.root = Node((), _parse(self.text))
        self.faults, self.values = Faults(), Values()

    @cached_property
    def _lines(self) -> dict[Path, int]:
        lines: dict[Path, int] = {}
        for mark in outline(self.text):
            for end in range(1, len(mark.path) + 1):
                lines.setdefault(mark.path[:end], mark.line)
        return lines

    def place(self, path: Path) -> str:
        while path and path not in self._lines:
            path = path[:-1]
        return line(self._lines.get(path, 1))

    def fault(self, path: Path, cause: str) -> None:
        self.faults.add(cause, self.place(path))

    @contextmanager
    def at(self, path: Path) -> Iterator[None]:
        try:
            yield
        except InputError:
            with self.faults.at(self.place(path)):
                raise

    def table(self, node: Node, known: dict[str, Field]) -> dict[str, Any]:
        """The values of a table by key. Whatever cannot be read is a fault, and is left out.

        A field of the type `raw` gives its `Node`.
        """
        if not self.is_table(node):
            return {}
        found, given = {}, set()
        for key, raw in node.raw.items():
            try:
                field = known.get(key) or known.get(plain(key))
                if field is None:
                    raise refusal(unknown("key", key, known))
                if field.key in given:
                    raise refusal(twice(field.key))
                given.add(field.key)
                value = node.child(key) if field.type == "raw" else self.values.read(field, raw)
                found[field.key] = value
            except InputError as error:
                self.fault((*node.path, key), error.faults[0].cause)
        for field in known.values():
            if field.needed and field.key not in given:
                self.fault(node.path, missing(field.key))
        return found

    def entries(self, node: Node, read: Callable[[str, Any], T]) -> tuple[T, ...]:
        """What `read` makes of each key and value, in a table whose keys are names."""
        found = []
        for key in node.raw if self.is_table(node) else ():
            with self.at((*node.path, key)):
                found.append(read(key, node.raw[key]))
        return tuple(found)

    def is_table(self, node: Node) -> bool:
        """It is a fault if it is not."""
        if not isinstance(node.raw, dict):
            self.fault(node.path, tr("A table of keys and values is expected here."))
        return isinstance(node.raw, dict)


def missing(key: str) -> str:
    return tr("The key {name} is missing.", name=quoted(key))


def _parse(text: str) -> dict[str, Any]:
    own = "".join(text.split("'''")[::2])  # Each version is measured when it is read.
    if sum(map(own.count, "=,[")) > MOST_VALUES or own.count("\n") > MOST_LINES:
        cause = tr(
            "The file has more than {values} values or {lines} lines.",
            values=MOST_VALUES,
            lines=MOST_LINES,
        )
        raise refusal(cause)
    if _DOTTED.search(text):
        _refuse_nesting(text)
    try:
        return tomllib.loads(quote_odd_integers(text), parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        if isinstance(error, RecursionError):
            _refuse_nesting(text)
        raise _syntax(text, str(error)) from None


def _refuse_nesting(text: str) -> None:
    for _ in outline(text):
        pass


def _syntax(text: str, message: str) -> InputError:
    found = re.search(r" \(at line (\d+), column (\d+)\)", message)
    if not found:
        last = line(text.rstrip().count("\n") + 1)
        if "end of document" in message:
            return refusal(tr("The file is cut off, or a bracket or a quote is left open."), last)
        digits = re.search("[0-9_]{100}", text)
        place = line(text.count("\n", 0, digits.start()) + 1) if digits else last
        return refusal(
            tr("{text} is too large a number.", text=quoted(digits[0] if digits else "")), place
        )
    source = text.split("\n")[int(found[1]) - 1]
    if re.match("Cannot (overwrite|declare|mutate|redefine)|Duplicate", message):
        hint = tr("It repeats a key or a table. Each new entry starts with a line like [[rule]].")
    elif message.startswith("Invalid value"):
        hint = tr('A name needs straight quotes, as in "Ana"; true and false are in lower case.')
    else:
        hint = tr("Look near column {n}.", n=found[2])
    cause = tr("{text} is not valid TOML. {hint}", text=quoted(source.strip()), hint=hint)
    return refusal(cause, line(int(found[1])))
