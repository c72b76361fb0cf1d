"""When days begin and end."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from core.i18n import later, tr, trn
from core.logic.formula import Count
from core.rules.bounds import Begins, Bound, Busy, Courses, Implied, Logic, Starts
from core.rules.daily import with_excuses
from core.rules.facts import Facts
from core.rules.literals import overreach, rest_between
from core.rules.parts import DAY, ByPart, busy_in, parts_of
from core.rules.ranges import AtLeast, AtMost, least_param, most_param
from core.rules.rule import AllOrNothing, PersonRule, Step, choice, flag, param
from core.rules.view import View
from core.school import School
from core.school.week import slots_in, span


class SpanRule(PersonRule, AtMost, ByPart):
    """The periods from a part's first lesson to its last, with the gaps and breaks between."""

    only_forbids = True

    most: int = most_param(6, minimum=1)

    @property
    @abstractmethod
    def spare(self) -> int:
        """How many parts may be one period longer."""

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        week = school.week

        def counts(facts: Facts) -> Iterator[Count]:
            parts = ([facts.busy(courses, s) for s in part] for part in parts_of(week, self.per))
            excess = [lit for busy in parts for lit in overreach(facts, busy, busy, self.most)]
            yield Count(excess, 0, self.spare)

        yield Logic((courses,), counts)
        for part in self.masks(school):
            yield Implied(Busy(courses, part, 0, self.most + self.spare))
        if self.spare and self.per == DAY:
            yield Implied(Busy(courses, week.whole, 0, self.most * len(week.days) + 1))

    def deviation_for(self, courses: Courses, view: View) -> int:
        lengths = (busy[-1] - busy[0] + 1 for busy in busy_in(view, courses, self.per) if busy)
        return max(0, sum(map(self.missed, lengths)) - self.spare)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", self.longest(school))


class Span(SpanRule):
    kind = "span"
    title = later("Longest day, first lesson to last")
    usual_each = "teacher"

    one_longer: bool = flag(later("One day may be a period longer"))

    @property
    def spare(self) -> int:
        return int(self.one_longer)

    def sentence(self, school: School) -> str:
        text = self.say(
            school,
            "{who} has each day's lessons within {n} period",
            "{who} has each day's lessons within {n} periods",
        )
        return tr("{rule}, or one more on one day", rule=text) if self.one_longer else text


class Rest(PersonRule, AtLeast):
    """The free periods at the end of one day and at the start of the next, together."""

    kind = "rest"
    title = later("Rest between days")
    usual_each = "teacher"
    only_forbids = True

    least: int = least_param(2)
    wrap: bool = flag(later("Also across the weekend"))

    def sentence(self, school: School) -> str:
        text = self.say(
            school,
            "{who} has at least {n} free period between one day's lessons and the next's",
            "{who} has at least {n} free periods between one day's lessons and the next's",
        )
        return tr("{rule}, across the weekend too", rule=text) if self.wrap else text

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        days = school.week.day_slots
        nights = list(pairwise(days + days[: self.wrap]))
        yield Logic((courses,), partial(rest_between, courses, nights, self.least))

    def deviation_for(self, courses: Courses, view: View) -> int:
        total, days, busy = 0, view.week.day_slots, view.by_day(courses)
        for today in range(len(days) - (not self.wrap)):
            tomorrow = (today + 1) % len(days)
            if busy[today] and busy[tomorrow]:
                free = days[today][-1] - busy[today][-1] + busy[tomorrow][0] - days[tomorrow][0]
                total += self.missed(free)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        yield from self.lowering("least")
        if self.wrap:
            yield Step("loosen", replace(self, wrap=False))


