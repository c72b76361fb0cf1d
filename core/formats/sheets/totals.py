"""Checking what was read against the totals that the sheet gives itself."""

from collections import Counter
from collections.abc import Iterable, Iterator

from core.formats.cells import split_names
from core.formats.sheets.entries import Entry, Records, class_and_subject
from core.formats.sheets.layout import FACTS
from core.formats.sheets.log import UNEQUAL, Log
from core.formats.sheets.values import figure, is_none
from core.formats.tables import Cell, heading
from core.i18n import tr

Sums = list[int]
"""What a total could be the sum of, the likeliest first."""
_Loads = Counter[tuple[str, str]]
"""Lessons by a fact and its name, or by a class and a subject."""


def recognise_totals(table: Records) -> None:
    """A column beside a matrix that holds each row's sum is a total, whatever it is called."""
    for n in table.layout.columns("") if table.matrix else ():
        rows = [row for row in table.rows if not is_none(row.typed(n))]
        if rows and all(figure(row.typed(n)) == _sum(table.by_row[row.number]) for row in rows):
            table.layout.meanings[n] = "total"


def check_totals(tables: list[Records], entries: list[Entry], log: Log) -> None:
    by_name, by_course = _Loads(), _Loads()
    for entry in entries:
        by_course[class_and_subject(entry)] += entry.load
        for fact in FACTS:
            for name in split_names(entry(fact).text):
                by_name[fact, heading(name)] += entry.load
    whole = _sum(entries)
    for table in tables:
        # Lessons that are listed without teachers are the totals of those listed with them.
        planned = () if table.is_staffed else table.entries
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


def _beside(table: Records, by_name: _Loads) -> Iterator[tuple[Cell, Sums]]:
    """A column of totals sums its row, a part of its row, or all of the row's teacher or class."""
    columns = table.layout.columns("total")
    if "lessons" in table.column:
        used = any(entry("lessons").column == table.column["lessons"] for entry in table.entries)
        columns += [] if used else [table.column["lessons"]]
    for row in table.rows if columns else ():
        record, own = table.record(row), table.by_row[row.number]
        named = [by_name[f, heading(record(f).text)] for f in FACTS if f in record.cells]
        for n in columns:
            start = max((m for m in columns if m < n), default=0)
            part = _sum(entry for entry in own if start < (entry("lessons").column or 0) < n)
            yield row.at(n), [_sum(own), part, *named] if table.matrix else [*named, _sum(own)]


def _below(table: Records, by_name: _Loads, whole: int) -> Iterator[tuple[Cell, Sums]]:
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
            yield row.at(n), [*spans, named]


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


def _sum(entries: Iterable[Entry]) -> int:
    return sum(entry.load for entry in entries)
