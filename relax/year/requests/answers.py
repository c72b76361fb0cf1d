"""From one teacher's row of a form to the rules that they ask for."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from core.errors import InputError
from core.formats.cells import unescape
from core.formats.faults import refusal
from core.formats.names import number
from core.formats.phrases import Phrases, not_understood, parts
from core.formats.tables import Row
from core.i18n import tr
from core.rules import Rule
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit, Gaps, InARow
from core.rules.days_off import DayOff, WorkingDays
from core.school import Remark, Time
from core.text import fold, printable, quoted
from relax.year.requests.columns import ABOUT_TIMES, Column, Topic, says_present

_NOTHING = {"none", "no", "n", "false", "n/a", "-", "–", "no preference", "no limit"}
_NOTHING |= {"nenhum", "nenhuma", "nao", "nada", "falso"}
_NOTHING |= {"sem preferencia", "indiferente", "sem limite"}
_YES = {"yes", "y", "x", "true", "sim", "s", "verdadeiro", "✓", "✔"}
_ANY_DAY = {"any", "any day", "qualquer", "qualquer dia", "qualquer um", "tanto faz"}
KINDS: dict[Topic, tuple[type[Rule], ...]] = {
    **dict.fromkeys(ABOUT_TIMES, (DayOff, Unavailable)),
    Topic.DAY_OFF: (DayOff,),
    Topic.DAYS: (WorkingDays,),
    Topic.DAILY: (DailyLimit,),
    Topic.IN_A_ROW: (InARow,),
    Topic.GAPS: (Gaps,),
    Topic.DAILY_GAPS: (Gaps,),
}
"""The kinds of rule that an answer on each topic may give."""


class Answers(NamedTuple):
    """The rules have no identifier and no scope yet."""

    rules: tuple[Rule, ...]
    comment: str
    unclear: tuple[Remark, ...]


def answers(row: Row, columns: Mapping[int, Column], phrases: Phrases) -> Answers:
    reader, unclear, comments = _Reader(phrases), [], []
    for n, column in columns.items():
        try:
            if column.topic is Topic.COMMENT:
                comments.append(printable(unescape(row.cell(n))).strip())
            elif column.topic in KINDS:
                reader.read(column, unescape(row.cell(n)).strip())
        except InputError as error:
            unclear.append(Remark(row.place(n), printable(error.faults[0].cause)))
    return Answers(reader.rules(), "; ".join(filter(None, comments)), tuple(unclear))


class _Reader:
    def __init__(self, phrases: Phrases) -> None:
        self._phrases, self._week = phrases, phrases.week
        self._rules: list[Rule] = []
        self._away: set[Time] = set()
        self._asked: set[Time] = set()
        """The times that any "when can you come?" is about."""
        self._offered: set[Time] = set()
        self._answered = False

    def read(self, column: Column, text: str) -> None:
        topic, nothing = column.topic, not text or fold(text).strip(".") in _NOTHING
        if topic is Topic.PRESENT and nothing:
            self._answered |= bool(text and column.times)
            self._asked |= column.times
        elif nothing and not (text and topic is Topic.UNSAID):
            if topic in (Topic.GAPS, Topic.DAILY_GAPS) and fold(text) in ("none", "nenhuma"):
                self._rules.append(self._limit(topic, "0"))
        elif topic is Topic.DAY_OFF and not column.times:
            self._rules += self._days_off(text)
        elif topic in ABOUT_TIMES:
            self._times(column, text)
        else:
            self._rules.append(self._limit(topic, text))

    def _days_off(self, text: str) -> Iterator[Rule]:
        for part in parts(text, self._week):
            options = [self._phrases.days(day) for day in re.split("(?i) (?:or|ou) ", part)]
            if fold(part) in _ANY_DAY:
                yield DayOff(id="")
            elif not all(options):
                raise not_understood(part)
            elif len(options) == 1:
                yield from (DayOff(id="", days=(day,)) for day in options[0])
            else:
                days = (day for day in self._week.days if any(day in each for each in options))
                yield DayOff(id="", days=tuple(days))

    def _times(self, column: Column, text: str) -> None:
        about = column.times or frozenset(self._week.times)
        if column.times and (present := says_present(text)) is not None:
            self._away |= set() if present else about
            return
        if column.topic is Topic.UNSAID:
            message = tr(
                "{text} could mean that they can come, or that they cannot. Say which in the "
                "column's heading, as in “Cannot come [Monday]”.",
                text=quoted(text),
            )
            raise refusal(message)
        days = tuple(day for day in self._week.days if self._phrases.whole((day,)) & about)
        if column.times and fold(text) in _YES:
            given = set(about)
        else:
            given = self._phrases.times(text, days if len(days) == 1 else ()) & about
        if column.topic is Topic.PRESENT:
            self._asked |= about
            self._offered |= given
            self._answered = True
        else:
            self._away |= given

    def _limit(self, topic: Topic, text: str) -> Rule:
        most = number(re.sub(r"(?<=\d) +[^\W\d]+$", "", text), len(self._week.times))
        if topic in (Topic.GAPS, Topic.DAILY_GAPS):
            return Gaps(id="", most=most, per="week" if topic is Topic.GAPS else "day")
        if not most:
            raise refusal(tr("A limit of 0 would leave no lessons. Leave the cell empty."))
        if topic is Topic.DAYS:
            return WorkingDays(id="", most=most)
        return DailyLimit(id="", most=most) if topic is Topic.DAILY else InARow(id="", most=most)

    def rules(self) -> tuple[Rule, ...]:
        """Each day's periods are a request of their own, so that some days can be granted."""
        away, week = set(self._away), self._week
        if self._answered:  # With nothing ticked at all, the question was skipped.
            away |= self._asked - self._offered
        found = list(self._rules)
        for day in week.days:
            whole = self._phrases.whole((day,))
            if whole and whole <= away:
                found.append(DayOff(id="", days=(day,)))
            elif whole & away:
                found.append(Unavailable(id="", times=week.in_order(whole & away)))
        return tuple(dict.fromkeys(found))
