"""Is the school possible? Proofs, SAT and the local search run side by side; the first one wins."""

import os
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from core.budgets.proofs import LONG_WEEK, QUICK, SMALL_SCHOOL
from core.budgets.search import FRUGAL_MEMORY, FRUGAL_SECONDS, HEAD_START, PROOFS_WAIT
from core.budgets.solving import MOST_SEARCHES
from core.check.checker import check_timetable
from core.frozen import frozen
from core.i18n import tr
from core.logic.formula import MANY
from core.proofs import Depth
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.school import School, Timetable
from core.search.effort import Effort, Progress, Status
from core.search.portfolio import Incumbent, Search, side_by_side
from core.search.process import OutOfMemoryError, stream
from core.search.size import is_too_large
from core.search.timetable import Found, search
from relax.answers import Answer, Events
from relax.conflicts.oracle import Proof, Witness, counted
from relax.conflicts.refuting import blame, refuted
from relax.days_off import fixed_beforehand
from relax.reasons import conflicts_from

Outcome = Proof | Witness | None


class Refuted(Progress):
    """The rules are proved impossible; which of them are to blame is still being sought."""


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
    race = _Race(school, rules, effort, near)
    found: Proof | Found | None = None
    size = len(school.taught) * max(1, len(school.week.times) / LONG_WEEK)
    if effort.jobs == 1 or size <= SMALL_SCHOOL:
        if proofs := counted(school, rules, Depth.SUMS):
            return proofs[0]
        yield Progress(tr("Searching quickly"))
        found = next(race.by_sat(QUICK), None)
    if found is None:
        yield Progress(tr("Searching exactly"))
        found = next(filter(None, side_by_side(race.searches(), effort)), None)
    if isinstance(found, Proof):
        # A proof from another process holds copies; ours are told apart by identity.
        ours = {rule.id: rule for rule in rules}
        return found._replace(rules=tuple(ours[rule.id] for rule in found.rules))
    if found and found.status is Status.INFEASIBLE:
        yield Refuted(tr("Impossible; finding the rules to blame"))
        return blame(school, rules, effort)
    return found and Witness(found.timetable)


@frozen
class _Race:
    """The searches for one verdict. Each may be sent to a process of its own."""

    school: School
    rules: Sequence[Rule]
    effort: Effort
    near: Timetable

    def searches(self) -> list[Search[Proof | Found]]:
        """The likelier search starts at once, and the other after the quick counts.

        After an edit that is SAT, which moves fewer lessons. With one job there is no local search:
        its answer would depend on its being compiled yet. Each job beyond two is one more of it.
        """
        from core.search.local.machine_code import is_compiled

        effort = self.effort
        if effort.jobs == 1:
            return [partial(self.after_counts, self.by_slow_proofs, 0), self.by_sat]
        first: Search[Found] = self.by_sat
        then, wait = self.by_moves, HEAD_START * bool(self.near)
        if is_compiled() and not self.near:
            first, then, wait = self.by_moves, self.by_frugal_sat, HEAD_START
        seeds = range(effort.seed + 2, effort.seed + min(effort.jobs, MOST_SEARCHES))
        spare = [replace(self, effort=replace(effort, seed=seed)).by_moves for seed in seeds]
        return [first, partial(self.after_counts, then, wait), self.by_slow_proofs, *spare]

    def after_counts(
        self, then: Search[Proof | Found], wait: float
    ) -> Iterator[Proof | Found | None]:
        start = Effort().share(wait)
        yield from counted(self.school, self.rules)[:1]
        time.sleep(start.left)
        yield from then()

    def by_slow_proofs(self) -> Iterator[Proof]:
        if self.effort.jobs > 1:
            time.sleep(PROOFS_WAIT * (len(self.school.taught) > SMALL_SCHOOL))
            if is_too_large(self.school, (), self.rules):
                time.sleep(FRUGAL_SECONDS)
            if hasattr(os, "nice"):
                os.nice(5)
        if proof := refuted(self.school, self.rules, self.effort):
            yield proof

    def by_sat(self, conflicts: int = MANY) -> Iterator[Found]:
        found = search(self.school, self.rules, self.effort, self.near, conflicts)
        if found.status is not Status.UNKNOWN:
            yield found

    def by_frugal_sat(self) -> Iterator[Found]:
        """If SAT takes too much memory, a second local search has its core for a while."""
        early = replace(self.effort.share(FRUGAL_SECONDS), seed=self.effort.seed + 1)
        moves = replace(self, effort=early).by_moves
        for job, span in ((self.by_sat, self.effort), (moves, early)):
            with suppress(OutOfMemoryError):
                yield from stream(job, deadline=span.deadline, memory=FRUGAL_MEMORY)
        time.sleep(early.left)
        yield from self.by_sat()

    def by_moves(self) -> Iterator[Found]:
        from core.search.local.search import annealing

        incumbent = Incumbent(self.school, self.near)
        for best in filter(None, annealing(self.school, self.rules, (), incumbent, self.effort)):
            yield Found(Status.FEASIBLE, best.timetable)
