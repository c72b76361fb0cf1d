"""From a proof to words that can be read aloud in the staff room."""

from collections.abc import Iterator
from functools import partial

from core.i18n import tr
from core.proofs import Depth
from core.proofs.shortage import Unfilled
from core.rules import Rule
from core.rules.daily import DailyLimit
from core.rules.load import Load
from core.school import Priority, School
from core.search.effort import Effort
from relax.answers import Conflict, Reason
from relax.conflicts.forced_steps import find_chain, tightest_day
from relax.conflicts.oracle import Proof, counted
from relax.conflicts.shrink import shrink
from relax.reasons import chains, counts
from relax.reasons.page import Draft, fitted
from relax.reasons.rules import told

_FEW_RULES = 4

_SMALL_CONFLICT = 80


def conflicts_from(
    school: School, proof: Proof, effort: Effort, patient: bool = True
) -> Iterator[Conflict]:
    """The conflict at once, then smaller and better told while time allows."""
    yield conflict_of(school, proof, False)
    if patient or not proof.shortage or len(proof.rules) <= _SMALL_CONFLICT:
        for smaller, minimal in shrink(school, proof, effort):
            yield conflict_of(school, smaller, minimal)
            if minimal:
                yield retold(school, smaller, effort)


def conflict_of(school: School, proof: Proof, minimal: bool) -> Conflict:
    """The proof as it stands, with no further search."""
    if shortage := proof.shortage:
        times = school.week.times_in(shortage.times)
        reason = Reason("count", *fitted(partial(counts.draft, shortage, school)), times)
    else:
        reason = Reason("list", *fitted(partial(_listed, school, proof.rules, None)))
    return Conflict(_ordered(proof.rules), minimal, reason)


def retold(school: School, proof: Proof, effort: Effort) -> Conflict:
    """A minimal conflict, told by a count or else by a chain."""
    rules = proof.rules
    background = _with_background(proof)
    if proof.shortage and len(background) == len(proof.shortage.rules):
        return conflict_of(school, proof, True)
    for grounds in dict.fromkeys((background, rules)):
        if proofs := counted(school, grounds, Depth.THOROUGH):
            return conflict_of(school, Proof(rules, proofs[0].shortage), True)
    if proof.shortage:
        return conflict_of(school, proof, True)
    chain = find_chain(school, rules, effort)
    if chain and (chain.links or chain.day):
        jam = chain.shortage or chain.day
        times = school.week.times_in(jam.times if jam else 0)
        reason = Reason("chain", *fitted(partial(chains.draft, chain, school)), times)
        return Conflict(_ordered(rules), True, reason)
    few = sum(not isinstance(rule, Load) for rule in rules) <= _FEW_RULES
    tightest = None if few else tightest_day(school, rules)
    return Conflict(
        _ordered(rules), True, Reason("list", *fitted(partial(_listed, school, rules, tightest)))
    )


def _with_background(proof: Proof) -> tuple[Rule, ...]:
    """A count over whole classes is easier to follow than one over what is left of them."""
    if proof.shortage is None:
        return proof.rules
    unnamed = (Load, DailyLimit) if isinstance(proof.shortage, Unfilled) else (Load,)
    kept = {rule.id for rule in proof.rules}
    return tuple(r for r in proof.shortage.rules if r.id in kept or isinstance(r, unnamed))


def _ordered(rules: tuple[Rule, ...]) -> tuple[Rule, ...]:
    return tuple(
        sorted(rules, key=lambda r: (isinstance(r, Load), r.priority is Priority.ESSENTIAL))
    )


def _listed(school: School, rules: tuple[Rule, ...], tightest: Unfilled | None, room: int) -> Draft:
    sentences = told(school, rules, room)
    loads = [f"{rule.text(school)}." for rule in rules if isinstance(rule, Load)]
    if len(loads) + len(sentences) <= room or not sentences:
        sentences += loads[:room]
    lead = [tr("No timetable keeps all of this:"), *sentences]
    count = [f"{chains.near_miss(school, tightest, room)}."] if tightest else []
    return Draft(tr("Some rules cannot hold together."), [*count, *lead], lead)
