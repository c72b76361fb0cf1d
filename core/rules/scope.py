"""Whom or what a rule is about."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from core.frozen import frozen
from core.i18n import and_list, or_list, tr, trn
from core.school import School, Who, words
from core.text import quoted

FILTERS = ("teachers", "classes", "subjects", "tags", "resources", "courses")
Each = Literal["", "teacher", "class", "course"]


@frozen
class Scope:
    """The courses that pass every filter that is given; with no filter, the whole school.

    A course passes a filter if it has any of the names in it. With `each`, the rule stands for
    one rule per teacher, class or course in the scope, `but` for those listed. With `weeks`, it
    holds only in those weeks of the cycle.
    """

    teachers: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    subjects: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    resources: tuple[str, ...] = ()
    courses: tuple[str, ...] = ()
    each: Each = ""
    but: tuple[str, ...] = ()
    weeks: tuple[str, ...] = ()

    @property
    def filters(self) -> tuple[str, ...]:
        return tuple(name for name in FILTERS if getattr(self, name))

    def match(self, school: School) -> frozenset[str]:
        """The identifiers of the taught courses in this scope."""
        return school.memo(self, lambda: self._match(school), any_rules=True)

    def _match(self, school: School) -> frozenset[str]:
        passed = [self._passing(school, name) for name in self.filters]
        if self.weeks:
            weeks = (each for each in school.real_weeks if self.holds_in(each))
            passed.append(set().union(*(each.taught for each in weeks)))
        return frozenset(set.intersection(*passed) if passed else school.taught)

    def holds_in(self, school: School) -> bool:
        """Whether it covers the week that `school` is of, or all of them."""
        return not self.weeks or school.only_week in self.weeks

    def _passing(self, school: School, name: str) -> set[str]:
        if name == "courses":
            return set().union(*map(school.variants, self.courses))
        if name == "classes":
            leaves = school.students(self.classes)
            return set().union(*(school.courses_of.get(leaf, ()) for leaf in leaves))
        index = school.memo(("courses by", name), lambda: _index(school, name), any_rules=True)
        return set().union(*(index.get(key, ()) for key in getattr(self, name)))

    def leaves(self, school: School) -> list[str]:
        return [who.id for who in school.students(self.classes)]

    def people(self, school: School) -> list[tuple[Who | None, frozenset[str]]]:
        """Courses that a rule counts together, after the person they belong to, if there is one.

        Students are counted leaf by leaf; anything else is counted as one group.
        """
        courses = self.match(school)
        if not self.classes:
            who = Who("teacher", self.teachers[0]) if len(self.teachers) == 1 else None
            return [(who, courses)]
        leaves = school.students(self.classes)
        return [(who, courses & school.courses_of.get(who, frozenset())) for who in leaves]

    def groups(self, school: School) -> list[frozenset[str]]:
        """The distinct sets of courses among `people`."""

        def compute() -> list[frozenset[str]]:
            return list(dict.fromkeys(courses for _, courses in self.people(school)))

        return school.memo(("groups", self), compute, any_rules=True)

    def members(self, school: School) -> Iterator[tuple[str, "Scope"]]:
        """For a scope with `each`: everyone it stands for, with their own scope."""
        base = replace(self, each="", but=())
        if self.each == "teacher":
            for name in self.teachers or school.teacher:
                if name not in self.but:
                    yield name, replace(base, teachers=(name,))
        elif self.each == "class":
            for name in self._classes(school):
                yield name, replace(base, classes=(name,))
        else:
            for name in school.by_source(base.match(school)):
                if name not in self.but:
                    # An open course is in a teacher's scope only if it falls to them.
                    teachers = self.teachers if school.course[name].is_open else ()
                    yield name, Scope(teachers, courses=(name,), weeks=self.weeks)

    def _classes(self, school: School) -> list[str]:
        """Years stand for their classes; a class that holds an exception, for its other parts."""
        excepted = set(school.leaves_of(self.but))

        def cover(name: str, is_year: bool) -> Iterator[str]:
            parts = school.school_class[name].parts
            if excepted.isdisjoint(school.leaves(name)) and not (is_year and parts):
                yield name
            else:
                for part in parts:
                    yield from cover(part, False)

        tops = self.classes or school.outermost
        return list(dict.fromkeys(name for top in tops for name in cover(top, not self.classes)))

    def owners(self, school: School) -> list[Who | None]:
        """Those who have all of their lessons in the scope. None stands for the whole school."""
        if not self.holds_in(school):
            return []
        match self.filters:
            case ():
                return [None]
            case ("teachers",):
                return [Who("teacher", name) for name in self.teachers]
            case ("classes",):
                return list(school.students(self.classes))
        return []

    def may_be_idle(self, school: School) -> bool:
        """Whether the choice of teachers and weeks may leave it no lessons."""
        if not school.choices or self.weeks:
            return False
        if any(school.course[name].variant_of for name in self.courses):
            return False
        courses = self.match(school)
        sure = (school.sure_of(name, courses) for name in school.by_source(courses))
        return bool(courses) and not any(sure)

    def teachers_concerned(self, school: School) -> tuple[str, ...]:
        """Whom to phone about a rule with this scope."""
        if self.teachers or not self.courses:
            return self.teachers
        courses = (school.course[name] for name in self.courses)
        return tuple(dict.fromkeys(name for course in courses for name in course.teachers))

    def describe(self, school: School) -> str:
        """A singular noun phrase, to begin a sentence or to stand inside one."""
        if self.each:
            return self._describe_each(school)
        if self.courses:
            return name_courses(school, self.courses)
        name = words.lessons_name(school, or_list(self.subjects), self.classes, self.teachers)
        if len(self.filters) == 1 and len(self.teachers + self.classes) > 1:
            return tr("the group of {names}", names=name)
        return self._narrowed(name or tr("the school"))

    def _narrowed(self, who: str) -> str:
        """A tag or a resource must not read as a person or a subject."""
        if self.tags:
            tags = or_list(map(quoted, self.tags))
            who = tr("{who} (in lessons tagged {tags})", who=who, tags=tags)
        if self.resources:
            things = or_list(self.resources)
            who = tr("{who} (in lessons that need {things})", who=who, things=things)
        return who

    def _describe_each(self, school: School) -> str:
        if self.each == "teacher":
            name, among = tr("each teacher"), words.teacher_names(school, self.teachers)
            rest, but = replace(self, teachers=()), words.teacher_names(school, self.but)
        elif self.each == "class":
            name, among = tr("each class"), words.class_names(school, self.classes)
            rest, but = replace(self, classes=()), words.class_names(school, self.but)
        else:
            name, among, rest = tr("each course"), "", self
            but = and_list((name_courses(school, (course,)) for course in self.but), 3)
        if among:
            name = tr("each of {names}", names=among)
        rest = replace(rest, tags=(), resources=(), each="", but=())
        name = self._narrowed(f"{name} ({rest.describe(school)})" if rest.filters else name)
        return tr("{everyone} except {names}", everyone=name, names=but) if but else name


def name_courses(school: School, courses: tuple[str, ...]) -> str:
    """One name for these courses. A lone lesson among its like also gets its identifier."""
    named = (school.course[name] for name in courses)
    unlike = {(c.subject or c.id, c.classes, c.teachers, c.weeks): c for c in named}
    names = list(dict.fromkeys(words.course_name(school, course) for course in unlike.values()))
    if len(names) > 1:
        return trn(
            "the set of {n} course ({names})",
            "the set of {n} courses ({names})",
            len(names),
            names=and_list(names, 3),
        )
    course = school.course[courses[0]]
    if len(courses) == 1 and len(course.lengths) == 1 and names[0] != course.id:
        return f"{names[0]} ({course.id})"
    return names[0]


def _index(school: School, name: str) -> dict[str, list[str]]:
    found = defaultdict(list)
    for course in school.taught.values():
        for key in [course.subject] if name == "subjects" else getattr(course, name):
            found[key].append(course.id)
    return found
