"""From any proof to a minimal conflict, by deletion with core refinement.

See Marques-Silva and Lynce, "On Improving MUS Extraction Algorithms" (2011).
"""

from collections.abc import Iterator
from typing import NamedTuple

from core.engine.effort import Effort
from core.rules import Rule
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
    """Ever smaller proofs. Each keeps the latest shortage, which its rules may no longer need."""
    judge = Judge(school, proof.rules)
    needed: set[int] = set()
    budget = _FIRST_BUDGET
    while waiting := [rule for rule in _deletion_order(proof) if id(rule) not in needed]:
        for rule in waiting:
            if not effort.left:
                return
            others = [other for other in proof.rules if other is not rule]
            if len(others) == len(proof.rules):
                continue
            outcome = judge.decide(others, budget) or by_days_off(school, others)
            if isinstance(outcome, Witness):
                needed.add(id(rule))
            elif outcome:
                proof = Proof(outcome.rules, outcome.shortage or proof.shortage)
                yield Shrunk(proof, False)
                if len(judge.rules) > max(2 * len(proof.rules), _WORTH_REBUILDING):
                    judge = Judge(school, proof.rules)
        budget *= 4
    yield Shrunk(proof, True)


def _deletion_order(proof: Proof) -> list[Rule]:
    """Loads are background, so the conflict gains more from losing any other rule."""
    return sorted(proof.rules, key=lambda rule: isinstance(rule, Load))
