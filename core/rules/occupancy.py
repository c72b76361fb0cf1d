"""How much of some chosen periods is taken, and by what."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial, reduce
from itertools import combinations, starmap
from operator import and_, or_

from core.frozen import frozen_by_name
from core.i18n import and_list, later, tr, trn
from core.logic.formula import Count
from core.rules.bounds import Bound, Busy, Courses, Days, Implied, Logic, Starts, at_most
from core.rules.facts import Facts
from core.rules.parts import REAL_DAY, masks_of
from core.rules.ranges import Range
from core.rules.rule import Rule, Step, param
from core.rules.scope import Scope
from core.rules.view import View
from core.school import School, Times, words
from core.school.week import slots_in, touching

_MOST_STEPS = 5


@frozen_by_name
class Occupies(Range):
    kind = "occupies"
    title = later("Lessons among chosen periods")

    times: Times = param("times", later("Periods"), needed=True)
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} takes {amount} period {when}",
            "{who} takes {amount} periods {when}",
            self.n,
            who=self.scope.describe(school),
            amount=self.limits,
            when=words.when(school.week, self.times),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in filter(None, self.scope.groups(school)):
            yield Busy(courses, school.week.mask(self.times), self.least, at_most(self.most))

    def deviation(self, view: View) -> int:
        chosen = {view.week.slot[time] for time in self.times}
        taken = (view.busy(courses) for courses in self.scope.groups(view.school) if courses)
        return sum(self.missed(len(busy & chosen)) for busy in taken)

    def ladder(self, school: School) -> Iterable[Step]:
        ceiling = min(len(self.times) - 1, (self.most or 0) + _MOST_STEPS)
        floor = max(1, self.least - _MOST_STEPS)
        return (*self.lowering("least", floor), *self.raising("most", ceiling))


@frozen_by_name
class OccupiesSets(Rule):
    """Besides, no lesson of a given length lies across two of the sets."""

    kind = "occupies_sets"
    title = later("Lessons in few of some sets of periods")
    only_forbids = True

    sets: tuple[Times, ...] = param("time sets", later("Sets of periods"), needed=True)
    most: int = param("number", later("At most"), 1, needed=True)

    def sentence(self, school: School) -> str:
        message = later("{who} has lessons in at most {n} of these: {sets}")
        if self.most > 1:
            message = later("{who} has lessons in at most {n} of these, none across two: {sets}")
        return tr(
            message,
            who=self.scope.describe(school),
            n=self.most,
            sets="; ".join(words.when(school.week, times) for times in self.sets),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        windows = tuple(map(school.week.mask, self.sets))
        for courses in self.scope.groups(school):
            yield Days(courses, windows, 0, self.most)
        for length, courses in _by_length(school, self.scope.match(school)).items():
            reached = (touching(window, length) for window in windows)
            across = reduce(or_, starmap(and_, combinations(reached, 2)), 0)
            if length > 1 and across:
                yield Starts(courses, across, 0, 0, length, length)

    def deviation(self, view: View) -> int:
        total = 0
        for courses in self.scope.groups(view.school):
            busy = {view.week.times[slot] for slot in view.busy(courses)}
            total += max(0, sum(not busy.isdisjoint(times) for times in self.sets) - self.most)
        for lesson in view.lessons(self.scope.match(view.school)):
            if len(lesson.slots) > 1 and view.school.course[lesson.course].lengths:
                own = {view.week.times[slot] for slot in lesson.slots}
                total += sum(not own.isdisjoint(times) for times in self.sets) > 1
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.sets) - 1)


def _by_length(school: School, courses: Courses) -> dict[int, Courses]:
    """For each given length of lesson, the courses that have it."""
    lengths = sorted({length for name in courses for length in school.course[name].lengths})
    return {n: frozenset(c for c in courses if n in school.course[c].lengths) for n in lengths}


@frozen_by_name
class Touches(Rule):
    """A lesson counts once, however many of its periods are among the `times`."""

    kind = "touches"
    title = later("Most lessons that touch chosen periods")
    only_forbids = True

    times: Times = param("times", later("Periods"), needed=True)
    most: int = param("number", later("At most"), 1, needed=True)

    def sentence(self, school: School) -> str:
        return trn(
            "{who} meets at most {n} time {when}",
            "{who} meets at most {n} times {when}",
            self.most,
            who=self.scope.describe(school),
            when=words.when(school.week, self.times),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        courses, times = self.scope.match(school), school.week.mask(self.times)
        if all(school.course[name].load == 1 for name in courses):
            yield Starts(courses, times, 0, self.most)
        else:
            yield Logic((courses,), partial(self._counts, courses, times))
            yield Implied(Starts(courses, times, 0, self.most))

    def _counts(self, courses: Courses, times: int, facts: Facts) -> Iterator[Count]:
        yield Count([s.lit for s in facts.starts(courses) if s.mask & times], 0, self.most)

    def deviation(self, view: View) -> int:
        chosen = {view.week.slot[time] for time in self.times}
        lessons = view.lessons(self.scope.match(view.school))
        return max(0, sum(not chosen.isdisjoint(x.slots) for x in lessons) - self.most)

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most")


@frozen_by_name
class Quorum(Rule):
    kind = "fewest_at_once"
    title = later("Fewest lessons at once")

    least: int = param("number", later("At least"), 2, minimum=1, needed=True)
    times: Times = param("times", later("Periods"), needed=True)
    or_none: bool = param("flag", later("A period may have none"), False)

    def sentence(self, school: School) -> str:
        text = trn(
            "{who} has at least {n} lesson at a time {when}",
            "{who} has at least {n} lessons at a time {when}",
            self.least,
            who=self.scope.describe(school),
            when=words.when(school.week, self.times),
        )
        return tr("{rule}, or none", rule=text) if self.or_none else text

    def lower(self, school: School) -> Iterable[Bound]:
        if courses := self.scope.match(school):
            times = school.week.mask(self.times)
            yield Logic((courses,), partial(self._counts, courses, times))
            if not self.or_none:
                yield Implied(Busy(courses, times, times.bit_count()))

    def _counts(self, courses: Courses, times: int, facts: Facts) -> Iterator[Count]:
        for slot in slots_in(times):
            when = (facts.busy(courses, slot),) if self.or_none else ()
            yield Count(facts.lessons_at(courses, slot), self.least, when=when)

    def deviation(self, view: View) -> int:
        courses = self.scope.match(view.school)
        crowds = Counter(
            view.week.times[s] for lesson in view.lessons(courses) for s in lesson.slots
        )
        counted = (time for time in set(self.times) if crowds[time] or not self.or_none)
        return sum(max(0, self.least - crowds[time]) for time in counted) if courses else 0

    def ladder(self, school: School) -> Iterable[Step]:
        return self.lowering("least")


@frozen_by_name
class Variety(Rule):
    """How many of some tags occur in one period, or on one day."""

    kind = "tag_variety"
    title = later("Most different tags at once, or in a day")
    only_forbids = True

    among: tuple[str, ...] = param("tags", later("Among these tags"), needed=True)
    most: int = param("number", later("At most"), 1, minimum=1, needed=True)
    per: str = param(
        "choice", later("Per"), "day", choices=(later("day"), later("period"), REAL_DAY)
    )

    def sentence(self, school: School) -> str:
        message = {
            "day": later("{who} has at most {n} of {tags} on one day"),
            "period": later("{who} has at most {n} of {tags} at a time"),
            REAL_DAY: later("{who} has at most {n} of {tags} on one real day"),
        }[self.per]
        return tr(message, who=self.scope.describe(school), n=self.most, tags=and_list(self.among))

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            parts = tuple(courses & Scope(tags=(tag,)).match(school) for tag in self.among)
            yield Logic(parts, partial(self._counts, parts))

    def _counts(self, parts: tuple[Courses, ...], facts: Facts) -> Iterator[Count]:
        week = facts.week
        periods = (1 << slot for slot in range(len(week.times)))
        windows = {"day": week.day_masks, "period": periods, REAL_DAY: masks_of(week, REAL_DAY)}
        for window in windows[self.per]:
            yield Count([facts.works(part, window) for part in parts], 0, self.most)

    def deviation(self, view: View) -> int:
        total, halves = 0, self.per == REAL_DAY and view.week.halves
        for courses in self.scope.groups(view.school):
            found = {
                (window, tag)
                for lesson in view.lessons(courses)
                for window in (lesson.slots if self.per == "period" else [lesson.day >> halves])
                for tag in view.school.course[lesson.course].tags
                if tag in self.among
            }
            total += sum(max(0, n - self.most) for n in Counter(w for w, _ in found).values())
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.among) - 1) if self.per != "period" else ()
