"""How sentences name days, times, people and courses."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby

from core.i18n import and_list, later, tr, trn
from core.school.course import Course
from core.school.members import Who
from core.school.school import School
from core.school.week import Time, Week
from core.text import fold

_WEEKDAYS = (
    (later("Monday"), later("on Monday"), "mo mon monday seg segunda 2a"),
    (later("Tuesday"), later("on Tuesday"), "tu tue tues tuesday ter terca 3a"),
    (later("Wednesday"), later("on Wednesday"), "we wed wednesday qua quarta 4a"),
    (later("Thursday"), later("on Thursday"), "th thu thur thurs thursday qui quinta 5a"),
    (later("Friday"), later("on Friday"), "fr fri friday sex sexta 6a"),
    (later("Saturday"), later("on Saturday"), "sa sat saturday sab sabado"),
    (later("Sunday"), later("on Sunday"), "su sun sunday dom domingo"),
)
_PLAIN_PERIOD = re.compile(r"(\d+[:.h]\d\d|(?!0+\b)[^\W\d]{0,2}\d+[^\W\d]{0,2})\.?")
_FEW_NAMES = 3
_SPELLINGS = {word: number for number, day in enumerate(_WEEKDAYS) for word in day[2].split()}


def weekday(name: str) -> int | None:
    """0 for any usual spelling of Monday in English or Portuguese, and so on; else None."""
    return _SPELLINGS.get(fold(name).removeprefix("gr_").removesuffix("feira").rstrip("-. "))


@lru_cache
def _weekdays(days: tuple[str, ...]) -> dict[str, int]:
    """The days' numbers, if each is a different weekday."""
    numbers = {day: number for day in days if (number := weekday(day)) is not None}
    return numbers if len(set(numbers.values())) == len(days) else {}


def day_name(week: Week, day: str) -> str:
    """`Thursday` in the reader's language if the week's days are weekdays; else as typed."""
    number = _weekdays(week.days).get(day)
    return day if number is None else tr(_WEEKDAYS[number][0])


def on_day(week: Week, day: str) -> str:
    number = _weekdays(week.days).get(day)
    return tr("on {day}", day=day) if number is None else tr(_WEEKDAYS[number][1])


def period_name(period: str) -> str:
    """A label that cannot be mistaken for a part of the sentence: `3`, `1H`, `07:45`, `“0”`."""
    plain = _PLAIN_PERIOD.fullmatch(period)
    return plain[1] if plain else f"“{period}”"


def periods_phrase(week: Week, day: str, periods: Iterable[str]) -> str:
    """`1H–3H and 5H`."""
    order, chosen = week.periods_of(day), set(periods)
    stretches = [
        list(map(period_name, run)) for wanted, run in groupby(order, chosen.__contains__) if wanted
    ]
    parts = ([f"{run[0]}–{run[-1]}"] if len(run) > 2 else run for run in stretches)
    return and_list(name for part in parts for name in part)


def when(week: Week, times: Iterable[Time], most: int = 4) -> str:
    """`on Monday`, `on Monday and Friday at 1H–3H`, `at 5H of each day`; cut after `most` parts."""
    chosen = set(times)
    days_by_periods: dict[str, list[str]] = {}
    for day in week.days:
        periods = [period for period in week.periods_of(day) if (day, period) in chosen]
        if periods:
            whole = len(periods) == len(week.periods_of(day))
            key = "" if whole else periods_phrase(week, day, periods)
            days_by_periods.setdefault(key, []).append(day)
    parts = [_days_at(week, days, periods) for periods, days in days_by_periods.items()]
    if len(parts) > most:
        rest = sum(len(days) for days in list(days_by_periods.values())[most - 1 :])
        parts[most - 1 :] = [trn("on {n} more day", "on {n} more days", rest)]
    joined = "; ".join(parts) if len(chosen) > len(parts) > 1 else and_list(parts)
    return joined or tr("at no time")


def _days_at(week: Week, days: list[str], periods: str) -> str:
    count = 1 if periods in map(period_name, week.periods_of(days[0])) else 2
    if sum(name.rstrip(".").isdigit() for name in week.periods) > len(week.periods) / 2:
        at = trn("in period {periods}", "in periods {periods}", count, periods=periods)
    else:
        at = trn("at {periods}", "at {periods}", count, periods=periods)
    if len(days) == len(week.days) > 1:
        return tr("{at} of each day", at=at) if periods else tr("every day")
    phrase = and_list([on_day(week, days[0]), *(day_name(week, day) for day in days[1:])])
    return f"{phrase} {at}" if periods else phrase


def label(school: School, who: Who) -> str:
    """The name, with the identifier beside it where two share that name."""

    def compute() -> dict[str, str]:
        members = {"teacher": school.teachers, "class": school.classes, "room": school.rooms}
        names = {member.id: member.name or member.id for member in members[who.kind]}  # type: ignore[attr-defined]
        uses = Counter(names.values())
        return {id: name if uses[name] == 1 else f"{name} ({id})" for id, name in names.items()}

    return school.memo(("labels", who.kind), compute).get(who.id, who.id)


def teacher_names(school: School, teachers: Iterable[str], most: int = 4) -> str:
    return and_list((label(school, Who("teacher", name)) for name in teachers), most)


def class_names(school: School, classes: Iterable[str], most: int = 4) -> str:
    return and_list((label(school, Who("class", name)) for name in classes), most)


def room_names(school: School, rooms: Iterable[str], most: int = 4) -> str:
    return and_list((label(school, Who("room", name)) for name in rooms), most)


def course_name(school: School, course: Course) -> str:
    """`5A's Maths with Ana`, less whatever the course lacks, and less a crowd of teachers."""
    crowd = len(course.teachers) > 1 and len(course.teachers) + len(course.classes) > _FEW_NAMES
    teachers = () if crowd and course.subject and course.classes else course.teachers
    name = lessons_name(school, course.subject, course.classes, teachers, _FEW_NAMES)
    return name or course.source


def lessons_name(
    school: School, subject: str, of: Sequence[str], by: Sequence[str], most: int = 4
) -> str:
    classes, teachers = class_names(school, of, most), teacher_names(school, by, most)
    name = subject or classes
    if subject and len(of) == 1:
        name = tr("{classes}'s {subject}", classes=classes, subject=subject)
    elif subject and classes:
        name = tr("{subject} of {classes}", classes=classes, subject=subject)
    if name and teachers:
        return tr("{lessons} with {teachers}", lessons=name, teachers=teachers)
    return name or teachers


def lessons(n: int) -> str:
    return trn("{n} lesson", "{n} lessons", n)
