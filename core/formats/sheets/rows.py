"""A table's rows with what the writer left to the reader filled in, and without its totals."""

import re
from collections import Counter
from itertools import pairwise

from core.formats.sheets.headings import NAMES, TOTAL, meaning_of
from core.formats.sheets.layout import Layout
from core.formats.sheets.log import Log
from core.formats.sheets.values import is_ditto, is_none, is_numeric, lessons_in
from core.formats.tables import Row, heading
from core.i18n import tr
from core.text import fold, quoted

_UNITS = re.compile(r"\s*\(.*\)\s*|\D*(week|semana|number|n[uú]mero)\D*", re.IGNORECASE)


class Body:
    """Sorts the rows under a header into `rows` of data and `totals`."""

    def __init__(self, layout: Layout, log: Log) -> None:
        self.layout, self.log, self.column = layout, log, layout.column
        self.names, self.matrix = layout.columns(*NAMES), layout.columns("matrix")
        self.counts = layout.columns("lessons", "matrix", "total")
        self.outlined = [n for n in self.names if not self._repeats(n)]
        """The columns in which a name is written only on the first of its rows."""
        self.rows, self.totals = list[Row](), list[Row]()
        self._sums = [Counter[int](), Counter[int]()]
        """Of each column of a matrix: in all, and since the last total."""
        self._filled_in: set[int] = set()
        above = None
        for row, below in pairwise([*layout.rows, layout.header]):
            if all(map(is_none, row.cells)):
                continue
            if self.names and self.counts and self._is_total(row):
                self.totals.append(row)
                self._sums[1].clear()
            elif row.filled == self.outlined[:1] and not below.typed(row.filled[0]).strip():
                above = row
            elif self.names and self._gives_nothing(row):
                text = tr("This row is not read: it gives no lessons.")
                log.skip("row", row.place(), text, harmless=not any(map(is_numeric, row.cells)))
            else:
                self.rows.append(above := self._completed(row, above) if above else row)
                if figures := self._figures(above):
                    for sums in self._sums:
                        sums.update(figures)
        if layout.columns("timestamp") and layout.facts == {"teacher"}:
            self._keep_last_responses()

    def _keep_last_responses(self) -> None:
        last = {fold(row.typed(self.column.get("teacher"))): row for row in self.rows}
        for row in self.rows:
            if last[fold(row.typed(self.column.get("teacher")))] is not row:
                text = tr("This row is not read: a later answer replaces it.")
                self.log.skip("row", row.place(), text, harmless=True)
        self.rows = list(last.values())

    def _repeats(self, column: int) -> bool:
        cells = (row.typed(column).strip() for row in self.layout.rows)
        return any(a and a == b and not is_ditto(a) for a, b in pairwise(cells))

    def _figures(self, row: Row) -> dict[int, int]:
        return {n: lessons_in(text) for n in self.matrix if (text := row.typed(n))}

    def _is_total(self, row: Row) -> bool:
        """It is labelled as one; or it has figures, but not the names that a course has."""
        labels = [row.cells[n] for n in row.filled if n not in self.counts and n <= self.names[-1]]
        totals = {text for text in labels if meaning_of(text) == "total"}
        named = {row.typed(n) for n in self.names if row.typed(n).strip()} - totals
        if totals:
            plain = any(TOTAL.search(heading(text)) for text in totals)
            return len(named) < max(1, len(self.names) - 1) or (plain and len(self.names) < 3)
        if not any(is_numeric(row.typed(n)) for n in self.counts):
            return False
        if named and {meaning_of(text) for text in named} <= {"lessons", "period"}:
            return True
        if not self.matrix:
            first = row.typed(self.names[0])
            again = any(first == above.typed(self.names[0]) for above in self.rows[-1:])
            too_few = len(self.names) > 2 or (len(self.names) == 2 and again)
            return not named or (named == {first} and too_few)
        return Counter(self._figures(row)) in self._sums and (not named or self._stands_out(row))

    def _stands_out(self, row: Row) -> bool:
        """Whether it is more than chance that a row with a name has the sums of those above."""
        if len(self.rows) < 2:
            return False
        if (subject := self.column.get("subject")) is not None and len(self.names) > 1:
            return bool(self.rows[-1].typed(subject)) and not row.typed(subject)
        meanings = set(map(meaning_of, row.typed(self.names[0]).split()))
        labelled = meanings - {None, "teacher", "serial"}
        return bool(labelled) or (len(self.rows) > 2 and len(self._figures(row)) > 1)

    def _gives_nothing(self, row: Row) -> bool:
        """A caption, or a row of units under the header."""
        if len(row.filled) == 1 and row.filled[0] not in self.matrix:
            return bool(self.counts or row.copies)
        cells = (cell for cell in row.cells if not is_none(cell))
        load = row.typed(self.column.get("lessons"))
        return not self.rows and (bool(_UNITS.fullmatch(load)) or all(map(_UNITS.fullmatch, cells)))

    def _completed(self, row: Row, above: Row) -> Row:
        cells = [above.typed(n) if is_ditto(cell) else cell for n, cell in enumerate(row.cells)]
        cells += [""] * (max(self.layout.meanings) + 1 - len(cells))
        for n in self.outlined:
            if not (cells[n].strip() or is_none(above.typed(n))) and self._continues(row, above, n):
                cells[n] = above.cells[n]
                if n not in self._filled_in:
                    self._filled_in.add(n)
                    text = tr(
                        "An empty cell under {name} is taken to repeat the one above.",
                        name=quoted(self.layout.key(n)),
                    )
                    self.log.remark(row.place(n), text)
        return row._replace(cells=cells)

    def _continues(self, row: Row, above: Row, column: int) -> bool:
        """Whether an empty name is the one above, and not one that nobody knows yet."""
        teacher, subject = self.column.get("teacher"), self.column.get("subject")
        if column == subject and teacher is not None and not row.typed(teacher).strip():
            return True
        if column == teacher and row.typed(subject) and row.typed(subject) == above.typed(subject):
            return True
        return not any(row.typed(n).strip() for n in self.names if n < column)
