"""Days and periods as teachers write or tick them: `Friday`, `Mon 1-3`, `2ª aula`, `morning`."""

import re
from collections.abc import Iterator
from contextlib import suppress

from core.errors import InputError
from core.formats.faults import refusal
from core.formats.names import Names, period_number
from core.formats.times import stretch
from core.i18n import tr
from core.school import Time, Times, Week
from core.text import fold, quoted

_BETWEEN = r"(?i)[,;\n&|]| and |(?<![,;]) e "
_SLASH = r"|(?<=[\d ])[/+]"
_FILLER = re.compile(
    r"^(?:(?:on|in|at|the|n[ao]s?|[ao]s|de|pela|a(?= [tn])|only|so|apenas|somente)\s+)+| only$"
)
_PERIOD_WORD = re.compile(r"\b(?:periods?|lessons?|aulas?|horarios?|tempos?|periodos?)\b|\bp(?=\d)")
_RANGE = re.compile(r"\s*[-–]\s*| (?:to|a|ate) ")
_CLOCK = re.compile(r"(\d{1,2})[:h.](\d\d)")
_WHOLE_DAY = {"all day", "whole day", "all", "dia todo", "o dia todo", "todo o dia", "dia inteiro"}
_ENDS = {"first": 0, "primeira": 0, "primeiro": 0, "last": -1, "ultima": -1, "ultimo": -1}
_HOURS = {
    "morning mornings manha manhas matutino": range(12),
    "afternoon afternoons tarde tardes vespertino": range(12, 18),
    "evening evenings night noite noites noturno": range(18, 24),
}
_INITIALS = {"M": "Mon", "T": "Tue", "Tu": "Tue", "W": "Wed", "Th": "Thu", "R": "Thu", "F": "Fri"}
_INITIAL = re.compile("Tu|Th|[MTWRF]")
_LONGEST = 2000


def parts(text: str, week: Week) -> list[str]:
    """A slash parts nothing where the week's own names have one, as dates do."""
    named = "/" in "".join((*week.days, *week.periods))
    pieces = re.split(_BETWEEN if named else _BETWEEN + _SLASH, text[:_LONGEST])
    return [part for each in pieces if (part := each.strip(" .\t\r"))]


def not_understood(text: str) -> InputError:
    return refusal(tr("{text} is not understood as days or periods.", text=quoted(text)))


class Phrases:
    """Whatever could mean two things, or nothing, is refused."""

    def __init__(self, week: Week) -> None:
        self.week = week
        self._days = Names("day", week.days)
        self._periods = Names("period", (time.period for time in week.times))

    def days(self, text: str) -> tuple[str, ...]:
        """A day, a range, or a list such as `Mon/Wed` or `MWF`; none if it is none of these."""
        if found := self._range(text):
            return found
        if not _INITIAL.sub("", text).strip(" /"):
            text = "/".join(_INITIALS[letter] for letter in _INITIAL.findall(text))
        # After a space, 2ª is a period.
        names = re.split(r"[/+]| +(?!\d)|-(?!feira)", _FILLER.sub("", fold(text)))
        each = [self._range(name) for name in names]
        return tuple(day for days in each for day in days) if all(each) else ()

    def _range(self, text: str) -> tuple[str, ...]:
        bare = _FILLER.sub("", fold(text))
        for spelling in (text.strip(), bare, re.sub(r"s\b", "", bare)):
            with suppress(InputError):
                return stretch(self._days, spelling)
        return ()

    def whole(self, days: tuple[str, ...]) -> set[Time]:
        return {time for time in self.week.times if time.day in days}

    def times(self, text: str, days: tuple[str, ...] = ()) -> set[Time]:
        """Periods without a day are on the day named before them, or on `days`, or on every day."""
        if len(text) > _LONGEST:
            raise not_understood(text)
        found: set[Time] = set()
        on, in_periods = days or self.week.days, bool(days)
        for part in parts(text, self.week):
            # `2ª` is Monday, but for after a period.
            a_date = part in self.week.days and part not in self.week.periods
            named = () if in_periods and part[0].isdigit() and not a_date else self.days(part)
            if named:
                on, in_periods, times = named, False, self.whole(named)
            else:
                on, times = self._with_periods(part, on)
                in_periods = True
            found |= times
        return found

    def some_times(self, text: str) -> Times:
        if not (found := self.times(text)):
            raise not_understood(text)
        return self.week.in_order(found)

    def _with_periods(self, part: str, on: tuple[str, ...]) -> tuple[tuple[str, ...], set[Time]]:
        for days, periods in (*self._cuts(part), (on, part)):
            if times := {Time(day, p) for day in days for p in self._periods_of(day, periods)}:
                return days, times
        raise not_understood(part)

    def _cuts(self, part: str) -> Iterator[tuple[tuple[str, ...], str]]:
        for cut in reversed(list(re.finditer(r"[\s:–-]*\s[\s:–-]*", part))):
            first, second = part[: cut.start()], part[cut.end() :]
            if days := self.days(first):
                yield days, second
            elif not second[:1].isdigit() and (days := self.days(second)):
                yield days, first

    def _periods_of(self, day: str, text: str) -> tuple[str, ...]:
        periods, bare = self.week.periods_of(day), _FILLER.sub("", fold(text))
        if one := self._period(periods, text):
            return (one,)
        if bare in _WHOLE_DAY:
            return periods
        if shift := self._shift(periods, bare):
            return shift
        for cut in _RANGE.finditer(bare):
            ends = (bare[: cut.start()], bare[cut.end() :])
            first, last = (self._period(periods, end) for end in ends)
            if first and last:
                return periods[periods.index(first) : periods.index(last) + 1]
        return ()

    def _period(self, periods: tuple[str, ...], text: str) -> str | None:
        """By its name or its number; by its place, where no period has a number for a name."""
        plain = re.sub(r"\(.*?\)", "", _FILLER.sub("", fold(text)))
        bare = " ".join(_PERIOD_WORD.sub("", plain).split())
        for spelling in (text.strip(), bare):
            if spelling and (name := self._periods.get(spelling)):
                return name if name in periods else None
        if bare in _ENDS:
            return periods[_ENDS[bare]]
        place = period_number(bare)
        if not place or place > len(periods) or any(map(period_number, periods)):
            return None
        could_be_the_hour = bare == plain and place in map(self._hour, periods)
        return None if could_be_the_hour else periods[place - 1]

    def _shift(self, periods: tuple[str, ...], name: str) -> tuple[str, ...]:
        names, hours = next(
            ((key.split(), hours) for key, hours in _HOURS.items() if name in key.split()),
            ([name], range(0)),
        )
        for shift in self.week.shifts:
            if fold(shift.id) in names:
                return tuple(period for period in periods if period in shift.periods)
        clock = [self._hour(period) for period in periods]
        if None in clock or clock != sorted(clock, key=lambda hour: hour or 0):
            return ()
        return tuple(period for period, hour in zip(periods, clock, strict=True) if hour in hours)

    def _hour(self, period: str) -> int | None:
        for bell in self.week.bells:
            if bell.period == period:
                return bell.start.hour
        found = _CLOCK.search(period)
        return int(found[1]) if found else None
