"""A shortage in words. Every number is read from the shortage itself."""

from dataclasses import replace
from functools import singledispatch

from core.i18n import and_list, later, tr, trn
from core.proofs.shortage import (
    Blocked,
    Overload,
    Shortage,
    ThinDays,
    TooFewBlocks,
    TooFewDays,
    Unfilled,
)
from core.rules.bounds import Courses
from core.rules.phrases import block_name
from core.school import School, Who, words
from relax.reasons.page import Draft
from relax.reasons.rules import told
from relax.reasons.windows import unfilled

_SHORT_NAME = 24


@singledispatch
def draft(shortage: Shortage, school: School, room: int) -> Draft:
    raise TypeError(shortage)


draft.register(Unfilled, unfilled)


def course_names(school: School, courses: Courses, room: int) -> str:
    """`5A's Maths with Ana`, or a list of such."""
    listed = (words.course_name(school, school.course[c]) for c in school.in_order(courses))
    return and_list(dict.fromkeys(listed), room)


def subject(school: School, who: Who | None, courses: Courses, room: int) -> str:
    """A singular phrase for the courses: their teacher or class, and which part of their week."""
    if who is None:
        return course_names(school, courses, room)
    name, mine = words.label(school, who), school.courses_of[who]
    if courses == mine:
        return name
    chosen = [school.course[course] for course in school.in_order(courses)]
    if len({words.course_name(school, course) for course in chosen}) == 1:
        return words.course_name(school, chosen[0])
    rest = [school.course[course] for course in mine - courses]
    subjects = dict.fromkeys(course.subject for course in chosen)
    side = "classes" if who.kind == "teacher" else "teachers"
    others = dict.fromkeys(other for course in chosen for other in getattr(course, side))
    if (
        all(subjects)
        and len(subjects) < len(others)
        and not any(c.subject in subjects for c in rest)
    ):
        return tr("{who} (in {subjects})", who=name, subjects=and_list(subjects, room))
    if not others or any(other in others for course in rest for other in getattr(course, side)):
        return tr("{who} (in {subjects})", who=name, subjects=course_names(school, courses, room))
    listed = words.class_names if who.kind == "teacher" else words.teacher_names
    return tr("{who} (with {others})", who=name, others=listed(school, others, room))


def _with_rules(
    school: School, shortage: Shortage, room: int, headline: str, *arithmetic: str
) -> Draft:
    sentences = told(school, shortage.rules, room)
    return Draft(headline, [*arithmetic, *sentences], [arithmetic[0], *sentences])


@draft.register
def _blocked(shortage: Blocked, school: School, room: int) -> Draft:
    others = told(school, (rule for rule in shortage.rules if rule != shortage.demand), room)
    if shortage.times:
        headline = tr("A pinned lesson has no place.")
        wish = tr("{rule}, but it cannot be held then.", rule=shortage.demand.text(school))
        if others:
            wish = tr("{rule}, but this is in the way:", rule=shortage.demand.text(school))
    else:
        headline = tr("A lesson has no place.")
        courses = course_names(school, shortage.courses, room)
        wish = tr("No period is left for {course}.", course=courses)
    return Draft(headline, [wish, *others], [wish, *others])


@draft.register
def _overload(shortage: Overload, school: School, room: int) -> Draft:
    week, need, have = school.week, shortage.need, shortage.have
    who = subject(school, shortage.who, shortage.courses, room)
    if shortage.rooms:
        rooms = words.room_names(school, shortage.rooms, room)
        headline = tr("There are too few periods in {rooms}.", rooms=rooms)
        message = later(
            "The lessons held in {who} need {need}, but at most {have} can be had there."
        )
        who = rooms
    elif shortage.who is None and not school.exclusive(shortage.courses):
        headline = tr("Too many lessons share one thing.")
        message = later("The lessons of {who} need {need}, but at most {have} can be had.")
    else:
        headline = tr("Some lessons do not fit in the week.")
        if shortage.who and len(name := words.label(school, shortage.who)) <= _SHORT_NAME:
            headline = tr("The lessons of {who} do not fit in the week.", who=name)
        message = later("{who} needs {need} a week, but can have at most {have}.")
    total = tr(message, who=who, need=periods(need), have=have)
    days = zip(week.days, shortage.by_day, strict=True)
    split = " + ".join(f"{words.day_name(week, day)} {n}" for day, n in days)
    if len(week.days) > room + 2:
        split = " + ".join(map(str, shortage.by_day))
    split = tr("By day: {days} = {total}", days=split, total=sum(shortage.by_day))
    if shortage.capped:
        split = tr("{days}, less {n} for a limit over several days", days=split, n=shortage.lost)
    elif shortage.lost:
        split = tr("{days}, less {n} for the days that must stay free", days=split, n=shortage.lost)
    return _with_rules(school, shortage, room, headline, total, f"{split}.")


def periods(n: int) -> str:
    return trn("{n} period", "{n} periods", n)


def days(n: int) -> str:
    return trn("{n} day", "{n} days", n)


@draft.register
def _too_few_days(shortage: TooFewDays, school: School, room: int) -> Draft:
    total = tr(
        "{who} needs {need} for its lessons, but can have at most {have}.",
        who=course_names(school, shortage.courses, room),
        need=days(shortage.need),
        have=shortage.have,
    )
    return _with_rules(school, shortage, room, tr("There are too few days."), total)


@draft.register
def _thin_days(shortage: ThinDays, school: School, room: int) -> Draft:
    who = subject(school, shortage.who, shortage.courses, room)
    total = tr(
        "{who} must come on {days}, for at least {least} each: that takes {need}, but the load is "
        "only {have}.",
        who=who,
        days=days(shortage.days),
        least=periods(shortage.least),
        need=periods(shortage.need),
        have=shortage.have,
    )
    headline = tr("{who} has too few lessons for so many days.", who=who)
    return _with_rules(school, shortage, room, headline, total)


@draft.register
def _too_few_blocks(shortage: TooFewBlocks, school: School, room: int) -> Draft:
    who, size = subject(school, shortage.who, shortage.courses, room), shortage.size
    need = f"{shortage.need} {block_name(size, shortage.need)}"
    headline = tr("The doubles do not fit.") if size == 2 else tr("The blocks do not fit.")
    if shortage.who:
        message = later("{who} needs {need}, but the open periods hold at most {have}.")
        total = tr(message, who=who, need=need, have=shortage.have)
        return _with_rules(school, shortage, room, headline, total)
    total = tr(
        "{who} needs {need}, but with {load} a week it can have at most {have}.",
        who=who,
        need=need,
        load=words.lessons(sum(school.course[course].load for course in shortage.courses)),
        have=shortage.have,
    )
    return _with_rules(school, replace(shortage, rules=shortage.rules[1:]), room, headline, total)
