"""Finer rules on which room a lesson takes."""

from collections.abc import Iterable, Iterator

from core.i18n import later, later_n, tr
from core.logic.formula import Count
from core.rules.availability import freeing
from core.rules.bounds import Bound, Courses, InRooms, Logic, RoomsUsed
from core.rules.facts import Facts, Start
from core.rules.in_force import in_force
from core.rules.ranges import AtMost, most_param
from core.rules.rooms import HeldIn
from core.rules.rule import AllOrNothing, PersonRule, Rule, Step, param
from core.rules.view import View
from core.school import Course, School, Times, words


class HomeRoom(HeldIn):
    """The room of a teacher's or class's own lessons, where nothing else says which.

    It leaves out lessons shared with another teacher or class, those of a class's parts, and those
    that must be in other rooms. A lesson may also take a room that a wish gives it.
    """

    kind = "home_room"
    title = later("Home room")
    wording = later("{who} has {rooms} as home room")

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
        allowed = self._allowed(school)
        by_rooms = school.grouped(allowed, lambda course: allowed[course.id])
        return (InRooms(courses, rooms) for rooms, courses in by_rooms.items())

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


def _real_rooms(facts: Facts, start: Start) -> list[dict[str, int]]:
    """Each set of each virtual room that the lesson may take: its rooms, with their literals."""
    return [picks for lit in start.rooms.values() for picks in facts.rooms.real_rooms.get(lit, ())]


class HeldInVirtual(AllOrNothing, HeldIn):
    kind = "held_in_virtual"
    title = later("Held in a virtual room, made of given real rooms")

    real: tuple[str, ...] = param("rooms", later("Its real rooms are among"), needed=True)

    def sentence(self, school: School) -> str:
        real = words.room_names(school, self.real)
        return tr("{rule}, made of {rooms}", rule=super().sentence(school), rooms=real)

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)

        def counts(facts: Facts) -> Iterator[Count]:
            for start in facts.starts(courses):
                for picks in _real_rooms(facts, start):
                    yield Count([picks[room] for room in picks if room not in self.real], 0, 0)

        yield InRooms(courses, self.rooms)
        yield Logic((courses,), counts, reads_rooms="starts")

    def deviation(self, view: View) -> int:
        taken = (room for lesson in self.lessons(view) for room in lesson.real_rooms)
        return super().deviation(view) + sum(room not in self.real for room in taken)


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
        rooms, when = words.room_names(school, self.rooms), words.when(school.week, self.times)
        return self.say(school, "{who} cannot use {rooms} {when}", rooms=rooms, when=when)

    def lower(self, school: School) -> Iterable[Bound]:
        courses, times = self.scope.match(school), school.week.mask(self.times)

        def counts(facts: Facts) -> Iterator[Count]:
            lits = []
            for start in facts.starts(courses):
                if start.mask & times:
                    for picks in (start.rooms, *_real_rooms(facts, start)):
                        lits += [lit for room, lit in picks.items() if room in self.rooms]
            yield Count(lits, 0, 0)

        yield Logic((courses,), counts, reads_rooms="starts")

    def deviation(self, view: View) -> int:
        barred = view.slots(self.times)
        then = (lesson for lesson in self.lessons(view) if not barred.isdisjoint(lesson.slots))
        return sum(room in self.rooms for x in then for room in (x.room, *x.real_rooms))

    def ladder(self, school: School) -> Iterable[Step]:
        return freeing(self)


class FewRooms(PersonRule, AtMost):
    kind = "few_rooms"
    title = later("Most different rooms")
    wording = later_n(
        "{who} uses at most {n} room all week", "{who} uses at most {n} rooms all week"
    )
    usual_each = "course"
    only_forbids = True

    most: int = most_param(1, minimum=1)

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        yield RoomsUsed(courses, self.most)

    def deviation_for(self, courses: Courses, view: View) -> int:
        return self.missed(len({lesson.room for lesson in view.lessons(courses)} - {None}))
