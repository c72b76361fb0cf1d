"""Taking a spreadsheet's loads into an open school, which keeps every rule that it has."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple, TypeVar

from core.edit.matrix import with_load
from core.errors import InputError
from core.formats.faults import refusal
from core.formats.names import Names, OpenNames, course_id, unused
from core.formats.sheets.week import week_text
from core.formats.times import WeekNames
from core.i18n import and_list, later, or_list, tr
from core.rules import Rule, Scope
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.rules.distance import TwoADay
from core.rules.load import Load
from core.rules.spread import DaysApart
from core.school import Course, Remark, Room, School, SchoolClass, Teacher, Time, words
from core.text import printable

M = TypeVar("M", bound=Teacher | SchoolClass | Room)
_OF_SHEETS = (DayOff, Unavailable, DaysApart, TwoADay)


class Merge(NamedTuple):
    school: School
    differences: tuple[Remark, ...]
    """A sentence for each change, and for whatever of the sheet was not taken."""


def merge(school: School, imported: School) -> Merge:
    """`school` with the loads of `imported`. A course that is gone is switched off, not deleted."""
    merger = _Merger(school, imported)
    merged = merger.merged()
    remarks = (Remark(printable(at), printable(text)) for at, text in merger.differences)
    return Merge(merged, tuple(remarks))


class _Merger:
    def __init__(self, school: School, imported: School) -> None:
        self.old, self.imported = school, imported
        self.differences: list[tuple[str, str]] = []
        self.taken = {*school.course, *(rule.id for rule in school.rules)}
        self.ids: dict[str, dict[str, str]] = {}
        self.week = WeekNames(school.week)

    def merged(self) -> School:
        old, new = self.old, self.imported
        teachers = self._members(
            "teacher", old.teachers, new.teachers, later("New teacher: {name}")
        )
        classes = self._members("class", old.classes, new.classes, later("New class: {name}"))
        rooms = self._members("room", old.rooms, new.rooms, later("New room: {name}"))
        known = Names("week", old.week.weeks)
        self.ids["week"] = {name: known.get(name) or name for name in new.week.weeks}
        weeks = tuple(dict.fromkeys((*old.week.weeks, *self.ids["week"].values())))
        if weeks != old.week.weeks:
            text = tr("The cycle now has the weeks {names}", names=and_list(weeks))
            self.differences.append(("week", text))
        added = (
            replace(c, parts=self._own("class", c.parts), shift="")
            for c in classes[len(old.classes) :]
        )
        subjects = OpenNames(
            "subject", (*old.subjects, *(c.subject for c in old.courses if c.subject))
        )
        incoming = [
            replace(
                course,
                teachers=self._own("teacher", course.teachers),
                classes=self._own("class", course.classes),
                rooms=self._own("room", course.rooms),
                uses=self._own("room", course.uses),
                candidates=self._own("teacher", new.candidates(course) if course.is_open else ()),
                open=False,
                weeks=self._own("week", course.weeks),
                resources=(),
                subject=subjects.add(course.subject),
            )
            for course in new.courses
        ]
        school = replace(old, teachers=teachers, classes=(*old.classes, *added), rooms=rooms)
        school = replace(school, week=replace(old.week, weeks=weeks))
        courses = tuple(self._courses(school, incoming))
        used = dict.fromkeys((*old.subjects, *(c.subject for c in courses if c.subject)))
        school = replace(school, courses=courses, subjects=tuple(used))
        return replace(school, rules=(*old.rules, *self._rules(school)))

    def _members(
        self, what: str, old: tuple[M, ...], new: tuple[M, ...], news: str
    ) -> tuple[M, ...]:
        names = Names(what, (m.id for m in old), [(m.name, m.id) for m in old])
        self.ids[what] = {member.id: names.get(member.id) or member.id for member in new}
        added = [member for member in new if self.ids[what][member.id] not in names.known]
        self.differences += [(m.id, tr(news, name=m.name or m.id)) for m in added]
        return (*old, *added)

    def _own(self, what: str, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.ids[what][name] for name in names))

    def _courses(self, school: School, incoming: list[Course]) -> Iterator[Course]:
        pairs = _paired(self.old.courses, incoming)
        self.ids["course"] = {new.id: name for name, new in pairs.items()}
        for course in self.old.courses:
            name = words.course_name(school, course)
            if course.id in pairs:
                yield self._updated(school, course, pairs[course.id], name)
            elif course.on and course.load:
                text = tr("{course} is not in the sheet, and is switched off", course=name)
                self.differences.append((course.id, text))
                yield replace(course, on=False)
            else:
                yield course
        for course in incoming:
            if course.id not in self.ids["course"]:
                name = unused(
                    course_id(course.teachers, course.classes, course.subject) or course.id,
                    self.taken,
                )
                self.ids["course"][course.id] = name
                yield (course := replace(course, id=name))
                text = Load.of(course).text(replace(school, courses=(course,)))
                self.differences.append((name, tr("New: {rule}", rule=text)))

    def _updated(self, school: School, old: Course, new: Course, name: str) -> Course:
        lengths = new.lengths or with_load(old, new.load).lengths
        teachers = old.teachers if set(old.teachers) == set(new.teachers) else new.teachers
        course = replace(old, teachers=teachers, load=new.load, lengths=lengths, on=True)
        course = replace(course, subject=new.subject or old.subject, rooms=new.rooms or old.rooms)
        course = replace(course, weeks=new.weeks, cycle=new.cycle)
        if new.candidates != (self.old.candidates(old) if old.is_open else ()):
            course = replace(course, candidates=new.candidates, open=False)
        shown: dict[str, Callable[[Course], str]] = {
            later("{course}: lessons a week go from {old} to {new}"): lambda c: str(c.load * c.on),
            later("{course}: the teacher changes from {old} to {new}"): lambda c: _teachers(
                school, c
            ),
            later("{course}: the weeks change from {old} to {new}"): week_text,
            later("{course}: the subject changes from {old} to {new}"): lambda c: c.subject,
            later("{course}: the lengths change from {old} to {new}"): lambda c: "+".join(
                map(str, c.lengths)
            ),
            later("{course}: the rooms change from {old} to {new}"): lambda c: words.room_names(
                school, c.rooms, 0
            ),
        }
        for message, show in shown.items() if course != old else ():
            if show(old) != show(course):
                text = tr(message, course=name, old=show(old) or "–", new=show(course) or "–")
                self.differences.append((old.id, text))
        return course

    def _rules(self, school: School) -> Iterator[Rule]:
        """The sheet's rules that are news. What the school has, or has conceded, stands."""
        known: dict[tuple[str, Scope], list[Rule]] = defaultdict(list)
        for rule in (*school.rules, *(concession.rule for concession in school.concessions)):
            scope = rule.scope
            people = [Scope(teachers=(name,)) for name in scope.teachers]
            people += [Scope(classes=(name,)) for name in scope.classes]
            shared = isinstance(rule, Unavailable) and len(scope.filters) == 1 and not scope.each
            for own in people if shared and people else [scope]:
                known[rule.kind, own].append(rule)
        for rule in self.imported.rules:
            try:
                news = self._news(self._localised(rule), known, school)
            except InputError as error:
                self._not_taken(rule.id, rule.text(self.imported), error.faults[0].cause)
                continue
            if news:
                yield (news := replace(news, id=unused(news.id, self.taken)))
                self.differences.append((news.id, tr("New: {rule}", rule=news.text(school))))

    def _localised(self, rule: Rule) -> Rule:
        scope = rule.scope
        plain = scope == Scope(scope.teachers, scope.classes, courses=scope.courses)
        if not (plain and isinstance(rule, _OF_SHEETS)) or (isinstance(rule, DayOff) and rule.open):
            raise refusal(tr("An import takes only the rules that a spreadsheet can hold."))
        own = Scope(self._own("teacher", scope.teachers), self._own("class", scope.classes))
        rule = replace(rule, scope=replace(own, courses=self._own("course", scope.courses)))
        if isinstance(rule, DayOff):
            return replace(rule, days=tuple(map(self.week.days.find, rule.days)))
        if isinstance(rule, Unavailable):
            times: list[Time] = []
            for day in self.imported.week.days:
                periods = [time.period for time in rule.times if time.day == day]
                if len(periods) == len(self.imported.week.periods_of(day)):
                    times += self.week.times(self.week.days.find(day))
                else:
                    times += [self.week.time(day, period) for period in periods]
            return replace(rule, times=tuple(times))
        return rule

    def _news(
        self, rule: Rule, known: dict[tuple[str, Scope], list[Rule]], school: School
    ) -> Rule | None:
        same = known.get((rule.kind, rule.scope), [])
        if isinstance(rule, Unavailable):
            covered = {t for other in same if isinstance(other, Unavailable) for t in other.times}
            times = tuple(time for time in rule.times if time not in covered)
            return replace(rule, times=times) if times else None
        days = [other.days for other in same if isinstance(other, DayOff)]
        if isinstance(rule, DayOff) and days and rule.days not in days:
            why = tr("The school keeps its own rule: {rule}", rule=same[0].text(school))
            self._not_taken(same[0].source, rule.text(school), why)
        return None if same else rule

    def _not_taken(self, source: str, rule: str, why: str) -> None:
        self.differences.append((source, tr("Not taken: {rule}. {why}", rule=rule, why=why)))


