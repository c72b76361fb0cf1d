"""From any proof to a minimal conflict, by deletion with core refinement.

See Marques-Silva and Lynce, "On Improving MUS Extraction Algorithms" (2011).
"""

from collections.abc import Iterator
from typing import NamedTuple

from core.engine.effort import Effort
from core.rules import Rule
from core.rules.load import Load
from core.school import School
from relax.cases import by_cases
from relax.judge import Judge, Proof, Witness
from relax.rotation import needed_rules

_FIRST_BUDGET = 2_000
_WORTH_REBUILDING = 150
_WORTH_ROTATING = 12


class Shrunk(NamedTuple):
    proof: Proof
    minimal: bool
    """Whether a checked timetable has shown each rule to be needed."""


def shrink(school: School, proof: Proof, effort: Effort) -> Iterator[Shrunk]:
    """Ever smaller proofs. Each keeps the first shortage, which its rules may no longer need.

    The loads are tried last, because they are background. While one side is tried the other is
    fixed, which gives the solver the sums that the loads imply, or spares it the closed periods.
    """
    needed: set[int] = set()

    def doubtful() -> list[Rule]:
        return [rule for rule in proof.rules if id(rule) not in needed]

    budget, rotated = _FIRST_BUDGET, 0
    while doubtful():
        for loads in (False, True):
            if len(doubtful()) > _WORTH_ROTATING and rotated != len(proof.rules):
                rotated = len(proof.rules)
                needed |= set(map(id, needed_rules(school, proof.rules, needed, effort)))
            waiting = [rule for rule in doubtful() if isinstance(rule, Load) == loads]
            for outcome in _delete(school, proof.rules, waiting, budget, effort):
                if isinstance(outcome, Proof):
                    proof = proof._replace(rules=outcome.rules)
                    yield Shrunk(proof, False)
                else:
                    needed.add(id(outcome))
        if doubtful() and not effort.left:
            return
        budget *= 4
    yield Shrunk(proof, True)


def _delete(
    school: School, rules: tuple[Rule, ...], waiting: list[Rule], budget: int, effort: Effort
) -> Iterator[Proof | Rule]:
    """Try without each of `waiting`: yield a smaller proof, or the rule if it is needed."""
    judge = None
    while waiting and effort.left:
        if judge is None or len(judge.rules) > max(2 * len(waiting), _WORTH_REBUILDING):
            loose = set(map(id, waiting))
            judge = Judge(school, waiting, [rule for rule in rules if id(rule) not in loose])
        rule, *waiting = waiting
        kept = set(map(id, rules)) - {id(rule)}
        others = [other for other in judge.rules if id(other) in kept]
        outcome = judge.decide(others, budget) or by_cases(school, (*others, *judge.fixed), effort)
        if isinstance(outcome, Witness):
            yield rule
        elif outcome:
            left = set(map(id, outcome.rules))
            if not left >= set(map(id, judge.fixed)):
                judge = None
            rules = tuple(other for other in rules if id(other) in left)
            waiting = [other for other in waiting if id(other) in left]
            yield Proof(rules)
