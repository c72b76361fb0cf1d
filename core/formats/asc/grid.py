"""The days, periods and weeks of an aSc file, and the masks and numbers that stand for them."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from math import ceil

from core.check.validate import week_problems
from core.formats.asc.tables import Row, Tables, mask_text
from core.formats.exports.guesses import USUAL_DAYS, assumed, day_names, periods_needed
from core.formats.faults import refusal
from core.formats.xml_input import lacking
from core.i18n import tr
from core.school import Bell, Remark, Week
from core.school.limits import MOST_DAYS, MOST_TIMES, MOST_WEEKS, too_many
from core.text import quoted


class Axis:
    """Days, weeks or terms: what the places of a mask stand for."""

    def __init__(self, tables: Tables, column: str, most: int, shown: str = "short") -> None:
        self.column, self.definitions = column, tables.by_id(f"{column}defs")
        rows = (*self.definitions.values(), *tables["lessons"], *tables["cards"])
        self.count = max((len(mask) for row in rows for mask in row.masks(column)), default=0)
        if self.count > most:
            what = tr("days") if column == "days" else tr("weeks")
            raise refusal(too_many(self.count, most, what))
        self._names = {
            found[0].index("1"): row[shown] or row.name
            for row in self.definitions.values()
            if len(found := row.masks(column)) == 1 and found[0].count("1") == 1
        }

    def names(self, defaults: Sequence[str]) -> tuple[str, ...]:
        names = [self._names.get(n) or name for n, name in enumerate(defaults)]
        uses = Counter(names)
        return tuple(name if uses[name] == 1 else f"{name} {n}" for n, name in enumerate(names, 1))

    def alternatives(self, row: Row) -> list[tuple[int, ...]]:
        """The sets of places that a lesson or card may take; none, if it does not say."""
        found, known = row.masks(self.column), self.definitions
        for name in row.references(f"{self.column}def", known) if known else ():
            found = found or known[name].masks(self.column)
        spelt_out = ("1" * self.count if mask == "1" else mask for mask in found)
        return [tuple(n for n, bit in enumerate(mask) if bit == "1") for mask in spelt_out]

    def mask(self, places: Sequence[int]) -> str:
        return mask_text(range(self.count or 1), places)


class Grid:
    """With both terms and weeks, the cycle has each week of each term."""

    def __init__(self, tables: Tables, warnings: list[Remark]) -> None:
        self.days = Axis(tables, "days", MOST_DAYS, "name")
        self.weeks, self.terms = (Axis(tables, name, MOST_WEEKS) for name in ("weeks", "terms"))
        rows = (*tables["lessons"], *tables["cards"])
        split = any(len(one) < self.terms.count for r in rows for one in self.terms.alternatives(r))
        letters = [chr(ord("A") + n) if n < 26 else str(n + 1) for n in range(self.weeks.count)]
        weeks = self.weeks.names(letters) if self.weeks.count > 1 else ("",)
        terms = self.terms.names([f"T{n + 1}" for n in range(self.terms.count)]) if split else ("",)
        self.cycle = {
            f"{terms[term]} {weeks[week]}".strip(): (term, week)
            for term, week in product(range(len(terms)), range(len(weeks)))
        }
        """The places of each week's term and week. A lone week is called ""."""
        self.split = split
        self.week = Week(
            self._days(tables),
            _periods(tables),
            bells=tuple(_bells(tables["periods"], warnings)),
            weeks=tuple(self.cycle) if len(self.cycle) > 1 else (),
        )
        for cause in week_problems(self.week):
            raise refusal(cause)
        if not tables["periods"] or not (tables["days"] or self.days.count):
            warnings.append(assumed(self.week))
        first = next((row for row in tables["periods"] if row["name"].isdigit()), None)
        if first and first["name"] != first["period"]:
            text = tr(
                "Periods go by aSc's numbers: period {number} is the one named {name}.",
                number=first["period"],
                name=quoted(first["name"]),
            )
            warnings.append(Remark(first.place, text))

    def _days(self, tables: Tables) -> tuple[str, ...]:
        named = {row.number("day", "id"): row.name for row in tables["days"]}
        numbers = (*named, *(card.number("day") for card in tables["cards"]))
        from_one = "daynumbering1" in tables.root.get("options", "") or (named and 0 not in named)
        self.first_day = int(bool(from_one))
        last = max((n - self.first_day for n in numbers if n is not None), default=0)
        if last >= MOST_DAYS:
            raise refusal(too_many(last + 1, MOST_DAYS, tr("days")))
        usual = day_names(max(last + 1, self.days.count or len(named) or USUAL_DAYS))
        return self.days.names([named.get(n + self.first_day) or d for n, d in enumerate(usual)])

    def days_of(self, card: Row) -> list[str]:
        """None for a card that is not placed; several for a lesson that is held daily."""
        places = [n for each in self.days.alternatives(card) for n in each]
        if not places and (day := card.number("day")) is not None:
            if day < self.first_day:
                raise card.unreadable("day", str(day))
            places = [day - self.first_day]
        return [self.week.days[n] for n in places]

    def weeks_of(self, row: Row) -> list[tuple[str, ...]]:
        """The sets of weeks that a lesson or card may take."""
        every = [tuple(range(MOST_WEEKS))]
        terms = (self.split and self.terms.alternatives(row)) or every
        weeks = self.weeks.alternatives(row) or every
        return [
            tuple(name for name, (term, week) in self.cycle.items() if term in t and week in w)
            for t, w in product(terms[:MOST_WEEKS], weeks[:MOST_WEEKS])
        ]


def _periods(tables: Tables) -> tuple[str, ...]:
    """Those declared, and as many more as the cards reach."""
    numbers = []
    for row in tables["periods"]:
        if (key := row.number("period", "id")) is None:
            raise lacking(row.element, "period")
        numbers.append(key)
    lengths = {row["id"]: row.card_length for row in tables["lessons"]}
    for card in tables["cards"]:
        if (first := card.number("period")) is not None:
            numbers += first, first + tables.covered(card, lengths.get(card["lessonid"], 1)) - 1
    if not numbers:
        loads = (
            (row.listed("classid"), ceil(row.amount("periodsperweek") or 0))
            for row in tables["lessons"]
        )
        numbers.append(periods_needed(loads))
    if not tables["periods"]:
        numbers.append(1)
    first, last = min(numbers), max(numbers)
    if last - first > MOST_TIMES:
        raise refusal(too_many(last - first + 1, MOST_TIMES, tr("periods")))
    return tuple(map(str, range(first, last + 1)))


def _bells(periods: Sequence[Row], warnings: list[Remark]) -> Iterator[Bell]:
    for row in periods:
        texts = row["starttime"], row["endtime"]
        start, end = map(_clock, texts)
        if start is not None and end is not None and start < end:
            yield Bell(str(row.number("period", "id")), start, end)
        elif any(texts):
            text = tr("These bell times make no sense, and were left out.")
            warnings.append(Remark(row.place, text))


def _clock(text: str) -> datetime.time | None:
    found = re.fullmatch(r"([01]?\d|2[0-3])[:.]([0-5]\d)(:\d\d)?", text)
    return datetime.time(int(found[1]), int(found[2])) if found else None
