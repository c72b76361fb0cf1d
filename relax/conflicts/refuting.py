"""Proofs beyond the quick counts, and the rules to blame once SAT has refuted a school."""

from collections.abc import Sequence

from core.budgets.proofs import QUICK as QUICK
from core.proofs import Depth
from core.rules import Rule
from core.rules.load import Load
from core.school import School
from core.search.effort import Effort
from relax.conflicts.cases import by_cases
from relax.conflicts.oracle import Oracle, Proof
from relax.conflicts.subschools import refuted_near, refuted_somewhere


def refuted(school: School, rules: Sequence[Rule], effort: Effort) -> Proof | None:
    oracle = Oracle(school, rules)
    proof = oracle.by_counting(rules, Depth.THOROUGH) or oracle.by_lp(rules)
    return proof or by_cases(school, rules, effort)


def blame(school: School, rules: Sequence[Rule], effort: Effort) -> Proof:
    """Some of `rules` that cannot hold, given that all of them cannot. At worst, all of them."""
    # What is left of the time must be enough to report the verdict.
    effort = effort.share(effort.left * 0.7)
    oracle = Oracle.over_loads(school, rules)
    half = effort.share(effort.left / 2)
    if proof := oracle.by_counting(oracle.rules) or refuted_somewhere(school, rules, half):
        return proof
    outcome = oracle.decide(oracle.rules, QUICK)
    while outcome is None and effort.left:
        outcome = oracle.by_sat(oracle.rules, QUICK)
    if not isinstance(outcome, Proof):
        return Proof(tuple(rules))
    if outcome.shortage:
        return outcome
    suspects = (rule for rule in outcome.rules if not isinstance(rule, Load))
    return refuted_near(school, outcome.rules, suspects) or outcome._replace(oracle=oracle)
