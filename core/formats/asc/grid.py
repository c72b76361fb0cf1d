"""The days, periods and weeks of an aSc file, and the masks and numbers that stand for them."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from math import ceil
from xml.etree.ElementTree import Element

from core.check.validate import week_problems
from core.formats.asc.tables import (
    Tables,
    amount,
    card_length,
    listed,
    mask_text,
    masks,
    name_of,
    number,
    references,
    unreadable,
    value,
)
from core.formats.exports.assumed_week import USUAL_DAYS, assumed, day_names, periods_needed
from core.formats.faults import refusal
from core.formats.xml_input import lacking, place
from core.i18n import tr
from core.school import Bell, Remark, Week
from core.school.limits import MOST_DAYS, MOST_TIMES, MOST_WEEKS, too_many
from core.text import quoted


class Axis:
    """Days, weeks or terms: what the places of a mask stand for."""

    def __init__(self, tables: Tables, column: str, most: int, shown: str = "short") -> None:
        self.column, self.definitions = column, tables.by_id(f"{column}defs")
        rows = (*self.definitions.values(), *tables["lessons"], *tables["cards"])
        self.count = max((len(mask) for row in rows for mask in masks(row, column)), default=0)
        if self.count > most:
            raise refusal(
                too_many(self.count, most, tr("days") if most == MOST_DAYS else tr("weeks"))
            )
        self._names = {
            found[0].index("1"): value(row, shown) or name_of(row)
            for row in self.definitions.values()
            if len(found := masks(row, column)) == 1 and found[0].count("1") == 1
        }

    def names(self, defaults: Sequence[str]) -> tuple[str, ...]:
        return distinct([self._names.get(n) or name for n, name in enumerate(defaults)])

    def alternatives(self, row: Element) -> list[tuple[int, ...]]:
        """The sets of places that a lesson or card may take; none, if it does not say."""
        found = masks(row, self.column)
        for name in (
            references(row, f"{self.column}def", self.definitions) if self.definitions else ()
        ):
            found = found or masks(self.definitions[name], self.column)
        everywhere = tuple(range(self.count))
        places = (tuple(n for n, bit in enumerate(mask) if bit == "1") for mask in found)
        return [everywhere if m == "1" else p for m, p in zip(found, places, strict=True)]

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
        days, periods = self._days(tables), _periods(tables)
        self.week = Week(
            days,
            periods,
            bells=tuple(_bells(tables["periods"], warnings)),
            weeks=tuple(self.cycle) if len(self.cycle) > 1 else (),
        )
        for cause in week_problems(self.week):
            raise refusal(cause)
        if not tables["periods"] or not (tables["days"] or self.days.count):
            warnings.append(assumed(self.week))
        for row in [r for r in tables["periods"] if value(r, "name").isdigit()][:1]:
            if (name := value(row, "name")) != (key := value(row, "period")):
                text = tr(
                    "Periods go by aSc's numbers: period {number} is the one named {name}.",
                    number=key,
                    name=quoted(name),
                )
                warnings.append(Remark(place(row), text))

    def _days(self, tables: Tables) -> tuple[str, ...]:
        named = {number(row, "day", "id"): name_of(row) for row in tables["days"]}
        numbers = {*named, *(number(card, "day") for card in tables["cards"])} - {None}
        from_one = "daynumbering1" in tables.root.get("options", "") or (named and 0 not in named)
        self.first_day = int(bool(from_one))
        last = max((n - self.first_day for n in numbers if n is not None), default=0)
        if last >= MOST_DAYS:
            raise refusal(too_many(last + 1, MOST_DAYS, tr("days")))
        usual = day_names(max(last + 1, self.days.count or len(named) or USUAL_DAYS))
        return self.days.names([named.get(n + self.first_day) or d for n, d in enumerate(usual)])

    def days_of(self, card: Element) -> list[str]:
        """None for a card that is not placed; several for a lesson that is held daily."""
        places = [n for each in self.days.alternatives(card) for n in each]
        if not places and (day := number(card, "day")) is not None:
            if day < self.first_day:
                raise unreadable(card, "day", str(day))
            places = [day - self.first_day]
        return [self.week.days[n] for n in places]

    def weeks_of(self, row: Element) -> list[tuple[str, ...]]:
        """The sets of weeks that a lesson or card may take."""
        every = [tuple(range(MOST_WEEKS))]
        terms = (self.split and self.terms.alternatives(row)) or every
        weeks = self.weeks.alternatives(row) or every
        return [
            tuple(name for name, (term, week) in self.cycle.items() if term in t and week in w)
            for t, w in product(terms[:MOST_WEEKS], weeks[:MOST_WEEKS])
        ]


def distinct(names: Sequence[str]) -> tuple[str, ...]:
    uses = Counter(names)
    return tuple(name if uses[name] == 1 else f"{name} {n}" for n, name in enumerate(names, 1))


def _periods(tables: Tables) -> tuple[str, ...]:
    """Those declared, and as many more as the cards reach."""
    numbers = set()
    for row in tables["periods"]:
        if (key := number(row, "period", "id")) is None:
            raise lacking(row, "period")
        numbers.add(key)
    lengths = {value(row, "id"): card_length(row) for row in tables["lessons"]}
    reached = {
        first + step
        for card in tables["cards"]
        if (first := number(card, "period")) is not None
        for step in (0, covered(card, lengths.get(value(card, "lessonid"), 1), tables) - 1)
    }
    if not numbers:
        numbers = {1, max(reached or [periods_needed(_fullest_class(tables))])}
        reached, numbers = reached | numbers, set()
    first, last = min(numbers | reached), max(numbers | reached)
    if last - first > MOST_TIMES:
        raise refusal(too_many(last - first + 1, MOST_TIMES, tr("periods")))
    return tuple(map(str, range(first, last + 1)))


def _fullest_class(tables: Tables) -> int:
    loads = Counter[str]()
    for row in tables["lessons"]:
        for name in listed(row, "classid"):
            loads[name] += ceil(amount(row, "periodsperweek") or 0)
    return max(loads.values(), default=0)


def covered(card: Element, length: int, tables: Tables) -> int:
    """The periods that a card covers: one in the 2012 form, and a whole lesson in the 2008 one."""
    return number(card, "durationperiods") or (length if tables.whole_cards else 1)


def _bells(periods: Sequence[Element], warnings: list[Remark]) -> Iterator[Bell]:
    for row in periods:
        texts = value(row, "starttime"), value(row, "endtime")
        start, end = map(_clock, texts)
        if start is not None and end is not None and start < end:
            yield Bell(str(number(row, "period", "id")), start, end)
        elif any(texts):
            text = tr("These bell times make no sense, and were left out.")
            warnings.append(Remark(place(row), text))


def _clock(text: str) -> datetime.time | None:
    found = re.fullmatch(r"([01]?\d|2[0-3])[:.]([0-5]\d)(:\d\d)?", text)
    return datetime.time(int(found[1]), int(found[2])) if found else None
