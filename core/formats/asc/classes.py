"""aSc's classes, the groups of their divisions, and seminars that students choose."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.formats.asc.tables import Row, Tables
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
        self._class_of = {row["id"]: row["classid"] for row in tables["students"]}
        self._chosen: dict[tuple[str, str], set[str]] = defaultdict(set)
        for row in tables["studentsubjects"]:
            self._chosen[row["subjectid"], row["seminargroup"]].add(row["studentid"])

    def _group(self, key: str, row: Row) -> _Group:
        if not (whole := row.references("class", self._classes)):
            raise lacking(row.element, "classid")
        tag, students = row["divisiontag"], frozenset(row.listed("studentid"))
        entire = row["entireclass"] in ("1", "true") if "entireclass" in row else tag == "0"
        return _Group(whole[0], key, row.name or key, "" if entire else tag or "1", students)

    def attending(self, lesson: Row, subject: str) -> tuple[str, ...]:
        """The lesson's groups, and those of its classes of which it names no group."""
        groups = [self._groups[key] for key in lesson.references("group", self._groups)]
        classes = (*lesson.references("class", self._classes), *(group.whole for group in groups))
        found: list[str] = []
        for whole in dict.fromkeys(classes):
            own = [group for group in groups if group.whole == whole]
            if not any(group.division for group in own):
                own = list(self._seminar(lesson, whole, subject))
            elif not all(group.division for group in own):
                own = []
            self._used |= {group.id: group for group in own}
            found += [group.id for group in own] or [whole]
        return tuple(found)

    def _seminar(self, lesson: Row, whole: str, subject: str) -> Iterator[_Group]:
        topic, section = lesson["subjectid"], lesson["seminargroup"]
        if section and (chosen := {*self._chosen[topic, section], *lesson.listed("studentid")}):
            students = frozenset(s for s in chosen if self._class_of.get(s, whole) == whole)
            key = f"{whole}-{topic}-{section}"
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
            yield from divided({SchoolClass(key, row.name): kept[key]}, overlap)
