"""Edits that keep every reference in a school whole."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache
from itertools import count
from typing import Any, Literal, NamedTuple

from core.rules import Rule, Scope
from core.rules.days_off import DayOff
from core.rules.load import Load
from core.rules.rule import Param, params
from core.school import Course, Lesson, School, Shift, Time, Times, Week

Kind = Literal["teacher", "class", "subject", "room", "resource", "course", "day", "period", "week"]
LISTS: dict[str, str] = {
    "teacher": "teachers",
    "class": "classes",
    "subject": "subjects",
    "room": "rooms",
    "resource": "resources",
    "course": "courses",
    "rule": "rules",
    "day": "days",
    "period": "periods",
    "week": "weeks",
}
"""What a school, a scope and a rule's fields call their list of each kind."""


class Losses(NamedTuple):
    courses: list[Course]
    rules: list[Rule]
    narrowed: list[Rule]
    """Rules that stay, less what they said about whatever went."""


def new_rule_id(school: School, wanted: str) -> str:
    """A load is a rule with its course's identifier, so those are taken too."""
    taken = {*school.course, *(rule.id for rule in school.rules)}
    names = (wanted if n == 1 else f"{wanted} {n}" for n in count(1))
    return next(name for name in names if name not in taken)


def put(school: School, kind: str, items: Iterable[Any]) -> School:
    """Each item in place of the one that has its identifier, or added if none has."""
    new = {item.id: item for item in items}
    kept = [new.pop(item.id, item) for item in getattr(school, LISTS[kind])]
    if kind == "rule":
        return school.with_rules((*kept, *new.values()))
    lists: dict[str, Any] = {LISTS[kind]: (*kept, *new.values())}
    after = replace(school, **lists)
    if kind in ("teacher", "course"):
        return _Renaming("course", {}).variants(school, after)
    return after


def without_rules(school: School, ids: Container[str]) -> School:
    return school.with_rules(rule for rule in school.rules if rule.id not in ids)


def rename(school: School, kind: Kind, old: str, new: str) -> School:
    return school if old == new else _Renaming(kind, {old: new}).school(school)


def delete(school: School, kind: Kind, names: Iterable[str]) -> School:
    """Courses left without a teacher, class or week go too, as do rules left with no subject."""
    return _without_orphans(school, _Renaming(kind, dict.fromkeys(names)).school(school))


def _without_orphans(before: School, after: School) -> School:
    def parts(course: Course) -> list[bool]:
        return list(map(bool, (course.teachers or course.is_open, course.classes, course.weeks)))

    orphans = [
        c.id
        for c in after.courses
        if (old := before.course[c.id]) is not c and parts(c) != parts(old)
    ]
    return delete(after, "course", orphans) if orphans else after


def with_week(school: School, week: Week) -> School:
    """A name that takes the place of another renames it; rules lose the times that are gone."""
    old = school.week
    if week.weeks != old.weeks:
        weeks = _Renaming(
            "week", _successors(old.weeks, week.weeks), replace(old, weeks=week.weeks)
        )
        school = _without_orphans(school, weeks.school(school))
    days, periods = _successors(old.days, week.days), _successors(old.periods, week.periods)
    for name in set(periods) & {time.period for time in week.times}:
        del periods[name]  # Some day still has it.
    for name in {time.period for time in old.times} - {time.period for time in week.times}:
        periods.setdefault(name, None)
    shifts = _successors(*(tuple(shift.id for shift in w.shifts) for w in (old, week)))
    classes = (replace(c, shift=shifts.get(c.shift, c.shift) or "") for c in school.classes)
    school = replace(school, week=week, classes=tuple(classes))
    return _Renaming("period", periods, week).school(_Renaming("day", days).school(school))


