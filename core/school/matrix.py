"""Loads as a matrix of teachers by classes."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from core.errors import Fault, InputError
from core.i18n import tr
from core.school import Course, School, SchoolClass, Teacher, Who, words
from core.school.editing import new_rule_id, put
from core.text import fold

Pair = tuple[str, str]
"""A teacher and a class."""
_NUMBER = re.compile(r"([0-9]{1,6})([.,]0+)?|-?")


class Block(NamedTuple):
    """A block of cells pasted from a spreadsheet, and the names in it that the school lacks."""

    loads: dict[Pair, int]
    new_teachers: list[str]
    new_classes: list[str]


def cells(school: School) -> dict[Pair, list[Course]]:
    def compute() -> dict[Pair, list[Course]]:
        found: dict[Pair, list[Course]] = {}
        for course in school.courses:
            for teacher in course.teachers:
                for group in course.classes:
                    found.setdefault((teacher, group), []).append(course)
        return found

    return school.memo("matrix", compute)


def columns(school: School) -> list[str]:
    """Classes with courses of their own, and those that no course reaches yet."""
    named = {name for course in school.courses for name in course.classes}
    reached = {leaf for name in named for leaf in school.leaves(name)}
    return [c.id for c in school.classes if c.id in named or not (c.parts or c.id in reached)]


def load_of(school: School, who: Who) -> int:
    """Periods a week; for a class with parts, those of its busiest part."""
    names = school.leaves(who.id) if who.kind == "class" else (who.id,)
    courses = (school.courses_of.get(Who(who.kind, name), ()) for name in names)
    return max(sum(school.course[name].load for name in each) for each in courses)


def with_load(course: Course, load: int) -> Course:
    """Given lengths are cut from the end, or filled up with single lessons."""
    lengths: list[int] = []
    for length in (*course.lengths, *[1] * load) if course.lengths else ():
        if sum(lengths) < load:
            lengths.append(min(length, load - sum(lengths)))
    return replace(course, load=load, lengths=tuple(lengths))


def set_loads(school: School, loads: Mapping[Pair, int]) -> School:
    """A load of zero keeps the course, and so its rules."""
    before = cells(school)
    for pair, load in loads.items():
        teacher, group = pair
        courses = [course for course in before.get(pair, []) if course.on]
        if load == sum(course.load for course in courses):
            continue
        if load > len(school.week.times):
            cause = tr("The week has only {n} periods.", n=len(school.week.times))
            raise InputError(Fault(cause, place=pair_name(school, pair)))
        if len(courses) > 1:
            cause = tr("This cell adds up several courses. Change them in the list of courses.")
            raise InputError(Fault(cause, place=pair_name(school, pair)))
        if not courses:
            subject = next(iter(school.teacher[teacher].subjects), "")
            name = new_rule_id(school, f"{teacher} {group}")
            courses = [Course(name, (teacher,), (group,), subject)]
        school = put(school, "course", [with_load(courses[0], load)])
    return school


def pair_name(school: School, pair: Pair) -> str:
    return f"{words.teacher_names(school, pair[:1])} × {words.class_names(school, pair[1:])}"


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
