"""The facts that rules ask for, as counters of the network. Each is made when first asked for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from core.logic.formula import FALSE, TRUE, Count
from core.model.busy_facts import BusyFacts
from core.model.domain import possible_starts
from core.rules.bounds import Bound, FreeDay, days_off_choices
from core.rules.facts import Courses, PlaceOf, Start
from core.school.week import slots_in, span
from core.search.local.lessons import InVenue, Venue
from core.search.local.network import HARD, Network


class Rooms:
    def __init__(self, network: Network) -> None:
        self.real_rooms: dict[int, list[dict[str, int]]] = {}
        self.rows: dict[str, list[tuple[int, range]]] = defaultdict(list)
        """Each room's row and its counters, for each week of the cycle."""
        self._formula = network.formula
        lessons, school = network.lessons, network.lessons.school
        users: dict[tuple[str, str], list[tuple[str, int | None]]] = defaultdict(list)
        for name, venues in lessons.venues.items():
            for week in school.weeks_of(school.course[name]):
                for room in school.course[name].uses:
                    users[room, week].append((name, None))
                for number, venue in enumerate(venues):
                    for room in filter(None, (venue.room, *venue.real_rooms)):
                        users[room, week].append((name, number if len(venues) > 1 else None))
        for (room, _), own in users.items():
            counters = network.counters()
            row = network.row(counters, frozenset(name for name, _ in own), True)
            self.rows[room].append((row, counters))
            for name, place in own:
                if place is not None:
                    network.venue_rows[name, place].append(row)
                else:
                    for piece in lessons.numbers[name]:
                        network.piece_rows[piece].append(row)

    def busy(self, room: str, slot: int) -> int:
        return self._formula.any(counters[slot] for _, counters in self.rows.get(room, ()))


