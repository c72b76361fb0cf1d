"""Can these rules hold together? Counting, the LP and SAT, each within a budget."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import filterfalse
from typing import TYPE_CHECKING, NamedTuple

from core.budgets.proofs import FULL_WEEK, LP_ITERATIONS, LP_STARTS, QUICK, SHORT_TRY
from core.check.checker import checked
from core.logic.formula import Count
from core.model.domain import possible_starts
from core.model.implied import week_sums
from core.model.model import Model
from core.proofs import Depth, shortages
from core.proofs.separate import Shared, is_load
from core.proofs.shortage import Shortage
from core.rules import Rule
from core.rules.bounds import InRooms
from core.rules.load import Load
from core.school import School, Timetable
from core.search.effort import Effort
from core.search.sat.solver import Sat

if TYPE_CHECKING:
    from core.proofs.lp import Relaxation

_OPTIONS = {"phase": 0, "inprocessing": 0, "lucky": 0}


class Proof(NamedTuple):
    """`rules` cannot all hold. Unless a `shortage` shows it, the LP or SAT did."""

    rules: tuple[Rule, ...]
    shortage: Shortage | None = None
    oracle: "Oracle | None" = None
    """The one that found it, if that is worth asking again. It cannot leave its process."""


class Witness(NamedTuple):
    """A checked timetable. Courses whose load was not asked for may be short."""

    timetable: Timetable


def counted(school: School, rules: Sequence[Rule], depth: Depth = Depth.FLOWS) -> list[Proof]:
    return [Proof(found.rules, found) for found in shortages(school, rules, depth)]


class Oracle:
    """Decides sets of `rules`, and of their ladders' rungs, on top of the `fixed` ones."""

    def __init__(self, school: School, rules: Sequence[Rule], fixed: Sequence[Rule] = ()) -> None:
        self.school, self.rules, self.fixed = school, list(rules), list(fixed)
        self._selectors: dict[Rule, int] = {}

    @classmethod
    def fixing(cls, school: School, rules: Sequence[Rule], is_fixed: Shared = is_load) -> "Oracle":
        """Fixed loads stay in a conflict, to be shrunk later, but their sums make proofs quick."""
        return cls(school, list(filterfalse(is_fixed, rules)), list(filter(is_fixed, rules)))

    @cached_property
    def model(self) -> Model:
        return Model(self.school, self.fixed, self.rules, self._courses())

    @cached_property
    def sat(self) -> Sat:
        model = self.model
        sat = Sat(model.formula, _OPTIONS)
        loads = {rule.id: rule for rule in self.rules if isinstance(rule, Load)}
        self._selectors = {load: sat.guard(model.counts(load)) for load in loads.values()}
        model.formula.counts += [*week_sums(model.facts), *self._sums(loads)]
        # A course that other rules fill anyway then counts in those sums too.
        for load, selector in self._selectors.items():
            for count in model.counts(load):
                model.formula.counts.append(Count(count.lits, 0, count.least - 1, (-selector,)))
        return sat

    def _sums(self, loads: dict[str, Load]) -> Iterator[Count]:
        """Where loads can be lifted, a class is still busy for as many periods as are left."""
        facts, school = self.model.facts, self.school
        for clique in school.cliques:
            names = school.in_order(loads.keys() & clique)
            total = sum(loads[name].periods for name in names)
            slots = set().union(*(unit.at for unit in facts.units_of(clique)))
            if len(names) > 1 and total >= FULL_WEEK * len(slots):
                lits = [facts.busy(clique, slot) for slot in sorted(slots)]
                for name in names:
                    lits += [-self._selectors[loads[name]]] * loads[name].periods
                yield Count(lits, total)

    def _courses(self) -> frozenset[str]:
        """A course that no rule could need may as well have no lessons."""
        asking = (rule for rule in (*self.fixed, *self.rules) if not rule.only_forbids)
        return frozenset().union(*(rule.concerns(self.school) for rule in asking))

    def selector(self, rule: Rule) -> int:
        sat, selector = self.sat, self._selectors.get(rule)
        if selector is None:
            selector = self._selectors[rule] = sat.guard(self.model.counts(rule))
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
        school, courses = self.school, self._courses()
        starts = (possible_starts(school, school.course[name]) for name in courses)
        if sum(mask.bit_count() for masks in starts for mask in masks.values()) > LP_STARTS:
            return None
        from core.proofs.lp import Relaxation

        return Relaxation(Model(school, self.fixed, self.rules, courses), self.rules)

    def persist(self, effort: Effort) -> Proof | Witness | None:
        """SAT on all of the rules, until the time is up."""
        outcome = None
        while outcome is None and effort.left:
            outcome = self.by_sat(self.rules, QUICK)
        return outcome

    def by_lp(self, rules: Sequence[Rule]) -> Proof | None:
        """Rungs are left out of the program, which only makes it looser."""
        guilty = self._relaxation.refute(rules, LP_ITERATIONS) if self._relaxation else None
        return None if guilty is None else Proof((*guilty, *self.fixed))

    def by_counting(self, rules: Sequence[Rule], depth: Depth = Depth.FLOWS) -> Proof | None:
        return next(iter(counted(self.school, (*self.fixed, *rules), depth)), None)

    def decide(self, rules: Sequence[Rule], conflicts: int) -> Proof | Witness | None:
        """Everything in turn, the cheapest first; SAT gets about `conflicts` at the end."""
        return (
            self.by_sat(rules, SHORT_TRY)
            or self.by_counting(rules, Depth.THOROUGH)
            or self.by_sat(rules, QUICK)
            or self.by_lp(rules)
            or self.by_sat(rules, conflicts)
        )
