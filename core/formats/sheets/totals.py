"""Checking what was read against the totals that the sheet gives itself."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from core.formats.cells import split_names
from core.formats.sheets.entries import Cell, Entry, Records, class_and_subject
from core.formats.sheets.layout import FACTS
from core.formats.sheets.log import UNEQUAL, Log
from core.formats.sheets.values import figure, is_none
from core.formats.tables import heading
from core.i18n import tr

Sums = list[int]
"""What a total could be the sum of, the likeliest first."""


def recognise_totals(table: Records) -> None:
    """A column beside a matrix that holds each row's sum is a total, whatever it is called."""
    layout, loads = table.layout, _by_row(table.entries)
    for n in layout.columns("") if table.matrix else ():
        rows = [row for row in table.rows if not is_none(row.typed(n))]
        if rows and all(figure(row.typed(n)) == _sum(loads[row.number]) for row in rows):
            layout.meanings[n] = "total"


def check_totals(tables: list[Records], entries: list[Entry], log: Log) -> None:
    by_name: dict[tuple[str, str], int] = defaultdict(int)
    by_course = Counter[tuple[str, str]]()
    for entry in entries:
        by_course[class_and_subject(entry)] += entry.load
        for fact in FACTS:
            for name in split_names(entry(fact).text):
                by_name[fact, heading(name)] += entry.load
    whole = _sum(entries)
    for table in tables:
        # Lessons that are listed without teachers are the totals of those listed with them.
        planned = () if "teacher" in table.facts else table.entries
        plans = ((entry("lessons"), [by_course[class_and_subject(entry)]]) for entry in planned)
        unmet = [(cell, sums) for cell, sums in plans if figure(cell.text) not in sums]
        for cell, sums in (*unmet, *_beside(table, by_name), *_below(table, by_name, whole)):
            total = figure(cell.row.typed(cell.column))
            if total in sums:
                log.totals += 1
            elif total is not None:
                text = tr(
                    "The sheet's total is {total}, but the lessons that were read make {read}.",
                    total=total,
                    read=sums[0],
                )
                log.remark(cell.place, text, UNEQUAL)


def _beside(table: Records, by_name: dict[tuple[str, str], int]) -> Iterator[tuple[Cell, Sums]]:
    """A column of totals sums its row, a part of its row, or all of the row's teacher or class."""
    layout, loads = table.layout, _by_row(table.entries)
    columns = layout.columns("total")
    if "lessons" in table.column:
        used = any(entry("lessons").column == table.column["lessons"] for entry in table.entries)
        columns += [] if used else [table.column["lessons"]]
    for row in table.rows if columns else ():
        record, own = table.record(row), loads[row.number]
        keys = [(fact, heading(record(fact).text)) for fact in FACTS if fact in record.cells]
        named = [by_name.get(key, 0) for key in keys]
        for n in columns:
            start = max((m for m in columns if m < n), default=0)
            part = _sum(entry for entry in own if start < (entry("lessons").column or 0) < n)
            sums = [_sum(own), part, *named] if table.matrix else [*named, _sum(own)]
            if sums:
                yield Cell("", row, n), sums


def _below(
    table: Records, by_name: dict[tuple[str, str], int], whole: int
) -> Iterator[tuple[Cell, Sums]]:
    """A row of totals sums the rows since the last one, those until the next, or all."""
    edges = [0, *(row.number for row in table.totals), 10**9]
    running = _running(table, edges)
    for index, row in enumerate(table.totals, 1):
        columns = table.layout.columns("lessons", "matrix", "total")
        for n in () if row is table.lessons_row else columns:
            sums = [counts[n] if n in table.matrix else counts[-1] for counts in running]
            spans = [sums[index] - sums[index - 1], sums[-1], sums[index + 1] - sums[index]]
            spans += [sums[index] - earlier for earlier in sums[max(0, index - 50) : index]]
            typed = (figure(other.typed(n)) for other in table.rows if n not in table.matrix)
            named = by_name.get((table.layout.across, heading(table.heading(n))), whole)
            if table.matrix or not table.entries:
                spans.append(sum(filter(None, typed)))
            yield Cell("", row, n), [*spans, named]


def _running(table: Records, edges: list[int]) -> list[Counter[int]]:
    """Above each of these rows, the lessons in each column of the matrix, and under -1 in all."""
    found, counts, waiting = [], Counter[int](), table.entries[::-1]
    for edge in edges:
        while waiting and waiting[-1].row.number < edge:
            entry = waiting.pop()
            for column in (-1, entry(table.layout.across).column or -2):
                counts[column] += entry.load
        found.append(counts.copy())
    return found


def _by_row(entries: list[Entry]) -> dict[int, list[Entry]]:
    found = defaultdict(list)
    for entry in entries:
        found[entry.row.number].append(entry)
    return found


def _sum(entries: Iterable[Entry]) -> int:
    return sum(entry.load for entry in entries)
