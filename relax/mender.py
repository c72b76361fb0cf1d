"""The least painful ways out, by implicit hitting sets (Davies and Bacchus, 2011).

The cheapest plan that clears every known conflict is tried on the whole school. Either it has a
timetable, and no cheaper plan can have one, or it yields a new conflict.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import cached_property

from core.checker import check_timetable
from core.engine.effort import Effort, Progress
from core.engine.search import Status, search
from core.i18n import and_list, tr
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Priority, School, Timetable
from relax.answers import Answer, Change, Events, Repair
from relax.changes import burdens, changed, changes_of
from relax.hitting import Hitter, Plan
from relax.judge import GLANCE, SMALL_SCHOOL, Judge, Proof, Witness, counted
from relax.verdict import blame

_FIRST_BUDGET = 20_000
_DOUBTS_A_ROUND = 3
_TRIES_FOR_ANOTHER = 60
_PAIN_UNIT = 1000
_CHANGE_UNIT = 10**8


class Mender:
    """Searches the `allowed` changes to the rules that are not essential."""

    def __init__(
        self,
        school: School,
        effort: Effort,
        allowed: Callable[[Change], bool],
        fewest: bool = False,
        near: Timetable = (),
    ) -> None:
        self.school, self.effort, self.near = school, effort, near
        self.rules = hard_rules(school)
        self.hopeless = False
        self._allowed, self._fewest, self._burdens = allowed, fewest, burdens(school)
        self._hitter = Hitter(self._ladder, self._cost)
        self._doubts: list[Plan] = []
        """Plans that were neither confirmed nor refuted within the budget."""
        self._budget = _FIRST_BUDGET
        self._judging = False

    def _ladder(self, rule: Rule) -> list[Change]:
        if rule.priority is Priority.ESSENTIAL:
            return []
        return [change for change in changes_of(self.school, rule) if self._allowed(change)]

    def _rank(self, change: Change) -> int:
        return self._fewest * _CHANGE_UNIT + round(change.pain * _PAIN_UNIT)

    def _cost(self, change: Change) -> int:
        """Among equals, ask those who have given way least."""
        return self._rank(change) + min(9, sum(self._burdens[name] for name in change.teachers)) + 1

    def run(self, answer: Answer, most: int) -> Events:
        """Add repairs to `answer`: first those that ask other people, then other rules."""
        for conflict in answer.conflicts:
            self._hitter.learn(conflict.rules)
        found: list[Repair] = []
        best = None
        for other_people in (True, False):
            while len(found) < most:
                repair = None
                for event in self._next(found, other_people):
                    if isinstance(event, Progress):
                        yield event
                    elif isinstance(event, Repair):
                        repair = event
                    elif not found:
                        yield replace(answer, leads=(event,))
                if repair is None:
                    break
                rank = sum(map(self._rank, repair.changes))
                if not found and all(sum(map(self._rank, p)) >= rank for p in self._doubts):
                    best = rank
                found.append(replace(repair, optimal=rank == best))
                found.sort(key=lambda repair: sum(map(self._cost, repair.changes)))
                yield replace(answer, repairs=tuple(found))
            if not found:
                return

    def _next(self, found: list[Repair], other_people: bool) -> Iterator[Progress | Plan | Repair]:
        """Leads while they stand, then one more repair if there is one."""
        hitter, plans = self._hitter, [repair.changes for repair in found]
        tries = 0
        while self.effort.left and not (found and tries > _TRIES_FOR_ANOTHER):
            tries += 1
            barred = [*map(hitter.not_all, self._doubts), *map(hitter.not_these_rules, plans)]
            plan = hitter.cheapest(barred, plans if other_people else ())
            if plan is None or len(self._doubts) >= _DOUBTS_A_ROUND:
                if found or not self._doubts:
                    self.hopeless = not found
                    return
                self._doubts, self._budget = [], self._budget * 4
                continue
            timetable = yield from self._try(plan)
            if timetable is not None:
                yield Repair(self._needed(plan, timetable), timetable, False)
                return

    def _try(self, plan: Plan) -> Generator[Progress | Plan, None, Timetable | None]:
        rules = self._rules_under(plan)
        if proofs := counted(self.school, rules):
            for proof in proofs:
                self._hitter.learn(proof.rules)
            return None
        yield plan
        yield Progress(tr("Trying: {changes}", changes=and_list((c.text for c in plan), 2)))
        school = changed(self.school, plan)
        loose = [rule for rule in rules if rule.priority is not Priority.ESSENTIAL]
        # Once a plan has failed beyond counting, more will: the judge refutes those quickest.
        outcome = self._judge.decide(loose, 5 * GLANCE) if self._judging else None
        if isinstance(outcome, Witness) and check_timetable(school, outcome.timetable).valid:
            return outcome.timetable
        if not isinstance(outcome, Proof):
            small = len(school.taught) <= SMALL_SCHOOL
            budget = GLANCE * 3 if small and not self._judging else self._budget
            found = search(school, hard_rules(school), self.effort, self.near, budget)
            if found.status is Status.FEASIBLE:
                return found.timetable
            if small and not self._judging:
                self._judging = True
                return None
            if found.status is Status.UNKNOWN:
                self._doubts.append(plan)
                return None
            outcome = None if outcome else blame(self.school, rules, self.effort)
        # A rule may read others, as gaps read absences, so a plan can fail on the changed school
        # alone. Then all that is known is that this very plan fails.
        exact = not outcome or len(outcome.rules) == len(rules)
        self._hitter.learn(
            outcome.rules if outcome and not exact else (*rules, *(c.new for c in plan))
        )
        return None

    @cached_property
    def _judge(self) -> Judge:
        essential = [rule for rule in self.rules if rule.priority is Priority.ESSENTIAL]
        others = [rule for rule in self.rules if rule.priority is not Priority.ESSENTIAL]
        return Judge(self.school, others, essential)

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
