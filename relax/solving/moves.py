"""What changed between two timetables, and the wishes that keep a timetable as it is."""

from collections import Counter, defaultdict
from itertools import zip_longest
from typing import NamedTuple

from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.availability import Pin
from core.rules.rooms import HeldIn
from core.school import Priority, Remark, School, Time, Timetable, words
from core.text import printable

_Trip = tuple[int, int | None]
"""The slot that a period leaves, and the one it goes to, if any."""


class Moves(NamedTuple):
    count: int  # type: ignore[assignment]
    """The old timetable's lesson periods that are no longer where they were."""
    remarks: tuple[Remark, ...]


def moves(school: School, old: Timetable, new: Timetable) -> Moves:
    before, after = _periods(school, old), _periods(school, new)
    stayed, remarks = 0, []
    for name in school.in_order(set(before)):
        stayed += (before[name] & after[name]).total()
        left = sorted((before[name] - after[name]).elements())
        taken = sorted((after[name] - before[name]).elements())[: len(left)]
        for trips in _together(school, list(zip_longest(left, taken))):
            remarks.append(Remark(name, printable(_told(school, name, trips))))
    return Moves(sum(lesson.length for lesson in old) - stayed, tuple(remarks))


def staying(school: School, timetable: Timetable) -> list[Rule]:
    """A wish for each lesson period, so that the cost of a timetable is what it moves."""
    times = school.week.times
    return [
        Pin(id=name, scope=Scope(courses=(name,)), time=times[slot], priority=Priority.WISH)
        for name, slots in _periods(school, timetable).items()
        for slot in slots
    ]


def same_rooms(school: School, timetable: Timetable) -> list[Rule]:
    """A wish for each course to stay in the rooms that it has."""
    rooms: dict[str, dict[str, None]] = defaultdict(dict)
    for lesson in timetable:
        if lesson.room in school.room and lesson.course in school.taught:
            rooms[lesson.course][lesson.room] = None
    return [
        HeldIn(id=name, scope=Scope(courses=(name,)), rooms=tuple(had), priority=Priority.WISH)
        for name, had in rooms.items()
    ]


def fitting(school: School, timetable: Timetable) -> Timetable:
    """The lessons whose course and time the school still has."""
    return tuple(x for x in timetable if x.course in school.taught and x.time in school.week.slot)


def _periods(school: School, timetable: Timetable) -> dict[str, Counter[int]]:
    week = school.week
    found: dict[str, Counter[int]] = defaultdict(Counter)
    for lesson in fitting(school, timetable):
        first = week.slot[lesson.time]
        end = len(week.times) if week.continuous else week.day_slots[week.day_of[first]].stop
        found[lesson.course].update(range(first, min(first + lesson.length, end)))
    return found


def _together(school: School, trips: list[_Trip]) -> list[list[_Trip]]:
    """Periods that were side by side and still are move as one lesson."""

    def follows(a: int | None, b: int | None) -> bool:
        if a is None or b is None:
            return a is b
        return b == a + 1 and school.week.day_of[a] == school.week.day_of[b]

    groups: list[list[_Trip]] = []
    for trip in trips:
        if not groups or not all(map(follows, groups[-1][-1], trip)):
            groups.append([])
        groups[-1].append(trip)
    return groups


def _told(school: School, name: str, trips: list[_Trip]) -> str:
    course = words.course_name(school, school.course[name])
    old, new = (
        [school.week.times[s] for s in side if s is not None] for side in zip(*trips, strict=True)
    )
    if not new:
        return tr("{course}: no longer {when}", course=course, when=words.when(school.week, old))
    was, now = _place(school, old), _place(school, new)
    return tr("{course}: from {old} to {new}", course=course, old=was, new=now)


def _place(school: School, times: list[Time]) -> str:
    week, day = school.week, times[0].day
    periods = words.periods_phrase(week, day, (time.period for time in times))
    return f"{words.day_name(week, day)} {periods}"
