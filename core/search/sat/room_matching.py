"""Rooms for lessons that have their times, by bipartite matching. Virtual rooms are left to SAT."""

from collections import defaultdict
from itertools import groupby

from core.model.domain import Domain
from core.school import Lesson, School, Timetable
from core.school.week import span


def seated(school: School, domain: Domain, times: Timetable, near: Timetable) -> Timetable:
    """`times` with rooms for as many lessons as one sweep through the week can give.

    A lesson prefers the room that it has in `near`, then those that others want least.
    """
    before = {lesson[:3]: lesson.room for lesson in near}
    taken, wanted = defaultdict(int, domain.closed), defaultdict[str, float](float)
    for lesson in times:
        for room in filter(None, (lesson.room, *lesson.real_rooms)):
            taken[room] |= _mask(school, lesson)
        for room in (rooms := _choice(school, domain, lesson)):
            wanted[room] += 1 / len(rooms)

    def options(lesson: Lesson) -> list[str]:
        mask, old = _mask(school, lesson), before.get(lesson[:3])
        free = (room for room in _choice(school, domain, lesson) if not taken[room] & mask)
        return sorted(free, key=lambda room: (room != old, wanted[room]))

    given = {}
    waiting = [lesson for lesson in times if lesson.room is None]
    waiting.sort(key=lambda lesson: (school.week.slot[lesson.time], lesson[:3] not in before))
    for _, together in groupby(waiting, lambda lesson: lesson.time):
        for room, lesson in _match({lesson: options(lesson) for lesson in together}).items():
            given[lesson] = lesson._replace(room=room)
            taken[room] |= _mask(school, lesson)
    return tuple(given.get(lesson, lesson) for lesson in times)


def _mask(school: School, lesson: Lesson) -> int:
    return span(school.week.slot[lesson.time], lesson.length)


def _choice(school: School, domain: Domain, lesson: Lesson) -> tuple[str, ...]:
    rooms = domain.rooms.get(lesson.course, ())
    return () if any(school.room[room].sets for room in rooms) else rooms


def _match(options: dict[Lesson, list[str]]) -> dict[str, Lesson]:
    """Who holds each room. A lesson takes its first free option, and only then displaces others."""
    holder: dict[str, Lesson] = {}

    def place(lesson: Lesson, asked: set[Lesson]) -> bool:
        asked.add(lesson)
        for room in sorted(options[lesson], key=holder.__contains__):
            if room not in holder or (holder[room] not in asked and place(holder[room], asked)):
                holder[room] = lesson
                return True
        return False

    for lesson in options:
        place(lesson, set())
    return holder
