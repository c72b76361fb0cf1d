"""The week and the cycle that a spreadsheet gives, or that its contents call for."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial
from math import ceil
from typing import NamedTuple

from core.check.validate import week_problems
from core.errors import InputError
from core.formats.cells import coded, is_exact, split_names, unescape
from core.formats.faults import refusal
from core.formats.names import Names, number, tidy
from core.formats.sheets.blank import WEEKDAYS
from core.formats.sheets.entries import Records
from core.formats.sheets.headings import TOPICS, is_portuguese
from core.formats.sheets.log import Log
from core.formats.sheets.values import is_none, is_numeric
from core.formats.times import listed
from core.i18n import tr
from core.school import Course, Week, words
from core.school.course import Cycle
from core.school.limits import MOST_TIMES
from core.text import fold, quoted

_USUAL_PERIODS, _MOST_GUESSED = 5, 20
_PERIOD = re.compile(r"\b[pP]?([0-9]{1,2})(?:[hHº°]|th|ª(?= aula))?(?![\w:])")
_WEEK = r"(?:weeks?|wks?\.?|w(?=\d)|quinzena|semanas?|sem\.?|term|semest(?:er|re))"
_PARITY = r"odd|even|[ií]mpar(?:es)?|par(?:es)?"
_FORTNIGHTLY = (
    r"fortnightly|bi-?weekly|alternat\w+(?: weeks?)?|every (?:other|second) week|quinzena(?:l|is)"
    r"|semanas alternadas"
)
_WEEK_NAME = (
    rf"(?:{_WEEK} ?)?(?P<parity>{_PARITY})(?: {_WEEK})?|{_WEEK} ?(?P<name>[a-d1-4])"
    rf"|(?P<letter>[ab1-4])[ºª°]?[- ]{_WEEK}|(?P<any>{_FORTNIGHTLY})"
)
_MARK = re.compile(
    rf"(?:\s*[(\[]\s*|\s*[-–,:/]\s*|\s+)(?:{_WEEK_NAME})(?: only)?\s*[)\]]?\s*\Z", re.I
)
_PAIRS = (("Odd", "Even"), ("Ímpar", "Par"), ("A", "B"), ("1", "2"))
_EVERY = re.compile(r"all|both|every(?: week)?|weekly|a ?[/&,] ?b|ab|todas|ambas|semanal")
_CYCLES: dict[str, Cycle] = {"any": "one", "qualquer": "one", "spread": "spread", "total": "spread"}


class Weeks(NamedTuple):
    """A course's place in the cycle."""

    names: tuple[str, ...] = ()
    cycle: Cycle = "every"


@lru_cache(maxsize=4096, typed=True)
def marked_week(text: str) -> tuple[str, Weeks]:
    """`Art (odd weeks)` as `Art` and its week."""
    found = None if is_exact(text) or len(text) > 200 else _MARK.search(text)
    # A surname may be Even.
    if not found or not found.start() or found[0].lstrip(" ") == found["parity"]:
        return text, Weeks()
    if found["any"]:
        return text[: found.start()], Weeks(cycle="one")
    name = found["parity"] or found["name"] or found["letter"]
    usual = {fold(week): week for pair in _PAIRS for week in pair}
    return text[: found.start()], Weeks((usual.get(fold(name).removesuffix("es"), name.upper()),))


def hints_at_a_week(text: str) -> bool:
    hint = rf"\b(?:{_PARITY}|weeks?|semanas?|{_FORTNIGHTLY})\b|\([ab]\)"
    return bool(re.search(hint, fold(text)))


@lru_cache(maxsize=4096)
def weeks_in(text: str) -> Weeks:
    """A cell under `Week`: `A`, `A+B`, `odd`, `any`, `spread`, or `any: A+B`."""
    if is_none(text) or _EVERY.fullmatch(fold(text)):
        return Weeks()
    if (marked := marked_week(f"x ({text})"))[0] == "x":
        return marked[1]
    word, _, rest = text.partition(":")
    cycle = _CYCLES.get(fold(word))
    names = tuple(unescape(tidy(name)) for name in split_names(rest if cycle else text))
    return Weeks(names, cycle or "every")


