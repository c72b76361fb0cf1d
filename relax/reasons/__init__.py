"""From a proof to words that can be read aloud in the staff room.
`conflicts_from` tells a conflict ever better as it shrinks; `inventory` folds many together."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from core.budgets.proofs import FEW_RULES, LAST_SHARE
from core.proofs import Depth
from core.proofs.shortage import Unfilled
from core.rules import Rule
from core.rules.daily import DailyLimit
from core.rules.load import Load
from core.school import Priority, School
from core.search.effort import Effort
from relax.answers import Conflict, Reason
from relax.conflicts.attempts import attempt
from relax.conflicts.forced_steps import find_chain
from relax.conflicts.oracle import Proof, counted
from relax.conflicts.shrink import Shrunk, shrink
from relax.reasons import counts, drawing, steps
from relax.reasons.page import fitted


def conflicts_from(
    school: School, proof: Proof, effort: Effort, patient: bool = True
) -> Iterator[Conflict]:
    """The conflict at once, then smaller and better told while time allows."""
    yield (conflict := conflict_of(school, proof, False))
    if not patient and proof.shortage and len(proof.rules) > FEW_RULES:
        return
    shrinking = effort if proof.shortage else effort.part(1 - LAST_SHARE)
    last = Shrunk(proof, False)
    for last in shrink(school, proof, shrinking):
        if proof.shortage:
            yield Conflict(ordered(last.proof.rules), last.minimal, conflict.reason)
        elif 2 * len(last.proof.rules) <= len(conflict.rules):
            yield (conflict := conflict_of(school, *last))
    if last.minimal or not proof.shortage:
        yield Conflict(ordered(last.proof.rules), last.minimal, _final_reason(school, last, effort))


def conflict_of(school: School, proof: Proof, minimal: bool) -> Conflict:
    """The proof as it stands, with no further search."""
    if proof.shortage:
        reason = counts.reason(school, proof.shortage)
    else:
        reason = fitted(school, partial(drawing.listed, proof.rules))
    return Conflict(ordered(proof.rules), minimal, reason)


def ordered(rules: tuple[Rule, ...]) -> tuple[Rule, ...]:
    """What can be changed first, loads last."""
    return tuple(
        sorted(rules, key=lambda r: (isinstance(r, Load), r.priority is Priority.ESSENTIAL))
    )


def _final_reason(school: School, shrunk: Shrunk, effort: Effort) -> Reason:
    """A conflict that will shrink no more, told by a count, or else a chain, or else drawn."""
    proof, rules = shrunk.proof, shrunk.proof.rules
    background, shortage = _with_background(proof), proof.shortage
    if not shortage or len(background) < len(shortage.rules):
        tries = (
            counted(school, some, Depth.THOROUGH) for some in dict.fromkeys((background, rules))
        )
        shortage = next((proofs[0].shortage for proofs in tries if proofs), shortage)
    if shortage:
        return counts.reason(school, shortage)
    chain = find_chain(school, rules, effort) if shrunk.minimal else None
    if chain and (chain.links or chain.day):
        jam = chain.shortage or chain.day
        times = school.week.times_in(jam.times if jam else 0)
        return replace(fitted(school, partial(steps.draft, chain)), form="chain", times=times)
    return fitted(school, drawing.Drawing(school, rules, attempt(school, rules, effort)).draft)


def _with_background(proof: Proof) -> tuple[Rule, ...]:
    """A count over whole classes is easier to follow than one over what is left of them."""
    if proof.shortage is None:
        return proof.rules
    unnamed = (Load, DailyLimit) if isinstance(proof.shortage, Unfilled) else (Load,)
    kept = {rule.id for rule in proof.rules}
    return tuple(r for r in proof.shortage.rules if r.id in kept or isinstance(r, unnamed))
