"""The names in a spreadsheet, where using a name is what defines it."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from core.formats.cells import coded, escape, split_names, unescape
from core.formats.faults import refusal
from core.formats.names import Names, loosest, tidy
from core.formats.sheets.layout import is_none, is_weekday, title_of
from core.formats.tables import UNREADABLE
from core.i18n import tr
from core.text import quoted

_SEVERAL = re.compile(r"[,;/&\n]| (?:e|and) ")
_EXACT = re.compile(r"(?<!\\)(?:\\\\)*\\u[0-9a-fA-F]{4}")


class Roster:
    """`ANA` and `Ana` are one name, spelt as it mostly is. An escape makes a name exact."""

    def __init__(self, what: str, cells: Iterable[str], exact: bool = False) -> None:
        self.what, self.exact = what, exact
        uses = Counter[str]()
        for cell, count in Counter(cells).items():
            for name in self._parts(cell):
                uses[name] += count
        spellings: dict[str, Counter[str]] = defaultdict(Counter)
        for name, count in uses.items():
            if not _EXACT.search(name):
                spellings[loosest(name)][tidy(name)] += count
        usual = {key: counts.most_common(1)[0][0] for key, counts in spellings.items()}
        self.meaning = {
            name: unescape(name if _EXACT.search(name) or exact else usual[loosest(name)])
            for name in uses
        }
        self.names = Names(what, self.meaning.values())

    def _parts(self, cell: str) -> list[str]:
        if is_none(cell) or cell.startswith(UNREADABLE):
            return []
        parts = [cell] if self.what == "subject" else split_names(cell)
        return parts if self.exact else [part.strip() for part in parts]

    def find(self, cell: str) -> tuple[str, ...]:
        found = []
        for name in self._parts(cell):
            found.append(self.meaning.get(name) or self.names.find(unescape(name)))
            if not self.exact and self.what != "subject" and _several(name, self.names):
                message = tr(
                    "{name} looks like several names. Join them with +.", name=quoted(name)
                )
                raise refusal(message)
        return tuple(dict.fromkeys(found))


def _several(text: str, names: Names) -> bool:
    parts = [part.strip() for part in _SEVERAL.split(text)]
    return len(parts) > 1 and all(part in names.known for part in parts)


def spelt(known: Collection[str], joined: bool = True) -> dict[str, str]:
    """How to write each name so that a `Roster` reads it back."""
    names, alike = Names("teacher", known), Counter(map(loosest, known))

    def spell(name: str) -> str:
        text = escape(name).replace("+", "\\+") if joined else escape(name)
        plain = tidy(name) == name and alike[loosest(name)] == 1 and not _several(name, names)
        if plain and not (is_none(name) or title_of(text) or is_weekday(name) or name[0] == "("):
            return text
        text = re.sub(r"\A\s|\s\Z|[,;/&\n]|(?<= e) |(?<= and) ", coded, text)
        return (
            text
            if _EXACT.search(text)
            else re.sub(r"[^\\+\U00010000-\U0010ffff]", coded, text, count=1)
        )

    return {name: spell(name) for name in known}
