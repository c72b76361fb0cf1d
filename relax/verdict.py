"""Is the school possible? The search for a timetable races the search for a proof."""

import os
import time
from collections.abc import Generator, Iterator, Sequence

from core.check.checker import check_timetable
from core.i18n import tr
from core.proofs import Depth
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.school import School, Timetable
from core.search.effort import Effort, Progress
from core.search.process import Child, events
from core.search.timetable import Found, Status, search
from relax.answers import Answer, Events
from relax.conflicts.oracle import SMALL_SCHOOL, Proof, Witness, counted
from relax.conflicts.refuting import QUICK, blame, refuted
from relax.conflicts.subschools import refuted_somewhere
from relax.days_off import fixed_beforehand
from relax.reasons import conflicts_from

Outcome = Proof | Witness | None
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
        if proof := refuted(school, rules, effort):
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
    if proof := refuted(school, rules, effort) or refuted_somewhere(school, rules, effort):
        yield proof


def _concluded(
    school: School, rules: Sequence[Rule], effort: Effort, found: Found
) -> Generator[Progress, None, Outcome]:
    if found.status is not Status.INFEASIBLE:
        return Witness(found.timetable) if found.status is Status.FEASIBLE else None
    yield Progress(tr("Impossible; finding the rules to blame"))
    return blame(school, rules, effort)
