"""The names in a spreadsheet, where using a name is what defines it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import cache

from core.formats.cells import coded, escape, is_exact, split_names, unescape
from core.formats.faults import refusal
from core.formats.names import Names, loosest, tidy
from core.formats.sheets import values
from core.formats.sheets.headings import meaning_of
from core.formats.sheets.week import marked_week
from core.formats.tables import UNREADABLE
from core.i18n import tr
from core.text import quoted

_SEVERAL = re.compile(r"[,;/&\n]| (?:e|and) ")
_EITHER = re.compile(r" (?:or|ou) ")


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
            if not is_exact(name):
                spellings[_key(name)][tidy(name)] += count
        usual = {key: counts.most_common(1)[0][0] for key, counts in spellings.items()}
        self._usual = usual
        self.meaning = {
            name: unescape(name if is_exact(name) or exact else usual[_key(name)]) for name in uses
        }
        self.names = Names(what, self.meaning.values())
        self.find: Callable[[str], tuple[str, ...]] = cache(self._find)

    def _parts(self, cell: str) -> list[str]:
        if values.is_none(cell) or cell.startswith(UNREADABLE):
            return []
        parts = [str(cell)] if self.what == "subject" else split_names(cell)
        if self.exact:
            return parts
        if self.what == "teacher":
            parts = [p for p in parts if not (values.is_vacancy(p) or _EITHER.search(p))]
        return [part.strip() for part in parts]

    def _find(self, cell: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(self._one, self._parts(cell))))

    def _one(self, name: str) -> str:
        if not self.exact and self.what != "subject" and _several(name, self.names):
            cause = tr("{name} looks like several names. Join them with +.", name=quoted(name))
            raise refusal(cause)
        known = self.meaning.get(name)
        return known or self.names.find(unescape(self._usual.get(_key(name), name)))

    def candidates(self, cell: str) -> tuple[str, ...]:
        """The teachers in `Ana or Bia`."""
        choices = [] if self.exact else list(filter(_EITHER.search, split_names(cell)))
        if len(choices) > 1:
            raise refusal(tr("Only one of a course's teachers can be left open."))
        return self.find("+".join(name for choice in choices for name in alternatives(choice)))


def _key(name: str) -> str:
    """`Ana.` is `Ana`, and `6º A` is `6A`."""
    return loosest(re.sub(r"(?<=\d)[ºª°]?[ .-]*(?=[A-Za-z]\Z)|(?<=\w)[.?]\Z", "", name.strip()))


def alternatives(cell: str) -> list[str]:
    return _EITHER.split(cell)


def _several(text: str, names: Names) -> bool:
    parts = [part.strip() for part in _SEVERAL.split(text)]
    numbered = names.what == "class" and all(re.fullmatch(r"\d+\W*\w?[A-Z]", p) for p in parts)
    paired = names.what == "teacher" and re.fullmatch(r"[^/&]{3,}[/&][^/&]{3,}", text)
    return len(parts) > 1 and bool(numbered or paired or all(part in names.known for part in parts))


def _is_a_signal(name: str) -> bool:
    """Whether the reader would take this text for something other than a name."""
    tests = (values.is_none, values.is_weekday, values.is_ditto, values.is_vacancy, meaning_of)
    marked = marked_week(name)[0] != name or _EITHER.search(f" {name} ") or name[0] == "("
    return any(test(name) for test in tests) or bool(marked)


def spelt(known: Collection[str], what: str) -> dict[str, str]:
    """How to write each name so that a `Roster` reads it back."""
    names, alike = Names(what, known), Counter(map(_key, known))

    def spell(name: str) -> str:
        text = escape(name) if what == "subject" else escape(name).replace("+", "\\+")
        plain = tidy(name) == name and alike[_key(name)] == 1
        if plain and not (_is_a_signal(name) or (what != "subject" and _several(name, names))):
            return text
        misleading = r"\A\s|\s\Z|[,;/&\n]|(?:(?<=\be)|(?<=\band)|(?<=\bo[ru])) | (?=o[ru]\b)"
        if is_exact(text := re.sub(misleading, coded, text)):
            return text
        return re.sub(r"[^\\+\U00010000-\U0010ffff]", coded, text, count=1)

    return {name: spell(name) for name in known}
