"""The week, days off and unavailable periods, from whichever columns give them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from math import ceil

from core.errors import InputError
from core.formats.cells import unescape
from core.formats.faults import refusal
from core.formats.names import Names, flag, number, tidy, unused
from core.formats.sheets.blank import WEEKDAYS
from core.formats.sheets.layout import PORTUGUESE, Block, is_none, is_numeric, is_weekday, title_of
from core.formats.tables import Row, heading
from core.formats.times import WeekNames, listed
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.school import Remark, Time, Times, Week, words
from core.school.limits import MOST_TIMES
from core.school.validate import week_problems
from core.text import fold, quoted

_ANY_DAY = {"any", "any day", "xxx", "qualquer", "qualquer dia", "livre"}
_USUAL_PERIODS, _MOST_GUESSED = 5, 20
DaysOff = tuple[tuple[str, ...], ...]


def week_of(blocks: list[Block], busiest: int, warnings: list[Remark]) -> Week:
    """The week that the sheets give; failing that, a usual one that the busiest class fits."""
    portuguese = any(PORTUGUESE.search(heading(cell)) for cell in blocks[0].header.cells)
    weekdays = WEEKDAYS["pt-BR" if portuguese else "en"]
    days, periods = (_listed(blocks, name, weekdays) for name in ("week days", "day periods"))
    mentioned = " ".join(_mentions(blocks))
    given = days and periods
    if not days:
        named = (words.weekday(word) or 0 for word in set(re.findall(r"[^\W\d]+", mentioned)))
        days = weekdays[: max(5, 1 + max(named, default=0))]
    if not periods:
        numbers = [int(n) for n in re.findall(r"\b([0-9]{1,2})[hH]?\b", mentioned)]
        wanted = (_USUAL_PERIODS, ceil(busiest / len(days)), *numbers)
        periods = _numbered(max(n for n in wanted if n <= _MOST_GUESSED))
    week = Week(days, periods)
    for cause in week_problems(week):
        raise refusal(
            cause,
            next(b for b in blocks if {"week days", "day periods"} & set(b.column)).header.place(),
        )
    if not given:
        text = tr(
            "The sheet does not give the whole week, so it is taken as {first} to {last} with {n} "
            "periods a day. The columns “week days” and “periods of the day” can say otherwise.",
            first=quoted(days[0]),
            last=quoted(days[-1]),
            n=len(periods),
        )
        warnings.append(Remark("week", text))
    return week


def _numbered(count: int) -> tuple[str, ...]:
    return tuple(str(n) for n in range(1, count + 1))


def _listed(blocks: list[Block], name: str, weekdays: tuple[str, ...]) -> tuple[str, ...]:
    """Names down a column or between commas; a lone number says how many there are."""
    cells = [(row, b.column[name]) for b in blocks if name in b.column for row in b.rows]
    cells = list({row.cell(n): (row, n) for row, n in cells if row.cell(n).strip()}.values())
    if len(cells) == 1 and is_numeric(cells[0][0].cell(cells[0][1])):
        row, column = cells[0]
        count = row.read(column, partial(number, most=MOST_TIMES))
        return weekdays[:count] if name == "week days" and count <= 7 else _numbered(count)
    parts = [part for row, n in cells for part in re.split("[,;\n]", row.cell(n)) if part.strip()]
    if name == "week days" and len(parts) == 1:
        with suppress(InputError):
            if len(days := listed(Names("day", weekdays), parts[0])) > 1:
                return tuple(days)
    return tuple(unescape(tidy(part)) for part in parts)


def _mentions(blocks: list[Block]) -> Iterator[str]:
    for block in blocks:
        names = ("day off", "unavailable", "available", "day", "period")
        columns = [*(block.column[name] for name in names if name in block.column), *block.days]
        yield from (block.header.cell(n) for n in block.days)
        yield from {row.cell(n) for row in block.rows for n in columns}


class Availability:
    """Gathers what the rows say about each teacher or class, and makes rules of it."""

    def __init__(self, week: Week) -> None:
        self.week, self.names = week, WeekNames(week)
        self.off: dict[Scope, DaysOff] = {}
        self.away: dict[Scope, set[Time]] = defaultdict(set)
        self.present: dict[Scope, set[Time]] = defaultdict(set)

    def read(self, block: Block, row: Row, who: Scope | None) -> None:
        def owner(column: int) -> Scope:
            if who is None:
                cause = tr("Give this on a row that has just one teacher, or just one class.")
                raise refusal(cause, row.place(column))
            return who

        def given(name: str) -> Iterator[int]:
            if name in block.column and not is_none(row.cell(block.column[name])):
                yield block.column[name]

        for n in given("day off"):
            if self.off.setdefault(owner(n), days := row.read(n, self._days_off)) != days:
                raise refusal(tr("An earlier row gives other days off."), row.place(n))
        for n in given("unavailable"):
            self.away[owner(n)].update(row.read(n, self._times))
        for n in given("available"):
            self.present[owner(n)].update(row.read(n, self._times))
        for n in given("day"):
            self._one_day(block, row, owner(n))
        if marked := [n for n in block.days if not is_none(row.cell(n))]:
            self._grid(block, row, owner(marked[0]))

    def _one_day(self, block: Block, row: Row, who: Scope) -> None:
        """A row of teacher, day and perhaps periods."""
        column = block.column["day"]
        if block.topic == "day off":
            self._add_days_off(who, row.read(column, self._days_off))
        elif block.topic:
            times = row.read(column, self._times)
            if not is_none(row.cell(block.column.get("period"))):
                times = row.read(block.column["period"], partial(self._among, times))
            (self.away if block.topic == "unavailable" else self.present)[who].update(times)
        else:
            raise refusal(_unclear(row.cell(column)), row.place(column))

    def _grid(self, block: Block, row: Row, who: Scope) -> None:
        """A column a day or period. What a mark means comes from itself, or from the title."""
        said = [n for n in block.days if not is_none(row.cell(n))]
        free = set()
        for n in said:
            times = block.header.read(n, self._times)
            meaning, chosen = row.read(n, partial(self._mark, block.topic, times))
            if meaning == "day off" and len(chosen) == len(self.week.periods):
                self._add_days_off(who, ((chosen[0].day,),))
            elif meaning == "available":
                self.away[who].update(set(times) - set(chosen))
                free.add(n)
            else:
                self.away[who].update(chosen)
        if block.topic == "available" and free:
            for n in block.days:
                if not row.cell(n).strip():
                    cause = tr("An empty cell is unclear here. Write yes, no or the periods.")
                    raise refusal(cause, row.place(n))
                if is_none(row.cell(n)):
                    self.away[who].update(block.header.read(n, self._times))

    def _mark(self, topic: str | None, times: Times, text: str) -> tuple[str, Times]:
        meaning = "day off" if fold(text) == "off" else title_of(text)
        if meaning in ("day off", "unavailable", "available"):
            return meaning, times
        if topic is None or (topic == "available" and fold(text) == "x"):
            raise refusal(_unclear(text))
        if fold(text) in ("x", "all", "todos"):
            return topic, times
        with suppress(InputError):
            if len(times) == 1 or fold(text) != "1":
                return topic, times if flag(text) else ()
        return topic, self._among(times, text)

    def _among(self, times: Times, text: str) -> Times:
        periods = listed(self.names.periods, re.sub(r"[;+]| (?:e|and) ", ",", text))
        return tuple(time for time in times if time.period in periods)

    def _add_days_off(self, who: Scope, days: DaysOff) -> None:
        known = self.off.get(who, ())
        self.off[who] = (*known, *(day for day in days if day not in known))

    def _days_off(self, text: str) -> DaysOff:
        """`Mon`, `any`, `Mon or Fri`; several between commas."""

        def one(part: str) -> tuple[str, ...]:
            if day := self.names.days.get(unescape(part)):
                return (day,)
            if fold(part) in _ANY_DAY:
                return ()
            return tuple(map(self.names.days.find, re.split(" (?:or|ou) ", unescape(part))))

        parts = re.split(r"[,;+\n]| (?:e|and) ", text)[: len(self.week.days) + 1]
        return tuple(one(part.strip()) for part in parts if part.strip())

    def _times(self, text: str) -> Times:
        """`Mon 1-3; Fri`. A comma parts them too, where a day follows it."""
        found: list[Time] = []
        for piece in filter(str.strip, re.split("[;\n]", text)):
            phrases = [""]
            for part in re.split(r"[,+]| (?:e|and) ", piece):
                if phrases[-1] and (is_weekday(part) or re.match(r"\s*[2-6]ª +\S", part)):
                    phrases.append("")
                phrases[-1] += f",{part}" if phrases[-1] else part.strip()
            found += (time for phrase in phrases for time in self.names.times(unescape(phrase)))
        return tuple(found)

    def rules(self, taken: set[str]) -> Iterator[Rule]:
        for who, days_off in self.off.items():
            for n, days in enumerate(days_off):
                name = unused(" ".join((DayOff.kind, *who.teachers, *who.classes)), taken)
                yield DayOff(id=name, scope=who, days=days, extra=n > 0)
        for who, times in self.present.items():
            self.away[who].update(set(self.week.times) - times)
        for who, times in self.away.items():
            if times:
                name = unused(" ".join((Unavailable.kind, *who.teachers, *who.classes)), taken)
                yield Unavailable(id=name, scope=who, times=self.week.in_order(times))


def _unclear(text: str) -> str:
    return tr(
        "{text} could mean that they can come, or that they cannot. Call the sheet “Unavailable”, "
        "or write “unavailable”, “available” or “day off” in the cell.",
        text=quoted(text.strip()),
    )
