"""What a school can hold and a deck cannot, apart from rules."""

import re
from collections.abc import Iterator

from core.formats.deck.cards import WEEK
from core.formats.names import tidy
from core.i18n import tr
from core.rules import Rule
from core.rules.days_off import DayOff
from core.rules.spread import Blocks
from core.school import Priority, School, words
from core.text import quoted


def unsayable(school: School) -> Iterator[tuple[str, str]]:
    """What the week, the people and the courses have that would change the timetables."""
    week = school.week
    weekdays = [words.weekday(day) for day in week.days]
    usual = None in weekdays or weekdays == list(range(len(WEEK.days)))
    if [*map(len, week.day_slots)] != [len(WEEK.periods)] * len(WEEK.days) or not usual:
        yield "", tr("a week other than Monday to Friday with five periods a day")
    if not school.teachers or not school.classes:
        yield "", tr("a school without teachers or without classes")
    for name in (*school.teacher, *school.school_class):
        if not name.isprintable() or re.search(r"[\s,;]|^[:=]", name) or name != tidy(name):
            what = tr("an identifier with a space, a comma or a sign that it cannot hold")
            yield quoted(name), what
    for group in school.classes:
        if group.id.upper() in ("FF", "CF"):
            yield quoted(group.id), tr("a class called FF or CF")
        if group.parts or group.shift:
            yield quoted(group.id), tr("a class with parts or a shift")
    pairs = set()
    for course in school.taught.values():
        if len(course.teachers) != 1 or len(course.classes) != 1:
            yield course.id, tr("a course without exactly one teacher and one class")
        elif (course.teachers, course.classes) in pairs:
            yield course.id, tr("a second course of one teacher with one class")
        if course.rooms or course.uses:
            yield course.id, tr("a course with rooms")
        if set(course.lengths) - {1}:
            yield course.id, tr("a course cut into lessons of given lengths")
        pairs.add((course.teachers, course.classes))
    yield from ((who.id, tr("two lessons at once")) for who in school.may_clash)
    yield from (*school.unsupported, *school.unsupported_wishes)


def outgrows_its_card(rule: Rule) -> bool:
    """The two loosenings of a deck's rules that no card can say."""
    if isinstance(rule, Blocks):
        return rule.on and bool(rule.most)
    return rule.on and isinstance(rule, DayOff) and not rule.fixed and bool(rule.open)


def left_out(school: School) -> Iterator[str]:
    """What does not change the timetables, and has no card."""
    week, rules = school.week, school.rules
    subjects = {(course.teachers, course.subject) for course in school.taught.values()}
    noted = (*school.teachers, *school.classes, *school.courses, *rules)
    ranked = (
        any(rule.priority is Priority.ESSENTIAL or rule.pain != 1 for rule in rules)
        or any(course.priority is not Priority.ESSENTIAL for course in school.courses)
        or school.kind_pain
        or school.teacher_pain
    )
    for present, what in (
        (week.times != WEEK.times, tr("the names of the days and periods")),
        (week.bells or week.term_start or week.term_end, tr("bell times and term dates")),
        (len(subjects) > len(dict(subjects)), tr("a teacher's further subjects")),
        (any(group.name or group.size for group in school.classes), tr("classes' names and sizes")),
        (school.rooms or school.resources, tr("rooms and resources")),
        (any(item.note for item in noted), tr("notes")),  # type: ignore[attr-defined]
        (ranked, tr("priorities and pains")),
        (school.timetable, tr("the saved timetable")),
    ):
        if present:
            yield what
