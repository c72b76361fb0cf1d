"""Names, days and numbers as people type them. An exact match wins; a looser one must be unique."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property

from core.formats.faults import refusal
from core.i18n import or_list, tr
from core.school import Time, Week, words
from core.school.validate import MOST_NUMBER, unknown
from core.text import fold, quoted

Key = Callable[[str], Hashable]
_NUMBER = re.compile(r"\+?([0-9]{1,18})(?:[.,]0{1,2}|[.,]0{4,})?")
_PERIOD = re.compile(r"0*([0-9]{1,4})(?:[.,]0+)? ?(?:h|[ao]\.?(?: aula| horario)?|°|st|nd|rd|th)?")


def tidy(text: str) -> str:
    """A name that is being defined: accents composed, and no spaces around it."""
    return unicodedata.normalize("NFC", text).strip()


def number(text: str) -> int:
    """`3`, `3.0` or `3,0`. Not `3.000`, which is three thousand in half of the world."""
    found = _NUMBER.fullmatch(text.strip())
    if not found:
        raise refusal(tr("{text} is not a whole number of 0 or more.", text=quoted(text.strip())))
    if int(found[1]) > MOST_NUMBER:
        raise refusal(tr("{text} is too large a number.", text=quoted(found[1])))
    return int(found[1])


def _unpadded(name: str) -> str:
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

    @cached_property
    def _indexes(self) -> list[tuple[Key, dict[Hashable, list[str]]]]:
        keys = (tidy, lambda name: tidy(name).casefold(), _unpadded, *_ALSO.get(self.what, ()))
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
            raise refusal(unknown(self.what, text, self.known))
        return name


class WeekNames:
    """The days, periods and times of one week."""

    def __init__(self, week: Week) -> None:
        self.week = week
        self.days = Names("day", week.days)
        self.periods = Names("period", (time.period for time in week.times))
        self.periods_of = {day: Names("period", week.periods_of(day)) for day in week.days}

    def time(self, day: str, period: str) -> Time:
        day = self.days.find(day)
        return Time(day, self.periods_of[day].find(period))
