"""How much of some chosen periods is taken, and by what."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import combinations, starmap
from operator import and_

from core.i18n import and_list, later, tr
from core.logic.formula import Count
from core.rules.bounds import Bound, Busy, Courses, Days, Implied, Logic, Starts, at_most
from core.rules.facts import Facts
from core.rules.parts import REAL_DAY, masks_of
from core.rules.ranges import AtLeast, AtMost, Range, least_param, most_param
from core.rules.rule import PersonRule, Step, TaughtRule, choice, flag, param
from core.rules.scope import Scope
from core.rules.view import View
from core.school import School, Times, words
from core.school.week import slots_in, touching, union

_MOST_STEPS = 5


class Occupies(TaughtRule, Range):
    kind = "occupies"
    title = later("Lessons among chosen periods")

    times: Times = param("times", later("Periods"), needed=True)
    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)

    def sentence(self, school: School) -> str:
        return self.say(
            school,
            "{who} takes {amount} period {when}",
            "{who} takes {amount} periods {when}",
            when=words.when(school.week, self.times),
        )

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        yield Busy(courses, school.week.mask(self.times), self.least, at_most(self.most))

    def deviation_for(self, courses: Courses, view: View) -> int:
        return self.missed(len(view.busy(courses) & view.slots(self.times)))

    def ladder(self, school: School) -> Iterable[Step]:
        ceiling = min(len(self.times) - 1, (self.most or 0) + _MOST_STEPS)
        floor = max(1, self.least - _MOST_STEPS)
        return (*self.lowering("least", floor), *self.raising("most", ceiling))


class OccupiesSets(AtMost):
    """Besides, no lesson of a given length lies across two of the sets."""

    kind = "occupies_sets"
    title = later("Lessons in few of some sets of periods")
    only_forbids = True

    sets: tuple[Times, ...] = param("time sets", later("Sets of periods"), needed=True)
    most: int = most_param(1)

    def sentence(self, school: School) -> str:
        message = later("{who} has lessons in at most {n} of these: {sets}")
        if self.most > 1:
            message = later("{who} has lessons in at most {n} of these, none across two: {sets}")
        sets = "; ".join(words.when(school.week, times) for times in self.sets)
        return self.say(school, message, sets=sets)

    def lower(self, school: School) -> Iterable[Bound]:
        windows = tuple(map(school.week.mask, self.sets))
        for courses in self.scope.groups(school):
            yield Days(courses, windows, 0, self.most)
        for length, courses in _by_length(school, self.scope.match(school)).items():
            reached = (touching(window, length) for window in windows)
            across = union(starmap(and_, combinations(reached, 2)))
            if length > 1 and across:
                yield Starts(courses, across, 0, 0, length, length)

    def deviation(self, view: View) -> int:
        sets = list(map(view.slots, self.sets))

        def touched(slots: Collection[int]) -> int:
            return sum(not chosen.isdisjoint(slots) for chosen in sets)

        total = sum(self.missed(touched(view.busy(own))) for own in self.scope.groups(view.school))
        for lesson in self.lessons(view):
            if len(lesson.slots) > 1 and view.school.course[lesson.course].lengths:
                total += touched(lesson.slots) > 1
        return total

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.sets) - 1)


def _by_length(school: School, courses: Courses) -> dict[int, Courses]:
    """For each given length of lesson, the courses that have it."""
    lengths = sorted({length for name in courses for length in school.course[name].lengths})
    return {n: frozenset(c for c in courses if n in school.course[c].lengths) for n in lengths}


class Touches(AtMost):
    """A lesson counts once, however many of its periods are among the `times`."""

    kind = "touches"
    title = later("Most lessons that touch chosen periods")
    only_forbids = True

    times: Times = param("times", later("Periods"), needed=True)
    most: int = most_param(1)

    def sentence(self, school: School) -> str:
        return self.say(
            school,
            "{who} meets at most {n} time {when}",
            "{who} meets at most {n} times {when}",
            when=words.when(school.week, self.times),
        )

    def lower(self, school: School) -> Iterable[Bound]:
        courses, times = self.scope.match(school), school.week.mask(self.times)

        def counts(facts: Facts) -> Iterator[Count]:
            yield Count([s.lit for s in facts.starts(courses) if s.mask & times], 0, self.most)

        starts = Starts(courses, times, 0, self.most)
        if all(school.course[name].load == 1 for name in courses):
            return [starts]
        return [Logic((courses,), counts), Implied(starts)]

    def deviation(self, view: View) -> int:
        chosen = view.slots(self.times)
        return self.missed(
            sum(not chosen.isdisjoint(lesson.slots) for lesson in self.lessons(view))
        )


class Quorum(AtLeast):
    kind = "fewest_at_once"
    title = later("Fewest lessons at once")

    least: int = least_param(2)
    times: Times = param("times", later("Periods"), needed=True)
    or_none: bool = flag(later("A period may have none"))

    def sentence(self, school: School) -> str:
        text = self.say(
            school,
            "{who} has at least {n} lesson at a time {when}",
            "{who} has at least {n} lessons at a time {when}",
            when=words.when(school.week, self.times),
        )
        return tr("{rule}, or none", rule=text) if self.or_none else text

    def lower(self, school: School) -> Iterable[Bound]:
        courses, times = self.scope.match(school), school.week.mask(self.times)

        def counts(facts: Facts) -> Iterator[Count]:
            for slot in slots_in(times):
                when = (facts.busy(courses, slot),) if self.or_none else ()
                yield Count(facts.lessons_at(courses, slot), self.least, when=when)

        if courses:
            yield Logic((courses,), counts)
            if not self.or_none:
                yield Implied(Busy(courses, times, times.bit_count()))

    def deviation(self, view: View) -> int:
        courses = self.scope.match(view.school)
        crowds = view.crowds(courses)
        counted = (time for time in set(self.times) if crowds[time] or not self.or_none)
        return sum(self.missed(crowds[time]) for time in counted) if courses else 0


class Variety(PersonRule, AtMost):
    """How many of some tags occur in one period, or on one day."""

    kind = "tag_variety"
    title = later("Most different tags at once, or in a day")
    only_forbids = True

    among: tuple[str, ...] = param("tags", later("Among these tags"), needed=True)
    most: int = most_param(1, minimum=1)
    per: str = choice(later("Per"), later("day"), later("period"), REAL_DAY)

    def sentence(self, school: School) -> str:
        message = {
            "day": later("{who} has at most {n} of {tags} on one day"),
            "period": later("{who} has at most {n} of {tags} at a time"),
            REAL_DAY: later("{who} has at most {n} of {tags} on one real day"),
        }[self.per]
        return self.say(school, message, tags=and_list(self.among))

    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        parts = tuple(courses & Scope(tags=(tag,)).match(school) for tag in self.among)

        def counts(facts: Facts) -> Iterator[Count]:
            periods = (1 << slot for slot in slots_in(facts.week.whole))
            for window in periods if self.per == "period" else masks_of(facts.week, self.per):
                yield Count([facts.works(part, window) for part in parts], 0, self.most)

        yield Logic(parts, counts)

    def deviation_for(self, courses: Courses, view: View) -> int:
        halves = self.per == REAL_DAY and view.week.halves
        found = {
            (window, tag)
            for lesson in view.lessons(courses)
            for window in (lesson.slots if self.per == "period" else [lesson.day >> halves])
            for tag in view.school.course[lesson.course].tags
            if tag in self.among
        }
        return sum(map(self.missed, Counter(window for window, _ in found).values()))

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most", len(self.among) - 1) if self.per != "period" else ()
