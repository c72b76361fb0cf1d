"""Untis's classes. A class may have two lessons at once where they have different students."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from core.formats.exports.student_groups import MOST_GROUPS, divided
from core.formats.faults import Caveat, refusal
from core.formats.untis.lessons import Coupling
from core.formats.untis.tables import CHOICES, Row, Tables
from core.i18n import tr
from core.school import Remark, SchoolClass
from core.school.limits import too_many

_CLASH_CODE, _STUDENT_GROUP, _CLASS_GROUP = 27, 42, 13


class _Part(NamedTuple):
    """What tells who of a class attends a lesson."""

    code: str
    """The class clash code: lessons of one digit, or of different letters, may coincide."""
    groups: frozenset[str]
    students: frozenset[str]
    lesson: str
    """Set where the lesson has students of its own."""


class Classes:
    def __init__(self, tables: Tables, lessons: Sequence[Coupling]) -> None:
        students: dict[str, set[str]] = defaultdict(set)
        for row in tables[CHOICES]:
            students[row.text(2)].add(row.text(1))
        parts: dict[str, dict[_Part, list[Coupling]]] = defaultdict(dict)
        for lesson in lessons:
            for name in lesson.classes:
                if any(part := _part(lesson, name, students[lesson.number])):
                    parts[name].setdefault(part, []).append(lesson)
        self._inferred = False
        self._apart: set[frozenset[str]] = set()
        self._groups: dict[str, dict[str, SchoolClass]] = defaultdict(dict)
        self._group_of: dict[tuple[str, str], str] = {}
        for name, own in parts.items():
            if len(own) > MOST_GROUPS:
                raise refusal(too_many(len(own), MOST_GROUPS, tr("groups in one class")), name)
            # Only lessons that may coincide with some other one need a group.
            for a, b in combinations(own, 2):
                if self._may_coincide(a, b, own):
                    self._apart.add(frozenset(self._group(name, p, own[p]) for p in (a, b)))

    def _may_coincide(self, a: _Part, b: _Part, parts: Mapping[_Part, list[Coupling]]) -> bool:
        letters = a.code.isalpha() and b.code.isalpha()
        if (a.code.isdigit() and a.code == b.code) or (letters and a.code != b.code):
            return True
        if a.students and b.students:
            return a.students.isdisjoint(b.students)
        named = bool(a.groups and b.groups) and a.groups.isdisjoint(b.groups)
        seen = named and any(_coincide(one, other) for one in parts[a] for other in parts[b])
        self._inferred |= seen
        return seen

    def _group(self, name: str, part: _Part, lessons: list[Coupling]) -> str:
        key = f"{name}/{lessons[0].number}"
        title = ", ".join(sorted(part.groups)) or " / ".join(lessons[0].subjects) or part.code
        self._groups[name][key] = SchoolClass(key, title)
        self._group_of |= {(lesson.number, name): key for lesson in lessons}
        return key

    def attending(self, lesson: Coupling) -> tuple[str, ...]:
        return tuple(self._group_of.get((lesson.number, name), name) for name in lesson.classes)

    def all(self, rows: Mapping[str, Row], warnings: list[Remark]) -> Iterator[SchoolClass]:
        """Classes of one run share students if their class group codes differ."""
        codes = {name: row.number(_CLASS_GROUP) or 0 for name, row in rows.items()}
        whole = {key: name for name, groups in self._groups.items() for key in groups}

        def overlap(one: str, other: str) -> bool:
            a, b = whole.get(one, one), whole.get(other, other)
            return frozenset((one, other)) not in self._apart if a == b else codes[a] != codes[b]

        runs: list[list[SchoolClass]] = []
        for name, row in rows.items():
            if not (runs and 0 < codes[runs[-1][-1].id] <= codes[name]):
                runs.append([])
            runs[-1].append(SchoolClass(name, note=row.text(2)))
        for run in runs:
            yield from divided({c: list(self._groups[c.id].values()) for c in run}, overlap)
        if self._inferred:
            text = tr(
                "Student groups that the timetable has at once are taken to share no student."
            )
            warnings.append(Caveat("", text))


def _part(lesson: Coupling, name: str, students: set[str]) -> _Part:
    groups = {row.text(_STUDENT_GROUP) for row in lesson.rows if name in row.names(5)}
    code = lesson.text(_CLASH_CODE).strip("0")
    own = lesson.number if code.isdigit() or students else ""
    return _Part(code, frozenset(() if "" in groups else groups), frozenset(students), own)


def _coincide(a: Coupling, b: Coupling) -> bool:
    alternate = a.weeks and b.weeks and set(a.weeks).isdisjoint(b.weeks)
    return not (alternate or a.placed.keys().isdisjoint(b.placed))
