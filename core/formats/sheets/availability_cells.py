"""What a cell says about when someone can come: times, `not Fri`, `every day`, or days off."""

import re
from contextlib import suppress

from core.errors import InputError
from core.formats.cells import unescape
from core.formats.phrases import Phrases
from core.formats.sheets.values import is_none
from core.formats.times import WeekNames
from core.school import Time, Times, Week
from core.text import fold

DaysOff = tuple[tuple[str, ...], ...]
"""For each day off, the days that it may be; none for any."""

_ANY_DAY = re.compile(r"any(?: day)?|xxx|qualquer(?: dia| um)?|livre|tanto faz")
_ALWAYS = re.compile(
    r"(?:all|every|whole|any|full)[ -]?(?:the )?(?:days?|week|periods|time)?|daily|always|yes|sim"
    r"|tod[oa]s?(?: [oa]s?)?(?: dias?| semana| horarios)?|sempre|integral"
)
_NEVER = re.compile(r"none|never|no|nil|n/a|nenhuma?|nunca|nao(?: tem| ha| posso)?|sem folga")
_EXCEPT = re.compile(r"(?:.*\b(?:except|but|exceto|menos)|not) (?=\S)", re.IGNORECASE)
_AND = re.compile(r"[,;\n+/&|]| (?:e|and) ", re.IGNORECASE)
_OR = re.compile(r" (?:or|ou) ", re.IGNORECASE)


class AvailabilityCells:
    """A name of the week's own is taken as that, whatever else it could mean."""

    def __init__(self, week: Week) -> None:
        self.week, self.names, self._phrases = week, WeekNames(week), Phrases(week)

    def times(self, text: str, days: tuple[str, ...] = ()) -> set[Time]:
        """`Mon 1-3; Fri`. Periods without a day are on `days`."""
        if days or not self.names.days.get(text):
            if _ALWAYS.fullmatch(fold(text)):
                return set(self.week.times)
            if is_never(text):
                return set()
        if found := _EXCEPT.match(text[:100]):
            return set(self.week.times) - self.times(text[found.end() :], days)
        pieces = filter(None, map(str.strip, re.split("[;\n]", text)))
        return {time for piece in pieces for time in self._piece(piece, days)}

    def _piece(self, text: str, days: tuple[str, ...]) -> set[Time]:
        if not days:
            with suppress(InputError):
                return set(self.names.times(unescape(text)))
        return self._phrases.times(text, days)

    def among(self, times: Times, text: str) -> Times:
        """`times`, narrowed to what the text names: periods of a day, or days of a period."""
        if is_none(text):
            return times
        named = self.times(text, tuple(dict.fromkeys(time.day for time in times)))
        return tuple(time for time in times if time in named)

    def days_off(self, text: str) -> DaysOff:
        """`Mon`, `any`, `Mon or Fri`; several between commas; or how many."""
        if not self.names.days.get(text):
            if is_never(text):
                return ()
            if text.strip() in ("0", "1", "2", "3"):
                return ((),) * int(text)
        parts = [part.strip() for part in _AND.split(text)[: len(self.week.days) + 1]]
        return tuple(self._day_off(part) for part in parts if part)

    def _day_off(self, text: str) -> tuple[str, ...]:
        if _ANY_DAY.fullmatch(fold(text)) and not self.names.days.get(text):
            return ()
        return tuple(self._day(unescape(name)) for name in _OR.split(text))

    def _day(self, text: str) -> str:
        found = () if self.names.days.get(text) else self._phrases.days(text)
        return found[0] if len(found) == 1 else self.names.days.find(text)


def is_never(text: str) -> bool:
    return bool(_NEVER.fullmatch(fold(text)))
