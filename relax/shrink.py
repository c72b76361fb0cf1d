"""From any proof to a minimal conflict, by deletion with core refinement.

See Marques-Silva and Lynce, "On Improving MUS Extraction Algorithms" (2011).
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from core.engine.effort import Effort
from core.rules import Rule
from core.rules.load import Load
from core.school import School
from relax.cases import by_cases
from relax.judge import GLANCE, Judge, Proof, Witness
from relax.witnesses import Witnesses

_FIRST_BUDGET = 2_000
_WORTH_REBUILDING = 150
_WORTH_ROTATING = 4


class Shrunk(NamedTuple):
    proof: Proof
    minimal: bool
    """Whether a checked timetable has shown each rule to be needed."""


def shrink(school: School, proof: Proof, effort: Effort) -> Iterator[Shrunk]:
    """Ever smaller proofs. Each keeps the first shortage, which its rules may no longer need."""
    return _Shrinking(school, proof, effort).run()


class _Shrinking:
    def __init__(self, school: School, proof: Proof, effort: Effort) -> None:
        self.school, self.effort = school, effort
        self.proof, self.judge = proof._replace(judge=None), proof.judge
        self.witnesses = Witnesses(school, effort)
        self.needed: set[int] = set()
        self.by_cases = False
        self.budget = _FIRST_BUDGET

    @property
    def doubtful(self) -> list[Rule]:
        return [rule for rule in self.proof.rules if id(rule) not in self.needed]

    def run(self) -> Iterator[Shrunk]:
        """The loads are tried last, because they are background.

        While one side is tried the other is fixed, which gives the solver the sums that the loads
        imply, or spares it the closed periods.
        """
        while self.doubtful:
            yield from self._delete([r for r in self.doubtful if not isinstance(r, Load)])
            self._rotate()
            yield from self._delete([r for r in self.doubtful if isinstance(r, Load)])
            if self.doubtful and not self.effort.left:
                return
            self.budget *= 4
        yield Shrunk(self.proof, True)

    def _rotate(self) -> None:
        loads = [rule for rule in self.doubtful if isinstance(rule, Load)]
        if len(loads) > _WORTH_ROTATING:
            self.needed.update(map(id, self.witnesses.needed_loads(self.proof.rules, loads)))

    def _delete(self, waiting: list[Rule]) -> Iterator[Shrunk]:
        """Try without each of `waiting`."""
        judge, self.judge = self.judge, None
        while waiting and self.effort.left:
            rules = self.proof.rules
            if judge is None or len(judge.rules) > max(2 * len(waiting), _WORTH_REBUILDING):
                loose = set(map(id, waiting))
                judge = Judge(self.school, waiting, [r for r in rules if id(r) not in loose])
            rule, *waiting = waiting
            kept = set(map(id, rules)) - {id(rule)}
            outcome = self._decide(judge, [other for other in judge.rules if id(other) in kept])
            if isinstance(outcome, Witness):
                self.needed.add(id(rule))
            elif outcome:
                left = set(map(id, outcome.rules))
                if not left >= set(map(id, judge.fixed)):
                    judge = None
                self.proof = self.proof._replace(rules=tuple(r for r in rules if id(r) in left))
                yield Shrunk(self.proof, False)
                if isinstance(rule, Load):
                    self._rotate()
                doubtful = set(map(id, self.doubtful))
                waiting = [other for other in waiting if id(other) in doubtful]

    def _decide(self, judge: Judge, loose: list[Rule]) -> Proof | Witness | None:
        """What a count proved can mostly be shrunk without a formula; the rest, by a glance at one.

        If that stalls, whatever ended the last stall goes first.
        """
        rules, find = (*loose, *judge.fixed), self.witnesses.find
        if self.proof.shortage:
            outcome = find(rules) or judge.by_counting(loose) or find(rules, patient=True)
        else:
            outcome = judge.by_sat(loose, GLANCE) or find(rules, patient=True)
        ways: list[Callable[[], Proof | Witness | None]] = [
            partial(judge.decide, loose, self.budget),
            partial(by_cases, self.school, rules, self.effort),
        ]
        for way in reversed(ways) if self.by_cases else ways:
            if not outcome and (outcome := way()):
                self.by_cases = way is ways[1]
        return outcome
