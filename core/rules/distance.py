"""How near or far apart lessons are."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from core.frozen import frozen_by_name
from core.i18n import later, or_list, tr, trn
from core.logic.formula import Count
from core.rules.bounds import AtOnce, Bound, Courses, Days, Implied, Logic, Runs, Starts
from core.rules.daily import longest_day, with_its_wish
from core.rules.facts import Facts
from core.rules.literals import firsts, lasts, overreach
from core.rules.parts import ByPart, SpreadRule, busy_in, parts_of
from core.rules.ranges import Range
from core.rules.rule import Rule, Step, param
from core.rules.scope import Scope
from core.rules.view import View
from core.school import School


@frozen_by_name
class TwiceRule(SpreadRule):
    """What FET still demands of lessons that are only wished to be in different parts."""

    side_by_side: bool

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        yield from (Starts(courses, part, 0, 2) for part in self.masks(school))
        if self.side_by_side:
            yield from (Runs(courses, part, 0, 1) for part in self.masks(school))
            if not school.exclusive(courses):
                yield AtOnce(courses, school.week.whole, 1)

    def deviation(self, view: View) -> int:
        total = sum(max(0, n - 2) for n in self.meetings(view))
        if self.side_by_side:
            courses = self.scope.match(view.school)
            begun = {slot for day in view.by_day(courses) for slot in day if slot - 1 not in day}
            runs = (len(begun.intersection(part)) for part in parts_of(view.week, self.per))
            total += sum(n - 1 for n in runs if n) + view.overlap(courses)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return [Step("loosen", replace(self, side_by_side=False))] if self.side_by_side else []

    def change_text(self, new: Rule, school: School) -> str:
        return tr("Let {who} have a day's lessons apart", who=self.scope.describe(school))


@frozen_by_name
class TwoADay(TwiceRule):
    kind = "two_a_day"
    title = later("At most twice a day")

    side_by_side: bool = param("flag", later("Two on one day are side by side"), False)

    def sentence(self, school: School) -> str:
        message = later("{who} meets at most twice a day")
        if self.side_by_side:
            message = later("{who} meets at most twice a day, and then side by side")
        return with_its_wish(tr(message, who=self.scope.describe(school)), self, school)


class WithinRule(SpreadRule):
    """The last lesson is at most `most` parts after the first."""

    most: int

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        yield Logic((courses,), partial(self._counts, courses))
        yield Implied(Days(courses, self.masks(school), 0, self.most + 1))

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        parts = [facts.works(courses, part) for part in self.masks(facts.school)]
        yield Count(overreach(facts, parts, parts, self.most + 1), 0, 0)

    def deviation(self, view: View) -> int:
        parts = busy_in(view, self.scope.match(view.school), self.per)
        used = [number for number, busy in enumerate(parts) if busy]
        return max(0, used[-1] - used[0] - self.most) if used else 0

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.masks(school)) - 2)


@frozen_by_name
class DaysWithin(WithinRule):
    kind = "days_within"
    title = later("Most days between lessons")

    most: int = param("number", later("At most"), 1, needed=True)

    def sentence(self, school: School) -> str:
        who = self.scope.describe(school)
        if not self.most:
            return tr("{who} has all its lessons on one day", who=who)
        return trn(
            "{who} has its lessons at most {n} day apart",
            "{who} has its lessons at most {n} days apart",
            self.most,
            who=who,
        )


class StreakRule(ByPart):
    """At most `most` parts in a row have lessons."""

    only_forbids = True
    most: int

    def lower(self, school: School) -> Iterable[Bound]:
        parts = self.masks(school)
        for courses in self.scope.groups(school):
            for first in range(len(parts) - self.most):
                yield Days(courses, parts[first : first + self.most + 1], 0, self.most)

    def deviation(self, view: View) -> int:
        total = 0
        for courses in self.scope.groups(view.school):
            row = "".join(" x"[bool(part)] for part in busy_in(view, courses, self.per))
            total += sum(max(0, len(streak) - self.most) for streak in row.split())
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return ()


@frozen_by_name
class DaysInARow(StreakRule):
    kind = "days_in_a_row"
    title = later("Most days in a row")
    usual_each = "teacher"

    most: int = param("number", later("At most"), 3, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} has lessons on at most {n} day in a row",
            "{who} has lessons on at most {n} days in a row",
            self.most,
            who=self.scope.describe(school),
        )


@frozen_by_name
class PeriodsApart(Range):
    """The periods between any two lessons of one day, whatever fills them."""

    kind = "periods_apart"
    title = later("Periods between a day's lessons")
    usual_each = "course"
    only_forbids = True

    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} has {amount} period between any two lessons of one day",
            "{who} has {amount} periods between any two lessons of one day",
            self.n,
            who=self.scope.describe(school),
            amount=self.limits,
        )

    def lower(self, school: School) -> Iterable[Bound]:
        week = school.week
        for courses in self.scope.groups(school):
            yield Logic((courses,), partial(self._counts, courses))
            if self.least:
                yield Implied(AtOnce(courses, week.whole, 1))
                for slots, day in zip(week.day_slots, week.day_masks, strict=True):
                    fitting = (len(slots) + self.least) // (1 + self.least)
                    yield Implied(Starts(courses, day, 0, fitting))

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        week = facts.week
        if self.least:
            claims = defaultdict(list)
            for start in facts.starts(courses):
                end = week.day_slots[week.day_of[start.slot]].stop
                for slot in range(start.slot, min(end, start.slot + start.length + self.least)):
                    claims[slot].append(start.lit)
            yield from (Count(lits, 0, 1) for lits in claims.values())
        if self.most is not None:
            ends, begins = lasts(facts, courses), firsts(facts, courses)
            for day in (slice(day.start, day.stop) for day in week.day_slots):
                yield Count(overreach(facts, ends[day], begins[day], self.most + 2), 0, 0)

    def deviation(self, view: View) -> int:
        total = 0
        for lessons in map(view.lessons, self.scope.groups(view.school)):
            for number, day in enumerate(view.week.day_slots):
                taken = [lesson.slots for lesson in lessons if lesson.day == number]
                for slot in day if self.least else ():
                    claims = sum(slots.start <= slot < slots.stop + self.least for slots in taken)
                    total += max(0, claims - 1)
                if taken and self.most is not None:
                    total += max(0, taken[-1].start - min(s.stop for s in taken) - self.most)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return (*self.lowering("least"), *self.raising("most", longest_day(school) - 3))


@frozen_by_name
class PauseAfter(Rule):
    """On one day, `least` periods pass between a lesson tagged `first` and one tagged `then`."""

    kind = "pause_after"
    title = later("Periods between two tags")
    usual_each = "class"
    only_forbids = True

    first: tuple[str, ...] = param("tags", later("After lessons tagged"), needed=True)
    then: tuple[str, ...] = param("tags", later("Before lessons tagged"), needed=True)
    least: int = param("number", later("At least"), 1, minimum=1, needed=True)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} has at least {n} period after {first} before {then}",
            "{who} has at least {n} periods after {first} before {then}",
            self.least,
            who=self.scope.describe(school),
            first=or_list(self.first),
            then=or_list(self.then),
        )

    def _pairs(self, school: School) -> list[tuple[Courses, Courses]]:
        first, then = (Scope(tags=tags).match(school) for tags in (self.first, self.then))
        return list(dict.fromkeys((own & first, own & then) for own in self.scope.groups(school)))

    def lower(self, school: School) -> Iterable[Bound]:
        pairs = filter(all, self._pairs(school))
        return (Logic(pair, partial(self._counts, *pair)) for pair in pairs)

    def _counts(self, first: Courses, then: Courses, facts: Facts) -> Iterator[Count]:
        ends, begins = lasts(facts, first), firsts(facts, then)
        for day in facts.week.day_slots:
            for slot in day:
                recent = facts.formula.any(ends[max(day.start, slot - self.least) : slot])
                yield Count([recent, begins[slot]], 0, 1)

    def deviation(self, view: View) -> int:
        return sum(
            len(
                {
                    b.slots.start
                    for a in view.lessons(first)
                    for b in view.lessons(then)
                    if a.day == b.day and 0 <= b.slots.start - a.slots.stop < self.least
                }
            )
            for first, then in self._pairs(view.school)
        )

    def ladder(self, school: School) -> Iterable[Step]:
        return self.lowering("least")
