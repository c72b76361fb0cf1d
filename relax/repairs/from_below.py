"""Try the cheapest plan that clears every known conflict, until one has a timetable.

These are implicit hitting sets (Davies and Bacchus, 2011): a plan that fails yields a new conflict,
and no repair costs less than the plan in hand. They settle a few faults, and bound many.
"""

from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from core.budgets.proofs import QUICK, SHORT_TRY, SMALL_SCHOOL
from core.budgets.search import DOUBTS_A_ROUND, RECENT_SHORTAGES, SHORT_REPAIR, TRIAL_CONFLICTS
from core.i18n import and_list, tr
from core.proofs import Depth
from core.proofs.separate import separate_shortages
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Priority, School, Timetable
from core.search.effort import Effort, Progress, Status
from core.search.timetable import search
from relax.answers import Change, Repair
from relax.conflicts.oracle import Oracle, Proof, Witness, counted
from relax.conflicts.refuting import blame
from relax.conflicts.subschools import refuted_near
from relax.repairs.changes import changed, worded
from relax.repairs.fitting import repair_of
from relax.repairs.hitting_set import HittingSet
from relax.repairs.ladders import Ladders, Plan
from relax.repairs.pricing import price_of
from relax.repairs.tolerance import Tolerance, rungs_to_prove


class Bound(NamedTuple):
    """No repair ranks below `rank`, or has fewer `changes`. An infinite rank: there is none."""

    rank: float
    changes: int


class Lead(NamedTuple):
    """Changes that no count refutes, and that no timetable has confirmed yet."""

    changes: Plan


Finding = Progress | Bound | Lead | Repair


