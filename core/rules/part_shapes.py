"""The shape of a real day, a morning or an afternoon: its gaps, length, start and moves."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise

from core.i18n import later, later_n, tr, trn
from core.logic.formula import Count
from core.logic.sums import beyond
from core.rules.bounds import Bound, Courses, Idle, Implied, Logic
from core.rules.daily import with_excuses
from core.rules.day_edges import EarlyStartRule, SpanRule
from core.rules.facts import Facts
from core.rules.parts import AFTERNOON, PartRule, busy_in, parts_of
from core.rules.ranges import AtMost, most_param
from core.rules.room_changes import MoveRule
from core.rules.rule import Step, flag, param
from core.rules.view import View
from core.school import School


class PartGaps(AtMost, PartRule):
    """Free periods between a part's first and last lessons, unless they are `excused`."""

    kind = "part_gaps"
    title = later("Most gaps per real day, morning or afternoon")

    most: int = most_param(0)
    summed: bool = flag(later("The limit is for all of them together"))
    one_more: bool = flag(later("One may have one more, if another has fewer"))
    within_days: bool = flag(later("Time between half days is no gap"))

    def problem(self, school: School) -> str | None:
        if self.summed and self.one_more:
            return tr("A limit for the whole week has no exception.")
        return None

    def sentence(self, school: School) -> str:
        gaps = trn("{n} gap", "{n} gaps", self.most)
        text = self.say(school, "{who} has at most {gaps} per {part}", gaps=gaps)
        if self.summed:
            text = self.say(school, "{who} has at most {gaps} a week, counted by {part}", gaps=gaps)
        if self.within_days:
            text = tr("{rule}, leaving aside the time between half days", rule=text)
        if self.one_more:
            return tr("{rule}, or once one more for one fewer elsewhere", rule=text)
        return text

    def lower(self, school: School) -> Iterable[Bound]:
        days = school.week.day_masks if self.within_days else (school.week.whole,)
        parts = [tuple(filter(None, (part & day for day in days))) for part in self.masks(school)]
        week: tuple[int, ...] = sum(parts, ())
        for courses, times in with_excuses(self.scope, school):
            idle = partial(Idle, courses, skipped=school.week.mask(times))
            if self.summed:
                yield idle(week, most=self.most)
            elif self.one_more:
                yield idle(week, most=self.most * len(parts))
                yield from (Implied(idle(part, most=self.most + 1)) for part in parts)
                each = [idle(part, most=self.most) for part in parts]
                yield Logic((courses,), partial(self._counts, each))
            else:
                yield from (idle(part, most=self.most) for part in parts)

    def _counts(self, parts: list[Idle], facts: Facts) -> Iterator[Count]:
        gaps = (count.lits for part in parts for count in part.counts(facts))
        excess = (beyond(facts.formula, lits, self.most, len(lits)) for lits in gaps)
        yield Count([lit for lits in excess for lit in lits], 0, 1)

    def deviation(self, view: View) -> int:
        total, week = 0, view.week
        for courses, times in with_excuses(self.scope, view.school):
            gaps = [
                sum(
                    week.times[slot] not in times
                    for a, b in pairwise(busy)
                    if not self.within_days or week.day_of[a] == week.day_of[b]
                    for slot in range(a + 1, b)
                )
                for busy in busy_in(view, courses, self.per)
            ]
            excess = sum(map(self.missed, [sum(gaps)] if self.summed else gaps))
            if self.one_more:
                excess = max(0, excess - 1) + max(0, sum(gaps) - self.most * len(gaps))
            total += excess
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        # FET has no limit but zero for the gaps of afternoons alone.
        if self.per == AFTERNOON and not self.most:
            return ()
        return self.raising("most", self.most + self.longest(school) - 2)


class PartSpan(SpanRule, PartRule):
    kind = "part_span"
    title = later("Longest real day, first lesson to last")

    one_more: bool = flag(later("One of them may have one more"))

    @property
    def spare(self) -> int:
        return int(self.one_more)

    def sentence(self, school: School) -> str:
        text = self.say(
            school,
            "{who} has the lessons of each {part} within {n} period",
            "{who} has the lessons of each {part} within {n} periods",
        )
        return tr("{rule}, or once one more", rule=text) if self.one_more else text


class PartEarlyStart(EarlyStartRule, PartRule):
    kind = "part_early_start"
    title = later("Mornings or afternoons begin in their first period")

    most: int = param("number", later("How many may begin one period late"), 0)

    def sentence(self, school: School) -> str:
        text = self.say(school, "{who} begins each {part} in its first period")
        if not self.most:
            return text
        parts = self.counted(self.most, self.most)
        return tr("{rule}, or in the second in at most {parts}", rule=text, parts=parts)


class PartMoves(PartRule, MoveRule, AtMost):
    usual_each = "teacher"
    kind = "part_room_changes"
    title = later("Most changes of room or building per real day")
    wording = later_n(
        "{who} changes {place} at most {n} time per {part}",
        "{who} changes {place} at most {n} times per {part}",
    )

    most: int = most_param(1)

    def _counts(self, where: list[dict[str, int]], facts: Facts) -> Iterator[Count]:
        for part in parts_of(facts.week, self.per):
            yield Count(self._move_lits(facts, [where[slot] for slot in part]), 0, self.most)

    def deviation_for(self, courses: Courses, view: View) -> int:
        placed = [(x.slots, self._place(view.school, x.room)) for x in view.lessons(courses)]
        total = 0
        for part in parts_of(view.week, self.per):
            places = ({at for slots, at in placed if at and slot in slots} for slot in part)
            total += self.missed(sum(bool(b - a) for a, b in pairwise(filter(None, places))))
        return total
