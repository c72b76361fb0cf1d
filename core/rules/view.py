"""A finished timetable, arranged for checkers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

from core.school import Lesson, School, Time


class Placed(NamedTuple):
    course: str
    day: int
    slots: range
    room: str | None
    real_rooms: tuple[str, ...]

    @property
    def rooms(self) -> tuple[str, ...]:
        """The real rooms that it was given."""
        return self.real_rooms or ((self.room,) if self.room else ())


class View:
    """Adjacent periods of a joined course count as one lesson, however they were written."""

    def __init__(
        self, school: School, timetable: Iterable[Lesson], rules: Sequence[Any] | None = None
    ) -> None:
        self.school = self.cycle = school
        """`school` may be narrowed to one real week; `cycle` never is."""
        self.rules = rules
        """The rules being checked, if they are not those in force."""
        self.days_off: dict[frozenset[str], list[Any]] = {}
        """Those among `rules`, by their courses, once a day off has looked for the others."""
        self.week = school.week
        self._lessons: dict[str, list[Placed]] = defaultdict(list)
        self.update((), timetable)

    def update(self, courses: Iterable[str], lessons: Iterable[Lesson]) -> None:
        """Forget the lessons of these courses, and take in their new ones."""
        school, week = self.school, self.week
        for course in courses:
            self._lessons.pop(course, None)
        for first, lesson in sorted(
            ((week.slot[lesson.time], lesson) for lesson in lessons), key=itemgetter(0)
        ):
            slots = range(first, first + lesson.length)
            placed = Placed(lesson.course, week.day_of[first], slots, *lesson[4:])
            earlier = self._lessons[lesson.course]
            if earlier and school.course[lesson.course].joined and _continues(earlier[-1], placed):
                placed = placed._replace(slots=range(earlier.pop().slots.start, slots.stop))
            earlier.append(placed)

    def within(self, school: School) -> "View":
        """The same lessons, for the rules of one of the school's real weeks."""
        if school is self.school:
            return self
        view = copy(self)
        view.school = school
        return view

    def placed(self, course: str) -> Sequence[Placed]:
        """The lessons of one course. Everything else reads the timetable through this."""
        return self._lessons.get(course, ())

    def lessons(self, courses: Iterable[str]) -> list[Placed]:
        """The lessons of these courses, in time order."""
        found = [lesson for course in courses for lesson in self.placed(course)]
        return sorted(found, key=attrgetter("slots.start", "course"))

    def busy(self, courses: Iterable[str]) -> set[int]:
        """The slots at which any of these courses has a lesson."""
        return {slot for c in courses for lesson in self.placed(c) for slot in lesson.slots}

    def overlap(self, courses: frozenset[str]) -> int:
        """The lesson periods of these courses beyond the first in each slot."""
        return sum(len(lesson.slots) for lesson in self.lessons(courses)) - len(self.busy(courses))

    def crowds(self, courses: Iterable[str]) -> Counter[Time]:
        """How many of these courses' lessons there are at each time."""
        return Counter(self.week.times[s] for lesson in self.lessons(courses) for s in lesson.slots)

    def slots(self, times: Iterable[Time]) -> set[int]:
        """The slots of those of these times that are in the week."""
        return {self.week.slot[time] for time in times if time in self.week.slot}

    def gaps(self, busy: list[int], excused: frozenset[Time]) -> int:
        """The free slots between the first and the last of `busy` that are not excused."""
        between = range(busy[0], busy[-1]) if busy else ()
        return sum(slot not in busy and self.week.times[slot] not in excused for slot in between)

    def by_day(self, courses: Iterable[str], periods: tuple[str, ...] = ()) -> list[list[int]]:
        """For each day, its busy slots in order; only those in `periods`, if any are given."""
        busy = self.busy(courses)
        if periods:
            busy = {slot for slot in busy if self.week.times[slot].period in periods}
        days: list[list[int]] = [[] for _ in self.week.days]
        for slot in sorted(busy):
            days[self.week.day_of[slot]].append(slot)
        return days

    def runs(self, courses: Iterable[str]) -> list[list[int]]:
        """For each day, the lengths of its stretches of adjacent busy periods."""
        days = []
        for slots in self.by_day(courses):
            lengths: list[int] = []
            for slot in slots:
                if slot - 1 in slots:
                    lengths[-1] += 1
                else:
                    lengths.append(1)
            days.append(lengths)
        return days


def _continues(before: Placed, after: Placed) -> bool:
    adjacent = before.slots.stop == after.slots.start and before.day == after.day
    return adjacent and (before.room, before.real_rooms) == (after.room, after.real_rooms)
