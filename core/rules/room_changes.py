"""Moving between rooms and buildings. A lesson with no room, or no building, is nowhere."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise

from core.i18n import later, later_n, tr
from core.logic.formula import FALSE, Count
from core.rules.bounds import Bound, Courses, Logic
from core.rules.facts import Facts
from core.rules.literals import any_by
from core.rules.phrases import within
from core.rules.ranges import AtLeast, AtMost, least_param, most_param
from core.rules.rule import AllOrNothing, PersonRule, choice, param
from core.rules.view import View
from core.school import School
from core.school.week import slots_in


class MoveRule(PersonRule):
    """A move is a lesson in another place than the last one of that day that was anywhere."""

    usual_each = "teacher"
    only_forbids = True

    of: str = choice(later("Changes of"), later("building"), later("room"))

    def placeholders(self, school: School) -> dict[str, object]:
        return super().placeholders(school) | {"place": tr(self.of)}

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        def counts(facts: Facts) -> Iterator[Count]:
            return self._counts(facts.whereabouts(courses, partial(self._place, school)), facts)

        yield Logic((courses,), counts, reads_rooms="periods")

    @abstractmethod
    def _counts(self, where: list[dict[str, int]], facts: Facts) -> Iterator[Count]:
        """The counts for one person, given their whereabouts."""

    def _place(self, school: School, room: str | None) -> str | None:
        return school.room[room].building if room and self.of == "building" else room

    @staticmethod
    def _move_lits(facts: Facts, day: list[dict[str, int]]) -> list[int]:
        """For each period of a day, whether it is reached by a move."""
        formula, moves, begun = facts.formula, [], FALSE
        last: dict[str, int] = {}
        for here in day:
            arrivals = (formula.all((lit, -last.get(place, FALSE))) for place, lit in here.items())
            moves.append(formula.all((begun, formula.any(arrivals))))
            anywhere = formula.any(here.values())
            stays = {place: formula.all((lit, -anywhere)) for place, lit in last.items()}
            last = any_by(facts, (*stays.items(), *here.items()))
            begun = formula.any((begun, anywhere))
        return moves

    def _moves(
        self, view: View, courses: Courses, periods: tuple[str, ...] = ()
    ) -> list[list[int]]:
        """For each day, the periods that each of its moves has to spare."""
        places: dict[int, set[str]] = defaultdict(set)
        for lesson in view.lessons(courses):
            if place := self._place(view.school, lesson.room):
                for slot in lesson.slots:
                    places[slot].add(place)
        days = ([slot for slot in day if slot in places] for day in view.by_day(courses, periods))
        return [[b - a - 1 for a, b in pairwise(day) if places[b] - places[a]] for day in days]


class Moves(MoveRule, AtMost):
    kind = "room_changes"
    title = later("Most changes of room or building")

    most: int = most_param(1)
    per: str = choice(later("Per"), later("day"), later("week"))
    periods: tuple[str, ...] = param("periods", later("Only in these periods"))

    def sentence(self, school: School) -> str:
        if not self.most:
            text = self.say(school, "{who} never changes {place} during a day")
        else:
            text = self.say(
                school,
                "{who} changes {place} at most once a {per}",
                "{who} changes {place} at most {n} times a {per}",
                per=tr(self.per),
            )
        return within(text, self.periods, school)

    def _counts(self, where: list[dict[str, int]], facts: Facts) -> Iterator[Count]:
        periods = facts.week.periods_mask(self.periods)
        days = [
            self._move_lits(facts, [where[slot] for slot in slots_in(day & periods)])
            for day in facts.week.day_masks
        ]
        for lits in days if self.per == "day" else [[lit for day in days for lit in day]]:
            yield Count(lits, 0, self.most)

    def deviation_for(self, courses: Courses, view: View) -> int:
        days = list(map(len, self._moves(view, courses, self.periods)))
        return sum(map(self.missed, days if self.per == "day" else [sum(days)]))


class TravelTime(MoveRule, AtLeast):
    kind = "room_travel"
    title = later("Periods to change room or building")
    wording = later_n(
        "{who} has at least {n} period to change {place}",
        "{who} has at least {n} periods to change {place}",
    )

    least: int = least_param(1)

    def _counts(self, where: list[dict[str, int]], facts: Facts) -> Iterator[Count]:
        for slots in facts.week.day_slots:
            day = [where[slot] for slot in slots]
            anywhere = [facts.formula.any(here.values()) for here in day]
            for period, move in enumerate(self._move_lits(facts, day)):
                lately = facts.formula.any(anywhere[max(0, period - self.least) : period])
                yield Count([move, lately], 0, 1)

    def deviation_for(self, courses: Courses, view: View) -> int:
        return sum(spare < self.least for day in self._moves(view, courses) for spare in day)


class StayPut(AllOrNothing):
    kind = "same_room"
    title = later("Same room for lessons side by side")
    wording = later("{who} keeps its room for lessons that are side by side")
    usual_each = "course"
    only_forbids = True

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        counts = partial(self._counts, courses)
        yield Logic((courses,), counts, "periods" if school.exclusive(courses) else "starts")

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        formula = facts.formula
        leaving: dict[int, list[tuple[str, int]]] = defaultdict(list)
        entering: dict[int, list[tuple[str, int]]] = defaultdict(list)
        if facts.school.exclusive(courses):  # Far fewer literals, and enough where none overlap.
            for slot, rooms in enumerate(facts.whereabouts(courses, lambda room: room)):
                leaving[slot + 1] = entering[slot] = list(rooms.items())
        else:
            for start in facts.starts(courses):
                leaving[start.end] += start.rooms.items()
                entering[start.slot] += start.rooms.items()
        for slot in (slot for day in facts.week.day_slots for slot in day[1:]):
            moves = [
                formula.all((left, formula.any(lit for new, lit in entering[slot] if new != room)))
                for room, left in any_by(facts, leaving[slot]).items()
            ]
            yield Count([formula.any(moves)], 0, 0)

    def deviation(self, view: View) -> int:
        lessons = [lesson for lesson in self.lessons(view) if lesson.room]
        pairs = ((a, b) for a in lessons for b in lessons if a.day == b.day and a.room != b.room)
        return len({b.slots.start for a, b in pairs if a.slots.stop == b.slots.start})