def _teachers(school: School, course: Course) -> str:
    names = [words.teacher_names(school, course.teachers, 0)]
    if course.is_open:
        names.append(
            or_list(words.teacher_names(school, [name], 0) for name in school.candidates(course))
        )
    return and_list(filter(None, names))


def _paired(old: tuple[Course, ...], incoming: list[Course]) -> dict[str, Course]:
    """Which incoming course each old one has become: by ever less that they have in common."""
    keys: tuple[Callable[[Course], Hashable], ...] = (
        lambda c: (c.id, frozenset(c.classes)),
        lambda c: (frozenset(c.teachers), frozenset(c.classes), c.subject, c.load, c.on, c.weeks),
        lambda c: (frozenset(c.teachers), frozenset(c.classes), c.subject),
        lambda c: (frozenset(c.classes), c.subject) if c.subject else c,
        lambda c: (frozenset(c.teachers), frozenset(c.classes)),
    )
    pairs: dict[str, Course] = {}
    for key in keys:
        waiting = defaultdict(list)
        for course in reversed(old):
            if course.id not in pairs:
                waiting[key(course)].append(course)
        rest = []
        for course in incoming:
            if waiting.get(key(course)):
                pairs[waiting[key(course)].pop().id] = course
            else:
                rest.append(course)
        incoming = rest
    return pairs
