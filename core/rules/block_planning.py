"""The week of FET's block planning: its periods are blocks of real time, its days are teachers."""

from collections import Counter
from collections.abc import Iterable, Iterator

from core.frozen import frozen_by_name
from core.i18n import later, tr
from core.logic.formula import Count
from core.rules.bounds import Bound, Busy, Logic
from core.rules.facts import Facts
from core.rules.rule import Rule, Step
from core.rules.view import View
from core.school import School
from core.school.week import slots_in


def _blocks(school: School) -> list[int]:
    """For each period, its slots on all days."""

    def compute() -> list[int]:
        periods = dict.fromkeys(time.period for time in school.week.times)
        return [school.week.periods_mask([period]) for period in periods]

    return school.memo("blocks", compute)


@frozen_by_name
class OncePerPeriod(Rule):
    kind = "once_per_period"
    title = later("Each period on one day only")
    usual_each = "class"
    only_forbids = True

    def sentence(self, school: School) -> str:
        message = later("{who} has at most one lesson in each period, over all days together")
        return tr(message, who=self.scope.describe(school))

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            yield from (Busy(courses, block, 0, 1) for block in _blocks(school))

    def deviation(self, view: View) -> int:
        weeks = (view.busy(courses) for courses in self.scope.groups(view.school))
        counts = (Counter(view.week.times[slot].period for slot in busy) for busy in weeks)
        return sum(n - 1 for count in counts for n in count.values())

    def ladder(self, school: School) -> Iterable[Step]:
        return ()


@frozen_by_name
class RoomOncePerPeriod(Rule):
    kind = "room_once_per_period"
    title = later("Each room has each period on one day only")
    scoped = False
    weekly = False
    only_forbids = True

    def sentence(self, school: School) -> str:
        return tr("No room has more than one lesson in a period, over all days together")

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
            for room in (
                *(lesson.real_rooms or [lesson.room]),
                *view.school.course[lesson.course].uses,
            )
            for slot in lesson.slots
            if room
        }
        return len(used) - len({(room, time.period) for room, time in used})

    def ladder(self, school: School) -> Iterable[Step]:
        return ()