def week_text(course: Course) -> str:
    """What `weeks_in` reads back as the course's place in the cycle."""

    def spell(name: str) -> str:
        plain = name.isalnum() and weeks_in(name).names == (name,)
        return name if plain else re.sub(r"[^\U00010000-\U0010ffff]", coded, name)

    word = {"every": "", "one": "any", "spread": "spread"}[course.cycle]
    return ": ".join(filter(None, (word, "+".join(map(spell, course.weeks)))))


def cycle_of(tables: list[Records], used: list[Weeks]) -> tuple[str, ...]:
    """The weeks that the sheets list; else those that the courses name, and at least two."""
    if given := _listed(tables, "cycle", ()):
        return given
    named = {fold(name): name for weeks in used for name in weeks.names}
    if all(weeks == Weeks() for weeks in used):
        return ()
    pairs = (pair for pair in _PAIRS[0 if named else 2 :] if set(named) <= set(map(fold, pair)))
    return next(pairs, None) or tuple(sorted(named.values()))


def week_of(tables: list[Records], busiest: int, cycle: tuple[str, ...], log: Log) -> Week:
    """The week that the sheets give; failing that, a usual one that the busiest class fits."""
    portuguese = any(map(is_portuguese, tables[0].layout.header.cells))
    weekdays = WEEKDAYS["pt-BR" if portuguese else "en"]
    days, periods = (_listed(tables, name, weekdays) for name in ("week days", "day periods"))
    mentioned = " ".join(_mentions(tables))
    given = days and periods
    if not days:
        found = {word.removesuffix("s") for word in re.findall(r"[^\W\d]+", mentioned)}
        days = weekdays[: max([5, *(1 + (words.weekday(word) or 0) for word in found)])]
    if not periods:
        wanted = (_USUAL_PERIODS, ceil(busiest / len(days)), *map(int, _PERIOD.findall(mentioned)))
        periods = _numbered(max(n for n in wanted if n <= _MOST_GUESSED))
    week = Week(days, periods, weeks=cycle)
    for cause in week_problems(week):
        giving = (t for t in tables if {"week days", "day periods", "cycle"} & set(t.column))
        raise refusal(cause, next(giving, tables[0]).layout.header.place())
    if not given:
        text = tr(
            "The sheet does not give the whole week, so it is taken as {first} to {last} with {n} "
            "periods a day. The columns “week days” and “periods of the day” can say otherwise.",
            first=quoted(days[0]),
            last=quoted(days[-1]),
            n=len(periods),
        )
        log.remark("week", text)
        size = tr("{days} days of {periods} periods", days=len(days), periods=len(periods))
        log.grounds[tr("an assumed week")] = size
    return week


def _numbered(count: int) -> tuple[str, ...]:
    return tuple(str(n) for n in range(1, count + 1))


def _listed(tables: list[Records], name: str, weekdays: tuple[str, ...]) -> tuple[str, ...]:
    """Names down a column or between commas; a lone number says how many there are."""
    found = (row.at(t.column[name]) for t in tables if name in t.column for row in t.rows)
    cells = {cell.text: cell for cell in found if cell.read(str.strip)}
    if len(cells) == 1 and all(map(is_numeric, cells)):
        count = cells.popitem()[1].read(partial(number, most=MOST_TIMES))
        return weekdays[:count] if name == "week days" and count <= 7 else _numbered(count)
    parts = [part for text in cells for part in re.split("[,;\n]", text) if part.strip()]
    if name == "week days" and len(parts) == 1:
        with suppress(InputError):
            if len(days := listed(Names("day", weekdays), parts[0])) > 1:
                return tuple(days)
    return tuple(unescape(tidy(part)) for part in parts)


def _mentions(tables: list[Records]) -> Iterator[str]:
    for table in tables:
        grid = table.layout.columns("times")
        columns = [*table.layout.columns(*TOPICS, "day", "period"), *grid]
        yield from {row.typed(n) for row in table.rows for n in columns}
        # A form asks about days that the school may not have.
        yield from (table.layout.header.typed(n) for n in grid if table.layout.texts(n))
