"""The lessons that the local search moves, and the places that each may take."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from math import prod
from typing import NamedTuple

from core.budgets.search import VIRTUAL_ROOM_CHOICES
from core.model.domain import Domain
from core.rules.facts import Courses, PlaceOf
from core.school import Lesson, School, Timetable
from core.school.week import covered, union

InVenue = tuple[str, int]
"""A course, and the number of one of its venues."""


class Venue(NamedTuple):
    """A room or none; for a virtual room, also the real rooms that it takes."""

    room: str | None = None
    real_rooms: tuple[str, ...] = ()


class Piece(NamedTuple):
    """One lesson. A course that is cut freely has a piece for each period."""

    course: str
    length: int
    starts: int
    optional: bool
    """Whether it may be left out."""


class Lessons:
    """A piece's place is its first slot, or -1, and the number of its course's venue."""

    def __init__(self, school: School, domain: Domain, whole: frozenset[str]) -> None:
        self.school = school
        self.pieces: list[Piece] = []
        self.numbers: dict[str, range] = {}
        self._reach: dict[str, int] = {}
        self.venues: dict[str, list[Venue]] = {}
        for name, starts in domain.starts.items():
            course, first = school.course[name], len(self.pieces)
            self.venues[name] = list(_venues(school, domain, name))
            if not self.venues[name]:
                self.venues[name], starts = [Venue()], {}
            reach = union(covered(mask, length) for length, mask in starts.items())
            self._reach[name] = reach
            self.pieces += [
                Piece(name, n, starts.get(n, 0) if course.lengths else reach, name not in whole)
                for n in course.lengths or [1] * course.load
            ]
            self.numbers[name] = range(first, len(self.pieces))

    def timetable(self, slots: Sequence[int], venues: Sequence[int]) -> Timetable:
        """Adjacent periods of a course that is cut freely are one lesson."""
        week, lessons = self.school.week, list[Lesson]()
        for name, numbers in self.numbers.items():
            is_free_cut, end = not self.school.course[name].lengths, None
            places = ((slots[n], self.pieces[n].length, venues[n]) for n in numbers)
            for slot, length, venue in sorted(place for place in places if place[0] >= 0):
                if is_free_cut and slot == end and week.day_of[slot] == week.day_of[slot - 1]:
                    lessons[-1] = lessons[-1]._replace(length=lessons[-1].length + 1)
                else:
                    time = week.times[slot]
                    lessons.append(Lesson(name, *time, length, *self.venues[name][venue]))
                end = slot + length
        return tuple(lessons)

    def places(self, timetable: Timetable) -> tuple[list[int], list[int]]:
        """The slots and venues that `timetable` gives to the pieces, as far as they are open."""
        slots, venues = [-1] * len(self.pieces), [0] * len(self.pieces)
        for lesson in timetable:
            first, own = self.school.week.slot.get(lesson.time), self.venues.get(lesson.course)
            if first is None or own is None:
                continue
            venue = Venue(lesson.room, lesson.real_rooms)
            size = lesson.length if self.school.course[lesson.course].lengths else 1
            for slot in range(first, first + lesson.length, size):
                for number in self.numbers[lesson.course]:
                    piece = self.pieces[number]
                    if slots[number] < 0 and piece.length == size and piece.starts >> slot & 1:
                        slots[number] = slot
                        venues[number] = own.index(venue) if venue in own else 0
                        break
        return slots, venues

    def by_place(self, courses: Courses, place_of: PlaceOf) -> dict[str, list[InVenue]]:
        """For each place, the venues there that the courses may take."""
        places = defaultdict(list)
        for name in self.school.in_order(courses):
            for number, venue in enumerate(self.venues[name]):
                if place := venue.room and place_of(venue.room):
                    places[place].append((name, number))
        return places

    def reach_of(self, courses: Courses) -> int:
        """The slots that these courses can cover."""
        return union(map(self._reach.__getitem__, courses))


def _venues(school: School, domain: Domain, course: str) -> Iterator[Venue]:
    for room in domain.rooms.get(course, ()):
        if sets := school.room[room].sets:
            yield from school.memo(("venues", room), partial(_made_of, room, sets))
        else:
            yield Venue(room)
    if course not in domain.needs_room:
        yield Venue()


def _made_of(room: str, sets: Sequence[Sequence[str]]) -> list[Venue]:
    """The ways to take a different real room from each set; if they are many, a sample."""
    rng, found = random.Random(0), dict[frozenset[str], Venue]()
    for _ in range(8 * min(VIRTUAL_ROOM_CHOICES, prod(map(len, sets)))):
        taken: dict[str, int] = {}
        for number in sorted(range(len(sets)), key=lambda number: len(sets[number])):
            if free := [real for real in sets[number] if real not in taken]:
                taken[rng.choice(free)] = number
        if len(taken) == len(sets) and len(found) < VIRTUAL_ROOM_CHOICES:
            found[frozenset(taken)] = Venue(room, tuple(sorted(taken, key=taken.__getitem__)))
    return list(found.values())
