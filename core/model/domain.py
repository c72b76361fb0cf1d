"""Where each course's lessons can start and be held, before any variable exists."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial

from core.budgets.sat import ROOM_CHOICES
from core.logic.formula import MANY
from core.rules.bounds import Ban, Bound, Busy, Closed, Given, InRooms, Runs, Starts
from core.school import Course, School, Timetable
from core.school.week import inside, touching


def possible_starts(school: School, course: Course) -> dict[int, int]:
    """For each length that a lesson of `course` can have, the starts that the week allows."""
    week = school.week
    longest = len(week.times) if week.continuous else max(map(len, week.day_slots))
    lengths = sorted(set(course.lengths)) or range(1, min(course.load, longest) + 1)
    shift = school.shift_mask(course)
    return {
        length: school.memo(("fitting", length), partial(week.fitting, length))
        & inside(shift, length)
        for length in lengths
    }


def banned(ban: Ban, length: int) -> int:
    """The starts that `ban` takes from lessons of this length."""
    if not ban.shortest <= length <= ban.longest:
        return 0
    return touching(ban.times, length) if ban.covering else ban.times


def whole_courses(school: School, bounds: Iterable[Bound]) -> frozenset[str]:
    """The courses to which these bounds give all of their lessons."""
    loads = (bound for bound in bounds if isinstance(bound, Given))
    return frozenset(c for b in loads for c in b.courses if b.periods == school.course[c].load)


def _one_joined_course(school: School, names: list[str]) -> bool:
    """Whether their runs are their lessons. Of one course's variants, a week holds only one."""
    return len(school.by_source(names)) == 1 and school.course[names[0]].joined


class Domain:
    """What is left to `courses` under the bounds that are `fixed`."""

    def __init__(
        self, school: School, courses: list[Course], fixed: list[Bound], optional: list[Bound]
    ) -> None:
        self.starts = {course.id: possible_starts(school, course) for course in courses}
        self.rooms = {course.id: course.rooms for course in courses if course.rooms}
        """The rooms that a course may take."""
        self.closed: dict[str, int] = {}
        self.pooled: frozenset[str] = frozenset()
        """The courses that get no variables for their rooms."""
        self.a_day = {course.id: [MANY] * len(school.week.days) for course in courses}
        """The most lessons that a course, with those interchangeable with it, starts each day."""
        self.a_week = [b for b in fixed if isinstance(b, Busy) and b.times == school.week.whole]
        """The limits on how many periods a week some courses take."""
        for bound in fixed:
            self._narrow(bound)
            self._limit_days(school, bound)
        self.needs_room = frozenset(self.rooms)
        for bound in optional:
            if isinstance(bound, InRooms):
                for name in bound.courses - self.needs_room:
                    self.rooms[name] = tuple(dict.fromkeys(self.rooms.get(name, ()) + bound.rooms))
        for name, rooms in self.rooms.items():
            course = school.course[name]
            self.rooms[name] = tuple(room for room in rooms if school.seats(room, course))

    def pool_rooms(self, school: School, bounds: list[Bound]) -> list[Bound]:
        """Put off every choice of rooms that no bound looks into. Returns the bounds to count.

        Where that would leave too many choices, the bounds that look into them are put off too.
        """
        choosing = frozenset(
            name
            for name in self.needs_room & self.starts.keys()
            if len(self.rooms[name]) > 1 or any(school.room[r].sets for r in self.rooms[name])
        )
        self.pooled = choosing.difference(*(b.courses for b in bounds if b.reads_rooms))
        choices = sum(
            len(self.rooms[name]) * starts.bit_count()
            for name in choosing - self.pooled
            for starts in self.starts[name].values()
        )
        if choices <= ROOM_CHOICES:
            return bounds
        self.pooled = choosing
        return [b for b in bounds if not b.reads_rooms or choosing.isdisjoint(b.courses)]

    def keep_times(self, school: School, timetable: Timetable) -> None:
        """Leave only the starts of `timetable`."""
        used: dict[tuple[str, int], int] = defaultdict(int)
        for lesson in timetable:
            used[lesson.course, lesson.length] |= 1 << school.week.slot[lesson.time]
        for name, starts in self.starts.items():
            for length in starts:
                starts[length] &= used[name, length]

    def keep_rooms(self, timetable: Timetable) -> None:
        """Leave only the rooms of `timetable` to the courses that have one for every lesson."""
        used: dict[str, set[str | None]] = defaultdict(set)
        for lesson in timetable:
            used[lesson.course].add(lesson.room)
        for name, rooms in used.items():
            if None not in rooms:
                self.rooms[name] = tuple(room for room in self.rooms[name] if room in rooms)

    def _narrow(self, bound: Bound) -> None:
        for ban in bound.bans():
            for starts in filter(None, map(self.starts.get, ban.courses)):
                for length in starts:
                    starts[length] &= ~banned(ban, length)
        if isinstance(bound, InRooms):
            for name in bound.courses:
                known = self.rooms.get(name, bound.rooms)
                self.rooms[name] = tuple(dict.fromkeys(r for r in known if r in bound.rooms))
        elif isinstance(bound, Closed):
            self.closed[bound.room] = self.closed.get(bound.room, 0) | bound.times

    def _limit_days(self, school: School, bound: Bound) -> None:
        if not isinstance(bound, Busy | Runs | Starts) or bound.most < 1:
            return
        if isinstance(bound, Runs) and school.week.continuous:
            return
        if isinstance(bound, Starts) and (bound.shortest > 1 or bound.longest < MANY):
            return
        names = [name for name in bound.courses if name in self.a_day]
        if isinstance(bound, Runs) and not _one_joined_course(school, names):
            return
        for day, mask in enumerate(school.week.day_masks):
            if bound.times & mask == mask:
                for name in names:
                    self.a_day[name][day] = min(self.a_day[name][day], bound.most)

    @staticmethod
    def absorbs(bound: Bound) -> bool:
        """Whether a fixed bound needs no counts, because no variable is left that could miss it."""
        return bound.only_bans or isinstance(bound, InRooms)
