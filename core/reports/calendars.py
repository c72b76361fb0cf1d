"""Timetables as iCalendar (RFC 5545). Times are local: a bell rings by the clock on the wall."""

import datetime
import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from icalendar import Calendar, Event

from core.errors import Fault, InputError
from core.formats.files import write_atomically
from core.i18n import and_list, later, tr
from core.reports.attendance import Attendance
from core.reports.document import dotted
from core.reports.grids import NOBODY, describe
from core.reports.wrapping import clean
from core.rules.view import View
from core.school import Lesson, School, Who, words
from core.text import fold

_LONGEST_FILE_NAME = 60


def check(school: School, valid_from: datetime.date | None, file: str) -> None:
    """Refuse a school that does not say when its lessons really are."""
    week, causes = school.week, []
    first = valid_from or week.term_start
    if not first or not week.term_end:
        causes.append(
            tr("A calendar needs the term's first and last dates. Give them in the school's week.")
        )
    elif first > week.term_end:
        causes.append(tr("The term ends before the timetable comes into force."))
    rung = {bell.period for bell in week.bells}
    if silent := dict.fromkeys(time.period for time in week.times if time.period not in rung):
        message = later("A calendar needs bell times, and there are none for {periods}.")
        causes.append(tr(message, periods=and_list(silent, 8)))
    if len({words.weekday(day) for day in week.days} - {None}) < len(week.days):
        causes.append(tr("A calendar needs days that are named as days of the week, each once."))
    if causes:
        raise InputError(*(Fault(cause, file) for cause in causes))


def write(
    attendance: Attendance, people: Sequence[Who], valid_from: datetime.date | None, path: Path
) -> list[Path]:
    """`path` gets the lessons of `people`. With none it gets all, and a folder beside it gets a
    calendar for each teacher and class."""
    school = attendance.school
    if people:
        lessons = dict.fromkeys(lesson for who in people for lesson in attendance.lessons(who))
        owner = people[0] if len(people) == 1 else NOBODY
        write_atomically(path, _calendar(school, owner, lessons, valid_from))
        return [path]
    folder = path.with_name(f"{path.stem}-calendars")
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(Fault(error.strerror or str(error), str(folder))) from None
    write_atomically(path, _calendar(school, NOBODY, attendance.timetable, valid_from))
    taken: set[str] = set()
    for who in (*attendance.everyone("teacher"), *attendance.everyone("class")):
        data = _calendar(school, who, attendance.lessons(who), valid_from)
        write_atomically(folder / _file_name(school, who, taken), data)
    return [path, folder]


def _file_name(school: School, who: Who, taken: set[str]) -> str:
    """Only letters and digits of the name get through, so it cannot leave the folder."""
    letters = "-".join(re.findall(r"[^\W_]+", fold(words.label(school, who))))
    name = stem = f"{who.kind}-{letters}"[:_LONGEST_FILE_NAME].rstrip("-")
    number = 1
    while name in taken:
        number += 1
        name = f"{stem}-{number}"
    taken.add(name)
    return f"{name}.ics"


def _calendar(
    school: School, who: Who, lessons: Iterable[Lesson], valid_from: datetime.date | None
) -> bytes:
    name = dotted(words.label(school, who), school.name) or "Folga"
    calendar = Calendar(VERSION="2.0", PRODID="-//Folga//Timetable//EN")
    calendar.add("X-WR-CALNAME", clean(name))
    lessons = list(lessons)
    week = school.week
    for placed in View(school, lessons).lessons(dict.fromkeys(one.course for one in lessons)):
        times = week.times[placed.slots.start : placed.slots.stop]
        for day, same in groupby(times, lambda time: time.day):
            periods = [time.period for time in same]
            lesson = Lesson(placed.course, day, periods[0], len(periods), *placed[3:])
            for start, interval in _recurrences(school, lesson, valid_from):
                calendar.add_component(_event(school, who, lesson, periods[-1], start, interval))
    return bytes(calendar.to_ical())


def _recurrences(
    school: School, lesson: Lesson, valid_from: datetime.date | None
) -> Iterator[tuple[datetime.date, int]]:
    """The lesson's first date, and the weeks to its next; in a cycle, for each of its weeks.

    The cycle begins with the week in which the term's first day falls, whenever the timetable
    comes into force.
    """
    week = school.week
    first, last = valid_from or week.term_start, week.term_end
    weekday, opening = words.weekday(lesson.day), words.weekday(week.days[0])
    assert first and last and weekday is not None and opening is not None, "`check` has passed"
    origin = week.term_start or first
    since_opening = (origin.weekday() - opening) % 7
    if since_opening > max(((words.weekday(day) or 0) - opening) % 7 for day in week.days):
        since_opening -= 7  # A term that starts on a weekend has its first week ahead.
    offset = (origin - first).days - since_opening + (weekday - opening) % 7
    own = school.weeks_of(school.course[lesson.course])
    interval = len(week.weeks) if len(own) < len(week.weeks) else 1
    for number in map(week.weeks.index, own) if interval > 1 else [0]:
        days = (offset + 7 * number) % (7 * interval)
        if days <= (last - first).days:
            yield first + datetime.timedelta(days), interval


def _event(
    school: School, who: Who, lesson: Lesson, last_period: str, date: datetime.date, interval: int
) -> Event:
    bells = {bell.period: bell for bell in school.week.bells}
    identity = repr((school.name, who, lesson[:3], date)).encode()
    event = Event()
    event.add("uid", f"{hashlib.sha256(identity).hexdigest()[:32]}@folga")
    event.add("dtstamp", datetime.datetime.now(datetime.UTC))
    event.add("dtstart", datetime.datetime.combine(date, bells[lesson.period].start))
    event.add("dtend", datetime.datetime.combine(date, bells[last_period].end))
    until = datetime.datetime.combine(school.week.term_end or date, datetime.time(23, 59, 59))
    event.add("rrule", {"freq": "weekly", "until": until, "interval": interval})
    event.add("summary", clean(dotted(*describe(school, who, lesson))))
    if rooms := school.rooms_of(lesson):
        event.add("location", clean(words.room_names(school, rooms, 0)))
    return event
