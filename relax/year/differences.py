"""What differs between two schools: people, loads, rules and settings.

Courses and rules are paired by what they say before their identifiers, because FET numbers them
by their place in the file.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

from core.i18n import later, tr
from core.rules import Rule
from core.rules.load import Load
from core.rules.rule import params
from core.school import Course, Priority, Remark, School, words
from core.text import printable

T = TypeVar("T")
_UNSAID = ("id", "extras", "origin")
"""Fields that are a format's bookkeeping."""
_STANDING = ("on", "priority", "weight", "curve", "pain", "note", "request")
"""The fields of a rule that do not change what it asks for."""
_OWN_SENTENCES = ("teachers", "classes", "rooms", "resources", "courses", "rules")
_NOT_THE_SCHOOL = ("timetable", "versions", "concessions", "unsupported", "unsupported_wishes")
_MEMBERS = {
    "teachers": (later("New teacher: {name}"), later("Teacher gone: {name}")),
    "classes": (later("New class: {name}"), later("Class gone: {name}")),
    "rooms": (later("New room: {name}"), later("Room gone: {name}")),
    "resources": (later("New resource: {name}"), later("Resource gone: {name}")),
}
_FIELDS = {
    "load": later("{course}: lessons a week go from {old} to {new}"),
    "subject": later("{course}: the subject changes from {old} to {new}"),
    "lengths": later("{course}: the lengths change from {old} to {new}"),
    "rooms": later("{course}: the rooms change from {old} to {new}"),
}


def differences(old: School, new: School) -> tuple[Remark, ...]:
    courses = paired_courses(old, new)
    found = (
        *_fields("week", tr("The week"), old.week, new.week),
        *_fields("school", tr("The school"), old, new, (*_OWN_SENTENCES, *_NOT_THE_SCHOOL, "week")),
        *_members(old, new),
        *_courses(old, new, courses),
        *_rules(old, new, {a.id: b.id for a, b in courses if a and b}),
        *_unsupported(old, new),
    )
    return tuple(Remark(printable(source), printable(text)) for source, text in found)


def paired_courses(old: School, new: School) -> list[tuple[Course | None, Course | None]]:
    def taught(course: Course) -> Hashable:
        return frozenset(course.classes), course.subject

    keys: tuple[Callable[[Course], Hashable], ...] = (
        lambda c: (c.id, _said(c)),
        _said,
        lambda c: (c.id, taught(c)),
        lambda c: (taught(c), frozenset(c.teachers)),
        lambda c: taught(c) if c.subject and c.classes else object(),
        lambda c: (c.id, frozenset(c.teachers)),
    )
    return _paired(old.courses, new.courses, keys)


def _paired(
    old: Sequence[T], new: Sequence[T], keys: Sequence[Callable[[T], Hashable]]
) -> list[tuple[T | None, T | None]]:
    """By each key in turn. In the order of `new`, and then what is gone."""
    partner: dict[int, int] = {}
    for key in keys:
        waiting, taken = defaultdict(list), set(partner.values())
        for n in reversed(range(len(old))):
            if n not in taken:
                waiting[key(old[n])].append(n)
        for n, item in enumerate(new):
            if n not in partner and (same := waiting.get(key(item))):
                partner[n] = same.pop()
    taken = set(partner.values())
    kept = ((old[partner[n]] if n in partner else None, item) for n, item in enumerate(new))
    return [*kept, *((item, None) for n, item in enumerate(old) if n not in taken)]


def _said(item: Any, but: Sequence[str] = ()) -> tuple[tuple[str, Any], ...]:
    """Its fields, with no order among names and times."""
    pairs = ((f.name, getattr(item, f.name)) for f in fields(item))
    return tuple(
        (name, frozenset(value) if _is_set(name, value) else value)
        for name, value in pairs
        if name not in _UNSAID and name not in but
    )


def _is_set(name: str, value: object) -> bool:
    names = ("teachers", "classes", "subjects", "rooms", "tags", "times", "open", "parts")
    return name in names and isinstance(value, tuple)


def _changed(old: Any, new: Any, but: Sequence[str] = ()) -> list[str]:
    pairs = zip(_said(old, but), _said(new, but), strict=True)
    return [name for (name, a), (_, b) in pairs if a != b]


def _fields(
    source: str, what: str, old: Any, new: Any, but: Sequence[str] = ()
) -> Iterator[Remark]:
    """Whatever has no sentence of its own goes by its key in the school file."""
    for name in _changed(old, new, but):
        was, now = _shown(getattr(old, name)), _shown(getattr(new, name))
        message = later("{what}: “{key}” changes from {old} to {new}")
        yield Remark(source, tr(message, what=what, key=name, old=was, new=now))


def _shown(value: object, joint: str = ", ") -> str:
    if isinstance(value, tuple):
        return joint.join(_shown(part, " ") for part in value) or "–"
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    return "–" if value in (None, "") else str(value)


