"""Days and times as staff write them: `Mon/Tue`, `2ª e 4ª`, `Period 1, Period 2`, `not Fri`."""

import re
from contextlib import suppress

from core.errors import InputError
from core.formats.cells import unescape
from core.formats.sheets.values import is_weekday
from core.formats.times import WeekNames, listed
from core.school import Time, Times, Week, words
from core.text import fold

DaysOff = tuple[tuple[str, ...], ...]
"""For each day off, the days that it may be; none for any."""

_ANY_DAY = re.compile(r"any(?: day)?|xxx|qualquer(?: dia| um)?|livre|tanto faz")
_ALWAYS = re.compile(
    r"(?:all|every|whole|any|full)[ -]?(?:the )?(?:days?|week|periods|time)?|daily|always|yes|sim"
    r"|tod[oa]s?(?: [oa]s?)?(?: dias?| semana| horarios)?|(?:o )?dia (?:todo|inteiro)"
    r"|sempre|integral"
)
_NEVER = re.compile(r"none|never|no|nil|n/a|nenhum[a]?|nunca|nao(?: tem| ha)?|sem folga")
_EXCEPT = re.compile(r"(?:.*\b(?:except|but|exceto|menos)|not) (?=\S)", re.IGNORECASE)
_AND = re.compile(r"[,+/&|]| (?:e|and) ", re.IGNORECASE)
_OR = re.compile(r" (?:or|ou) ", re.IGNORECASE)
_NOISE = re.compile(
    r"\b(?:only|on|at|from|periods?|lessons?|all day|apenas|somente|só|de|da|às?(?= [^\W\d])"
    r"|nas?|aulas?|horários?|tempos?|períodos?|(?:o )?dia todo)\b"
    r"|[- ]feiras?\b|\bp(?=\d)|[():]|\.(?!\d)",
    re.IGNORECASE,
)
_INITIALS = {"M": "Mon", "T": "Tue", "Tu": "Tue", "W": "Wed", "Th": "Thu", "R": "Thu", "F": "Fri"}
_INITIAL = re.compile("Tu|Th|[MTWRF]")


class Phrases:
    def __init__(self, week: Week) -> None:
        self.week, self.names = week, WeekNames(week)

    def times(self, text: str) -> Times:
        """`Mon 1-3; Fri`. A comma parts them too, where a day follows it."""
        if _ALWAYS.fullmatch(fold(text)) and not self.names.days.get(text):
            return self.week.times
        if is_never(text) and not self.names.days.get(text):
            return ()
        if found := _EXCEPT.match(text[:100]):
            excepted = set(self._times(text[found.end() :]))
            return tuple(time for time in self.week.times if time not in excepted)
        return self._times(text)

    def _times(self, text: str) -> Times:
        found: list[Time] = []
        for piece in filter(str.strip, re.split("[;\n]", text)):
            try:
                found += self.names.times(unescape(piece.strip()))
            except InputError:
                found += (time for phrase in _by_day(piece) for time in self.names.times(phrase))
        return tuple(found)

    def among(self, times: Times, text: str) -> Times:
        """Those of `times` that the text names: periods of a day, or days of a period."""
        if _ALWAYS.fullmatch(fold(text)):
            return times
        if is_weekday(text):
            named = set(self.times(text))
            return tuple(time for time in times if time in named)
        parts = (part.strip() for part in _AND.split(re.sub("[;\n]", ",", text)))
        periods = {name for part in parts if part for name in self._periods(part)}
        return tuple(time for time in times if time.period in periods)

    def _periods(self, text: str) -> list[str]:
        with suppress(InputError):
            return listed(self.names.periods, text)
        return listed(self.names.periods, _plain(re.sub(r"\(.*\)", "", text)))

    def days_off(self, text: str) -> DaysOff:
        """`Mon`, `any`, `Mon or Fri`; several between commas; or how many."""
        if is_never(text) and not self.names.days.get(text):
            return ()
        if text.strip() in ("0", "1", "2", "3") and not self.names.days.get(text):
            return ((),) * int(text)
        parts = [part.strip() for part in _AND.split(re.sub("[;\n]", ",", text))]
        return tuple(self._day_off(part) for part in parts[: len(self.week.days) + 1] if part)

    def _day_off(self, text: str) -> tuple[str, ...]:
        if day := self.names.days.get(unescape(text)):
            return (day,)
        if _ANY_DAY.fullmatch(fold(text)):
            return ()
        days = self.names.days
        return tuple(days.get(unescape(day)) or days.find(_plain(day)) for day in _OR.split(text))


def is_never(text: str) -> bool:
    return bool(_NEVER.fullmatch(fold(text)))


def _plain(text: str) -> str:
    """Without the words around days and periods, and with each day in the singular."""
    found = _NOISE.sub(" ", text).split()
    return " ".join(w[:-1] if w[-1] in "sS" and is_weekday(w[:-1]) else w for w in found)


def _by_day(text: str) -> list[str]:
    """A phrase for each day, or range of days, with its periods."""
    if not _INITIAL.sub("", text).strip(" ,/-"):
        days = [_INITIALS[letter] for letter in _INITIAL.findall(text)]
        text = "-".join(days) if "-" in text else ",".join(days)
    text = _plain(text)
    if all(map(is_weekday, days := re.split(r" ?- ?", text))) and len(days) > 2:
        text = ",".join(days)
    # Days that are joined by a slash share the periods that follow.
    if shared := re.fullmatch(r"((?:[^\W\d]+ ?/ ?)+[^\W\d]+) (\d[\d ,-]*)", text):
        return [f"{day.strip()} {shared[2]}" for day in shared[1].split("/")]
    phrases: list[str] = []
    for part in filter(None, map(str.strip, _AND.split(text))):
        ordinal = re.match(r"[2-6]ª", part) and not (phrases and is_weekday(phrases[-1]))
        if all(words.weekday(word) is not None for word in part.split()[1:] or "?") and (
            ordinal or is_weekday(part)
        ):
            phrases += part.split()
        elif not phrases or ordinal or is_weekday(part) or part[0] == "*":
            phrases.append(part)
        else:
            phrases[-1] += f",{part}"
    return [unescape(phrase) for phrase in phrases or [text]]
