"""How near or far apart lessons are."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

from core.i18n import later, later_n, or_list
from core.logic.formula import Count
from core.rules.bounds import AtOnce, Bound, Courses, Days, Implied, Logic, Runs, Starts
from core.rules.daily import longest_day, with_its_wish
from core.rules.facts import Facts
from core.rules.literals import firsts, lasts, overreach
from core.rules.parts import ByPart, SpreadRule, busy_in, parts_of
from core.rules.ranges import AtLeast, AtMost, Between, least_param, most_param
from core.rules.rule import AllOrNothing, PersonRule, Rule, Step, flag, param
from core.rules.scope import Scope
from core.rules.view import View
from core.school import School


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
        return self.say(school, "Let {who} have a day's lessons apart")


class TwoADay(TwiceRule):
    kind = "two_a_day"
    title = later("At most twice a day")

    side_by_side: bool = flag(later("Two on one day are side by side"))

    def sentence(self, school: School) -> str:
        message = later("{who} meets at most twice a day")
        if self.side_by_side:
            message = later("{who} meets at most twice a day, and then side by side")
        return with_its_wish(self.say(school, message), self, school)


class WithinRule(AtMost, SpreadRule):
    """The last lesson is at most `most` parts after the first."""

    most: int = most_param(1)

    def lower(self, school: School) -> Iterable[Bound]:
        courses, parts = self.scope.match(school), self.masks(school)

        def counts(facts: Facts) -> Iterator[Count]:
            worked = [facts.works(courses, part) for part in parts]
            yield Count(overreach(facts, worked, worked, self.most + 1), 0, 0)

        yield Logic((courses,), counts)
        yield Implied(Days(courses, parts, 0, self.most + 1))

    def deviation(self, view: View) -> int:
        parts = busy_in(view, self.scope.match(view.school), self.per)
        used = [number for number, busy in enumerate(parts) if busy]
        return self.missed(used[-1] - used[0]) if used else 0

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.masks(school)) - 2)


class DaysWithin(WithinRule):
    kind = "days_within"
    title = later("Most days between lessons")

    def sentence(self, school: School) -> str:
        if not self.most:
            return self.say(school, "{who} has all its lessons on one day")
        return self.say(
            school,
            "{who} has its lessons at most {n} day apart",
            "{who} has its lessons at most {n} days apart",
        )


class StreakRule(PersonRule, AllOrNothing, AtMost, ByPart):
    """At most `most` parts in a row have lessons."""

    only_forbids = True

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        parts = self.masks(school)
        for first in range(len(parts) - self.most):
            yield Days(courses, parts[first : first + self.most + 1], 0, self.most)

    def deviation_for(self, courses: Courses, view: View) -> int:
        row = "".join(" x"[bool(part)] for part in busy_in(view, courses, self.per))
        return sum(self.missed(len(streak)) for streak in row.split())


class DaysInARow(StreakRule):
    kind = "days_in_a_row"
    title = later("Most days in a row")
    wording = later_n(
        "{who} has lessons on at most {n} day in a row",
        "{who} has lessons on at most {n} days in a row",
    )
    usual_each = "teacher"

    most: int = most_param(3, minimum=1)


class PeriodsApart(PersonRule, Between):
    """The periods between any two lessons of one day, whatever fills them."""

    kind = "periods_apart"
    title = later("Periods between a day's lessons")
    wording = later_n(
        "{who} has {amount} period between any two lessons of one day",
        "{who} has {amount} periods between any two lessons of one day",
    )
    usual_each = "course"
    only_forbids = True

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        week = school.week
        yield Logic((courses,), partial(self._counts, courses))
        if self.least:
            yield Implied(AtOnce(courses, week.whole, 1))
            for day in week.day_masks:
                fitting = (day.bit_count() + self.least) // (1 + self.least)
                yield Implied(Starts(courses, day, 0, fitting))

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        week = facts.week
        if self.least:
            claims = defaultdict(list)
            for start in facts.starts(courses):
                end = week.day_slots[week.day_of[start.slot]].stop
                for slot in range(start.slot, min(end, start.end + self.least)):
                    claims[slot].append(start.lit)
            yield from (Count(lits, 0, 1) for lits in claims.values())
        if self.most is not None:
            ends, begins = lasts(facts, courses), firsts(facts, courses)
            for day in (slice(day.start, day.stop) for day in week.day_slots):
                yield Count(overreach(facts, ends[day], begins[day], self.most + 2), 0, 0)

    def deviation_for(self, courses: Courses, view: View) -> int:
        total, lessons = 0, view.lessons(courses)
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


class PauseAfter(AtLeast):
    """On one day, `least` periods pass between a lesson tagged `first` and one tagged `then`."""

    kind = "pause_after"
    title = later("Periods between two tags")
    usual_each = "class"
    only_forbids = True

    first: tuple[str, ...] = param("tags", later("After lessons tagged"), needed=True)
    then: tuple[str, ...] = param("tags", later("Before lessons tagged"), needed=True)
    least: int = least_param(1)

    def sentence(self, school: School) -> str:
        return self.say(
            school,
            "{who} has at least {n} period after {first} before {then}",
            "{who} has at least {n} periods after {first} before {then}",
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
        total = 0
        for first, then in self._pairs(view.school):
            pairs = product(view.lessons(first), view.lessons(then))
            today = ((a.slots.stop, b.slots.start) for a, b in pairs if a.day == b.day)
            total += len({start for end, start in today if 0 <= start - end < self.least})
        return total
