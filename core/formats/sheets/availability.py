"""Days off and unavailable periods, from whichever columns give them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from core.formats.faults import refusal
from core.formats.names import unused
from core.formats.sheets.availability_cells import AvailabilityCells, DaysOff, is_never
from core.formats.sheets.entries import Entry, Records
from core.formats.sheets.headings import TOPICS, topic_of
from core.formats.sheets.log import GUESSED, Log
from core.formats.sheets.values import is_none, is_numeric, is_tick, is_weekday
from core.formats.tables import Cell, spellings
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.school import Time, Times, Week
from core.text import fold, quoted

_NO = {"n", "false", "falso", "0", "✗", "✘", "❌", "☐"}
_MARKS = spellings(
    {"day off": "off, f", "available": "free, livre, ok, d", "unavailable": "i, ocupado"}
)


class Availability:
    """Gathers what the rows say about each teacher or class, and makes rules of it."""

    def __init__(self, week: Week, log: Log) -> None:
        self.week, self.parser, self.log = week, AvailabilityCells(week), log
        self.off: dict[Scope, DaysOff] = {}
        self.away: dict[Scope, set[Time]] = defaultdict(set)
        self.present: dict[Scope, set[Time]] = defaultdict(set)
        self._grids: dict[Records, _Grid] = {}

    def read(self, table: Records, record: Entry, who: Scope | None) -> None:
        row, layout = record.row, table.layout
        columns = layout.columns(*TOPICS, "day", "times")
        # An empty row of a teacher says nothing; an empty row of a period is part of an answer.
        blanks = layout.columns("times") if "period" in table.column else []
        if not (given := [n for n in columns if n in blanks or not is_none(row.cell(n))]):
            return
        if who is None:
            cause = tr("Give this on a row that has just one teacher, or just one class.")
            raise refusal(cause, row.place(given[0]))
        for n in given:
            if layout.meanings[n] == "day":
                self._one_day(layout.topic, record, who)
            elif layout.meanings[n] != "times":
                self._column(layout.meanings[n], row.at(n), who)
        if any(layout.meanings[n] == "times" for n in given):
            if table not in self._grids:
                self._grids[table] = _Grid(table, self.parser, self.log)
            for meaning, times in self._grids[table].read(record):
                if meaning == "day off" and len(times) == len(self.week.periods):
                    self._add_days_off(who, ((times[0].day,),))
                else:
                    self.away[who].update(times)

    def _column(self, meaning: str, cell: Cell, who: Scope) -> None:
        counted = is_numeric(cell.text) and not self.parser.names.days.get(cell.text)
        if meaning == "day off":
            if self.off.setdefault(who, days := cell.read(self.parser.days_off)) != days:
                raise refusal(tr("An earlier row gives other days off."), cell.place)
        elif meaning == "available" and counted and cell.text.strip() in tuple("1234567"):
            self.off[who] = ((),) * (len(self.week.days) - int(cell.text))
        else:
            found = self.away if meaning == "unavailable" else self.present
            found[who].update(cell.read(self.parser.times))

    def _one_day(self, topic: str | None, record: Entry, who: Scope) -> None:
        """A row of teacher, day and perhaps periods."""
        cell = record("day")
        if topic == "day off":
            self._add_days_off(who, cell.read(self.parser.days_off))
        elif topic:
            whole = self.week.in_order(cell.read(self.parser.times))
            times = record("period").read(partial(self.parser.among, whole))
            (self.away if topic == "unavailable" else self.present)[who].update(times)
        else:
            raise refusal(_unclear(cell.text), cell.place)

    def _add_days_off(self, who: Scope, days: DaysOff) -> None:
        known = self.off.get(who, ())
        self.off[who] = (*known, *(day for day in days if day not in known))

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


class _Grid:
    """A column for each day or period. What a mark means comes from itself, or from the title."""

    def __init__(self, table: Records, parser: AvailabilityCells, log: Log) -> None:
        self.layout, self.parser, self.log = table.layout, parser, log
        self.columns, self.header = table.layout.columns("times"), table.layout.header
        marks = {fold(row.typed(n)) for row in table.rows for n in self.columns} - {""}
        self.binary = marks <= {"0", "1"}
        yes = {mark for mark in marks if is_tick(mark) and mark != "x"}
        self.crosses = bool(yes)
        """Beside ticks, an x is a cross."""
        self.ticked = bool(yes) or "x" in marks or "1" in marks
        self.denied = any(self._is_no(mark) for mark in marks)
        listing = any(not (self._is_no(m) or self._is_yes(m) or _mark(m)) for m in marks)
        self.affirmed = self.ticked or listing or "available" in map(_mark, marks)

    def read(self, record: Entry) -> Iterator[tuple[str, Times]]:
        """The times at which the row's owner cannot come, and whether as a day off."""
        row = record.row
        for n in self.columns:
            if is_none(row.cell(n)) and not self.layout.texts(n) and not self._is_in_week(n):
                continue
            whole = self.header.at(n).read(self._times)
            times = record("period").read(partial(self.parser.among, whole))
            yield row.at(n).read(partial(self._cell, self._topic(n), times))

    def _is_in_week(self, column: int) -> bool:
        days = filter(is_weekday, re.findall(r"\w+", self.header.typed(column)))
        return all(map(self.parser.names.days.get, days))

    def _times(self, text: str) -> Times:
        if asked := re.search(r"\[(.+)]", text):
            text = asked[1]
        elif topic_of(text):
            text = text[text.index(next(filter(is_weekday, text.split()))) :].strip("? ")
        return self.parser.week.in_order(self.parser.times(text))

    def _topic(self, column: int) -> str | None:
        topic = topic_of(self.header.typed(column)) or self.layout.topic
        if topic is None and (self.crosses or self.binary or self.layout.columns("timestamp")):
            if tr(GUESSED) not in self.log.grounds:
                text = tr("A yes or a period under a day is taken to mean that they can come.")
                self.log.remark(self.header.place(column), text, GUESSED)
            return "available"
        return topic

    def _is_yes(self, mark: str) -> bool:
        return (is_tick(mark) and not self._is_no(mark)) or (self.binary and mark == "1")

    def _is_no(self, mark: str) -> bool:
        return mark in _NO or is_never(mark) or (self.crosses and mark == "x")

    def _cell(self, topic: str | None, times: Times, text: str) -> tuple[str, Times]:
        mark = fold(text)
        if meaning := _mark(mark):
            return meaning, () if meaning == "available" else times
        if topic is None and not is_none(text):
            raise refusal(_unclear(text))
        if topic == "available" and not mark and self.affirmed:
            if self.denied and self.ticked:
                raise refusal(tr("An empty cell is unclear here. Write yes, no or the periods."))
        elif not mark or topic is None:
            return "", ()
        if is_none(text) or self._is_no(mark):
            chosen: Times = ()
        else:
            chosen = times if self._is_yes(mark) else self.parser.among(times, text)
        return topic, tuple(t for t in times if t not in chosen) if topic == "available" else chosen


def _mark(text: str) -> str | None:
    """A mark that says by itself what it means."""
    return _MARKS.get(text) or topic_of(text)


def _unclear(text: str) -> str:
    return tr(
        "{text} could mean that they can come, or that they cannot. Call the sheet “Unavailable”, "
        "or write “unavailable”, “available” or “day off” in the cell.",
        text=quoted(text.strip()),
    )
