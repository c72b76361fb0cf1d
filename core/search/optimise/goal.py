"""What is minimised: a model, and limits that may be passed at a price."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from core.check.checker import checked
from core.logic.formula import TRUE, Bunch, Count, Formula, simplified, uncollected
from core.logic.sums import Sum, beyond
from core.model.model import Model
from core.rules import Rule
from core.rules.bounds import Days
from core.rules.view import View
from core.school import School, Timetable

Limit = tuple[list[int], int]
"""At most this many of these literals are true."""
_MOST_LEVELS = 40
"""Under a curve, one count is told to be missed by up to this much. Bounds stay true beyond it."""


class Soft(NamedTuple):
    """The first true literal beyond `most` costs `weight`, and each next one `growth` more.

    A growth of 0 is linear, twice the weight is quadratic, and minus the weight is a step.
    """

    lits: list[int]
    most: int
    weight: int
    growth: int = 0

    def prices(self) -> list[int]:
        """The cost of each literal beyond `most`, while there is one."""
        beyond = 1 if self.growth < 0 else len(self.lits) - self.most
        return [self.weight + n * self.growth for n in range(beyond)]

    def paid(self, true: set[int]) -> int:
        held = sum((abs(lit) in true) == (lit > 0) for lit in self.lits)
        return sum(self.prices()[: max(0, held - self.most)])

    def raised(self) -> "Soft":
        """What is left once the first price is paid."""
        return Soft(self.lits, self.most + 1, self.weight + self.growth, self.growth)


class Goal:
    """Keep the `hard` rules, and pay as little for the `wishes` as possible.

    The model can also give the counts of the `listed` rules, which are no part of the goal.
    """

    def __init__(
        self,
        school: School,
        hard: Sequence[Rule],
        wishes: Sequence[Rule],
        listed: Sequence[Rule] = (),
    ) -> None:
        self.school, self.hard = school, hard
        self.wishes = [wish for wish in wishes if wish.weight]
        with uncollected():
            self.model = Model(school, hard, [*self.wishes, *listed])
            self.facts, self.formula = self.model.facts, self.model.formula
            self.priced = [(wish, soft) for wish in self.wishes for soft in self.lowered(wish)]
        """Each soft limit, with the rule that it comes from."""
        self.formula.counts += list(self._days_worked())

    @property
    def softs(self) -> list[Soft]:
        return [soft for _, soft in self.priced]

    def lowered(self, wish: Rule) -> list[Soft]:
        """Soft limits whose prices add up to the wish's cost."""
        counts = [count for count in map(simplified, self.model.counts(wish)) if count]
        found = [limit for count in counts for limit in limits(self.formula, count)]
        growth = {"linear": 0, "quadratic": 2 * wish.weight, "step": -wish.weight}[wish.curve]
        # Of one count's two limits, only one can be passed. Several counts are added up first.
        if growth and len(counts) > 1:
            levels = 1 if growth < 0 else _MOST_LEVELS
            passed = (beyond(self.formula, lits, n, levels) if n else lits for lits, n in found)
            found = [([lit for lits in passed for lit in lits], 0)]
        softs = []
        for lits, most in found:
            if most or growth:
                softs.append(Soft(lits, most, wish.weight, growth))
            else:
                softs += [Soft([lit], 0, wish.weight * n) for lit, n in Counter(lits).items()]
        return [soft for soft in softs if soft.lits]

    def _days_worked(self) -> Iterator[Count]:
        """A lesson on a day makes it a working day, whichever period it takes.

        That is nothing new, but the linear program would spread the lesson thinly over the day.
        """
        facts, days = self.facts, self.school.week.day_masks
        bounds = (bound for wish in self.wishes for bound in wish.bounds(self.school))
        for courses in dict.fromkeys(
            b.courses for b in bounds if isinstance(b, Days) and b.windows == days
        ):
            for unit, day in product(facts.units_of(courses), days):
                starts = [start.lit for start in unit.starts if day >> start.slot & 1]
                if len(taught := by_day(self.formula, starts)) == 1:
                    yield Count([*taught, -facts.works(courses, day)], 0, 1)

    def exceeds(self, softs: Iterable[Soft], cap: int) -> int:
        """The literal that is true exactly if `softs` cost more than `cap`."""
        terms: list[tuple[int, int]] = []
        for soft in softs:
            prices = soft.prices()[: cap // soft.weight + 1]
            passed = beyond(self.formula, soft.lits, soft.most, len(prices))
            terms += zip(passed, prices, strict=True)
        return Sum(self.formula, terms, cap + 1).reaches(cap + 1)

    def forcing(self, timetable: Timetable) -> list[int]:
        """Literals that hold the model to `timetable`, as far as it has variables for it."""
        facts, view = self.facts, View(self.school, timetable)
        lits = []
        for unit in facts.units:
            lessons = view.lessons(course.id for course in unit.courses)
            placed = {(lesson.slots.start, len(lesson.slots)): lesson for lesson in lessons}
            for start in unit.starts:
                lesson = placed.get((start.slot, start.length))
                lits.append(start.lit if lesson else -start.lit)
                if lesson and lesson.room in start.rooms:
                    lits.append(taken := start.rooms[lesson.room])
                    sets = zip(
                        facts.rooms.real_rooms.get(taken, ()), lesson.real_rooms, strict=False
                    )
                    lits += [picks[room] for picks, room in sets if room in picks]
        return lits

    def timetable(self, true: set[int], like: Timetable = ()) -> Timetable:
        """A solution, checked. Interchangeable lessons keep the places they have in `like`."""
        lessons = list(self.facts.timetable(true))
        unit_of = self.facts.unit_of
        had = {(unit_of.get(lesson.course), lesson.time): lesson.course for lesson in like}
        place = {lesson.course: n for n, lesson in enumerate(lessons)}
        for n in range(len(lessons)):
            name = lessons[n].course
            former = had.get((unit_of[name], lessons[n].time), name)
            if former != name and former in place:
                place[former], place[name] = n, (other := place[former])
                lessons[n] = lessons[n]._replace(course=former)
                lessons[other] = lessons[other]._replace(course=name)
        return checked(self.school, tuple(lessons), self.hard)


def limits(formula: Formula, count: Count) -> Iterator[Limit]:
    """A simplified count as upper limits, which are passed by as much as it is missed."""
    lits = by_day(formula, count.lits)
    for side, most in ((lits, count.most), ([-lit for lit in lits], len(lits) - count.least)):
        if most < 0:
            side, most = side + [TRUE] * -most, 0
        if spare := max(0, len(side) - most):
            # One false `when` makes room for every literal.
            yield side + [*count.when] * spare, most + len(count.when) * spare


def by_day(formula: Formula, lits: Sequence[int]) -> list[int]:
    """The same sum in fewer literals: "a double on Monday" stands for each of its starts."""
    bunched: dict[Bunch, Counter[int]] = defaultdict(Counter)
    result = []
    for lit in lits:
        if (bunch := formula.bunch_of.get(lit)) and bunch.most == 1:
            bunched[bunch][lit] += 1
        else:
            result.append(lit)
    for weights in bunched.values():
        for level in range(max(weights.values())):
            result.append(formula.any((lit for lit in weights if weights[lit] > level), True))
    return result
