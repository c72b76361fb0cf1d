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
_NEW = {
    "teacher": later("New teacher: {name}"),
    "class": later("New class: {name}"),
    "room": later("New room: {name}"),
}


class Merge(NamedTuple):
    school: School
    differences: tuple[Remark, ...]
    """A sentence for each change, and for whatever of the sheet was not taken."""


def merge(school: School, imported: School) -> Merge:
    """`school` with the loads of `imported`. A course that is gone is switched off, not deleted."""
    merger = _Merger(school, imported)
    return Merge(merger.merged(), tuple(merger.differences))


class _Merger:
    def __init__(self, school: School, imported: School) -> None:
        self.old, self.imported = school, imported
        self.differences: list[Remark] = []
        self.taken = {*school.course, *(rule.id for rule in school.rules)}
        self.ids: dict[str, dict[str, str]] = {}
        self.week = WeekNames(school.week)

    def merged(self) -> School:
        old, new = self.old, self.imported
        teachers = self._members("teacher", old.teachers, new.teachers)
        classes = self._members("class", old.classes, new.classes)
        rooms = self._members("room", old.rooms, new.rooms)
        known = Names("week", old.week.weeks)
        self.ids["week"] = {name: known.get(name) or name for name in new.week.weeks}
        weeks = tuple(dict.fromkeys((*old.week.weeks, *self.ids["week"].values())))
        if weeks != old.week.weeks:
            self._say("week", tr("The cycle now has the weeks {names}", names=and_list(weeks)))
        added = classes[len(old.classes) :]
        added = tuple(replace(c, parts=self._own("class", c.parts), shift="") for c in added)
        subjects = OpenNames("subject", _subjects(old, old.courses))
        incoming = [
            replace(
                course,
                teachers=self._own("teacher", course.teachers),
                classes=self._own("class", course.classes),
                rooms=self._own("room", course.rooms),
                uses=self._own("room", course.uses),
                candidates=self._own("teacher", _candidates(new, course)),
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
        school = replace(school, courses=courses, subjects=_subjects(old, courses))
        return replace(school, rules=(*old.rules, *self._rules(school)))

    def _members(self, what: str, old: tuple[M, ...], new: tuple[M, ...]) -> tuple[M, ...]:
        names = Names(what, (m.id for m in old), [(m.name, m.id) for m in old])
        self.ids[what] = {member.id: names.get(member.id) or member.id for member in new}
        added = [member for member in new if self.ids[what][member.id] not in names.known]
        for member in added:
            self._say(member.id, tr(_NEW[what], name=member.name or member.id))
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
                self._say(course.id, text)
                yield replace(course, on=False)
            else:
                yield course
        for course in incoming:
            if course.id not in self.ids["course"]:
                usual = course_id(course.teachers, course.classes, course.subject)
                name = self.ids["course"][course.id] = unused(usual or course.id, self.taken)
                yield (course := replace(course, id=name))
                text = Load.of(course).text(replace(school, courses=(course,)))
                self._say(name, tr("New: {rule}", rule=text))

    def _updated(self, school: School, old: Course, new: Course, name: str) -> Course:
        lengths = new.lengths or with_load(old, new.load).lengths
        teachers = old.teachers if set(old.teachers) == set(new.teachers) else new.teachers
        course = replace(old, teachers=teachers, load=new.load, lengths=lengths, on=True)
        course = replace(course, subject=new.subject or old.subject, rooms=new.rooms or old.rooms)
        course = replace(course, weeks=new.weeks, cycle=new.cycle)
        if new.candidates != _candidates(self.old, old):
            course = replace(course, candidates=new.candidates, open=False)
        if course != old:
            before = _shown(school, old)
            for message, after in _shown(school, course).items():
                if after != before[message]:
                    text = tr(message, course=name, old=before[message] or "–", new=after or "–")
                    self._say(old.id, text)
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
                self._say(news.id, tr("New: {rule}", rule=news.text(school)))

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
        self._say(source, tr("Not taken: {rule}. {why}", rule=rule, why=why))

    def _say(self, source: str, text: str) -> None:
        self.differences.append(Remark(printable(source), printable(text)))


def _subjects(school: School, courses: Iterable[Course]) -> tuple[str, ...]:
    return tuple(dict.fromkeys((*school.subjects, *(c.subject for c in courses if c.subject))))


def _candidates(school: School, course: Course) -> tuple[str, ...]:
    return school.candidates(course) if course.is_open else ()


def _shown(school: School, course: Course) -> dict[str, str]:
    """What may change about a course, under the sentence that says so."""
    choice = or_list(words.teacher_names(school, [name], 0) for name in _candidates(school, course))
    teachers = and_list(filter(None, (words.teacher_names(school, course.teachers, 0), choice)))
    lengths, rooms = "+".join(map(str, course.lengths)), words.room_names(school, course.rooms, 0)
    return {
        later("{course}: lessons a week go from {old} to {new}"): str(course.load * course.on),
        later("{course}: the teacher changes from {old} to {new}"): teachers,
        later("{course}: the weeks change from {old} to {new}"): week_text(course),
        later("{course}: the subject changes from {old} to {new}"): course.subject,
        later("{course}: the lengths change from {old} to {new}"): lengths,
        later("{course}: the rooms change from {old} to {new}"): rooms,
    }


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
