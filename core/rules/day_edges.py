"""When days begin and end."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from core.frozen import frozen_by_name
from core.i18n import later, tr, trn
from core.logic.formula import Count
from core.rules.bounds import Begins, Bound, Busy, Courses, Implied, Logic, Starts
from core.rules.daily import with_excuses
from core.rules.facts import Facts
from core.rules.literals import overreach, rest_between
from core.rules.parts import DAY, ByPart, busy_in, parts_of
from core.rules.rule import Rule, Step, param
from core.rules.view import View
from core.school import School
from core.school.week import slots_in, span


class SpanRule(ByPart):
    """The periods from a part's first lesson to its last, with the gaps and breaks between."""

    only_forbids = True
    most: int

    @property
    @abstractmethod
    def spare(self) -> int:
        """How many parts may be one period longer."""

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            yield Logic((courses,), partial(self._counts, courses))
            for part in self.masks(school):
                yield Implied(Busy(courses, part, 0, self.most + self.spare))
            if self.spare and self.per == DAY:
                week = school.week
                yield Implied(Busy(courses, week.whole, 0, self.most * len(week.days) + 1))

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        parts = ([facts.busy(courses, s) for s in part] for part in parts_of(facts.week, self.per))
        excess = [lit for busy in parts for lit in overreach(facts, busy, busy, self.most)]
        yield Count(excess, 0, self.spare)

    def deviation(self, view: View) -> int:
        total = 0
        for courses in self.scope.groups(view.school):
            lengths = (busy[-1] - busy[0] + 1 for busy in busy_in(view, courses, self.per) if busy)
            total += max(0, sum(max(0, n - self.most) for n in lengths) - self.spare)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", self.longest(school))


@frozen_by_name
class Span(SpanRule):
    kind = "span"
    title = later("Longest day, first lesson to last")
    usual_each = "teacher"

    most: int = param("number", later("At most"), 6, minimum=1, needed=True)
    one_longer: bool = param("flag", later("One day may be a period longer"), False)

    @property
    def spare(self) -> int:
        return int(self.one_longer)

    def sentence(self, school: School) -> str:
        text = trn(
            "{who} has each day's lessons within {n} period",
            "{who} has each day's lessons within {n} periods",
            self.most,
            who=self.scope.describe(school),
        )
        return tr("{rule}, or one more on one day", rule=text) if self.one_longer else text


@frozen_by_name
class Rest(Rule):
    """The free periods at the end of one day and at the start of the next, together."""

    kind = "rest"
    title = later("Rest between days")
    usual_each = "teacher"
    only_forbids = True

    least: int = param("number", later("At least"), 2, minimum=1, needed=True)
    wrap: bool = param("flag", later("Also across the weekend"), False)

    def sentence(self, school: School) -> str:
        text = trn(
            "{who} has at least {n} free period between one day's lessons and the next's",
            "{who} has at least {n} free periods between one day's lessons and the next's",
            self.least,
            who=self.scope.describe(school),
        )
        return tr("{rule}, across the weekend too", rule=text) if self.wrap else text

    def lower(self, school: School) -> Iterable[Bound]:
        return (
            Logic((group,), partial(self._counts, group)) for group in self.scope.groups(school)
        )

    def _counts(self, courses: Courses, facts: Facts) -> Iterator[Count]:
        days = facts.week.day_slots
        for pair in pairwise(days + days[: self.wrap]):
            yield from rest_between(facts, courses, pair, self.least)

    def deviation(self, view: View) -> int:
        total, days = 0, view.week.day_slots
        for courses in self.scope.groups(view.school):
            busy = view.by_day(courses)
            for today in range(len(days) - (not self.wrap)):
                tomorrow = (today + 1) % len(days)
                if busy[today] and busy[tomorrow]:
                    free = days[today][-1] - busy[today][-1] + busy[tomorrow][0] - days[tomorrow][0]
                    total += max(0, self.least - free)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        yield from self.lowering("least")
        if self.wrap:
            yield Step("loosen", replace(self, wrap=False))


class EarlyStartRule(ByPart):
    """A part with lessons begins in its first period that is not `excused`, or at worst next."""

    most: int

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
            missed = [sum(time not in times for time in wait) for wait in waits]
            total += max(0, sum(n > 0 for n in missed) - self.most) + sum(n > 1 for n in missed)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.masks(school)))


@frozen_by_name
class EarlyStart(EarlyStartRule):
    kind = "early_start"
    title = later("Days begin in the first period")
    usual_each = "class"

    most: int = param("number", later("Days that may begin one period late"), 0)

    def sentence(self, school: School) -> str:
        text = tr("{who} begins each day in its first period", who=self.scope.describe(school))
        if not self.most:
            return text
        return trn(
            "{rule}, or in the second on at most {n} day",
            "{rule}, or in the second on at most {n} days",
            self.most,
            rule=text,
        )

    def change_text(self, new: "EarlyStart", school: School) -> str:
        return trn(
            "Let {who} begin one period late on {n} day instead of {was}",
            "Let {who} begin one period late on {n} days instead of {was}",
            new.most,
            who=self.scope.describe(school),
            was=self.most,
        )


@frozen_by_name
class EdgeOfDay(Rule):
    """Each lesson is the first or the last of the day for all of its students, or its teachers."""

    kind = "edge_of_day"
    title = later("First or last lesson of the day")
    only_forbids = True

    edge: str = param("choice", later("Which"), "last", choices=(later("first"), later("last")))
    of: str = param(
        "choice", later("Whose day"), "class", choices=(later("class"), later("teacher"))
    )

    def sentence(self, school: School) -> str:
        message = {
            ("first", "class"): later("{who} comes first in its students' day"),
            ("last", "class"): later("{who} comes last in its students' day"),
            ("first", "teacher"): later("{who} comes first in its teachers' day"),
            ("last", "teacher"): later("{who} comes last in its teachers' day"),
        }[self.edge, self.of]
        return tr(message, who=self.scope.describe(school))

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
        for lesson in view.lessons(self.scope.match(view.school)):
            timetables = self._timetables(view.school, lesson.course)
            days = [view.by_day(courses)[lesson.day] for courses in timetables]
            if self.edge == "first":
                total += any(day[0] < lesson.slots[0] for day in days)
            else:
                total += any(day[-1] > lesson.slots[-1] for day in days)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return ()
