"""Names, days and numbers as people type them. An exact match wins; a looser one must be unique."""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property

from core.check.validate import unknown
from core.formats.faults import refusal
from core.i18n import or_list, tr
from core.school import words
from core.school.limits import MOST_NUMBER
from core.text import fold, quoted

Key = Callable[[str], Hashable]
_MOST_HINTS = 20  # Each compares the name with all the known ones.
_NUMBER = re.compile(r"\+?(\d{1,18})(?:[.,]0{1,2}|[.,]0{4,})?(?:[eE]\+00)?")
_PERIOD = re.compile(r"0*([0-9]{1,4})(?:[.,]0+)? ?(?:h|[ao]\.?(?: aula| horario)?|°|st|nd|rd|th)?")
_FLAGS = dict.fromkeys(("true", "yes", "sim", "verdadeiro", "1"), True)
_FLAGS |= dict.fromkeys(("false", "no", "nao", "falso", "0"), False)


def tidy(text: str) -> str:
    """A name that is being defined: accents composed, and no spaces around it."""
    return unicodedata.normalize("NFC", text).strip()


def number(text: str, most: int = MOST_NUMBER) -> int:
    """`3`, `3.0` or `3,0`. Not `3.000`, which is three thousand in half of the world."""
    found = _NUMBER.fullmatch(text.strip())
    if not found:
        raise refusal(tr("{text} is not a whole number of 0 or more.", text=quoted(text.strip())))
    if int(found[1]) > most:
        raise refusal(tr("{n} is too large here: the most is {most}.", n=found[1], most=most))
    return int(found[1])


def loosest(name: str) -> str:
    """A spreadsheet turns the name `01` into `1`, and `1` into `1.0`."""
    found = _NUMBER.fullmatch(name.strip())
    return str(int(found[1])) if found else fold(name)


def period_number(name: str) -> int | None:
    found = _PERIOD.fullmatch(fold(name))
    return int(found[1]) if found else None


_ALSO: dict[str, tuple[Key, ...]] = {"day": (words.weekday,), "period": (period_number,)}


class Names:
    """Finds the identifier that a typed name stands for. `what` is a key of `validate.UNKNOWN`."""

    def __init__(
        self, what: str, known: Iterable[str], aliases: Iterable[tuple[str, str]] = ()
    ) -> None:
        self.what = what
        self.known = dict.fromkeys(known)
        self._aliases = aliases
        self._found: dict[str, list[str]] = {}
        self._unknown: dict[str, str] = {}

    @cached_property
    def _indexes(self) -> list[tuple[Key, dict[Hashable, list[str]]]]:
        keys = (tidy, lambda name: tidy(name).casefold(), loosest, *_ALSO.get(self.what, ()))
        own = [(name, name) for name in self.known]
        indexes = []
        for key, pairs in (*((key, own) for key in keys), (fold, self._aliases)):
            index = defaultdict(list)
            for spelling, name in pairs:
                index[key(spelling)].append(name)
            indexes.append((key, {k: names for k, names in index.items() if k not in (None, "")}))
        return indexes

    def get(self, text: str) -> str | None:
        """The identifier, or None if there is none. Refuses a text that could mean several."""
        if text in self.known:
            return text
        if text not in self._found:
            matches = (index.get(key(text)) for key, index in self._indexes)
            self._found[text] = next(filter(None, matches), [])
        names = self._found[text]
        if len(names) > 1:
            choices = or_list(map(quoted, names[:5]))
            raise refusal(tr("{name} could mean {choices}.", name=quoted(text), choices=choices))
        return names[0] if names else None

    def find(self, text: str) -> str:
        name = self.get(text)
        if name is None:
            if text not in self._unknown:
                near = self.known if len(self._unknown) < _MOST_HINTS else ()
                self._unknown[text] = unknown(self.what, text, near)
            raise refusal(self._unknown[text])
        return name


class OpenNames:
    """Subjects and tags need no declaring: a new spelling of a known name is that name."""

    def __init__(self, what: str, declared: Iterable[str] = ()) -> None:
        self._declared = Names(what, declared)
        self._added: dict[str, str] = {}

    @property
    def known(self) -> tuple[str, ...]:
        return (*self._declared.known, *self._added.values())

    def add(self, text: str) -> str:
        return text and (self._declared.get(text) or self._added.setdefault(fold(text), text))


def course_id(teachers: Iterable[str], classes: Iterable[str], subject: str) -> str:
    """The id of a course that was given none: `Ana 5A Maths`."""
    return " ".join(filter(None, ("+".join(teachers), "+".join(classes), subject)))


def unused(name: str, taken: set[str]) -> str:
    """`name`, or `name 2` and so on if it is taken. It is then taken too."""
    if name in taken:
        # Doubling, then halving, keeps thousands of namesakes quick.
        high = 2
        while f"{name} {high}" in taken:
            high *= 2
        low = high // 2 + 1
        free = bisect_left(range(high), True, low, key=lambda n: f"{name} {n}" not in taken)
        name = f"{name} {free}"
    taken.add(name)
    return name


def flag(text: str) -> bool:
    if fold(text) not in _FLAGS:
        raise refusal(tr("{text} is neither yes nor no.", text=quoted(text)))
    return _FLAGS[fold(text)]
