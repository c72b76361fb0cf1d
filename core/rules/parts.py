"""Parts of the week: its days, or else real days, mornings, afternoons and terms.

In a week of `halves`, each day is half of a real day. In any other, a real day is a day, and its
first half is the morning.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import ClassVar

from core.i18n import later, tr, trn
from core.rules.rule import Rule, choice
from core.rules.scope import Each
from core.rules.view import View
from core.school import School, Week
from core.school.week import span

DAY = "day"
REAL_DAY, MORNING = later("real day"), later("morning")
AFTERNOON, TERM = later("afternoon"), later("term")


def parts_of(week: Week, per: str) -> Sequence[range]:
    """The slots of each day, real day, morning, afternoon or term."""
    days = week.day_slots
    if per == DAY:
        return days
    if per in (MORNING, AFTERNOON):
        second = per == AFTERNOON
        if week.halves:
            return days[second::2]
        return [(day[: (len(day) + 1) // 2], day[(len(day) + 1) // 2 :])[second] for day in days]
    size = len(days) // week.terms if per == TERM else 1 + week.halves
    return [range(days[n].start, days[n + size - 1].stop) for n in range(0, len(days), size)]


def masks_of(week: Week, per: str) -> tuple[int, ...]:
    if per == DAY:
        return week.day_masks
    return tuple(span(part.start, len(part)) for part in parts_of(week, per))


def busy_in(view: View, courses: Iterable[str], per: str) -> list[list[int]]:
    """For each part, its busy slots in order."""
    if per == DAY:
        return view.by_day(courses)
    busy = view.busy(courses)
    return [[slot for slot in part if slot in busy] for part in parts_of(view.week, per)]


class ByPart(Rule):
    """Logic that a kind about days shares with its `PartRule`, which makes `per` a field."""

    per = DAY

    def masks(self, school: School) -> tuple[int, ...]:
        return masks_of(school.week, self.per)

    def longest(self, school: School) -> int:
        return max(map(len, parts_of(school.week, self.per)))

    def meetings(self, view: View) -> list[int]:
        """The number of lessons that start in each part."""
        starts = [lesson.slots.start for lesson in self.lessons(view)]
        return [
            bisect_left(starts, part.stop) - bisect_left(starts, part.start)
            for part in parts_of(view.week, self.per)
        ]


class SpreadRule(ByPart):
    """How the lessons of a course are spread over the parts."""

    usual_each: ClassVar[Each] = "course"
    only_forbids = True


class PartRule(ByPart):
    about_parts = True
    usual_each: ClassVar[Each] = "teacher"

    per: str = choice(later("Per"), REAL_DAY, MORNING, AFTERNOON, TERM)

    def placeholders(self, school: School) -> dict[str, object]:
        return super().placeholders(school) | {"part": tr(self.per)}

    def counted(self, amount: str | int, n: int) -> str:
        """`at most 3 mornings`; the noun agrees with `n`."""
        return {
            REAL_DAY: trn("{amount} real day", "{amount} real days", n, amount=amount),
            MORNING: trn("{amount} morning", "{amount} mornings", n, amount=amount),
            AFTERNOON: trn("{amount} afternoon", "{amount} afternoons", n, amount=amount),
            TERM: trn("{amount} term", "{amount} terms", n, amount=amount),
        }[self.per]
