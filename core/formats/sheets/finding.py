"""Finding the tables in a sheet: the titles, the header and the rows of each."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from core.formats.sheets.blank import WEEKDAYS
from core.formats.sheets.headings import NAMES, meaning_of, topic_of
from core.formats.sheets.titles import is_labelled, joined, names_in
from core.formats.sheets.values import (
    is_letter,
    is_none,
    is_numeric,
    is_weekday,
    lessons_in,
    looks_like_class,
)
from core.formats.tables import Row, heading

WEEK_COLUMNS = {"day", "period", "week days", "day periods", "cycle", "school"}
_INITIALS = re.compile("MTW[TR]F|STQQS")
"""The headings of the five days, which would each look like a class."""
_KEYS = {*NAMES, "name"}
_MOST_TITLES, _MOST_TIERS, _WIDEST = 4, 3, 200


class Table(NamedTuple):
    titles: list[Row]
    header: Row
    """One row, even where the sheet has several."""
    rows: list[Row]


def tables_in(rows: list[Row]) -> Iterator[Table]:
    rows = [row for row in rows if not row.blank]
    starts = _headers(rows) or _widest(rows)
    titles = rows[: starts[0]] if starts else []
    for start, end in pairwise([*starts, len(rows)]):
        tiers, body = [rows[start]], rows[start + 1 : end]
        while body and len(tiers) < _MOST_TIERS and _is_lower_tier(tiers, body[0]):
            tiers.append(body.pop(0))
        following = _take_titles(body, rows[start]) if end < len(rows) else []
        for table in _side_by_side(Table(titles, _combined(titles, tiers, body), body)):
            yield from (part for part in _by_caption(table) if part.rows)
        titles = following


def _meanings(row: Row) -> list[str]:
    cells = (cell for cell in row.cells[:_WIDEST] if not cell.rstrip().endswith(":"))
    return list(dict.fromkeys(filter(None, map(meaning_of, cells))))


def _headers(rows: list[Row]) -> list[int]:
    found: list[int] = []
    for n, row in enumerate(rows):
        # In the midst of a table, a subject may be called Tutor, and a teacher Staff.
        within = found and row.number == rows[n - 1].number + 1 and len(rows[n - 1].filled) > 1
        if not _is_header(row, rows[found[-1]] if within else None):
            continue
        if not found or found[-1] != n - 1:
            found.append(n)
        elif _supersedes(row, rows[n - 1]):
            found[-1] = n
    return found


def _is_header(row: Row, current: Row | None) -> bool:
    first, *rest = row.filled or [0]
    expected = current is None or row.cells[first] == current.typed(first)
    numeric = any(is_numeric(row.cells[n]) for n in rest)
    if not rest or (numeric and not expected) or row.cells[first].lstrip().startswith("("):
        return False
    meanings = set(_meanings(row))
    if not meanings & _KEYS:
        days = sum(map(is_weekday, row.cells))
        return meanings <= WEEK_COLUMNS and len(meanings) + (days > 2) > 1
    if numeric or is_numeric(row.cells[first]):
        return meaning_of(row.cells[first]) in (*_KEYS, "serial")
    return len(meanings) > 1 or expected


def _widest(rows: list[Row]) -> list[int]:
    """With no heading known, the header is the first row that is about as full as any."""
    widths = [len(row.filled) for row in rows[:50]]
    full = [n for n, width in enumerate(widths) if width >= max(2, max(widths) - 1)]
    return [n for n, row in enumerate(rows) if full and row.cells == rows[full[0]].cells]


def _supersedes(lower: Row, upper: Row) -> bool:
    """Of two rows that could be the header, `Class, 6A` is a title over the real one."""
    more = len(_meanings(lower)) - len(_meanings(upper))
    first = upper.filled[0]
    return more > 0 or (more == 0 and lower.typed(first).strip() not in ("", upper.cells[first]))


def _is_lower_tier(tiers: list[Row], row: Row) -> bool:
    upper = tiers[-1]
    own = [n for n in row.filled if row.cells[n] != upper.typed(n) and not is_none(row.cells[n])]
    if not own or own[0] <= tiers[0].filled[0] - bool(tiers[0].filled[0]):
        return False
    if any(meaning_of(tiers[0].typed(n)) in ("teacher", "subject", "name") for n in own):
        return False
    spanned = any(n not in upper.filled for n in own)
    return spanned or all(is_letter(row.cells[n]) for n in own)


def _take_titles(body: list[Row], header: Row) -> list[Row]:
    """Take from the end of a table the rows that belong to the next."""
    titles: list[Row] = []
    while body and len(titles) < _MOST_TITLES:
        row, before = body[-1], body[-2] if len(body) > 1 else header
        first = row.cells[row.filled[0]]
        apart = row.number > before.number + 1 and looks_like_class(first)
        labelled = meaning_of(first) in _KEYS or ":" in first or is_labelled(first)
        if len(row.filled) > 1 and not ((apart or labelled) and _has_no_lessons(row, header)):
            break
        titles.insert(0, body.pop())
    return titles


def _has_no_lessons(row: Row, header: Row) -> bool:
    counts = (n for n in row.filled[1:] if meaning_of(header.typed(n)) not in _KEYS)
    return not any(lessons_in(row.cells[n]) and ":" not in row.cells[n] for n in counts)


def _combined(titles: list[Row], tiers: list[Row], body: list[Row]) -> Row:
    """A heading that does not stand on its own takes those above it: `Year 6` over `A`."""
    used = {n for row in (*tiers, *body[:_WIDEST]) for n in row.filled}
    for title in titles[:-_MOST_TIERS:-1]:
        if title.number == tiers[0].number - 1:
            tiers = [_only(title, used), *tiers]
    width = max(len(row.cells) for row in tiers)
    paths: list[list[str]] = [[] for _ in range(width)]
    for row, below in zip(tiers, [*tiers[1:], None], strict=True):
        if below and len(row.filled) == 1 and meaning_of(tiers[-1].typed(row.filled[0])):
            continue
        text = ""
        for n, path in enumerate(paths):
            text = row.typed(n) if row.typed(n).strip() else text * bool(below and below.typed(n))
            if text and text not in path[-1:]:
                path.append(text)
    uses = Counter(path[-1] for path in paths if path)
    cells = [_heading(path, uses) if path else "" for path in paths]
    if days := _INITIALS.search("".join(cell[0] if 0 < len(cell) < 3 else "." for cell in cells)):
        cells[days.start() : days.end()] = WEEKDAYS["en"][:5]
    copies = frozenset(n for n in tiers[-1].copies if cells[n] == cells[n - 1])
    return tiers[-1]._replace(cells=cells, copies=copies)


def _heading(path: list[str], uses: Counter[str]) -> str:
    *above, text = path
    if meaning_of(text):
        return text
    for upper in reversed(above):
        dependent = uses[text] > 1 or len(text.strip()) == 1
        if is_weekday(upper) or topic_of(upper) or (dependent and not meaning_of(upper)):
            text = joined(upper, text)
        elif text.lstrip().startswith("("):
            text = upper
    return text


def _side_by_side(table: Table) -> Iterator[Table]:
    """Headings that come round again make a table of each round, with the columns they share."""
    titles, header, rows = table
    keys = {n: heading(header.cells[n]) for n in header.filled if meaning_of(header.cells[n])}
    again = [key for key, count in Counter(keys.values()).items() if count > 1]
    if len(again) < 2:
        yield table
        return
    starts = [n for n, key in keys.items() if key == again[0]]
    ends = [*starts[1:], 2 * starts[-1] - starts[-2]]
    for start, end in zip(starts, ends, strict=True):
        own = range(start, end)
        shared = {n for n in header.filled if not starts[0] <= n < ends[-1]}
        kept = {*own, *(n for n in shared if meaning_of(header.cells[n]) != "total")}
        yield Table(
            [title for row in titles if not (title := _only(row, set(own))).blank],
            _only(header, kept),
            [_only(row, kept) for row in rows if not all(is_none(row.typed(n)) for n in own)],
        )


def _only(row: Row, columns: set[int]) -> Row:
    return row._replace(cells=[cell if n in columns else "" for n, cell in enumerate(row.cells)])


def _by_caption(table: Table) -> Iterator[Table]:
    """Under one header, a row that only names a class or a teacher starts a table of theirs."""
    titles, header, rows = table
    meanings = set(_meanings(header))
    lacking = {"teacher", "class"} - {"class" if m == "year" else m for m in meanings}
    counted = meanings & {"lessons", "period"} and not any(map(is_weekday, header.cells))
    if not (rows and lacking and counted):
        yield table
        return
    captioned, part = len(rows[0].filled) == 1, list[Row]()
    for row in rows:
        if len(row.filled) == 1 and (captioned or lacking & set(names_in([row], ""))):
            yield Table(titles, header, part)
            titles, part = [row], []
        else:
            part.append(row)
    yield Table(titles, header, part)
