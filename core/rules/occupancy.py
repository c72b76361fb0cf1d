"""How much of some chosen periods is taken, and by what."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial

from core.i18n import and_list, later, tr, trn
from core.logic.formula import Count
from core.rules.bounds import Bound, Busy, Courses, Days, Implied, Logic, at_most
from core.rules.facts import Facts
from core.rules.frozen import frozen
from core.rules.ranges import Range
from core.rules.rule import Rule, Step, param
from core.rules.scope import Scope
from core.rules.view import View
from core.school import School, Times, words
from core.school.week import slots_in

_MOST_STEPS = 5


@frozen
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


@frozen
class OccupiesSets(Rule):
    kind = "occupies_sets"
    title = later("Lessons in few of some sets of periods")
    only_forbids = True

    sets: tuple[Times, ...] = param("time sets", later("Sets of periods"), needed=True)
    most: int = param("number", later("At most"), 1, needed=True)

    def sentence(self, school: School) -> str:
        return tr(
            "{who} has lessons in at most {n} of these: {sets}",
            who=self.scope.describe(school),
            n=self.most,
            sets="; ".join(words.when(school.week, times) for times in self.sets),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        windows = tuple(map(school.week.mask, self.sets))
        return (Days(courses, windows, 0, self.most) for courses in self.scope.groups(school))

    def deviation(self, view: View) -> int:
        total = 0
        for courses in self.scope.groups(view.school):
            busy = {view.week.times[slot] for slot in view.busy(courses)}
            total += max(0, sum(not busy.isdisjoint(times) for times in self.sets) - self.most)
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.sets) - 1)


@frozen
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


@frozen
class Variety(Rule):
    """How many of some tags occur in one period, or on one day."""

    kind = "tag_variety"
    title = later("Most different tags at once, or in a day")
    only_forbids = True

    among: tuple[str, ...] = param("tags", later("Among these tags"), needed=True)
    most: int = param("number", later("At most"), 1, minimum=1, needed=True)
    per: str = param("choice", later("Per"), "day", choices=(later("day"), later("period")))

    def sentence(self, school: School) -> str:
        if self.per == "day":
            message = later("{who} has at most {n} of {tags} on one day")
        else:
            message = later("{who} has at most {n} of {tags} at a time")
        return tr(message, who=self.scope.describe(school), n=self.most, tags=and_list(self.among))

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.scope.groups(school):
            parts = tuple(courses & Scope(tags=(tag,)).match(school) for tag in self.among)
            yield Logic(parts, partial(self._counts, parts))

    def _counts(self, parts: tuple[Courses, ...], facts: Facts) -> Iterator[Count]:
        week = facts.week
        periods = (1 << slot for slot in range(len(week.times)))
        for window in week.day_masks if self.per == "day" else periods:
            yield Count([facts.works(part, window) for part in parts], 0, self.most)

    def deviation(self, view: View) -> int:
        total = 0
        for courses in self.scope.groups(view.school):
            found = {
                (window, tag)
                for lesson in view.lessons(courses)
                for window in ([lesson.day] if self.per == "day" else lesson.slots)
                for tag in view.school.course[lesson.course].tags
                if tag in self.among
            }
            total += sum(max(0, n - self.most) for n in Counter(w for w, _ in found).values())
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.among) - 1) if self.per == "day" else ()
