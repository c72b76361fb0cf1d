"""Which rooms lessons take, and when rooms are closed."""

from collections.abc import Iterable
from dataclasses import replace

from core.i18n import later, or_list, tr
from core.rules.availability import freeing
from core.rules.bounds import Bound, Closed, InRooms
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School, Times, Who, words

_MOST_OFFERS = 8


class HeldIn(Rule):
    kind = "held_in"
    title = later("Held in some rooms")
    wording = later("{who} is taught in {rooms}")
    only_forbids = True

    rooms: tuple[str, ...] = param("rooms", later("One of these rooms"), needed=True)

    def placeholders(self, school: School) -> dict[str, object]:
        rooms = or_list(words.label(school, Who("room", room)) for room in self.rooms)
        return super().placeholders(school) | {"rooms": rooms}

    def lower(self, school: School) -> Iterable[Bound]:
        yield InRooms(self.scope.match(school), self.rooms)

    def deviation(self, view: View) -> int:
        return sum(lesson.room not in self.rooms for lesson in self.lessons(view))

    def ladder(self, school: School) -> Iterable[Step]:
        """One more room: the first few that are big enough, from the same buildings first."""
        courses = [school.course[name] for name in self.scope.match(school)]
        buildings = {school.room[room].building for room in self.rooms}
        others = [
            room
            for room in school.rooms
            if room.id not in self.rooms and not room.sets
            if all(school.seats(room.id, course) for course in courses)
        ]
        others.sort(key=lambda room: room.building not in buildings)
        for room in others[:_MOST_OFFERS]:
            yield Step("loosen", replace(self, rooms=(*self.rooms, room.id)))

    def change_text(self, new: "HeldIn", school: School) -> str:
        room = words.room_names(school, new.rooms[len(self.rooms) :])
        return self.say(school, "Let {who} also use {room}", room=room)


class RoomClosed(Rule):
    kind = "room_closed"
    title = later("Unavailable periods of a room")
    scoped = False
    weekly = False
    only_forbids = True

    rooms: tuple[str, ...] = param("rooms", later("Rooms"), needed=True)
    times: Times = param("times", later("Periods"), needed=True)

    def sentence(self, school: School) -> str:
        rooms, when = words.room_names(school, self.rooms), words.when(school.week, self.times)
        return tr("No lesson is held in {rooms} {when}", rooms=rooms, when=when)

    def lower(self, school: School) -> Iterable[Bound]:
        return (Closed(room, school.week.mask(self.times)) for room in self.rooms)

    def deviation(self, view: View) -> int:
        used = {
            (room, view.week.times[slot])
            for lesson in view.lessons(view.school.taught)
            for room in (lesson.room, *lesson.real_rooms, *view.school.course[lesson.course].uses)
            if room in self.rooms
            for slot in lesson.slots
        }
        return sum(time in self.times for _, time in used)

    def ladder(self, school: School) -> Iterable[Step]:
        return freeing(self)

    @property
    def extent(self) -> int:
        return len(self.times)

    def change_text(self, new: "RoomClosed", school: School) -> str:
        when = words.when(school.week, set(self.times) - set(new.times))
        return tr("Open {rooms} {when}", rooms=words.room_names(school, self.rooms), when=when)
