"""What is known of a school's repairs so far, as the answer to give if the search stops now."""

import time
from collections.abc import Iterable
from dataclasses import replace

from core.budgets.search import FEW_FAULTS, NEAR_THE_BOUND
from core.search.effort import Progress, Status
from relax.answers import Answer, Events, Repair
from relax.repairs.changes import LOOSEN
from relax.repairs.from_below import Bound, Finding, Lead
from relax.repairs.ladders import Ladders, pain_of


class Ranking:
    """Unless `bounded`, courses or teachers may change too, of which the bound knows nothing."""

    def __init__(self, ladders: Ladders, most: int = 1, bounded: bool = True) -> None:
        self.ladders, self.most, self.verdict = ladders, most, Answer()
        self.bound, self._bounded = Bound(0, 0), bounded
        self.best: Repair | None = None
        self.others: list[Repair] = []
        self.improved = time.monotonic()
        self._lead: Lead | None = None
        self._listed: list[Repair] = []

    @property
    def repairs(self) -> list[Repair]:
        return sorted(filter(None, (self.best, *self.others)), key=self._cost)

    @property
    def is_hopeless(self) -> bool:
        return self.bound.rank == float("inf")

    @property
    def is_settled(self) -> bool:
        return self.is_hopeless or bool(self.best and self._is_optimal(self.best))

    @property
    def is_near_its_bound(self) -> bool:
        """A bound of a move or two is never near: hitting sets soon reach such a repair."""
        rank, changes = self.bound
        near = self.best and self._rank(self.best) <= NEAR_THE_BOUND * rank
        return bool(near) and changes <= FEW_FAULTS and rank > LOOSEN

    def take(self, finding: Finding | Answer) -> Events:
        """Passes progress on, and gives the answer if the finding has changed it."""
        if isinstance(finding, Progress):
            yield finding
        elif self._learn(finding):
            yield self.answer

    def _learn(self, finding: Answer | Bound | Lead | Repair) -> bool:
        """A repair replaces the best, if it is better."""
        if isinstance(finding, Answer):
            self.verdict = finding
            return True
        if isinstance(finding, Lead):
            self._lead = finding
            return not self.best
        if isinstance(finding, Bound):
            before, self.bound = self.bound, Bound(*map(max, self.bound, finding))  # type: ignore[arg-type]
            return self.bound != before
        if self.best and self._cost(finding) >= self._cost(self.best):
            return False
        if not self.best or self._rank(finding) < self._rank(self.best):
            self.improved = time.monotonic()
        self.best = finding
        return True

    def add(self, repair: Repair) -> Answer:
        """An alternative, which stands beside the best."""
        self.others.append(repair)
        return self.answer

    def gather(self, found: Iterable[Progress | Repair]) -> Events:
        """Add up to `most` repairs of another kind. The best of them is always listed."""
        own: list[Repair] = []
        for event in found:
            if isinstance(event, Repair):
                self._listed = [r for r in self._listed if r not in own]
                own.append(event)
                self._listed.append(min(own, key=self._cost))
                yield self.add(event)
            else:
                yield event
            if len(own) >= self.most:
                return

    def noted(self, note: str) -> Answer:
        self.verdict = replace(self.verdict, notes=(*self.verdict.notes, note))
        return self.answer

    @property
    def answer(self) -> Answer:
        if self.best and not self.best.changes:
            return Answer(Status.FEASIBLE, (self.best.timetable,))
        rank, changes = self.bound
        answer = self.verdict
        if rank and answer.status is Status.UNKNOWN:
            answer = replace(answer, status=Status.INFEASIBLE)
        if not (repairs := self.repairs):
            leads = (self._lead.changes,) if self._lead and not self.is_hopeless else ()
            return replace(answer, hopeless=self.is_hopeless, leads=leads)
        if not self._bounded:
            first = sorted(repairs, key=lambda r: r is not repairs[0] and r not in self._listed)
            return replace(answer, repairs=tuple(sorted(first[: self.most], key=self._cost)))
        return replace(
            answer,
            repairs=tuple(replace(r, optimal=self._is_optimal(r)) for r in repairs[: self.most]),
            pain_bound=None if self.ladders.fewest else rank,
            change_bound=int(max(changes, rank if self.ladders.fewest else rank > 0)),
        )

    def _is_optimal(self, repair: Repair) -> bool:
        return self._rank(repair) <= self.bound.rank

    def _rank(self, repair: Repair) -> float:
        return self.ladders.rank(repair.changes)

    def _cost(self, repair: Repair) -> tuple[float, float, int]:
        plan = repair.changes
        return self.ladders.rank(plan), pain_of(plan), sum(map(self.ladders.cost, plan))
