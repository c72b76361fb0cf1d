"""Can these rules hold together? Counting, the LP and SAT, each within a budget."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from core.checker import checked
from core.counting import shortages
from core.counting.shortage import Shortage, distinct
from core.engine.model import Model
from core.engine.sat import Sat
from core.rules import Rule
from core.rules.bounds import InRooms
from core.rules.days_off import DayOff
from core.school import School, Timetable

if TYPE_CHECKING:
    from core.counting.lp import Relaxation

GLANCE = 300
"""SAT conflicts that cost less than a round of counting."""
_LP_VARIABLES = 60_000
_LP_ITERATIONS = 30_000


class Proof(NamedTuple):
    """`rules` cannot all hold. Unless a `shortage` shows it, the LP or SAT did."""

    rules: tuple[Rule, ...]
    shortage: Shortage | None = None


class Witness(NamedTuple):
    """A checked timetable. Courses whose load was not asked for may be short."""

    timetable: Timetable


def counted(school: School, rules: Sequence[Rule], thorough: bool = False) -> list[Proof]:
    return [Proof(found.rules, found) for found in shortages(school, rules, thorough)]


def by_days_off(school: School, rules: Sequence[Rule]) -> Proof | None:
    """Count under each choice of a free day off, and strike out the days that fail."""
    current = list(rules)
    because: dict[int, tuple[Rule, ...]] = {}

    def origins(found: Iterable[Rule]) -> tuple[Rule, ...]:
        return distinct(source for rule in found for source in because.get(id(rule), (rule,)))

    kept = []  # The narrowed rules, held so that their ids stay their own.
    for place, rule in enumerate(rules):
        if isinstance(rule, DayOff) and not rule.fixed:
            why: tuple[Rule, ...] = (rule,)
            left = []
            for day in rule.days or school.week.days:
                current[place] = trial = replace(rule, days=(day,))
                if proofs := counted(school, current):
                    why += origins(other for other in proofs[0].rules if other is not trial)
                else:
                    left.append(day)
            if not left:
                return Proof(distinct(why))
            current[place] = narrowed = replace(rule, days=tuple(left))
            because[id(narrowed)] = why
            kept.append(narrowed)
    return None


class Judge:
    """Decides sets of `rules`, and of their ladders' rungs, on top of the `fixed` ones."""

    def __init__(self, school: School, rules: Sequence[Rule], fixed: Sequence[Rule] = ()) -> None:
        self.school, self.rules, self.fixed = school, list(rules), list(fixed)
        self._selectors: dict[Rule, int] = {}

    @cached_property
    def model(self) -> Model:
        return Model(self.school, self.fixed, self.rules, self._courses())

    @cached_property
    def sat(self) -> Sat:
        return Sat(self.model.formula)

    def _courses(self) -> frozenset[str]:
        """A course that no rule could need may as well have no lessons."""
        asking = (rule for rule in (*self.fixed, *self.rules) if not rule.only_forbids)
        return frozenset().union(*(b.courses for r in asking for b in r.bounds(self.school)))

    def selector(self, rule: Rule) -> int:
        selector = self._selectors.get(rule)
        if selector is None:
            selector = self._selectors[rule] = self.sat.guard(self.model.counts(rule))
        return selector

    def _make_room(self, rules: Sequence[Rule]) -> None:
        """A rung that allows another room needs variables that the model may lack."""
        unseen = (rule for rule in rules if rule not in self._selectors)
        roomy = (r for r in unseen if any(isinstance(b, InRooms) for b in r.bounds(self.school)))
        if new := set(roomy).difference(self.rules):
            self.rules += [rule for rule in rules if rule in new]
            self._selectors.clear()
            self.__dict__.pop("model", None)
            self.__dict__.pop("sat", None)

    def by_sat(self, rules: Sequence[Rule], conflicts: int) -> Proof | Witness | None:
        self._make_room(rules)
        selectors = [self.selector(rule) for rule in rules]
        true, core = self.sat.solve(selectors, conflicts)
        if true is not None:
            timetable = self.model.facts.timetable(true)
            return Witness(checked(self.school, timetable, (*self.fixed, *rules)))
        if core is None:
            return None
        blamed = set(core)
        guilty = (rule for rule, lit in zip(rules, selectors, strict=True) if lit in blamed)
        return Proof((*guilty, *self.fixed))

    @cached_property
    def _relaxation(self) -> "Relaxation | None":
        model = Model(self.school, self.fixed, self.rules, self._courses())
        if model.formula.top > _LP_VARIABLES:
            return None
        from core.counting.lp import Relaxation

        return Relaxation(model, self.rules)

    def by_lp(self, rules: Sequence[Rule]) -> Proof | None:
        """Rungs are left out of the program, which only makes it looser."""
        guilty = self._relaxation and self._relaxation.refute(rules, _LP_ITERATIONS)
        return None if guilty is None else Proof((*guilty, *self.fixed))

    def by_counting(self, rules: Sequence[Rule]) -> Proof | None:
        return next(iter(counted(self.school, (*self.fixed, *rules), thorough=True)), None)

    def decide(self, rules: Sequence[Rule], conflicts: int) -> Proof | Witness | None:
        """Everything in turn, the cheapest first; SAT gets about `conflicts` at the end."""
        return (
            self.by_sat(rules, GLANCE)
            or self.by_counting(rules)
            or self.by_sat(rules, 10 * GLANCE)
            or self.by_lp(rules)
            or self.by_sat(rules, conflicts)
        )