class Facts(BusyFacts):
    """Only the starts of the courses in `watched` say which rooms they take."""

    def __init__(self, network: Network, watched: Courses, bounds: Sequence[Bound]) -> None:
        self.school, self.formula = network.lessons.school, network.formula
        self.week, self.rooms = self.school.week, Rooms(network)
        self._network, self._lessons, self._watched = network, network.lessons, watched
        self._covers: dict[Courses, tuple[int, range, int]] = {}
        self._in_venues: dict[tuple[InVenue, ...], tuple[range, int]] = {}
        self._starts: dict[str, list[Start]] = {}
        self._days_off: dict[Courses, dict[str, FreeDay]] = defaultdict(dict)
        for bound in bounds:
            if isinstance(bound, FreeDay) and bound.hard:
                self._days_off[bound.courses].setdefault(bound.rule, bound)

    def row(self, courses: Courses) -> int:
        """The covering row that counts these courses' lessons."""
        return self._cover(courses)[0]

    def _cover(self, courses: Courses) -> tuple[int, range, int]:
        """That row, its counters, and the slots in reach."""
        if courses not in self._covers:
            counters = self._network.counters()
            row = self._network.lesson_row(counters, courses, True)
            self._covers[courses] = row, counters, self._lessons.reach_of(courses)
        return self._covers[courses]

    def busy(self, courses: Courses, slot: int) -> int:
        _, counters, reach = self._cover(courses)
        return counters[slot] if reach >> slot & 1 else FALSE

    def lessons_at(self, courses: Courses, slot: int) -> list[int]:
        lits = (self.busy(frozenset((name,)), slot) for name in self.school.in_order(courses))
        return [lit for lit in lits if lit != FALSE]

    def present(self, course: str) -> int:
        piece = self._lessons.pieces[self._lessons.numbers[course][0]]
        return self.works(frozenset((course,)), self.week.whole) if piece.optional else TRUE

    def load(self, course: str, periods: int) -> Iterator[Count]:
        busy = [self.busy(frozenset((course,)), slot) for slot in range(len(self.week.times))]
        yield Count(busy, periods, periods)

    def whereabouts(self, courses: Courses, place_of: PlaceOf) -> list[dict[str, int]]:
        places = self._lessons.by_place(courses, place_of)
        found: list[dict[str, int]] = [{} for _ in self.week.times]
        for place, venues in places.items() if len(places) > 1 else ():
            counters, reach = self._held_in(tuple(venues))
            for slot in slots_in(reach):
                found[slot][place] = counters[slot]
        return found

    def _held_in(self, venues: tuple[InVenue, ...]) -> tuple[range, int]:
        """The counters of the lessons in these venues, and the slots in their reach."""
        if venues not in self._in_venues:
            counters, names = self._network.counters(), frozenset(name for name, _ in venues)
            self._network.venue_row(counters, names, True, venues)
            self._in_venues[venues] = counters, self._lessons.reach_of(names)
        return self._in_venues[venues]

    def days_taken(self, bound: FreeDay) -> list[int]:
        """A literal for each way to take this day off, beside those that it must avoid."""
        return [-self.works(bound.courses, times) for times in self.days_off(bound)]

    def days_off(self, bound: FreeDay) -> list[int]:
        others = [b for rule, b in self._days_off[bound.courses].items() if rule != bound.rule]
        choices = days_off_choices([bound, *others] if bound.extra else [bound])
        return list(dict.fromkeys(map(sum, choices)))

    def starts(self, courses: Courses, times: int = -1) -> list[Start]:
        own = (start for name in self.school.in_order(courses) for start in self.starts_of(name))
        return [start for start in own if times >> start.slot & 1]

    def starts_of(self, name: str) -> list[Start]:
        if name not in self._starts:
            made = self._given(name) if self.school.course[name].lengths else self._runs(name)
            self._starts[name] = sorted(made, key=lambda start: (start.slot, start.length))
        return self._starts[name]

    def _given(self, name: str) -> Iterator[Start]:
        pieces = (self._lessons.pieces[number] for number in self._lessons.numbers[name])
        network, own = self._network, frozenset((name,))
        in_venue = self._in_venue(name, False)
        for length, starts in {piece.length: piece.starts for piece in pieces}.items():
            counters = network.counters()
            network.lesson_row(counters, own, False, length, length)
            for slot in slots_in(starts):
                yield self._start(counters[slot], slot, length, in_venue)

    def _runs(self, name: str) -> Iterator[Start]:
        """A lesson of a course that is cut freely is a run of its periods, all in one venue."""
        own, day_of = frozenset((name,)), self.week.day_of
        busy = [self.busy(own, slot) for slot in range(len(day_of))]
        in_venue = self._in_venue(name, True)
        for counters in filter(None, in_venue.values()):
            for slot in slots_in(self.week.fitting(2)):
                moving = [counters[slot], busy[slot + 1], -counters[slot + 1]]
                self._network.add(Count(moving, 0, 2), HARD)
        for length, starts in possible_starts(self.school, self.school.course[name]).items():
            for slot in slots_in(starts):
                day, end = self.week.day_slots[day_of[slot]], slot + length
                free = (-busy[beside] for beside in (slot - 1, end) if beside in day)
                if end <= day.stop and FALSE not in busy[slot:end]:
                    lit = self.formula.all((*busy[slot:end], *free))
                    yield self._start(lit, slot, length, in_venue)

    def _in_venue(self, name: str, covering: bool) -> dict[Venue, range | None]:
        """For each venue, the counters of the course's lessons there; None if it has no other."""
        venues, network = self._lessons.venues[name], self._network
        if len(venues) == 1:
            return {venues[0]: None}
        found: dict[Venue, range | None] = {}
        for number, venue in enumerate(venues if covering or name in self._watched else ()):
            found[venue] = counters = network.counters()
            network.venue_row(counters, frozenset((name,)), covering, [(name, number)])
        return found

    def _start(
        self, lit: int, slot: int, length: int, in_venue: dict[Venue, range | None]
    ) -> Start:
        ways: dict[str, dict[Venue, int]] = defaultdict(dict)
        for venue, counters in in_venue.items():
            if venue.room:
                ways[venue.room][venue] = (
                    self.formula.all((lit, counters[slot])) if counters else lit
                )
        rooms = {room: self.formula.any(lits.values()) for room, lits in ways.items()}
        for room, lits in ways.items():
            if sets := self.school.room[room].sets:
                self.rooms.real_rooms[rooms[room]] = [
                    {
                        real: self.formula.any(lits[v] for v in lits if v.real_rooms[n] == real)
                        for real in options
                    }
                    for n, options in enumerate(sets)
                ]
        return Start(lit, slot, length, span(slot, length), rooms)
