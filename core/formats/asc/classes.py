"""aSc's classes, the groups of their divisions, and seminars that students choose."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from core.formats.asc.tables import Tables, listed, name_of, references, value
from core.formats.exports.student_groups import divided
from core.formats.xml_input import lacking
from core.school import SchoolClass

GROUP_ID, DIVISION = "asc group", "asc division"
"""Keys in a group's extras."""
_SEMINARS = "254"
"""The division of the groups that are made for seminars."""


class _Group(NamedTuple):
    whole: str
    key: str
    name: str
    division: str
    """Empty for the entire class."""
    students: frozenset[str]

    @property
    def id(self) -> str:
        """The 2008 form numbers each table from 1, so a group may have the id of a class."""
        return f"{self.whole}/{self.key}" if self.division else self.whole


class Classes:
    def __init__(self, tables: Tables) -> None:
        self._classes = tables.by_id("classes")
        self._groups = {key: self._group(key, row) for key, row in tables.by_id("groups").items()}
        self._used: dict[str, _Group] = {}
        self._class_of = {value(row, "id"): value(row, "classid") for row in tables["students"]}
        self._chosen: dict[tuple[str, str], set[str]] = defaultdict(set)
        for row in tables["studentsubjects"]:
            seminar = value(row, "subjectid"), value(row, "seminargroup")
            self._chosen[seminar].add(value(row, "studentid"))

    def _group(self, key: str, row: Element) -> _Group:
        if not (whole := references(row, "class", self._classes)):
            raise lacking(row, "classid")
        tag = value(row, "divisiontag")
        entire = value(row, "entireclass") in ("1", "true") or (
            tag == "0" and "entireclass" not in row.attrib
        )
        students = frozenset(listed(row, "studentid"))
        return _Group(whole[0], key, name_of(row) or key, "" if entire else tag or "1", students)

    def attending(self, lesson: Element, subject: str) -> tuple[str, ...]:
        """The lesson's groups, and those of its classes of which it names no group."""
        groups = [self._groups[key] for key in references(lesson, "group", self._groups)]
        classes = dict.fromkeys(
            (*references(lesson, "class", self._classes), *(g.whole for g in groups))
        )
        found: list[str] = []
        for whole in classes:
            own = [group for group in groups if group.whole == whole]
            if not any(group.division for group in own):
                own = list(self._seminar(lesson, whole, subject))
            elif not all(group.division for group in own):
                own = []
            self._used |= {group.id: group for group in own}
            found += [group.id for group in own] or [whole]
        return tuple(found)

    def _seminar(self, lesson: Element, whole: str, subject: str) -> Iterator[_Group]:
        if section := value(lesson, "seminargroup"):
            chosen = self._chosen[value(lesson, "subjectid"), section].union(
                listed(lesson, "studentid")
            )
            if chosen:
                students = frozenset(
                    name for name in chosen if self._class_of.get(name, whole) == whole
                )
                key = f"{whole}-{value(lesson, 'subjectid')}-{section}"
                yield _Group(whole, key, f"{subject} {section}", _SEMINARS, students)

    def all(self) -> Iterator[SchoolClass]:
        """aSc gives each class two divisions unasked; only those with lessons are kept."""
        groups = {group.id: group for group in self._groups.values()} | self._used
        divisions = {(group.whole, group.division) for group in self._used.values()}
        kept = defaultdict(list)
        for group in groups.values():
            if (group.whole, group.division) in divisions:
                extras = ((GROUP_ID, group.key), (DIVISION, group.division))
                kept[group.whole].append(SchoolClass(group.id, group.name, extras=extras))

        def overlap(one: str, other: str) -> bool:
            a, b = groups[one], groups[other]
            return a.division != b.division or not a.students.isdisjoint(b.students)

        for key, row in self._classes.items():
            yield from divided({SchoolClass(key, name_of(row)): kept[key]}, overlap)
