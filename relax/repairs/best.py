"""The least painful repair: bounds rise from below while timetables come down from above."""

import time
from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import cached_property

from core.budgets.proofs import SMALL_SCHOOL
from core.budgets.search import FIRST_TRIES, LEAST_PATIENCE, PATIENCE, TRIES, USUAL_SPAN
from core.i18n import tr
from core.rules import Rule
from core.school import School, Timetable
from core.search.effort import Effort, Progress, Status
from core.search.local.machine_code import compile_in_background, is_compiled, is_usable
from core.search.portfolio import Best, Incumbent, Search, side_by_side
from core.search.prices import Price
from relax.answers import Answer, Events, Repair
from relax.conflicts.oracle import Proof
from relax.reasons import conflicts_from
from relax.repairs.fitting import repair_of
from relax.repairs.from_below import Finding, FromBelow
from relax.repairs.pricing import price_of_plan, prices, without_movable_days
from relax.repairs.ranking import Ranking
from relax.verdict import Outcome, Refuted, settle

_Found = Finding | Answer | Best


class BestRepair:
    """`proof` is the verdict so far. The search starts from `start`, or else from `near`.

    Once it has a repair, it ends with its `share` of the effort.
    """

    def __init__(
        self,
        ranking: Ranking,
        effort: Effort,
        proof: Proof | None = None,
        near: Timetable = (),
        start: Repair | None = None,
        share: Effort | None = None,
    ) -> None:
        self.ranking, self.ladders, self.school = ranking, ranking.ladders, ranking.ladders.school
        self.effort, self._proof, self._share = effort, proof, share or effort
        self._near = start.timetable if start else near
        self._granted = {change.rule.id for change in start.changes} if start else set()
        self.below = FromBelow(self.ladders, self._near)
        self._small = len(self.school.taught) <= SMALL_SCHOOL
        self.below.by_moves = not self._small and is_usable(effort)
        self._span = effort.left if effort.left < float("inf") else USUAL_SPAN

    def run(self) -> Events:
        """A small school is mostly settled from below, with no process and no local search."""
        alone = self._small or self.effort.jobs == 1
        if self._near and (repair := repair_of(self.ladders, self._near)):
            yield from self.ranking.take(repair)
        for finding in self._from_below() if alone else ():
            yield from self.ranking.take(finding)
            if self.ranking.is_settled:
                return
        yield from self.from_above([self._optimised if alone else self._bounded_then_optimised])

    def from_above(self, others: list[Search[_Found]]) -> Events:
        ranking = self.ranking
        best = ranking.best.timetable if ranking.best else self._near
        self._incumbent, ranking.improved = Incumbent(self.school, best), time.monotonic()
        yield Progress(tr("Looking for the timetable that breaks least"))
        for found in side_by_side([self._annealed, *others], self.effort):
            finding = repair_of(self.ladders, found.timetable) if isinstance(found, Best) else found
            if finding:
                yield from ranking.take(finding)
            if ranking.best and ranking.best.timetable is not best:
                best = ranking.best.timetable
                self._incumbent.write(best, price_of_plan(self.ladders, ranking.best.changes))
            if ranking.is_settled or self._has_stalled():
                return

    def _has_stalled(self) -> bool:
        """A repair that has little to gain is not given all of the time."""
        ranking = self.ranking
        if not (ranking.best and self._share.left) or ranking.verdict.status is Status.UNKNOWN:
            return bool(ranking.best) and not self._share.left
        patience = self._span
        if ranking.is_near_its_bound:
            patience = max(LEAST_PATIENCE, patience * PATIENCE)
        return time.monotonic() - ranking.improved > patience

    def _from_below(self) -> Iterator[Finding | Answer]:
        """The verdict if that is still open; the conflict, well told; then the hitting sets."""
        effort = self.effort if self._small else replace(self.effort, jobs=1)
        third, proof = effort.share(self._span / 3), self._proof
        if proof is None:
            outcome = yield from noting_refutation(settle(self.school, self.ladders.rules, third))
            if not isinstance(outcome, Proof):
                yield from [Repair((), outcome.timetable, True)] if outcome else []
                return
            proof = outcome
        for conflict in conflicts_from(self.school, proof, third.part(1 / 2), False):
            yield Answer(Status.INFEASIBLE, conflicts=(conflict,))
        if (separate := self.below.count([conflict.rules], third)) > 1:
            yield Answer(Status.INFEASIBLE, conflicts=(conflict,), further=separate - 1)
        rungs, drops = (self.below.search, TRIES), (self.below.search_drops, TRIES)
        stages = [rungs, drops] if self._small else [(self.below.search, FIRST_TRIES), drops, rungs]
        for stage, tries in stages:
            for finding in stage(effort.share(self._span / 3), tries):
                yield finding
                # Only a short plan has a chance against the search from above.
                if self.below.is_long and not third.left:
                    return

    def _bounded_then_optimised(self) -> Iterator[_Found | None]:
        yield from self._from_below()
        yield from self._optimised()

    def _optimised(self) -> Iterator[Best | None]:
        from core.search.improve import missing_least

        return missing_least(*self._priced, self._incumbent, self.effort)

    def _annealed(self) -> Iterator[Best | None]:
        """Until the local search has been compiled, the optimiser has its core."""
        from core.search.local.search import annealing

        if not is_usable(self.effort) and compile_in_background():
            for found in self._optimised():
                yield found
                if is_compiled():
                    break
        yield from annealing(*self._priced, self._incumbent, self.effort)

    @cached_property
    def _priced(self) -> tuple[School, list[Rule], list[Price]]:
        ladders = self.ladders
        return without_movable_days(ladders), ladders.fixed, prices(ladders, self._granted)


def noting_refutation(
    verdict: Generator[Progress, None, Outcome],
) -> Generator[Progress | Answer, None, Outcome]:
    """Pass on that the school is impossible at once: finding the rules to blame may take long."""
    while True:
        try:
            yield (progress := next(verdict))
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
        if isinstance(progress, Refuted):
            yield Answer(Status.INFEASIBLE)