class FromBelow:
    def __init__(self, ladders: Ladders, near: Timetable = ()) -> None:
        self.ladders, self.school, self.near = ladders, ladders.school, near
        self.is_long = False
        """Whether the plan in hand has so many changes that it will hardly have a timetable."""
        self.by_moves = False
        """Whether the local search tries each plan before SAT does."""
        self.is_small = len(self.school.taught) <= SMALL_SCHOOL
        self._rungs = HittingSet(ladders, rungs_to_prove)
        self._drops = HittingSet(ladders, _utmost)
        self._plans = self._rungs
        self._lately: list[set[str]] = []
        """The rules of the last few shortages. Counting only those is quick, and often enough."""
        self._doubts: list[Plan] = []
        """Plans that were neither confirmed nor refuted within the budget."""
        self._budget, self._is_subtle = TRIAL_CONFLICTS, False

    def count(self, known: Iterable[Sequence[Rule]], effort: Effort) -> int:
        """Start from the `known` conflicts and the separate ones that counting finds: so many."""
        ladders, conflicts, separate = self.ladders, list(known), 0
        found = separate_shortages(self.school, ladders.rules, shared=lambda r: not ladders.of(r))
        for _, trimmed in () if self.is_small and conflicts else found:
            conflicts.append(trimmed.rules)
            separate += 1
            if not effort.left:
                break
        for conflict in conflicts:
            self._learn((), conflict)
        return separate

    def search_drops(self, effort: Effort, tries: int) -> Iterator[Finding]:
        """Only which rules must give: far fewer plans. Each is priced as its mildest change."""
        self._plans, self._doubts = self._drops, []
        try:
            yield from self.search(effort, tries)
        finally:
            self._plans, self._doubts = self._rungs, []

    def search(
        self, effort: Effort, tries: int, taken: Sequence[Plan] = (), other_people: bool = False
    ) -> Iterator[Finding]:
        """Ends with a repair, if it finds one, that does not change all the rules of any `taken`.

        With `other_people`, it also spares someone whom each of those asks.
        """
        plans, doubted = self._plans, len(self._doubts)
        for _ in range(tries):
            if len(self._doubts) - doubted >= DOUBTS_A_ROUND:
                if taken:
                    return
                self._doubts, doubted, self._budget = [], 0, self._budget * 2
            barred = [*map(plans.not_all, self._doubts), *map(plans.not_these_rules, taken)]
            plan = plans.cheapest(barred, taken if other_people else ())
            if not taken:
                open_plans = self._doubts if plan is None else [*self._doubts, plan]
                rank = min(map(self.ladders.rank, open_plans), default=float("inf"))
                yield Bound(rank, plans.fewest_changes())
            if plan is None or not effort.left:
                return
            self.is_long = len(plan) > SHORT_REPAIR + len(taken[0] if taken else ())
            if taken and self.is_long:
                return
            if repair := (yield from self._try(plan, effort)):
                yield repair
                return

    def _try(self, plan: Plan, effort: Effort) -> Generator[Finding, None, Repair | None]:
        school = changed(self.school, filter(_changes_course, plan))
        rules = _under(school, plan)
        if proofs := self._refuted(plan, school, rules):
            for proof in proofs:
                self._learn(plan, proof.rules)
            return None
        vague = self._plans is self._drops or any(isinstance(c.new, Tolerance) for c in plan)
        if not (self.is_long or vague):
            lead = tuple(worded(self.school, change) for change in plan)
            yield Lead(lead)
            yield Progress(tr("Trying: {changes}", changes=and_list((c.text for c in lead), 2)))
        outcome = self._decide(plan, school, rules, effort)
        if isinstance(outcome, Proof):
            self._learn(plan, outcome.rules, whole=len(outcome.rules) >= len(rules))
            return None
        own = (worded(self.school, change) for change in plan if _changes_course(change))
        repair = outcome and repair_of(self.ladders, outcome.timetable, tuple(own))
        if repair is None:
            self._doubts.append(plan)
        return repair

    def _refuted(self, plan: Plan, school: School, rules: list[Rule]) -> list[Proof]:
        """By the proofs that cost less than a search."""
        for names in () if self.is_small else self._lately:
            if proofs := counted(school, [rule for rule in rules if rule.id in names], Depth.SUMS):
                return proofs
        if proofs := counted(school, rules):
            names = {rule.id for rule in proofs[0].rules}
            self._lately = [names, *self._lately[: RECENT_SHORTAGES - 1]]
            return proofs
        suspects = [change.rule for change in plan if not _changes_course(change)]
        nearby = None if self.is_long else refuted_near(school, rules, suspects)
        return [nearby] if nearby else []

    def _decide(
        self, plan: Plan, school: School, rules: list[Rule], effort: Effort
    ) -> Proof | Witness | None:
        """Once a plan of a small school has failed beyond counting, more will.

        An oracle that is kept between them refutes those quickest.
        """
        mended = changed(self.school, (c for c in plan if not isinstance(c.new, Tolerance)))
        timetable = partial(search, mended, _under(mended, plan), effort, self.near)
        if self.is_small and school is self.school:
            if not self._is_subtle and (found := timetable(QUICK)).status is Status.FEASIBLE:
                return Witness(found.timetable)
            self._is_subtle = True
            loose = [rule for rule in rules if not _is_essential(rule)]
            outcome = self._oracle.decide(loose, 5 * SHORT_TRY)
            if isinstance(outcome, Proof) or (outcome and self._fits(plan, outcome.timetable)):
                return outcome
        if self.by_moves and (moved := self._moved(plan, mended, effort)):
            return Witness(moved)
        found = timetable(self._budget)
        if found.status is Status.INFEASIBLE:
            return blame(school, rules, effort)
        return Witness(found.timetable) if found.status is Status.FEASIBLE else None

    def _moved(self, plan: Plan, mended: School, effort: Effort) -> Timetable:
        """By the local search, which keeps what it can of the rules that the plan drops."""
        from core.search.local.search import quickly

        dropped = (c.rule for c in plan if not (c.new.on or _changes_course(c)))
        priced = [price_of(self.ladders.by_pain, rule) for rule in dropped]
        return quickly(mended, _under(mended, plan), priced, effort, self.near)

    def _fits(self, plan: Plan, timetable: Timetable) -> bool:
        repair = repair_of(self.ladders, timetable)
        return bool(repair and self.ladders.rank(repair.changes) <= self.ladders.rank(plan))

    def _learn(self, plan: Plan, conflict: Sequence[Rule], whole: bool = False) -> None:
        """With `whole`, all that is known is that this very plan fails."""
        names = {rule.id for rule in conflict}
        # A rule that asks for lessons also depends on what its courses are.
        own = [rule for rule in self.ladders.rules if rule.id in names]
        asking = (rule for rule in own if not (rule.only_forbids or isinstance(rule, Load)))
        courses = set(self.school.by_source(c for r in asking for c in r.concerns(self.school)))
        taken = tuple(c for c in plan if whole or c.rule.id in names | courses)
        names = (names | courses) - {change.rule.id for change in taken}
        given = [rule for rule in self.ladders.rules if rule.id in names]
        for plans in [self._plans] if taken else [self._rungs, self._drops]:
            plans.learn(given, taken)

    @cached_property
    def _oracle(self) -> Oracle:
        return Oracle.fixing(self.school, self.ladders.rules, _is_essential)


def _utmost(ladders: Ladders, rule: Rule) -> list[Change]:
    """No change to a rule does more than its drop."""
    ladder = ladders.of(rule)
    drops = (change for change in ladder if change.action == "drop" and not change.course)
    return [replace(drop, pain=min(c.pain for c in ladder)) for drop in drops] or ladder


def _is_essential(rule: Rule) -> bool:
    return rule.priority is Priority.ESSENTIAL


def _changes_course(change: Change) -> bool:
    return isinstance(change.rule, Load)


def _under(school: School, plan: Plan) -> list[Rule]:
    new = {change.rule.id: change.new for change in plan if not _changes_course(change)}
    return [rule for old in hard_rules(school) if (rule := new.get(old.id, old)).on]
