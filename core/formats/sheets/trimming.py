"""The rows and columns of a table that are not data. None is passed over in silence."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from core.formats.faults import refusal
from core.formats.sheets.layout import TITLES, Block, filled, is_none, title_of
from core.formats.tables import Row, heading
from core.i18n import tr
from core.school import Remark
from core.text import quoted

_UNITS = re.compile(r"\s*\(.*\)\s*|\D*(week|semana|number|n[uú]mero)\D*", re.IGNORECASE)
# Without one of these columns the school would read well, and be another school.
_TELLING = ("subject", "lengths", "day off", "unavailable", "available")


def trim(block: Block) -> Iterator[Remark]:
    """Take totals, captions and units out of `block.rows`, and remark on what is not read."""
    keys = [block.column[name] for name in ("teacher", "class") if name in block.column]
    rows: list[Row] = []
    for row in block.rows:
        used = filled(row)
        if keys and (all(map(is_none, row.cells)) or _is_total(row, used)):
            continue
        caption = keys and len(used) == 1 and (block.has_loads or row.copies)
        if caption or (keys and not rows and _gives_units(block, row)):
            yield Remark(row.place(), tr("This row is not read: it gives no lessons."))
        else:
            rows.append(row)
    block.rows[:] = rows
    wanted = [
        title for title, name in TITLES.items() if name in _TELLING and name not in block.column
    ]
    for n in sorted(set(block.others) - {*block.across, *block.days}):
        name, place = block.header.typed(n), block.header.place(n)
        text = tr("The column {name} is not read.", name=quoted(name))
        for close in get_close_matches(heading(name), wanted, 1, 0.85):
            raise refusal(f"{text} " + tr("Did you mean “{name}”?", name=close), place)
        yield Remark(place, text)
    if block.untitled:
        text = tr("The rows are taken as teachers, the columns as classes.")
        yield Remark(block.header.place(), text)


def _is_total(row: Row, used: list[int]) -> bool:
    return any(title_of(row.cells[n]) == "total" for n in used[:1])


def _gives_units(block: Block, row: Row) -> bool:
    load = row.typed(block.column.get("lessons"))
    cells = (cell for cell in row.cells if not is_none(cell))
    return bool(_UNITS.fullmatch(load)) or all(map(_UNITS.fullmatch, cells))
