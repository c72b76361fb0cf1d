"""Moving between rooms and buildings. A lesson with no room, or no building, is nowhere."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise

from core.frozen import frozen_by_name
from core.i18n import later, tr, trn
from core.logic.formula import FALSE, Count
from core.rules.bounds import Bound, Courses, Logic
from core.rules.facts import Facts
from core.rules.literals import any_by
from core.rules.phrases import within
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School
from core.school.week import slots_in


@frozen_by_name
class MoveRule(Rule):
    """A move is a lesson in another place than the last one of that day that was anywhere."""

    usual_each = "teacher"
    only_forbids = True

    of: str = param(
        "choice", later("Changes of"), "building", choices=(later("building"), later("room"))
    )

    def lower(self, school: School) -> Iterable[Bound]:
        return (
            Logic((group,), partial(self._counts, group), reads_rooms="periods")
            for group in self.scope.groups(school)
        )

    @abstractmethod
    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]: ...

    def _place(self, school: School, room: str | None) -> str | None:
        return school.room[room].building if room and self.of == "building" else room

    def _whereabouts(self, courses: Courses, facts: Facts) -> list[dict[str, int]]:
        return facts.whereabouts(courses, partial(self._place, facts.school))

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


@frozen_by_name
class Moves(MoveRule):
    kind = "room_changes"
    title = later("Most changes of room or building")

    most: int = param("number", later("At most"), 1, needed=True)
    per: str = param("choice", later("Per"), "day", choices=(later("day"), later("week")))
    periods: tuple[str, ...] = param("periods", later("Only in these periods"))

    def sentence(self, school: School) -> str:
        who, place = self.scope.describe(school), tr(self.of)
        if not self.most:
            text = tr("{who} never changes {place} during a day", who=who, place=place)
        else:
            text = trn(
                "{who} changes {place} at most once a {per}",
                "{who} changes {place} at most {n} times a {per}",
                self.most,
                who=who,
                place=place,
                per=tr(self.per),
            )
        return within(text, self.periods, school)

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        where, periods = self._whereabouts(courses, facts), facts.week.periods_mask(self.periods)
        days = [
            self._move_lits(facts, [where[slot] for slot in slots_in(day & periods)])
            for day in facts.week.day_masks
        ]
        for lits in days if self.per == "day" else [[lit for day in days for lit in day]]:
            yield Count(lits, 0, self.most)

    def deviation(self, view: View) -> int:
        total = 0
        for courses in self.scope.groups(view.school):
            days = list(map(len, self._moves(view, courses, self.periods)))
            total += sum(
                max(0, n - self.most) for n in (days if self.per == "day" else [sum(days)])
            )
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most")


@frozen_by_name
class TravelTime(MoveRule):
    kind = "room_travel"
    title = later("Periods to change room or building")

    least: int = param("number", later("At least"), 1, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} has at least {n} period to change {place}",
            "{who} has at least {n} periods to change {place}",
            self.least,
            who=self.scope.describe(school),
            place=tr(self.of),
        )

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        where = self._whereabouts(courses, facts)
        for slots in facts.week.day_slots:
            day = [where[slot] for slot in slots]
            anywhere = [facts.formula.any(here.values()) for here in day]
            for period, move in enumerate(self._move_lits(facts, day)):
                lately = facts.formula.any(anywhere[max(0, period - self.least) : period])
                yield Count([move, lately], 0, 1)

    def deviation(self, view: View) -> int:
        days = (day for group in self.scope.groups(view.school) for day in self._moves(view, group))
        return sum(spare < self.least for day in days for spare in day)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.lowering("least")


@frozen_by_name
class StayPut(Rule):
    kind = "same_room"
    title = later("Same room for lessons side by side")
    usual_each = "course"
    only_forbids = True

    def sentence(self, school: School) -> str:
        who = self.scope.describe(school)
        return tr("{who} keeps its room for lessons that are side by side", who=who)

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
        lessons = [lesson for lesson in view.lessons(self.scope.match(view.school)) if lesson.room]
        pairs = ((a, b) for a in lessons for b in lessons if a.day == b.day and a.room != b.room)
        return len({b.slots.start for a, b in pairs if a.slots.stop == b.slots.start})

    def ladder(self, school: School) -> Iterable[Step]:
        return ()
