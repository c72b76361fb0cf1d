"""The courses in a table, one entry each, whatever the table's layout."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from core.formats.cells import split_names
from core.formats.sheets import values
from core.formats.sheets.headings import is_per_class, meaning_of
from core.formats.sheets.layout import Layout
from core.formats.sheets.titles import joined
from core.formats.sheets.values import is_none
from core.formats.tables import UNREADABLE, Cell, Row
from core.text import fold

_NUMBERED = re.compile(r"[^\W\d][\w .]* \d+")
_LABEL = re.compile(r"\A(?:class|turma): ", re.IGNORECASE)


class Entry(NamedTuple):
    row: Row
    cells: dict[str, Cell]
    """By meaning."""

    def __call__(self, meaning: str) -> Cell:
        return self.cells.get(meaning) or Cell("", self.row)

    def with_cells(self, cells: Mapping[str, Cell]) -> "Entry":
        return Entry(self.row, {**self.cells, **cells})

    def with_text(self, meaning: str, text: str) -> "Entry":
        return self.with_cells({meaning: self(meaning)._replace(text=text)})

    @property
    def load(self) -> int:
        """0 if it cannot be read, which is refused elsewhere."""
        return values.figure(self("lessons").text) or 0


class Records:
    """A table's rows by meaning, with the facts of its title on each."""

    def __init__(self, layout: Layout, rows: list[Row], totals: list[Row]) -> None:
        self.layout, self.rows, self.totals = layout, rows, totals
        self.column, self.given = layout.column, layout.given
        self.matrix = layout.columns("matrix")
        self.is_staffed = "teacher" in self.given

    @cached_property
    def has_loads(self) -> bool:
        """A list of teachers, or of classes, with a number beside each only sums the loads up."""
        return {"class", "lessons"} <= self.given and bool(self.given & {"teacher", "subject"})

    def record(self, row: Row) -> Entry:
        title = {} if self.layout.facts and not self.has_loads else self.layout.title
        cells = {fact: Cell(name, self.layout.header) for fact, name in title.items()}
        cells |= {meaning: row.at(n) for meaning, n in self.column.items()}
        for key in [key for key in ("class", "year", "section") if key in self.column][:1]:
            cells["class"] = Cell(self._class_name(row), row, self.column[key])
        return Entry(row, cells)

    @cached_property
    def entries(self) -> list[Entry]:
        return [entry for row in self.rows if self.has_loads for entry in self._entries(row)]

    @cached_property
    def by_row(self) -> dict[int, list[Entry]]:
        found = defaultdict(list)
        for entry in self.entries:
            found[entry.row.number].append(entry)
        return found

    def heading(self, column: int) -> str:
        """The name at the top of a matrix's column."""
        text = _LABEL.sub("", self.layout.header.typed(column))
        return self._in_its_year(text) if self.layout.across == "class" else text

    def _entries(self, row: Row) -> Iterator[Entry]:
        record = self.record(row)
        if self.matrix:
            for n in self.matrix:
                if (text := row.typed(n)) and text != "0" and not is_none(text):
                    own = {self.layout.across: Cell(self.heading(n), self.layout.header, n)}
                    yield from (record.with_cells(own | more) for more in self._inside(row, n))
        elif is_per_class(self.layout.header.typed(self.column["lessons"])):
            for name in re.split(r"[,;/&]| (?:e|and) ", record("class").text):
                yield record.with_text("class", name)
        elif not all(is_none(row.typed(n)) for n in self.column.values()):
            yield record

    def _inside(self, row: Row, column: int) -> Iterator[dict[str, Cell]]:
        """What a matrix's cell says. Without a number, it has the lessons of its row."""
        text, fact = row.cells[column], self.layout.in_cells
        if values.is_tick(text) and "lessons" in self.column:
            yield {}
        elif not (fact and self.layout.worded) or text.startswith(UNREADABLE):
            yield {"lessons": row.at(column)}
        else:
            numbered = _NUMBERED.fullmatch(text) and self._has_own_lessons(row)
            for name, load in [(text, "")] if numbered else values.names_and_loads(text):
                cells = {fact: Cell(name, row, column)}
                if not load and self.lessons_row:
                    cells["lessons"] = self.lessons_row.at(column)
                elif load or "lessons" not in self.column:
                    cells["lessons"] = Cell(load, row, column)
                yield cells

    def _has_own_lessons(self, row: Row) -> bool:
        """Whether the row's lessons are those of each cell, so that `Teacher 1` is just a name."""
        given = values.figure(row.typed(self.column.get("lessons")))
        return given not in (None, sum(values.lessons_in(row.typed(n)) for n in self.matrix))

    @cached_property
    def lessons_row(self) -> Row | None:
        """Where a matrix's cells hold only names, a row may give each column's lessons."""
        cells = (row.typed(n) for row in self.rows for n in self.matrix)
        if "lessons" in self.column or not self.layout.worded or any(map(values.lessons_in, cells)):
            return None
        labelled = (row for row in self.totals if meaning_of(row.cells[row.filled[0]]) != "total")
        return next(labelled, None)

    def _class_name(self, row: Row) -> str:
        year, name, section = (row.typed(self.column.get(k)) for k in ("year", "class", "section"))
        if "class" not in self.column:
            name, year = year, ""
        for cell in (year, name, section):
            if cell.startswith(UNREADABLE):
                return cell
        if not (is_none(year) or is_none(name) or year == name) and self._needs_year(name):
            name = "+".join(joined(year, part) for part in split_names(name))
        if not is_none(section):
            whole = "" if fold(section)[:-1].startswith(fold(name)) else name
            name = "+".join(joined(whole, part) for part in split_names(section))
        return self._in_its_year(name)

    def _needs_year(self, name: str) -> bool:
        return len(self._years[fold(name)]) > 1 or not re.search(r"\d.|.\d", name.strip())

    @cached_property
    def _years(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for row in self.rows:
            name, year = (fold(row.typed(self.column[key])) for key in ("class", "year"))
            if name[:1] != year[:1]:
                found[name].add(year)
        return found

    def _in_its_year(self, name: str) -> str:
        """On the tab `Year 6`, the class `A` is `Year 6 A`."""
        return joined(self.layout.title.get("class", ""), name) if values.is_letter(name) else name

    def parts(self) -> Iterator[tuple[str, str]]:
        """A class that has lessons both whole and in groups, with each of these."""
        if {"class", "section"} <= set(self.column):
            whole = [row for row in self.rows if is_none(row.typed(self.column["section"]))]
            names = {row.typed(self.column["class"]): self._class_name(row) for row in whole}
            for row in self.rows:
                name = names.get(row.typed(self.column["class"]))
                if name and name != self._class_name(row):
                    yield name, self._class_name(row)


def combined(tables: list[Records]) -> list[Entry]:
    """The entries of all tables. Lessons that are given without teachers join those with them."""
    planned = {class_and_subject(e): e for t in tables if not t.is_staffed for e in t.entries}
    staffed = {class_and_subject(e) for t in tables if t.is_staffed for e in t.entries}
    found = []
    for table in tables:
        for entry in table.entries:
            key = class_and_subject(entry)
            if key in planned and not entry("lessons").text.strip():
                entry = entry.with_cells({"lessons": planned[key]("lessons")})
            if table.is_staffed or key not in staffed:
                found.append(entry)
    return found


def class_and_subject(entry: Entry) -> tuple[str, str]:
    return fold(entry("class").text), fold(entry("subject").text)
