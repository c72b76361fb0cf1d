"""Finer rules on which room a lesson takes."""

from collections.abc import Iterable, Iterator
from functools import partial

from core.frozen import frozen_by_name
from core.i18n import later, or_list, tr, trn
from core.logic.formula import Count
from core.rules.availability import freeing
from core.rules.bounds import Bound, Courses, InRooms, Logic, RoomsUsed
from core.rules.facts import Facts
from core.rules.in_force import in_force
from core.rules.rooms import HeldIn
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import Course, School, Times, Who, words


@frozen_by_name
class HomeRoom(HeldIn):
    """The room of a teacher's or class's own lessons, where nothing else says which.

    It leaves out lessons shared with another teacher or class, those of a class's parts, and those
    that must be in other rooms. A lesson may also take a room that a wish gives it.
    """

    kind = "home_room"
    title = later("Home room")

    def sentence(self, school: School) -> str:
        rooms = or_list(words.label(school, Who("room", room)) for room in self.rooms)
        return tr("{who} has {rooms} as home room", who=self.scope.describe(school), rooms=rooms)

    def owns(self, course: Course) -> bool:
        pairs = (self.scope.teachers, course.teachers), (self.scope.classes, course.classes)
        return all(len(own) == 1 and own[0] in named for named, own in pairs if named)

    def _allowed(self, school: School) -> dict[str, tuple[str, ...]]:
        """The courses that the rule binds, each with the rooms that keep it."""
        given = school.memo("rooms given", lambda: _rooms_given(school))
        allowed = {}
        for name in school.in_order(self.scope.match(school)):
            course, others = school.course[name], given.get(name, ())
            if self.owns(course) and not course.rooms and not any(r.hard for r in others):
                wished = (room for rule in others for room in rule.rooms)
                allowed[name] = tuple(dict.fromkeys((*self.rooms, *wished)))
        return allowed

    def lower(self, school: School) -> Iterable[Bound]:
        by_rooms: dict[tuple[str, ...], set[str]] = {}
        for course, rooms in self._allowed(school).items():
            by_rooms.setdefault(rooms, set()).add(course)
        return (InRooms(frozenset(courses), rooms) for rooms, courses in by_rooms.items())

    def deviation(self, view: View) -> int:
        allowed = self._allowed(view.school)
        return sum(lesson.room not in allowed[lesson.course] for lesson in view.lessons(allowed))


def _rooms_given(school: School) -> dict[str, list[HeldIn]]:
    found: dict[str, list[HeldIn]] = {}
    for rule in in_force(school):
        if isinstance(rule, HeldIn) and not isinstance(rule, HomeRoom):
            for course in rule.scope.match(school):
                found.setdefault(course, []).append(rule)
    return found


@frozen_by_name
class HeldInVirtual(HeldIn):
    kind = "held_in_virtual"
    title = later("Held in a virtual room, made of given real rooms")

    real: tuple[str, ...] = param("rooms", later("Its real rooms are among"), needed=True)

    def sentence(self, school: School) -> str:
        real = words.room_names(school, self.real)
        return tr("{rule}, made of {rooms}", rule=super().sentence(school), rooms=real)

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        yield InRooms(courses, self.rooms)
        yield Logic((courses,), partial(self._counts, courses), reads_rooms="starts")

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        for start in facts.starts(courses):
            for lit in start.rooms.values():
                for picks in facts.rooms.real_rooms.get(lit, ()):
                    yield Count([picks[room] for room in picks if room not in self.real], 0, 0)

    def deviation(self, view: View) -> int:
        lessons = view.lessons(self.scope.match(view.school))
        strays = sum(room not in self.real for lesson in lessons for room in lesson.real_rooms)
        return super().deviation(view) + strays

    def ladder(self, school: School) -> Iterable[Step]:
        return ()


@frozen_by_name
class RoomBarred(Rule):
    """Others may still use the rooms then, and these lessons may still use other rooms.

    Nor may they use one as a part of a virtual room.
    """

    kind = "room_barred"
    title = later("A room closed to some lessons")
    only_forbids = True

    rooms: tuple[str, ...] = param("rooms", later("Rooms"), needed=True)
    times: Times = param("times", later("Periods"), needed=True)

    def sentence(self, school: School) -> str:
        return tr(
            "{who} cannot use {rooms} {when}",
            who=self.scope.describe(school),
            rooms=words.room_names(school, self.rooms),
            when=words.when(school.week, self.times),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        yield Logic(
            (courses,),
            partial(self._counts, courses, school.week.mask(self.times)),
            reads_rooms="starts",
        )

    def _counts(self, courses: Courses, times: int, facts: Facts) -> Iterator[Count]:
        lits = []
        for start in (start for start in facts.starts(courses) if start.mask & times):
            sets = (s for lit in start.rooms.values() for s in facts.rooms.real_rooms.get(lit, ()))
            taken = (item for picks in (start.rooms, *sets) for item in picks.items())
            lits += [lit for room, lit in taken if room in self.rooms]
        yield Count(lits, 0, 0)

    def deviation(self, view: View) -> int:
        lessons = view.lessons(self.scope.match(view.school))
        then = (x for x in lessons if any(view.week.times[s] in self.times for s in x.slots))
        return sum(room in self.rooms for x in then for room in (x.room, *x.real_rooms))

    def ladder(self, school: School) -> Iterable[Step]:
        return freeing(self)


@frozen_by_name
class FewRooms(Rule):
    kind = "few_rooms"
    title = later("Most different rooms")
    usual_each = "course"
    only_forbids = True

    most: int = param("number", later("At most"), 1, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} uses at most {n} room all week",
            "{who} uses at most {n} rooms all week",
            self.most,
            who=self.scope.describe(school),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        return (RoomsUsed(group, self.most) for group in self.scope.groups(school))

    def deviation(self, view: View) -> int:
        weeks = map(view.lessons, self.scope.groups(view.school))
        used = ({lesson.room for lesson in lessons} - {None} for lessons in weeks)
        return sum(max(0, len(rooms) - self.most) for rooms in used)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most")
