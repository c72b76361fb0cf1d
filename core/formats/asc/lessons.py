"""How much of an aSc lesson there is, in which weeks and on which days, and where its cards lie."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod

from core.formats.asc.grid import Grid
from core.formats.asc.tables import Row, Tables
from core.formats.exports.cards import Card
from core.formats.faults import Caveat, Faults, refuse_huge
from core.formats.xml_input import lacking
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.availability import KeptTo
from core.rules.windows import BusyWindows
from core.school import Course, Remark, Time
from core.school.limits import most_load

Averaging = tuple[bool, ...]
"""Whether `periodsperweek` is an average over all terms, and over all weeks."""
_ROUNDING = Fraction(1, 10)
"""A third of a period a week is written as 0.3 or 0.33."""


class Lessons:
    def __init__(
        self, rows: dict[str, Row], tables: Tables, grid: Grid, rooms: Container[str]
    ) -> None:
        self.grid, self.rows = grid, rows
        self.cards = self._cards(tables, rooms)
        # aSc averages over the whole cycle, but not every program that writes its format does.
        self._way = max(product((True, False), repeat=2), key=self._borne_out)

    def _cards(self, tables: Tables, rooms: Container[str]) -> dict[str, list[Card]]:
        """Each lesson's cards, a period each. A card that is given twice counts once."""
        found: dict[str, list[Card]] = defaultdict(list)
        faults, total = Faults(), 0
        for row in tables["cards"]:
            with faults.at(row.place):
                row.references("lesson", self.rows)
                if not (lesson := self.rows.get(row.lesson)):
                    raise lacking(row.element, "lessonid")
                if (first := row.number("period")) is None:
                    continue
                weeks = self.grid.weeks_of(row if row["weeks"] or row["terms"] else lesson)[0]
                taken = tuple(sorted(row.references("classroom", rooms)))
                periods = range(first, first + tables.covered(row, lesson.card_length))
                times = [Time(day, str(n)) for day in self.grid.days_of(row) for n in periods]
                found[row.lesson] += (Card(time, weeks, taken) for time in times)
                total += len(times)
            refuse_huge({"lessons": total})
        faults.check()
        return {key: list(dict.fromkeys(cards)) for key, cards in found.items()}

    def _borne_out(self, way: Averaging) -> int:
        """The lessons whose cards are as many as this way of averaging gives."""
        keys = self.cards if len(self.grid.cycle) > 1 else ()
        return sum(self._total(self.rows[key], way) == _placed(self.cards[key]) for key in keys)

    def _total(self, lesson: Row, way: Averaging) -> int | None:
        """The lesson's periods in the whole cycle; -1 if that is no whole number."""
        if (weekly := lesson.amount("periodsperweek")) is None:
            return None
        cycle, own = self.grid.cycle, self.grid.weeks_of(lesson)[0]
        weeks = prod(
            len({cycle[name][axis] for name in (cycle if averaged else own)})
            for axis, averaged in enumerate(way)
        )
        total = round(weekly * weeks)
        return total if abs(weekly * weeks - total) < min(_ROUNDING * weeks, Fraction(1, 2)) else -1

    def with_load(self, course: Course, warnings: list[Remark]) -> Course:
        """The course with its weeks, its load and the lengths of its lessons."""
        grid, lesson, cards = self.grid, self.rows[course.id], self.cards.get(course.id, [])
        total, length = self._total(lesson, self._way), lesson.card_length
        if total is None and not cards:
            raise lacking(lesson.element, "periodsperweek")
        if total is not None and total <= 0 and cards:
            text = tr("Its periods a week do not fit the cycle, so its cards were counted instead.")
            warnings.append(Remark(course.id, text))
        if not total or (total < 0 and cards):
            total = _placed(cards)
        if total < 0 or total > most_load(grid.week) * len(grid.cycle):
            raise lesson.unreadable("periodsperweek", lesson["periodsperweek"])
        choices, used = grid.weeks_of(lesson), {card.weeks for card in cards}
        if choices[1:] and max(map(len, choices)) > 1 and len(used) < 2:
            choices = list(used) or choices[:1]
            text = tr(
                "This lesson has a choice of several weeks at a time. It is kept to {weeks}.",
                weeks=", ".join(choices[0]),
            )
            warnings.append(Caveat(course.id, text))
        reached = {name for each in (*choices, *used) for name in each}
        weeks = tuple(name for name in grid.cycle if name in reached)
        alike = {*choices, *used} == {weeks} and total % (len(weeks) * length) == 0
        load = total // len(weeks) if alike else total
        return replace(
            course,
            load=load,
            lengths=(length,) * (load // length) + (1,) * (load % length),
            weeks=weeks if len(weeks) < len(grid.cycle) else (),
            cycle="every" if alike or len(weeks) == 1 else "spread",
        )

    def day_rules(self, course: Course) -> Iterator[Rule]:
        """A lesson is kept to its days. One held on several takes the same period in each."""
        week, name, scope = self.grid.week, course.id, Scope(courses=(course.id,))
        places = self.grid.days.alternatives(self.rows[name])
        choices = [[week.days[n] for n in each] for each in places]
        days = {day for each in choices for day in each}
        if days and len(days) < len(week.days):
            times = tuple(time for time in week.times if time.day in days)
            yield KeptTo(id=f"days of {name}", scope=scope, times=times)
        if (longest := max(map(len, choices), default=0)) > 1 and course.load % longest == 0:
            rows = tuple(tuple(Time(d, p) for d in each) for each in choices for p in week.periods)
            most = course.load // longest
            yield BusyWindows(id=f"periods of {name}", scope=scope, windows=rows, most=most)


def _placed(cards: list[Card]) -> int:
    return len({(card.time, week) for card in cards for week in card.weeks})
