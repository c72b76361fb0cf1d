"""How much of an aSc lesson there is, in which weeks and on which days, and where its cards lie."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod
from xml.etree.ElementTree import Element

from core.formats.asc.grid import Grid, covered
from core.formats.asc.tables import (
    Tables,
    amount,
    card_length,
    listed,
    number,
    references,
    unreadable,
    value,
)
from core.formats.exports.cards import Card
from core.formats.faults import Caveat, Faults, refuse_huge
from core.formats.xml_input import lacking, place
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
_PEOPLE = ("subjectid", "classid", "groupid", "teacherid")


def lessons_in(tables: Tables) -> dict[str, Element]:
    """The lessons by id. Simpler exports have a grid of subjects instead, or only cards."""
    if tables["lessons"]:
        return tables.by_id("lessons")
    found: dict[str, Element] = {}
    for row in (*tables["groupsubjects"], *tables["classsubjects"], *tables["cards"]):
        found.setdefault(lesson_id(row), row)
    return found


def lesson_id(row: Element) -> str:
    return value(row, "lessonid") or " ".join(key for c in _PEOPLE for key in listed(row, c))


def cards_in(
    tables: Tables, grid: Grid, lessons: Mapping[str, Element], rooms: Container[str]
) -> dict[str, list[Card]]:
    """Each lesson's cards, a period each. A card that is given twice counts once."""
    found: dict[str, list[Card]] = defaultdict(list)
    faults, total = Faults(), 0
    for row in tables["cards"]:
        with faults.at(place(row)):
            references(row, "lesson", lessons)
            if (key := lesson_id(row)) not in lessons:
                raise lacking(row, "lessonid")
            if (first := number(row, "period")) is None:
                continue
            own = row if value(row, "weeks", "terms") else lessons[key]
            weeks, taken = grid.weeks_of(own)[0], tuple(sorted(references(row, "classroom", rooms)))
            periods = range(first, first + covered(row, card_length(lessons[key]), tables))
            times = [Time(day, str(period)) for day in grid.days_of(row) for period in periods]
            found[key] += (Card(time, weeks, taken) for time in times)
            total += len(times)
        refuse_huge({"lessons": total})
    faults.check()
    return {key: list(dict.fromkeys(cards)) for key, cards in found.items()}


def averaging(
    grid: Grid, lessons: Mapping[str, Element], cards: Mapping[str, Sequence[Card]]
) -> Averaging:
    """aSc averages over the whole cycle, but not every program that writes its format does.
    The cards tell."""
    ways = list(product((True, False), repeat=2))
    votes = Counter(
        way
        for key, own in cards.items()
        for way in ways
        if len(grid.cycle) > 1 and _total(grid, lessons[key], way) == _placed(own)
    )
    return max(ways, key=votes.__getitem__)


def _total(grid: Grid, lesson: Element, way: Averaging) -> int | None:
    """The lesson's periods in the whole cycle; -1 if that is no whole number."""
    if (weekly := amount(lesson, "periodsperweek")) is None:
        return None
    own = grid.weeks_of(lesson)[0]
    spans = (
        len({grid.cycle[name][axis] for name in (grid.cycle if averaged else own)})
        for axis, averaged in enumerate(way)
    )
    weeks = prod(spans)
    total = weekly * weeks
    return (
        round(total) if abs(total - round(total)) < min(_ROUNDING * weeks, Fraction(1, 2)) else -1
    )


def _placed(cards: Sequence[Card]) -> int:
    return len({(card.time, week) for card in cards for week in card.weeks})


def with_load(
    course: Course,
    lesson: Element,
    cards: Sequence[Card],
    grid: Grid,
    way: Averaging,
    warnings: list[Remark],
) -> Course:
    """The course with its weeks, its load and the lengths of its lessons."""
    total, length = _total(grid, lesson, way), card_length(lesson)
    if total is None and not cards:
        raise lacking(lesson, "periodsperweek")
    if total is not None and total <= 0 and cards:
        text = tr("Its periods a week do not fit the cycle, so its cards were counted instead.")
        warnings.append(Remark(course.id, text))
    if not total or (total < 0 and cards):
        total = _placed(cards)
    if total < 0 or total > most_load(grid.week) * len(grid.cycle):
        raise unreadable(lesson, "periodsperweek", value(lesson, "periodsperweek"))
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


def day_rules(course: Course, lesson: Element, grid: Grid) -> Iterator[Rule]:
    """A lesson is kept to its days. One that is held on several takes the same period in each."""
    week, scope = grid.week, Scope(courses=(course.id,))
    choices = [[week.days[n] for n in each] for each in grid.days.alternatives(lesson)]
    days = {day for each in choices for day in each}
    if days and len(days) < len(week.days):
        times = tuple(time for time in week.times if time.day in days)
        yield KeptTo(id=f"days of {course.id}", scope=scope, times=times)
    if (most := max(map(len, choices), default=0)) > 1 and course.load % most == 0:
        rows = tuple(tuple(Time(day, p) for day in each) for each in choices for p in week.periods)
        yield BusyWindows(
            id=f"periods of {course.id}", scope=scope, windows=rows, most=course.load // most
        )
