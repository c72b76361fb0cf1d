"""Is the school possible? The search for a timetable races the search for a proof."""

import os
import time
from collections.abc import Generator, Iterator, Sequence

from core.checker import check_timetable
from core.counting import Depth
from core.engine.effort import Effort, Progress
from core.engine.process import Child, events
from core.engine.search import Found, Status, search
from core.i18n import tr
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import School, Timetable
from relax.answers import Answer, Conflict, Events
from relax.cases import by_cases
from relax.days_off import fixed_beforehand
from relax.judge import SMALL_SCHOOL, Judge, Proof, Witness, counted
from relax.neighbourhoods import refuted_near, refuted_somewhere
from relax.reasons import conflict_of, retold
from relax.shrink import shrink

Outcome = Proof | Witness | None
QUICK = 3_000
"""The SAT conflicts of a quick search."""
_SMALL_CONFLICT = 80
_HEAD_START = 3.0
_NICENESS = 5
_GIANT = 500_000
"""Past this many courses times periods, the search needs the memory more than the backstops."""


def decide(school: School, effort: Effort, near: Timetable = ()) -> Events:
    """The verdict, with a timetable or a conflict. A large count is not shrunk."""
    rules = hard_rules(school)
    if school.options.fix_days_off and (fixed := fixed_beforehand(school, rules)) != rules:
        yield Progress(tr("Trying each free day off on the day with most teachers in"))
        if not counted(school, fixed):
            near = search(school, fixed, effort, near, QUICK).timetable or near
    outcome = yield from settle(school, rules, effort, near)
    if isinstance(outcome, Proof):
        for conflict in conflicts_from(school, outcome, effort, patient=False):
            yield Answer(Status.INFEASIBLE, conflicts=(conflict,))
    else:
        yield Answer(Status.FEASIBLE, (outcome.timetable,)) if outcome else Answer()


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


def settle(
    school: School, rules: Sequence[Rule], effort: Effort, near: Timetable = ()
) -> Generator[Progress, None, Outcome]:
    """A timetable for `rules`, a proof that there is none, or nothing when time runs out."""
    if near and check_timetable(school, near, rules).valid:
        return Witness(near)
    yield Progress(tr("Counting lessons against periods"))
    if effort.jobs > 1 and len(school.taught) > SMALL_SCHOOL:
        return (yield from _race(school, rules, effort, near))
    if proofs := counted(school, rules, Depth.SUMS):
        return proofs[0]
    yield Progress(tr("Searching quickly"))
    found = search(school, rules, effort, near, QUICK)
    if found.status is Status.UNKNOWN:
        yield Progress(tr("Counting more thoroughly"))
        if proof := _backstops(school, rules, effort):
            return proof
        yield Progress(tr("Searching exactly"))
        found = search(school, rules, effort, near)
    return (yield from _concluded(school, rules, effort, found))


def _race(
    school: School, rules: Sequence[Rule], effort: Effort, near: Timetable
) -> Generator[Progress, None, Outcome]:
    def position(proof: Proof) -> Proof:
        """A proof from another process holds copies; ours are told apart by identity."""
        ours = {rule.id: rule for rule in rules}
        return proof._replace(rules=tuple(ours[rule.id] for rule in proof.rules))

    found, has_counted = Found(Status.UNKNOWN), False
    prover: Child[Found | Outcome] = Child(_prove, school, rules, effort)
    with prover, Child(_search, school, rules, effort, near) as searcher:
        for _, event in events([prover, searcher], effort.deadline):
            if isinstance(event, Proof):
                return position(event)
            if isinstance(event, Found):
                found = event
            else:
                has_counted = True
                yield Progress(tr("Searching exactly"))
            if found.status is Status.FEASIBLE or (
                found.status is Status.INFEASIBLE and has_counted
            ):
                break
    return (yield from _concluded(school, rules, effort, found))


def _search(
    school: School, rules: Sequence[Rule], effort: Effort, near: Timetable
) -> Iterator[Found | Outcome]:
    yield search(school, rules, effort, near)


def _prove(school: School, rules: Sequence[Rule], effort: Effort) -> Iterator[Found | Outcome]:
    yield next(iter(counted(school, rules)), None)
    if len(school.taught) * len(school.week.times) > _GIANT:
        return
    # Most schools that pass the counts are possible: leave the search most of the cores.
    time.sleep(_HEAD_START)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    if proof := _backstops(school, rules, effort) or refuted_somewhere(school, rules, effort):
        yield proof


def _backstops(school: School, rules: Sequence[Rule], effort: Effort) -> Proof | None:
    judge = Judge(school, rules)
    proof = judge.by_counting(rules, Depth.THOROUGH) or judge.by_lp(rules)
    return proof or by_cases(school, rules, effort)


def _concluded(
    school: School, rules: Sequence[Rule], effort: Effort, found: Found
) -> Generator[Progress, None, Outcome]:
    if found.status is not Status.INFEASIBLE:
        return Witness(found.timetable) if found.status is Status.FEASIBLE else None
    yield Progress(tr("Impossible; finding the rules to blame"))
    return blame(school, rules, effort)


def blame(school: School, rules: Sequence[Rule], effort: Effort) -> Proof:
    """Some of `rules` that cannot hold, given that all of them cannot. At worst, all of them."""
    # What is left of the time must be enough to report the verdict.
    effort = effort.share(effort.left * 0.7)
    judge = Judge.over_loads(school, rules)
    half = effort.share(effort.left / 2)
    if proof := judge.by_counting(judge.rules) or refuted_somewhere(school, rules, half):
        return proof
    outcome = judge.decide(judge.rules, QUICK)
    while outcome is None and effort.left:
        outcome = judge.by_sat(judge.rules, QUICK)
    if not isinstance(outcome, Proof):
        return Proof(tuple(rules))
    if outcome.shortage:
        return outcome
    suspects = (rule for rule in outcome.rules if not isinstance(rule, Load))
    return refuted_near(school, outcome.rules, suspects) or outcome._replace(judge=judge)
