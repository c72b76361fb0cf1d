"""The week of FET's block planning: its periods are blocks of real time, its days are teachers."""

from collections.abc import Iterable, Iterator

from core.i18n import later
from core.logic.formula import Count
from core.rules.bounds import Bound, Busy, Courses, Logic
from core.rules.facts import Facts
from core.rules.rule import AllOrNothing, PersonRule
from core.rules.view import View
from core.school import School
from core.school.week import slots_in


def _blocks(school: School) -> list[int]:
    """For each period, its slots on all days."""

    def compute() -> list[int]:
        periods = dict.fromkeys(time.period for time in school.week.times)
        return [school.week.periods_mask([period]) for period in periods]

    return school.memo("blocks", compute)


class OncePerPeriod(PersonRule, AllOrNothing):
    kind = "once_per_period"
    title = later("Each period on one day only")
    wording = later("{who} has at most one lesson in each period, over all days together")
    usual_each = "class"
    only_forbids = True

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        return (Busy(courses, block, 0, 1) for block in _blocks(school))

    def deviation_for(self, courses: Courses, view: View) -> int:
        busy = view.busy(courses)
        return len(busy) - len({view.week.times[slot].period for slot in busy})


class RoomOncePerPeriod(AllOrNothing):
    kind = "room_once_per_period"
    title = later("Each room has each period on one day only")
    wording = later("No room has more than one lesson in a period, over all days together")
    scoped = False
    weekly = False
    only_forbids = True

    def lower(self, school: School) -> Iterable[Bound]:
        if school.rooms:
            yield Logic((frozenset(school.taught),), self._counts, reads_rooms="periods")

    def _counts(self, facts: Facts) -> Iterator[Count]:
        for room in (room.id for room in facts.school.rooms if not room.sets):
            for block in _blocks(facts.school):
                yield Count([facts.rooms.busy(room, slot) for slot in slots_in(block)], 0, 1)

    def deviation(self, view: View) -> int:
        used = {
            (room, view.week.times[slot])
            for lesson in view.lessons(view.school.taught)
            for room in (*lesson.rooms, *view.school.course[lesson.course].uses)
            for slot in lesson.slots
        }
        return len(used) - len({(room, time.period) for room, time in used})