class EarlyStartRule(AtMost, ByPart):
    """A part with lessons begins in its first period that is not `excused`, or at worst next."""

    def lower(self, school: School) -> Iterable[Bound]:
        for courses, times in with_excuses(self.scope, school):
            skipped = school.week.mask(times)
            yield Logic((courses,), partial(self._counts, courses, skipped))
            for part in self.masks(school):
                for latest in list(slots_in(part & ~skipped))[bool(self.most) :][:1]:
                    yield Implied(Begins(courses, part, part & span(0, latest + 1)))

    def _counts(self, courses: Courses, skipped: int, facts: Facts) -> Iterator[Count]:
        late: tuple[list[int], list[int]] = [], []
        for part in self.masks(facts.school):
            for lits, slot in zip(late, slots_in(part & ~skipped), strict=False):
                so_far = part & span(0, slot + 1)
                begun, goes_on = facts.works(courses, so_far), facts.works(courses, part ^ so_far)
                lits.append(facts.formula.all((-begun, goes_on)))
        yield Count(late[0], 0, self.most)
        yield Count(late[1], 0, 0)

    def deviation(self, view: View) -> int:
        total, week = 0, view.week
        for courses, times in with_excuses(self.scope, view.school):
            parts = zip(parts_of(week, self.per), busy_in(view, courses, self.per), strict=True)
            waits = (week.times[part.start : busy[0]] for part, busy in parts if busy)
            late = [sum(time not in times for time in wait) for wait in waits]
            total += self.missed(sum(n > 0 for n in late)) + sum(n > 1 for n in late)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.masks(school)))


class EarlyStart(EarlyStartRule):
    kind = "early_start"
    title = later("Days begin in the first period")
    usual_each = "class"

    most: int = param("number", later("Days that may begin one period late"), 0)

    def sentence(self, school: School) -> str:
        text = self.say(school, "{who} begins each day in its first period")
        if not self.most:
            return text
        return trn(
            "{rule}, or in the second on at most {n} day",
            "{rule}, or in the second on at most {n} days",
            self.most,
            rule=text,
        )

    def change_text(self, new: "EarlyStart", school: School) -> str:
        return new.say(
            school,
            "Let {who} begin one period late on {n} day instead of {was}",
            "Let {who} begin one period late on {n} days instead of {was}",
            was=self.most,
        )


class EdgeOfDay(AllOrNothing):
    """Each lesson is the first or the last of the day for all of its students, or its teachers."""

    kind = "edge_of_day"
    title = later("First or last lesson of the day")
    only_forbids = True

    edge: str = param("choice", later("Which"), "last", choices=(later("first"), later("last")))
    of: str = choice(later("Whose day"), later("class"), later("teacher"))

    def sentence(self, school: School) -> str:
        message = {
            ("first", "class"): later("{who} comes first in its students' day"),
            ("last", "class"): later("{who} comes last in its students' day"),
            ("first", "teacher"): later("{who} comes first in its teachers' day"),
            ("last", "teacher"): later("{who} comes last in its teachers' day"),
        }[self.edge, self.of]
        return self.say(school, message)

    def sees(self, school: School) -> Courses:
        return frozenset(school.taught)

    def _timetables(self, school: School, course: str) -> list[Courses]:
        """The courses of each of the people whose day this course must begin or end."""
        people = school.attending(school.course[course])
        return list(dict.fromkeys(school.courses_of[who] for who in people if who.kind == self.of))

    def lower(self, school: School) -> Iterable[Bound]:
        chosen = self.scope.match(school)
        by_company: dict[Courses, set[str]] = {}
        for course in school.in_order(chosen):
            timetables = self._timetables(school, course)
            by_company.setdefault(frozenset().union(*timetables), set()).add(course)
            for rivals in (chosen & theirs for theirs in timetables if theirs in school.cliques):
                yield from (Implied(Starts(rivals, day, 0, 1)) for day in school.week.day_masks)
        for company, courses in by_company.items():
            parts = frozenset(courses), company
            yield Logic(parts, partial(self._counts, *parts))

    def _counts(self, courses: Courses, company: Courses, facts: Facts) -> Iterator[Count]:
        for start in facts.starts(courses):
            day, before = facts.week.day_masks[facts.week.day_of[start.slot]], span(0, start.slot)
            beyond = day & before if self.edge == "first" else day & ~before & ~start.mask
            yield Count([start.lit, facts.works(company, beyond)], 0, 1)

    def deviation(self, view: View) -> int:
        total = 0
        for lesson in self.lessons(view):
            timetables = self._timetables(view.school, lesson.course)
            days = [view.by_day(courses)[lesson.day] for courses in timetables]
            if self.edge == "first":
                total += any(day[0] < lesson.slots[0] for day in days)
            else:
                total += any(day[-1] > lesson.slots[-1] for day in days)
        return total
