"""Try the cheapest plan that clears every known conflict, until one has a timetable.

These are implicit hitting sets (Davies and Bacchus, 2011): a plan that fails yields a new conflict,
and the first that does not is the cheapest of all.
"""

from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count

from core.check.checker import check_timetable
from core.i18n import and_list, tr
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Priority, School, Timetable
from core.search.effort import Effort, Progress
from core.search.timetable import Found, Status, search
from relax.answers import Change, Repair
from relax.conflicts.oracle import SHORT_TRY, SMALL_SCHOOL, Oracle, Proof, Witness, counted
from relax.conflicts.refuting import blame
from relax.conflicts.subschools import refuted_near
from relax.repairs.changes import changed
from relax.repairs.hitting_set import Hitter, Plan

Trial = Generator[Progress | Plan, None, Repair | None]
"""Yields each plan that no count refutes, as a lead, and returns the one that is confirmed."""

_FIRST_BUDGET = 20_000
_CONFLICTS_A_SECOND = 1500
_DOUBTS_A_ROUND = 2
_LONG_PLAN = 4


class Trials:
    def __init__(
        self,
        school: School,
        ladder: Callable[[Rule], Iterable[Change]],
        cost: Callable[[Change], int],
        near: Timetable,
    ) -> None:
        self.school, self.near, self.rules = school, near, hard_rules(school)
        self.hitter = Hitter(ladder, cost)
        self.exhausted = False
        """Whether the last search ended because no plan was left."""
        self.doubts: list[Plan] = []
        """Plans that were neither confirmed nor refuted within the budget."""
        self._budget = _FIRST_BUDGET
        self._judging = False
        self._attempts = count()

    def next(
        self,
        effort: Effort,
        tries: int | None = None,
        taken: Sequence[Plan] = (),
        other_people: bool = False,
        size: int = 0,
    ) -> Trial:
        """A repair that does not change all the rules of any of `taken`.

        With `tries`, it gives up after so many, or once plans grow hard to confirm, or much longer
        than `size` changes.
        """
        hitter, doubted, tried = self.hitter, len(self.doubts), 0
        self.exhausted = False
        while effort.left and tried != tries:
            tried += 1
            barred = [*map(hitter.not_all, self.doubts), *map(hitter.not_these_rules, taken)]
            plan = hitter.cheapest(barred, taken if other_people else ())
            if plan is None or len(self.doubts) - doubted >= _DOUBTS_A_ROUND:
                self.exhausted = plan is None and not self.doubts
                if tries or self.exhausted:
                    break
                self.doubts, doubted, self._budget = [], 0, self._budget * 2
            elif tries and len(plan) >= _LONG_PLAN + size:
                break
            elif (timetable := (yield from self._try(plan, effort))) is not None:
                return Repair(self._needed(plan, timetable), timetable, False)
        return None

    def _try(
        self, plan: Plan, effort: Effort
    ) -> Generator[Progress | Plan, None, Timetable | None]:
        rules = self._rules_under(plan)
        if proofs := counted(self.school, rules):
            for proof in proofs:
                self.hitter.learn(proof.rules)
            return None
        if nearby := refuted_near(self.school, rules, (change.rule for change in plan)):
            self.hitter.learn(nearby.rules)
            return None
        yield plan
        yield Progress(tr("Trying: {changes}", changes=and_list((c.text for c in plan), 2)))
        school = changed(self.school, plan)
        loose = [rule for rule in rules if rule.priority is not Priority.ESSENTIAL]
        # Once a plan has failed beyond counting, more will: the judge refutes those quickest.
        outcome = self._judge.decide(loose, 5 * SHORT_TRY) if self._judging else None
        if isinstance(outcome, Witness) and check_timetable(school, outcome.timetable).valid:
            return outcome.timetable
        if not isinstance(outcome, Proof):
            glance = len(school.taught) <= SMALL_SCHOOL and not self._judging
            found = self._search(school, effort, 3 * SHORT_TRY if glance else self._budget)
            if found.status is Status.FEASIBLE:
                return found.timetable
            if glance:
                self._judging = True
                return None
            if found.status is Status.UNKNOWN:
                self.doubts.append(plan)
                return None
            outcome = None if outcome else blame(self.school, rules, effort)
        # A rule may read others, as gaps read absences, so a plan can fail on the changed school
        # alone. Then all that is known is that this very plan fails.
        if outcome and len(outcome.rules) < len(rules):
            self.hitter.learn(outcome.rules)
        else:
            self.hitter.learn((*rules, *(change.new for change in plan)))
        return None

    def _search(self, school: School, effort: Effort, conflicts: int) -> Found:
        """A budget of conflicts is the same on every run, but one of time lets solvers race."""
        rules = hard_rules(school)
        if effort.jobs == 1 or len(school.taught) <= SMALL_SCHOOL:
            return search(school, rules, effort, self.near, conflicts)
        # A search that runs long is mostly unlucky, so each try takes another way in.
        effort = replace(effort, seed=effort.seed + next(self._attempts))
        return search(school, rules, effort.share(conflicts / _CONFLICTS_A_SECOND), self.near)

    @cached_property
    def _judge(self) -> Oracle:
        essential = [rule for rule in self.rules if rule.priority is Priority.ESSENTIAL]
        others = [rule for rule in self.rules if rule.priority is not Priority.ESSENTIAL]
        return Oracle(self.school, others, essential)

    def _rules_under(self, plan: Plan) -> list[Rule]:
        new = {change.rule.id: change.new for change in plan}
        gone = {name for name, rule in new.items() if isinstance(rule, Load) and not rule.on}
        rules = (new.get(rule.id, rule) for rule in self.rules)
        return [r for r in rules if r.on and not (gone and r.scope.match(self.school) <= gone)]

    def _needed(self, plan: Plan, timetable: Timetable) -> Plan:
        """The plan, less any change that its timetable does not use."""
        for change in plan if len(plan) > 1 else ():
            fewer = tuple(other for other in plan if other is not change)
            if check_timetable(changed(self.school, fewer), timetable).valid:
                plan = fewer
        return plan
