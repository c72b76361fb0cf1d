"""Proofs beyond the quick counts, and the rules to blame once SAT has refuted a school."""

from collections.abc import Sequence

from core.budgets.proofs import QUICK, SMALL_SCHOOL
from core.proofs import Depth
from core.proofs.separate import is_load
from core.rules import Rule
from core.school import School
from core.search.effort import Effort
from relax.conflicts.forced_steps import find_chain
from relax.conflicts.oracle import Oracle, Proof, counted
from relax.conflicts.rule_groups import cores
from relax.conflicts.subschools import refuted_somewhere


def refuted(school: School, rules: Sequence[Rule], effort: Effort) -> Proof | None:
    oracle = Oracle(school, rules)
    proof = oracle.by_counting(rules, Depth.THOROUGH) or oracle.by_lp(rules)
    return proof or by_chain(school, rules, effort) or refuted_somewhere(school, rules, effort)


def by_chain(school: School, rules: Sequence[Rule], effort: Effort) -> Proof | None:
    """For small schools on which no one count shows anything, and SAT stalls."""
    chain = find_chain(school, rules, effort) if sum(map(is_load, rules)) <= SMALL_SCHOOL else None
    return Proof(chain.grounds) if chain else None


def blame(school: School, rules: Sequence[Rule], effort: Effort) -> Proof:
    """Some of `rules` that cannot hold, given that all of them cannot. At worst, all of them."""
    # What is left of the time must be enough to report the verdict.
    effort = effort.part(0.7)
    if proofs := counted(school, rules):
        return proofs[0]
    if len(school.taught) > SMALL_SCHOOL:
        core = tuple(rules)
        if proof := refuted_somewhere(school, rules, effort.part(1 / 3)):
            core = proof.rules
        return Proof(min((core, *cores(school, core, effort)), key=len))
    oracle = Oracle.fixing(school, rules)
    outcome = oracle.decide(oracle.rules, QUICK) or oracle.persist(effort)
    if not isinstance(outcome, Proof):
        return Proof(tuple(rules))
    return outcome if outcome.shortage else outcome._replace(oracle=oracle)
