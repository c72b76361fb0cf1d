"""Untis's classes. A class may have two lessons at once where they have different students."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from core.formats.exports.student_groups import MOST_GROUPS, divided
from core.formats.faults import Caveat, refusal
from core.formats.untis.lessons import Coupling
from core.formats.untis.tables import CHOICES, CLASSES, Tables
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
    def __init__(
        self, tables: Tables, lessons: Sequence[Coupling], weeks: Mapping[str, tuple[str, ...]]
    ) -> None:
        self._tables, self._weeks = tables, weeks
        self._students: dict[str, set[str]] = defaultdict(set)
        for row in tables[CHOICES]:
            self._students[row.text(2)].add(row.text(1))
        self._lessons: dict[str, dict[_Part, list[Coupling]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for lesson in lessons:
            for name in lesson.classes:
                if any(part := self._part(lesson, name)):
                    self._lessons[name][part].append(lesson)
        self.inferred = False
        self._apart: set[frozenset[str]] = set()
        self._groups: dict[str, dict[str, SchoolClass]] = defaultdict(dict)
        self._group_of: dict[tuple[str, str], str] = {}
        for name in self._lessons:
            self._divide(name)

    def _part(self, lesson: Coupling, name: str) -> _Part:
        groups = {row.text(_STUDENT_GROUP) for row in lesson.rows if name in row.names(5)}
        code, students = lesson.text(_CLASH_CODE).strip("0"), self._students[lesson.number]
        own = lesson.number if code.isdigit() or students else ""
        return _Part(code, frozenset(() if "" in groups else groups), frozenset(students), own)

    def _divide(self, name: str) -> None:
        """Only lessons that may coincide with some other one need a group."""
        parts = self._lessons[name]
        if len(parts) > MOST_GROUPS:
            raise refusal(too_many(len(parts), MOST_GROUPS, tr("groups in one class")), name)
        for a, b in combinations(parts, 2):
            if self._may_coincide(a, b, parts):
                self._apart.add(frozenset(self._group(name, part) for part in (a, b)))

    def _may_coincide(self, a: _Part, b: _Part, parts: Mapping[_Part, list[Coupling]]) -> bool:
        if (a.code.isdigit() and a.code == b.code) or (
            a.code.isalpha() and b.code.isalpha() and a.code != b.code
        ):
            return True
        if a.students and b.students:
            return a.students.isdisjoint(b.students)
        named = bool(a.groups and b.groups) and a.groups.isdisjoint(b.groups)
        seen = named and any(self._coincide(one, other) for one in parts[a] for other in parts[b])
        self.inferred |= seen
        return seen

    def _coincide(self, one: Coupling, other: Coupling) -> bool:
        weeks = [
            set(self._weeks[each.number]) for each in (one, other) if each.number in self._weeks
        ]
        return not one.placed.keys().isdisjoint(other.placed) and (
            len(weeks) < 2 or bool(weeks[0] & weeks[1])
        )

    def _group(self, name: str, part: _Part) -> str:
        lessons = self._lessons[name][part]
        key = f"{name}/{lessons[0].number}"
        title = ", ".join(sorted(part.groups)) or " / ".join(lessons[0].subjects) or part.code
        self._groups[name][key] = SchoolClass(key, title)
        self._group_of |= {(lesson.number, name): key for lesson in lessons}
        return key

    def attending(self, lesson: Coupling) -> tuple[str, ...]:
        return tuple(self._group_of.get((lesson.number, name), name) for name in lesson.classes)

    def all(self, names: Sequence[str], warnings: list[Remark]) -> Iterator[SchoolClass]:
        """Classes of one run share students if their class group codes differ."""
        rows = {row.text(1): row for row in self._tables[CLASSES]}
        codes = {
            name: rows[name].number(_CLASS_GROUP) or 0 if name in rows else 0 for name in names
        }
        whole = {key: name for name, groups in self._groups.items() for key in groups}

        def overlap(one: str, other: str) -> bool:
            a, b = whole.get(one, one), whole.get(other, other)
            return frozenset((one, other)) not in self._apart if a == b else codes[a] != codes[b]

        runs: list[list[str]] = []
        for name in names:
            if runs and 0 < codes[runs[-1][-1]] <= codes[name]:
                runs[-1].append(name)
            else:
                runs.append([name])
        for run in runs:
            classes = (
                SchoolClass(name, note=rows[name].text(2) if name in rows else "") for name in run
            )
            yield from divided({c: list(self._groups[c.id].values()) for c in classes}, overlap)
        if self.inferred:
            text = tr(
                "Student groups that the timetable has at once are taken to share no student."
            )
            warnings.append(Caveat("", text))
