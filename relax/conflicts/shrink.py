"""From any proof to a minimal conflict, by deletion with core refinement.

See Marques-Silva and Lynce, "On Improving MUS Extraction Algorithms" (2011).
"""

from collections.abc import Iterator
from typing import NamedTuple

from core.budgets.proofs import (
    FEW_RULES,
    SHORT_TRY,
    UNDECIDED_TRIES,
    WORTH_REBUILDING,
    WORTH_ROTATING,
)
from core.proofs import Depth
from core.rules import Rule
from core.rules.load import Load
from core.school import School
from core.search.effort import Effort
from relax.conflicts.oracle import Oracle, Proof, Witness, counted
from relax.conflicts.refuting import by_chain
from relax.conflicts.rule_groups import only_closes, without_groups
from relax.conflicts.witnesses import Witnesses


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
        self.proof, self.oracle = proof._replace(oracle=None), proof.oracle
        self.witnesses = Witnesses(school, effort)
        self.needed: set[int] = set()
        self.rotated = 0, 0
        self.budget = 2 * SHORT_TRY
        self.undecided = 0
        self.large = not proof.shortage and len(proof.rules) > FEW_RULES and not proof.oracle
        """Whether SAT proved it on a large school, where its formulas need the most care."""

    @property
    def doubtful(self) -> list[Rule]:
        return [rule for rule in self.proof.rules if id(rule) not in self.needed]

    @property
    def going(self) -> bool:
        told = self.proof.shortage and len(self.proof.rules) > FEW_RULES
        return bool(self.effort.left) and not (told and self.undecided >= UNDECIDED_TRIES)

    def run(self) -> Iterator[Shrunk]:
        """The loads are tried last, because they are background.

        While one side is tried the other is fixed, which gives the solver the sums that the loads
        imply, or spares it the closed periods.
        """
        if self.large:
            for smaller in without_groups(self.school, self.proof.rules, self.effort):
                self.proof = Proof(smaller)
                yield Shrunk(self.proof, False)
        while self.doubtful:
            closing = [r for r in self.doubtful if self.large and only_closes(self.school, r)]
            for loads in (False, True):
                yield from self._rotate()
                side = (r for r in self.doubtful if isinstance(r, Load) == loads)
                yield from self._delete([rule for rule in side if rule not in closing])
                for rule in closing if not loads else ():
                    yield from self._delete([r for r in self.doubtful if r is rule])
            if self.doubtful and not self.going:
                return
            self.budget *= 4
        yield Shrunk(self.proof, True)

    def _rotate(self) -> Iterator[Shrunk]:
        """Show many rules to be needed at once. Often the few that are left are all innocent.

        It is tried again on a smaller conflict, or from a new witness each time that they double.
        """
        rules, doubtful = self.proof.rules, self.doubtful
        state = len(rules), len(self.needed).bit_length()
        if len(doubtful) > WORTH_ROTATING and state != self.rotated:
            self.rotated = state
            self.needed.update(map(id, self.witnesses.rotate(rules, doubtful)))
            needed = tuple(rule for rule in rules if id(rule) in self.needed)
            few = 0 < len(self.doubtful) < len(needed)
            if few and self.proof.shortage and counted(self.school, needed, Depth.SUMS):
                self.proof = self.proof._replace(rules=needed)
                yield Shrunk(self.proof, False)

    def _delete(self, waiting: list[Rule]) -> Iterator[Shrunk]:
        """Try without each of `waiting`."""
        oracle, self.oracle = self.oracle, None
        while waiting and self.going:
            rules = self.proof.rules
            if oracle is None or len(oracle.rules) > max(2 * len(waiting), WORTH_REBUILDING):
                loose = set(map(id, waiting))
                oracle = Oracle(self.school, waiting, [r for r in rules if id(r) not in loose])
            rule, *waiting = waiting
            kept = set(map(id, rules)) - {id(rule)}
            outcome = self._decide(oracle, [other for other in oracle.rules if id(other) in kept])
            self.undecided = 0 if outcome else self.undecided + 1
            if isinstance(outcome, Witness):
                self.needed.add(id(rule))
            elif outcome:
                left = set(map(id, outcome.rules))
                if not left >= set(map(id, oracle.fixed)):
                    oracle = None
                self.proof = self.proof._replace(rules=tuple(r for r in rules if id(r) in left))
                yield Shrunk(self.proof, False)
            if isinstance(rule, Load):
                yield from self._rotate()
            doubtful = set(map(id, self.doubtful))
            waiting = [other for other in waiting if id(other) in doubtful]

    def _decide(self, oracle: Oracle, loose: list[Rule]) -> Proof | Witness | None:
        """What a count proved seldom needs a formula. The rest mostly needs a short try."""
        rules, find = (*loose, *oracle.fixed), self.witnesses.find
        if self.proof.shortage:
            outcome = find(rules) or oracle.by_counting(loose, Depth.SUMS)
            outcome = outcome or find(rules, patient=True) or oracle.by_counting(loose)
        elif self.large:
            outcome = oracle.by_sat(loose, SHORT_TRY) or find(rules, patient=True)
            return outcome or oracle.by_sat(loose, 3 * self.budget) or oracle.by_counting(loose)
        else:
            outcome = oracle.by_sat(loose, SHORT_TRY) or find(rules, patient=True)
        return (
            outcome
            or oracle.decide(loose, self.budget)
            or by_chain(self.school, rules, self.effort)
        )