def _members(old: School, new: School) -> Iterator[Remark]:
    for part, (came, went) in _MEMBERS.items():
        for a, b in _paired(getattr(old, part), getattr(new, part), [lambda member: member.id]):
            if a and b:
                yield from _fields(b.id, b.name or b.id, a, b)
            elif one := a or b:
                yield Remark(one.id, tr(went if a else came, name=one.name or one.id))


def _courses(
    old: School, new: School, pairs: list[tuple[Course | None, Course | None]]
) -> Iterator[Remark]:
    for a, b in pairs:
        if a and b:
            name, changed = words.course_name(old, a), _changed(a, b)
            if "teachers" in changed:
                yield Remark(b.id, teacher_change(old, a, new, b))
            if len(a.lengths) == len(b.lengths) == 1:  # The load says it all.
                changed = [field for field in changed if field != "lengths"]
            for field in filter(_FIELDS.__contains__, changed):
                was, now = (_shown(getattr(course, field), "+") for course in (a, b))
                yield Remark(b.id, tr(_FIELDS[field], course=name, old=was, new=now))
            yield from _switched(b.id, name, a, b)
            yield from _fields(b.id, name, a, b, (*_FIELDS, "teachers", "on"))
        elif b:
            yield Remark(b.id, tr("New: {rule}", rule=Load.of(b).text(new)))
        elif a:
            yield Remark(a.id, tr("Gone: {rule}", rule=Load.of(a).text(old)))


def teacher_change(old: School, was: Course, new: School, now: Course) -> str:
    """It names only those who leave the course, and those who join it."""
    left = words.teacher_names(old, (t for t in was.teachers if t not in now.teachers), 0)
    came = words.teacher_names(new, (t for t in now.teachers if t not in was.teachers), 0)
    name = words.course_name(old, replace(was, teachers=()))
    message = later("{course}: the teacher changes from {old} to {new}")
    return tr(message, course=name, old=left or "–", new=came or "–")


def _switched(source: str, text: str, old: Course | Rule, new: Course | Rule) -> Iterator[Remark]:
    if old.on != new.on:
        message = later("Switched on: {rule}") if new.on else later("Switched off: {rule}")
        yield Remark(source, tr(message, rule=text))


def _rules(old: School, new: School, course_ids: dict[str, str]) -> Iterator[Remark]:
    def in_new_terms(rule: Rule) -> Rule:
        def renamed(names: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(course_ids.get(name, f"\0{name}") for name in names)

        own = (p.name for p in params(type(rule)) if p.type == "courses")
        values: dict[str, Any] = {name: renamed(getattr(rule, name)) for name in own}
        but = renamed(rule.scope.but) if rule.scope.each == "course" else rule.scope.but
        scope = replace(rule.scope, courses=renamed(rule.scope.courses), but=but)
        return replace(rule, scope=scope, **values)

    def meaning(rule: Rule) -> Hashable:
        return rule.kind, _said(rule, _STANDING)

    keys: tuple[Callable[[Rule], Hashable], ...] = (
        lambda r: (r.kind, _said(r)),
        meaning,
        lambda r: (r.kind, r.scope, r.id),
        lambda r: (r.kind, replace(r.scope, but=())),
        lambda r: (r.kind, r.id) if not r.origin and not r.extras else object(),
    )
    was = {rule.id: rule for rule in old.rules}
    for a, b in _paired(list(map(in_new_terms, old.rules)), new.rules, keys):
        if a and b and _changed(a, b):
            before, after = was[a.id].text(old), b.text(new)
            told = _changed(a, b, _STANDING) if before != after else []
            if told:
                yield Remark(b.source, tr("Was: {old}. Now: {new}", old=before, new=after))
            yield from _switched(b.source, after, a, b)
            yield from _fields(b.source, after, a, b, (*told, "on"))
        elif b and not a:
            yield Remark(b.source, tr("New: {rule}", rule=_with_standing(b, new)))
        elif a and not b:
            yield Remark(a.source, tr("Gone: {rule}", rule=_with_standing(was[a.id], old)))


def _with_standing(rule: Rule, school: School) -> str:
    marks = [tr("wish")] * (rule.priority is Priority.WISH) + [tr("off")] * (not rule.on)
    return f"{rule.text(school)} ({', '.join(marks)})" if marks else rule.text(school)


def _unsupported(old: School, new: School) -> Iterator[Remark]:
    sides = ([*school.unsupported, *school.unsupported_wishes] for school in (old, new))
    for a, b in _paired(next(sides), next(sides), [lambda remark: remark.text]):
        if b and not a:
            yield Remark(b.source, tr("New: {rule}", rule=b.text))
        elif a and not b:
            yield Remark(a.source, tr("Gone: {rule}", rule=a.text))
