"""Cells pasted from a spreadsheet into the matrix of loads."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from core.edit.editing import put
from core.edit.matrix import Pair, pair_name, set_loads
from core.errors import Fault, InputError
from core.i18n import tr
from core.school import School, SchoolClass, Teacher
from core.text import fold

# As in a file, `1.000` is no number: it is a thousand in half of the world.
_NUMBER = re.compile(r"([0-9]{1,6})([.,](0{1,2}|0{4,}))?|-?")


class Block(NamedTuple):
    """A block of cells pasted from a spreadsheet, and the names in it that the school lacks."""

    loads: dict[Pair, int]
    new_teachers: list[str]
    new_classes: list[str]


def read_block(school: School, text: str, teachers: Sequence[str], classes: Sequence[str]) -> Block:
    """Without names of its own, the block falls on these teachers and classes, in order."""
    lines = io.StringIO(text.strip("\r\n"), newline=None)
    try:
        rows = [[cell.strip() for cell in row] or [""] for row in csv.reader(lines, "excel-tab")]
    except csv.Error as error:
        raise InputError(Fault(tr("This is not a block of spreadsheet cells."))) from error
    first, *others = rows or [[""]]
    named_rows = _are_names([row[0] for row in others or [first]], school.teachers)
    header = first[named_rows:]
    # Classes may be called 101 and 102, so a corner that holds no teacher's name also tells.
    cornered = named_rows and not _find(first[0], school.teachers)
    known = any(_find(name, school.classes) for name in header)
    named_columns = bool(others) and (
        _are_names(header, ()) or (cornered and (known or not first[0]))
    )
    if named_columns:
        classes = [_find(name, school.classes) or name for name in header]
    body = rows[named_columns:]
    if named_rows:
        teachers = [_find(row[0], school.teachers) or row[0] for row in body]
    loads: dict[Pair, int] = {}
    for down, row in enumerate(body):
        for across, cell in enumerate(row[named_rows:]):
            pair = (*teachers[down : down + 1], "")[0], (*classes[across : across + 1], "")[0]
            if not (number := _NUMBER.fullmatch(cell)):
                cause = tr("“{text}” is not a whole number.", text=cell)
            elif not all(pair):
                cause = cell and tr("No teacher or no class stands beside this cell.")
            elif pair in loads:
                cause = tr("{names} is in the block twice.", names=pair_name(school, pair))
            else:
                loads[pair], cause = int(number[1] or 0), ""
            if cause:
                at = {"row": down + named_columns + 1, "column": across + named_rows + 1}
                raise InputError(Fault(cause, place=tr("Row {row}, column {column}", **at)))
    if not loads:
        raise InputError(Fault(tr("This is not a block of spreadsheet cells.")))
    return Block(
        loads,
        [name for name in dict.fromkeys(t for t, _ in loads) if name not in school.teacher],
        [name for name in dict.fromkeys(c for _, c in loads) if name not in school.school_class],
    )


def with_block(school: School, block: Block) -> School:
    school = put(school, "teacher", map(Teacher, block.new_teachers))
    return set_loads(put(school, "class", map(SchoolClass, block.new_classes)), block.loads)


def _are_names(texts: list[str], members: Iterable[Any]) -> bool:
    filled = [text for text in texts if text]
    return bool(filled) and all(
        any(map(str.isalpha, text)) or _find(text, members) for text in filled
    )


def _find(text: str, members: Iterable[Any]) -> str:
    """An exact identifier wins; a name, or a looser spelling, counts only if it is unique."""
    if text in (member.id for member in members):
        return text
    found = [m.id for m in members if text and fold(text) in (fold(m.id), fold(m.name))]
    if len(found) > 1:
        raise InputError(
            Fault(tr("“{name}” could be any of: {ids}.", name=text, ids=", ".join(found)))
        )
    return found[0] if found else ""