def week_with(week: Week, days: tuple[str, ...], periods: tuple[str, ...]) -> Week:
    """The week with other days and periods. Its bells, shifts and odd days follow their names."""
    day = _Renaming("day", _successors(week.days, days))
    period = _Renaming("period", _successors(week.periods, periods))
    own = ((new, names) for name, names in week.own_periods if (new := day.name(name)))
    bells = (b._replace(period=new) for b in week.bells if (new := period.name(b.period)))
    shifts = (Shift(s.id, left) for s in week.shifts if (left := period.names(s.periods)))
    return replace(
        week,
        days=days,
        periods=periods,
        own_periods=tuple((name, period.names(names) or names) for name, names in own),
        bells=tuple(bells),
        shifts=tuple(shifts),
    )


def losses(before: School, after: School) -> Losses:
    rules = {rule.id: rule for rule in after.rules}
    return Losses(
        [course for course in before.courses if course.id not in after.course],
        [rule for rule in before.rules if rule.id not in rules],
        [rule for rule in before.rules if rules.get(rule.id, rule) != rule],
    )


def _successors(old: tuple[str, ...], new: tuple[str, ...]) -> dict[str, str | None]:
    found: dict[str, str | None] = {}
    for _, first, last, start, end in SequenceMatcher(None, old, new).get_opcodes():
        fresh = iter(name for name in new[start:end] if name not in old)
        found |= {name: next(fresh, None) for name in old[first:last] if name not in new}
    return found


@cache
def _naming(kind_of_rule: type[Rule], kind: Kind) -> tuple[Param, ...]:
    """The rule's fields that can hold names of this kind."""
    types = (LISTS[kind], *(("time", "times", "time sets") if kind in ("day", "period") else ()))
    return tuple(param for param in params(kind_of_rule) if param.type in types)


def _updated(item: Any, **values: Any) -> Any:
    """The item itself if nothing differs, so that a long history shares what it did not change."""
    same = all(getattr(item, name) == value for name, value in values.items())
    return item if same else replace(item, **values)


