"""The school, and ways to look things up in it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from core.school.course import Course
from core.school.members import Extras, Resource, Room, SchoolClass, Teacher, Who
from core.school.timetable import Timetable
from core.school.week import Week

if TYPE_CHECKING:
    from core.rules.rule import Rule

T = TypeVar("T")


class Remark(NamedTuple):
    """A sentence about one rule or course of the input."""

    source: str
    text: str


@dataclass(frozen=True)
class ThesisOptions:
    """The deck's run options. They never change what the school means; flags override them."""

    trace: bool = False
    copies: int = 1
    solutions: int = 1
    fix_days_off: bool = False
    step: bool = False
    flow: bool = False


@dataclass(frozen=True)
class Concession:
    """An accepted change. `rule` is as it was asked for, so that it can be won back."""

    rule: Rule
    action: str
    asked: str
    granted: str
    why: str = ""


@dataclass(frozen=True)
class School:
    week: Week
    name: str = ""
    title: str = ""
    teachers: tuple[Teacher, ...] = ()
    classes: tuple[SchoolClass, ...] = ()
    subjects: tuple[str, ...] = ()
    rooms: tuple[Room, ...] = ()
    resources: tuple[Resource, ...] = ()
    courses: tuple[Course, ...] = ()
    rules: tuple[Rule, ...] = ()
    kind_pain: tuple[tuple[str, float], ...] = ()
    """Factors on the pain of changing a rule, by kind."""
    teacher_pain: tuple[tuple[str, float], ...] = ()
    concessions: tuple[Concession, ...] = ()
    timetable: Timetable = ()
    """The timetable saved with the school. It is checked before it is trusted."""
    options: ThesisOptions = ThesisOptions()
    may_clash: tuple[Who, ...] = ()
    """Those who may be in two lessons at once, as XHSTT allows."""
    unsupported: tuple[Remark, ...] = ()
    """Hard constraints of the input that Folga cannot model."""
    unsupported_wishes: tuple[Remark, ...] = ()
    extras: Extras = ()

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def memo(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Keep something derived from this school for as long as the school lives."""
        kept = self.__dict__.setdefault("_kept", {})
        try:
            return cast(T, kept[key])
        except KeyError:
            value = kept[key] = compute()
            return value

    def forget(self) -> None:
        """Free what `memo` keeps, for a school that is put aside."""
        self.__dict__.pop("_kept", None)

    @cached_property
    def teacher(self) -> dict[str, Teacher]:
        return {teacher.id: teacher for teacher in self.teachers}

    @cached_property
    def school_class(self) -> dict[str, SchoolClass]:
        return {group.id: group for group in self.classes}

    @cached_property
    def room(self) -> dict[str, Room]:
        return {room.id: room for room in self.rooms}

    @cached_property
    def course(self) -> dict[str, Course]:
        return {course.id: course for course in self.courses}

    @cached_property
    def taught(self) -> dict[str, Course]:
        """The courses that are on and have lessons. Rules see no others."""
        return {course.id: course for course in self.courses if course.on and course.load}

    @cached_property
    def position(self) -> dict[str, int]:
        """Each course's place in the list: the order in which sets of courses are walked."""
        return {course.id: index for index, course in enumerate(self.courses)}

    def in_order(self, courses: frozenset[str] | set[str]) -> list[str]:
        return sorted(courses, key=self.position.__getitem__)

    @cached_property
    def outermost(self) -> tuple[str, ...]:
        """The classes that are part of no other."""
        inner = {part for group in self.classes for part in group.parts}
        return tuple(group.id for group in self.classes if group.id not in inner)

    def leaves(self, class_id: str) -> tuple[str, ...]:
        def compute() -> tuple[str, ...]:
            parts = self.school_class[class_id].parts
            found = dict.fromkeys(leaf for part in parts for leaf in self.leaves(part))
            return tuple(found) or (class_id,)

        return self.memo(("leaves", class_id), compute)

    def attending(self, course: Course) -> tuple[Who, ...]:
        """The teachers, leaf classes and rooms that are in every lesson of `course`."""
        leaves = dict.fromkeys(leaf for name in course.classes for leaf in self.leaves(name))
        return (
            *(Who("teacher", name) for name in course.teachers),
            *(Who("class", leaf) for leaf in leaves),
            *(Who("room", name) for name in course.uses),
        )

    @cached_property
    def courses_of(self) -> dict[Who, frozenset[str]]:
        """The courses of everyone who has any."""
        found: dict[Who, list[str]] = defaultdict(list)
        for course in self.taught.values():
            for who in self.attending(course):
                found[who].append(course.id)
        return {who: frozenset(courses) for who, courses in found.items()}

    @cached_property
    def cliques(self) -> dict[frozenset[str], Who]:
        """The distinct sets of courses that cannot overlap, each with the first to attend them."""
        found: dict[frozenset[str], Who] = {}
        for who, courses in self.courses_of.items():
            if who not in self.may_clash:
                found.setdefault(courses, who)
        return found

    @cached_property
    def cliques_of(self) -> dict[str, list[frozenset[str]]]:
        found: dict[str, list[frozenset[str]]] = {name: [] for name in self.taught}
        for clique in self.cliques:
            for name in clique:
                found[name].append(clique)
        return found

    def exclusive(self, courses: frozenset[str]) -> bool:
        """Whether someone attends all of `courses`, so that no two of them overlap."""
        return len(courses) < 2 or any(courses <= c for c in self.cliques_of[min(courses)])

    def size(self, course: Course) -> int:
        if course.size is not None:
            return course.size
        return sum(self.school_class[name].size for name in course.classes)

    def seats(self, room: str, course: Course) -> bool:
        seats = self.room[room].seats
        return seats is None or seats >= self.size(course)

    def holds_one(self, room: str) -> bool:
        """Whether the room takes one lesson at a time; a virtual room may take more."""
        return not self.room[room].sets and Who("room", room) not in self.may_clash

    def shift_periods(self, class_id: str) -> tuple[str, ...] | None:
        """The periods of a class's shift, or of the nearest class around it that has one."""
        return self._shift_periods.get(class_id)

    def shift_mask(self, course: Course) -> int:
        """The slots that the shifts of the course's classes leave to it."""
        mask = self.week.whole
        if self.week.shifts:
            leaves = (leaf for name in course.classes for leaf in self.leaves(name))
            for periods in {self.shift_periods(leaf) for leaf in leaves}:
                mask &= self.week.periods_mask(periods or ())
        return mask

    @cached_property
    def _shift_periods(self) -> dict[str, tuple[str, ...]]:
        shifts = dict(self.week.shifts)
        found = {group.id: shifts[group.shift] for group in self.classes if group.shift}
        waiting = list(found)
        for name in waiting:
            for part in self.school_class[name].parts:
                if part not in found:
                    found[part] = found[name]
                    waiting.append(part)
        return found
