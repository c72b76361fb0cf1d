"""The school, and ways to look things up in it."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import fields, replace
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar, cast

from core.frozen import frozen
from core.school.course import Course
from core.school.members import Extras, Resource, Room, SchoolClass, Teacher, Who
from core.school.timetable import Lesson, Timetable
from core.school.variants import Option, chooses_week, ways_to_give
from core.school.week import Week

T = TypeVar("T")
Rule = Any
"""A `core.rules.Rule`. Rules read the school; the school only carries them."""


class Remark(NamedTuple):
    """A sentence about one rule or course of the input."""

    source: str
    text: str


@frozen
class ThesisOptions:
    """The deck's run options. They never change what the school means; flags override them."""

    trace: bool = False
    copies: int = 1
    solutions: int = 1
    fix_days_off: bool = False
    step: bool = False
    flow: bool = False


@frozen
class Concession:
    """An accepted change. `rule` is as it was asked for, so that it can be won back."""

    rule: Rule
    action: str
    asked: str
    granted: str
    why: str = ""


@frozen
class Version:
    """A school and its timetable as they once were. It holds no versions of its own."""

    name: str
    date: datetime.date
    school: School


@frozen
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
    versions: tuple[Version, ...] = ()
    only_week: str = ""
    """Set in each of `real_weeks`, and never in a file."""

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def memo(self, key: Hashable, compute: Callable[[], T], *, any_rules: bool = False) -> T:
        """Keep something derived from this school for as long as the school lives.

        What holds under `any_rules` is also passed on by `with_rules`.
        """
        kept = self.__dict__.setdefault("_shared" if any_rules else "_kept", {})
        try:
            return cast(T, kept[key])
        except KeyError:
            value = kept[key] = compute()
            return value

    def forget(self) -> None:
        """Free what `memo` keeps, for a school that is put aside."""
        self.__dict__.pop("_kept", None)
        self.__dict__.pop("_shared", None)

    def with_rules(self, rules: Iterable[Rule]) -> School:
        """As `replace`, but keeping what was worked out about people and courses."""
        school = object.__new__(School)
        self.__dict__.setdefault("_shared", {})
        vars(school).update(vars(self), rules=tuple(rules), _kept={})
        return school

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
        """Every course, followed by its variants."""
        return {
            each.id: each
            for course in self.courses
            for option in ((course,), *self.choices.get(course.id, ()))
            for each in option
        }

    @cached_property
    def choices(self) -> dict[str, tuple[Option, ...]]:
        """For each course whose teacher or week is left to Folga, the ways to give it."""
        return {
            course.id: ways_to_give(course, self.week.weeks, self.candidates(course))
            for course in self.courses
            if course.is_open or chooses_week(course, self.week.weeks)
        }

    @cached_property
    def offered(self) -> dict[str, Course]:
        """The school's own courses that are on and have lessons. Each has a load to meet."""
        return {course.id: course for course in self.courses if course.on and course.load}

    @cached_property
    def taught(self) -> dict[str, Course]:
        """The courses that lessons name and rules see: those offered, or else their variants."""
        return {
            name: course
            for name, course in self.course.items()
            if course.source in self.offered and name not in self.choices
        }

    def variants(self, course: str) -> frozenset[str]:
        """The taught courses that stand for this one: itself, unless it has choices."""
        if course not in self.choices:
            return frozenset((course,) if course in self.taught else ())
        return frozenset(c.id for way in self.choices[course] for c in way if c.id in self.taught)

    def by_source(self, courses: Iterable[str]) -> dict[str, frozenset[str]]:
        """These taught courses in order, with the variants of one course together."""
        return self.grouped(courses, attrgetter("source"))

    def grouped(
        self, courses: Iterable[str], key: Callable[[Course], T]
    ) -> dict[T, frozenset[str]]:
        """These courses in order, with those of one `key` together."""
        found: dict[T, list[str]] = defaultdict(list)
        for name in self.in_order(set(courses)):
            found[key(self.course[name])].append(name)
        return {value: frozenset(names) for value, names in found.items()}

    def ways(self, course: str) -> tuple[frozenset[str], ...]:
        """The variants of each of the course's `choices`, if it has any."""
        return tuple(frozenset(c.id for c in way) for way in self.choices.get(course, ()))

    def sure_of(self, course: str, variants: frozenset[str]) -> bool:
        """Whether, whichever way the course is given, it is given as one of these variants."""
        return all(any(c.id in variants for c in way) for way in self.choices.get(course, ()))

    def variant(self, course: str, teachers: Iterable[str] = (), week: str = "") -> Course | None:
        """The course as these teachers give it in this week, as far as those are left open."""
        whole, given = self.course[course], set(teachers)
        if course not in self.choices:
            return whole
        for each in (each for option in self.choices[course] for each in option):
            staffed = not whole.is_open or each.teachers[-1] in given
            if staffed and (each.weeks == whole.weeks or each.weeks == (week,)):
                return each
        return None

    @cached_property
    def qualified(self) -> dict[str, tuple[str, ...]]:
        """For each subject, the teachers who list it or who teach it now."""
        now, found = defaultdict(list), defaultdict(list)
        for course in self.courses:
            for name in course.teachers:
                now[name].append(course.subject)
        for teacher in self.teachers:
            for subject in dict.fromkeys((*teacher.subjects, *now[teacher.id])):
                found[subject].append(teacher.id)
        return {subject: tuple(names) for subject, names in found.items() if subject}

    def candidates(self, course: Course) -> tuple[str, ...]:
        """Those among whom the teacher of an open course is chosen."""
        return tuple(name for name in self.eligible(course) if name not in course.teachers)

    def eligible(self, course: Course) -> Collection[str]:
        """Its own candidates, or those qualified for its subject; with no subject, anyone."""
        if course.candidates or course.subject:
            return course.candidates or self.qualified.get(course.subject, ())
        return self.teacher

    def rooms_of(self, lesson: Lesson) -> tuple[str, ...]:
        """The real rooms that a lesson takes, with those that its course always uses."""
        own = lesson.real_rooms or ((lesson.room,) if lesson.room else ())
        return (*own, *self.course[lesson.course].uses)

    def weeks_of(self, course: Course) -> tuple[str, ...]:
        """The weeks in which each lesson of a taught course is held. A lone week is called ""."""
        return course.weeks or self.week.weeks or ("",)

    @property
    def real_weeks(self) -> tuple[School, ...]:
        """The school as it is in each week of its cycle: only that week's courses are taught."""
        if self.only_week or not self.week.weeks:
            return (self,)
        return self.memo("real weeks", lambda: tuple(map(self._in_week, self.week.weeks)))

    @property
    def idle(self) -> School:
        """The school with nothing taught."""
        return self.memo("idle", lambda: self._teaching(self.only_week, ()))

    def _in_week(self, week: str) -> School:
        return self._teaching(week, (c for c in self.taught.values() if week in self.weeks_of(c)))

    def _teaching(self, week: str, courses: Iterable[Course]) -> School:
        school = replace(self, only_week=week)
        vars(school).update(course=self.course, choices=self.choices, position=self.position)
        vars(school).update(taught={course.id: course for course in courses})
        return school

    @cached_property
    def position(self) -> dict[str, int]:
        """Each course's place in the list: the order in which sets of courses are walked."""
        return {name: index for index, name in enumerate(self.course)}

    def in_order(self, courses: frozenset[str] | set[str]) -> list[str]:
        return sorted(courses, key=self.position.__getitem__)

    @cached_property
    def outermost(self) -> tuple[str, ...]:
        """The classes that are part of no other."""
        inner = {part for group in self.classes for part in group.parts}
        return tuple(group.id for group in self.classes if group.id not in inner)

    def leaves(self, class_id: str) -> tuple[str, ...]:
        parts = self.school_class[class_id].parts
        if not parts:
            return (class_id,)
        return self.memo(("leaves", class_id), lambda: self.leaves_of(parts), any_rules=True)

    def leaves_of(self, classes: Iterable[str]) -> tuple[str, ...]:
        """The leaves of these classes, each once."""
        return tuple(dict.fromkeys(chain.from_iterable(map(self.leaves, classes))))

    def attending(self, course: Course) -> tuple[Who, ...]:
        """The teachers, leaf classes and rooms that are in every lesson of `course`."""
        teachers = [Who("teacher", name) for name in course.teachers]
        rooms = [Who("room", name) for name in course.uses]
        return (*teachers, *self.students(course.classes), *rooms)

    def students(self, classes: tuple[str, ...]) -> tuple[Who, ...]:
        def compute() -> tuple[Who, ...]:
            return tuple(Who("class", leaf) for leaf in self.leaves_of(classes))

        return self.memo(("students", classes), compute, any_rules=True)

    @cached_property
    def courses_of(self) -> dict[Who, frozenset[str]]:
        """The courses of everyone who has any. Those of different weeks may share a time."""
        found: dict[Who, list[str]] = defaultdict(list)
        for course in self.taught.values():
            for who in self.attending(course):
                found[who].append(course.id)
        return {who: frozenset(courses) for who, courses in found.items()}

    @cached_property
    def cliques(self) -> dict[frozenset[str], Who]:
        """The distinct sets of courses that cannot overlap, each with the first to attend them."""
        found: dict[frozenset[str], Who] = {}
        for school in self.real_weeks:
            for who, courses in school.courses_of.items():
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
            for periods in set(map(self.shift_periods, self.leaves_of(course.classes))):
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
