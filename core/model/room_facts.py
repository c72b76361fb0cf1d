"""The variables for rooms."""

from collections import defaultdict

from core.logic.formula import Count, Formula
from core.model.domain import Domain
from core.model.units import Unit
from core.rules.facts import Start
from core.school import Course, School
from core.school.week import slots_in


class RoomFacts:
    def __init__(self, school: School, formula: Formula, domain: Domain) -> None:
        self._school, self._formula, self._domain = school, formula, domain
        self._users: dict[tuple[str, str, int], list[int]] = defaultdict(list)
        """By room, real week and slot."""
        self.real_rooms: dict[int, list[dict[str, int]]] = {}
        """For the literal of a start in a virtual room: each set's rooms, with their literals."""

    def open_rooms(self, course: Course, mask: int) -> list[str]:
        rooms = self._domain.rooms.get(course.id, ())
        return [room for room in rooms if not self._domain.closed.get(room, 0) & mask]

    def choose(self, course: Course, lit: int, mask: int, rooms: list[str]) -> dict[str, int]:
        """The literals that put the lesson `lit` into one of `rooms`."""
        if course.id in self._domain.pooled:
            return {}
        needed = course.id in self._domain.needs_room
        chosen = self._one_of(lit, rooms, needed)
        for room, taken in chosen.items():
            if sets := self._school.room[room].sets:
                picks = [self._one_of(taken, list(options), True) for options in sets]
                self.real_rooms[taken] = picks
                for real, pick in (item for options in picks for item in options.items()):
                    self._occupy(course, real, pick, mask)
            self._occupy(course, room, taken, mask)
        return chosen

    def _one_of(self, lit: int, rooms: list[str], needed: bool) -> dict[str, int]:
        if needed and len(rooms) == 1:
            return {rooms[0]: lit}
        chosen = {room: self._formula.variable() for room in rooms}
        self._formula.counts.append(Count([*chosen.values(), -lit], int(needed), 1))
        return chosen

    def _occupy(self, course: Course, room: str, lit: int, mask: int) -> None:
        for week in self._school.weeks_of(course):
            for slot in slots_in(mask):
                self._users[room, week, slot].append(lit)

    def forbid_clashes(self, units: list[Unit]) -> None:
        for unit in units:
            for room in unit.course.uses:
                for slot, lit in unit.at.items():
                    self._occupy(unit.course, room, lit, 1 << slot)
        for (room, _, _), lits in self._users.items():
            if self._school.holds_one(room):
                self._formula.at_most_one(lits)

    def busy(self, room: str, slot: int) -> int:
        """Whether the room holds a lesson at this slot of any week."""
        weeks = (self._users.get((room, w.only_week, slot), ()) for w in self._school.real_weeks)
        return self._formula.any(
            self._formula.any(lits, self._school.holds_one(room)) for lits in weeks
        )

    def taken(self, start: Start, true: set[int]) -> tuple[str | None, tuple[str, ...]]:
        """The room, and the real rooms, that a solution gives to a lesson."""
        for room, lit in start.rooms.items():
            if lit in true:
                sets = self.real_rooms.get(lit, []) if self._school.room[room].sets else []
                return room, tuple(r for picks in sets for r, pick in picks.items() if pick in true)
        return None, ()
