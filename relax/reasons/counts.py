"""A shortage in words. Every number is read from the shortage itself."""

from collections import defaultdict
from collections.abc import Iterable
from functools import singledispatch

from core.counting.shortage import (
    Blocked,
    Overload,
    Shortage,
    Supply,
    ThinDays,
    TooFewBlocks,
    TooFewDays,
    Unfilled,
)
from core.i18n import and_list, later, sentence_case, tr, trn
from core.rules import Rule
from core.rules.availability import Unavailable
from core.rules.bounds import Courses
from core.rules.days_off import DayOff
from core.rules.load import Load
from core.school import School, Who, words
from relax.reasons.page import Draft
from relax.reasons.rules import told


@singledispatch
def draft(shortage: Shortage, school: School, room: int) -> Draft:
    raise TypeError(shortage)


def names(school: School, people: Iterable[Who], room: int) -> str:
    return and_list((words.label(school, who) for who in people), room)


def course_names(school: School, courses: Courses, room: int) -> str:
    """`5A's Maths with Ana`, or a list of such."""
    listed = (words.course_name(school, school.course[c]) for c in school.in_order(courses))
    return and_list(dict.fromkeys(listed), room)


def _subject(school: School, who: Who | None, courses: Courses, room: int) -> str:
    """A singular phrase for the courses: their teacher or class, and which part of their week."""
    if who is None:
        return course_names(school, courses, room)
    name, mine = words.label(school, who), school.courses_of[who]
    if courses == mine:
        return name
    chosen = [school.course[course] for course in school.in_order(courses)]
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
    else:
        headline = tr("A lesson has no place.")
        courses = course_names(school, shortage.courses, room)
        wish = tr("No period is left for {course}.", course=courses)
    return Draft(headline, [wish, *others], [wish, *others])


@draft.register
def _overload(shortage: Overload, school: School, room: int) -> Draft:
    week, need, have = school.week, shortage.need, shortage.have
    who = _subject(school, shortage.who, shortage.courses, room)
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
        name = words.label(school, shortage.who) if shortage.who else who
        headline = tr("The lessons of {who} do not fit in the week.", who=name)
        message = later("{who} needs {need} a week, but can have at most {have}.")
    total = tr(message, who=who, need=periods(need), have=have)
    days = zip(week.days, shortage.by_day, strict=True)
    split = " + ".join(f"{words.day_name(week, day)} {n}" for day, n in days)
    if len(week.days) > room + 2:
        split = " + ".join(map(str, shortage.by_day))
    if shortage.lost:
        split = tr("{days}, less {n} that the rules below take", days=split, n=shortage.lost)
    return _with_rules(school, shortage, room, headline, total, f"{have} = {split}.")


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
    who = _subject(school, shortage.who, shortage.courses, room)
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
    total = trn(
        "{who} needs {n} block of {size} periods in a row, but the week has room for {have}.",
        "{who} needs {n} blocks of {size} periods in a row, but the week has room for {have}.",
        shortage.need,
        who=_subject(school, shortage.who, shortage.courses, room),
        size=shortage.size,
        have=shortage.have,
    )
    headline = tr("The doubles do not fit.") if shortage.size == 2 else tr("The blocks do not fit.")
    return _with_rules(school, shortage, room, headline, total)


@draft.register
def _unfilled(shortage: Unfilled, school: School, room: int) -> Draft:
    week, takers = school.week, [who for who, _ in shortage.demands]
    when = words.when(week, week.times_in(shortage.times))
    values = {"who": names(school, takers, room), "need": words.lessons(shortage.need)}
    if takers[0].kind == "teacher":
        headline = tr("Too many lessons fall {when}.", when=when)
        demand = trn("{who} must give {need}", "{who} must give {need}", len(takers), **values)
        supply = tr("their classes can take at most {have}", have=shortage.have)
    else:
        headline = tr("The classes cannot all be taught {when}.", when=when)
        if shortage.times in week.day_masks:
            day = words.day_name(week, week.times_in(shortage.times)[0].day)
            headline = sentence_case(tr("{day} cannot be filled.", day=day))
        demand = trn("{who} needs {need}", "{who} need {need}", len(takers), **values)
        supply = tr("the teachers who are in can give at most {have}", have=shortage.have)
        if any(who.kind == "room" for given in shortage.supplies for who in given.who):
            supply = tr("their rooms can hold at most {have}", have=shortage.have)
    summary = tr("{when}, {demand}, but {supply}.", when=when, demand=demand, supply=supply)
    absent, explained = _absences(school, shortage, room)
    held = {
        rule for given in shortage.supplies if given.held_by == "limits" for rule in given.rules
    }
    rest = [rule for rule in shortage.rules if rule not in explained and rule not in held]
    shares = _shares(school, shortage, room)
    paragraphs = [
        tr("{demand} {when}: no more fit in the rest of the week.", demand=demand, when=when),
        *absent,
        f"{sentence_case(supply)}: {shares}." if shares else f"{sentence_case(supply)}.",
        *told(school, rest, max(1, room // 2)),
    ]
    return Draft(headline, paragraphs, [sentence_case(summary), *absent])


def _absences(school: School, shortage: Unfilled, room: int) -> tuple[list[str], set[Rule]]:
    """Who can give nothing because of their own day off or unavailability, and those rules."""
    off, away, explained = [], [], set()
    for supply in shortage.supplies:
        own = (rule for rule in supply.rules if not isinstance(rule, Load))
        kinds = {type(rule) if _is_about(rule, supply) else None for rule in own}
        if not supply.periods and kinds and kinds <= {DayOff, Unavailable}:
            (off if kinds == {DayOff} else away).append(supply.who[0])
            explained |= set(supply.rules)
    week = school.week
    sentences = []
    if off:
        who = names(school, off, room)
        if len({time.day for time in week.times_in(shortage.times)}) == 1:
            sentences.append(
                trn("{who} has the day off.", "{who} have the day off.", len(off), who=who)
            )
        else:
            sentences.append(
                trn("{who} has those days off.", "{who} have those days off.", len(off), who=who)
            )
    if away:
        who = names(school, away, room)
        sentences.append(
            trn("{who} is unavailable then.", "{who} are unavailable then.", len(away), who=who)
        )
    return sentences, explained


def _is_about(rule: Rule, supply: Supply) -> bool:
    return any(who.id in (*rule.scope.teachers, *rule.scope.classes) for who in supply.who)


def _shares(school: School, shortage: Unfilled, room: int) -> str:
    """`AMBROSIO 5 (every open period); AGAMENON 3 and MARIA 2 (daily limits)`."""
    giving = sorted((s for s in shortage.supplies if s.periods), key=lambda s: -s.periods)
    shown = giving if len(giving) <= room else giving[: room - 1]
    by_cause: dict[str, list[str]] = defaultdict(list)
    for supply in shown:
        who = names(school, supply.who, 3) or tr("other lessons")
        by_cause[supply.held_by].append(f"{who} {supply.periods}")
    causes = {
        "time": tr("every period that is open"),
        "limits": tr("held by their limits"),
        "load": tr("all of their lessons"),
    }
    parts = [
        ", ".join(by_cause[cause]) + (f" ({text})" if shortage.times.bit_count() > 1 else "")
        for cause, text in causes.items()
        if cause in by_cause
    ]
    if rest := giving[len(shown) :]:
        total = sum(supply.periods for supply in rest)
        parts.append(tr("{total} from {n} others", total=total, n=len(rest)))
    return "; ".join(parts)
