"""From any proof to a minimal conflict, by deletion with core refinement.

See Marques-Silva and Lynce, "On Improving MUS Extraction Algorithms" (2011).
"""

from collections.abc import Iterator
from typing import NamedTuple

from core.engine.effort import Effort
from core.rules.load import Load
from core.school import School
from relax.judge import Judge, Proof, Witness, by_days_off

_FIRST_BUDGET = 10_000
_WORTH_REBUILDING = 150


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
    budget = _FIRST_BUDGET
    while any(id(rule) not in needed for rule in proof.rules):
        for loads in (False, True):
            waiting = [
                r for r in proof.rules if id(r) not in needed and isinstance(r, Load) == loads
            ]
            judge = None
            while waiting:
                if not effort.left:
                    return
                if judge is None or len(judge.rules) > max(2 * len(waiting), _WORTH_REBUILDING):
                    loose = set(map(id, waiting))
                    fixed = [rule for rule in proof.rules if id(rule) not in loose]
                    judge = Judge(school, waiting, fixed)
                rule = waiting.pop(0)
                kept = set(map(id, proof.rules)) - {id(rule)}
                others = [other for other in judge.rules if id(other) in kept]
                outcome = judge.decide(others, budget)
                outcome = outcome or by_days_off(school, (*others, *judge.fixed))
                if isinstance(outcome, Witness):
                    needed.add(id(rule))
                elif outcome:
                    left = set(map(id, outcome.rules))
                    if not left >= set(map(id, judge.fixed)):
                        judge = None
                    proof = proof._replace(rules=tuple(r for r in proof.rules if id(r) in left))
                    waiting = [other for other in waiting if id(other) in left]
                    yield Shrunk(proof, False)
        budget *= 4
    yield Shrunk(proof, True)