class _Renaming:
    """Gives names of one kind their successors. A name whose successor is None is deleted."""

    def __init__(self, kind: Kind, new: Mapping[str, str | None], week: Week | None = None) -> None:
        self.kind, self.key, self.new, self.week = kind, LISTS[kind], new, week

    def name(self, name: str) -> str | None:
        return self.new.get(name, name)

    def names(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(new for name in names if (new := self.name(name)) is not None)

    def times(self, times: Iterable[Time]) -> Times:
        names = ((time, self.name(getattr(time, self.kind))) for time in times)
        moved = (time._replace(**{self.kind: name}) for time, name in names if name is not None)
        return tuple(time for time in moved if self.week is None or time in self.week.slot)

    def variants(self, before: School, after: School) -> School:
        """`after`, with each lesson under the variant that has its teacher and week, if one has."""
        if not (before.timetable and (before.choices or after.choices)):
            return after

        def successor(lesson: Lesson) -> Lesson | None:
            old = before.course.get(lesson.course)
            if old is None:
                return lesson
            name = self.name(old.source) if self.kind == "course" else old.source
            new = self._course(old)
            if name is None or name not in after.course or (old.weeks and not new.weeks):
                return None
            variant = after.variant(name, new.teachers, *new.weeks[:1])
            return lesson._replace(course=variant.id if variant else name)

        return replace(after, timetable=tuple(filter(None, map(successor, after.timetable))))

    def school(self, before: School) -> School:
        school = replace(before, **self._own_lists(before))
        rules = (self._rule(rule, school) for rule in school.rules)
        asked = ((each, self._rule(each.rule, school)) for each in school.concessions)
        twice = (
            who._replace(id=name)
            for who in school.may_clash
            if (name := self.name(who.id) if who.kind == self.kind else who.id) is not None
        )
        after = replace(
            school,
            courses=tuple(map(self._course, school.courses)),
            rules=tuple(filter(None, rules)),
            concessions=tuple(_updated(each, rule=rule) for each, rule in asked if rule),
            timetable=tuple(filter(None, map(self._lesson, school.timetable))),
            may_clash=tuple(twice),
        )
        return self.variants(before, after)

    def _own_lists(self, school: School) -> dict[str, Any]:
        if self.kind in ("day", "period"):
            return {}
        if self.kind == "week":
            return {"week": self.week or replace(school.week, weeks=self.names(school.week.weeks))}
        if self.kind == "subject":
            teachers = (_updated(t, subjects=self.names(t.subjects)) for t in school.teachers)
            return {"subjects": self.names(school.subjects), "teachers": tuple(teachers)}
        named = ((item, self.name(item.id)) for item in getattr(school, self.key))
        items = [_updated(item, id=name) for item, name in named if name is not None]
        if self.kind == "class":
            items = [_updated(item, parts=self.names(item.parts)) for item in items]
        elif self.kind == "room":
            items = [_updated(r, sets=tuple(filter(None, map(self.names, r.sets)))) for r in items]
        elif self.kind == "teacher":
            pains = ((self.name(name), pain) for name, pain in school.teacher_pain)
            kept = tuple((name, pain) for name, pain in pains if name is not None)
            return {"teachers": tuple(items), "teacher_pain": kept}
        return {self.key: tuple(items)}

    def _course(self, course: Course) -> Course:
        values: dict[str, Any] = {}
        if self.kind == "subject":
            values["subject"] = self.name(course.subject) or ""
        elif hasattr(course, self.key):
            values[self.key] = self.names(getattr(course, self.key))
        if self.kind == "room":
            values["uses"] = self.names(course.uses)
        elif self.kind == "teacher":
            values["candidates"] = self.names(course.candidates)
        changed: Course = _updated(course, **values)
        return changed

    def _lesson(self, lesson: Lesson) -> Lesson | None:
        if self.kind == "course":
            name = self.name(lesson.course)
            return None if name is None else lesson._replace(course=name)
        if self.kind == "room" and lesson.room:
            room = self.name(lesson.room)
            return lesson._replace(
                room=room, real_rooms=self.names(lesson.real_rooms if room else ())
            )
        if self.kind not in ("day", "period"):
            return lesson
        times = self.times([lesson.time])
        return lesson.at(times[0]) if times else None

    def _rule(self, rule: Rule, school: School) -> Rule | None:
        """None where a list would become empty: that would widen the rule to everyone."""
        scope = self._scope(rule.scope)
        naming = _naming(type(rule), self.kind)
        if scope is rule.scope and not naming:
            return rule
        values = {p.name: self._value(p, getattr(rule, p.name)) for p in naming}
        emptied = {name for name, value in values.items() if value == () != getattr(rule, name)}
        if scope is None or emptied - ({"open"} if isinstance(rule, DayOff) else set()):
            return None
        new: Rule = _updated(rule, scope=scope, **values)
        if new is rule:
            return rule
        if isinstance(new, Load):
            return replace(new, id=scope.courses[0])
        if new.problem(school):
            return None
        # One person's share of a rule for all carries their name in its identifier.
        entry, slash, member = rule.id.rpartition("/")
        if slash and getattr(rule.scope, self.key, ()) == (member,):
            return replace(new, id=f"{entry}/{self.name(member)}")
        return new

    def _scope(self, scope: Scope) -> Scope | None:
        named = getattr(scope, self.key, None)
        if named is None or self.new.keys().isdisjoint((*named, *scope.but)):
            return scope
        names = self.names(named)
        if named and not names:
            return None
        but = self.names(scope.but) if scope.each == self.kind else scope.but
        changed: Scope = _updated(scope, but=but, **{self.key: names})
        return changed

    def _value(self, param: Param, value: Any) -> Any:
        if param.type == "time":
            return next(iter(self.times([value])), ())
        if param.type == "times":
            return self.times(value)
        if param.type == "time sets":
            return tuple(filter(None, map(self.times, value)))
        return self.names(value)
