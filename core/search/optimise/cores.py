"""Weighted MaxSAT by cores: OLL (Morgado, Dodaro and Marques-Silva, 2014), heaviest first."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from core.search.optimise.goal import Soft
from core.search.sat.solver import Outcome


class Oracle(Protocol):
    def selector(self, lits: list[int], most: int) -> int:
        """A new literal that, if assumed, lets at most this many of `lits` be true."""

    def ask(self, assumptions: Sequence[int]) -> Outcome:
        """Neither a solution nor a core, once the oracle's budget is spent."""


class Cores:
    """`bound` rises with each core. `true` is the last solution seen: the best, once `done`."""

    def __init__(self, oracle: Oracle, softs: Iterable[Soft]) -> None:
        self._oracle = oracle
        self._weights: dict[int, int] = {}
        self._next: dict[int, Soft] = {}
        self.bound, self.done = 0, False
        self.true: set[int] | None = None
        for soft in softs:
            self._assume(soft)
        self._level = max(self._weights.values(), default=0)

    def step(self) -> bool:
        """Ask the oracle once. False if there is no more to do, or no budget to do it with."""
        weights = self._weights
        outcome = self._oracle.ask([lit for lit in weights if weights[lit] >= self._level])
        if outcome.true is not None:
            self.true = outcome.true
            self._level = max((w for w in weights.values() if w < self._level), default=0)
            self.done = not self._level
        elif outcome.core:
            self._relax(outcome.core)
        else:
            return False
        return not self.done

    def _relax(self, core: list[int]) -> None:
        """One of `core` must give way: pay for that, and ask that no second one does."""
        price = min(self._weights[lit] for lit in core)
        self.bound += price
        for lit in core:
            self._weights[lit] -= price
            if not self._weights[lit]:
                del self._weights[lit]
            if lit in self._next:
                self._assume(self._next.pop(lit))
        self._assume(Soft([-lit for lit in core], 1, price))

    def _assume(self, soft: Soft) -> None:
        if soft.most >= len(soft.lits) or soft.weight <= 0:
            return
        if len(soft.lits) == 1:
            lit = -soft.lits[0]
        else:
            lit = self._oracle.selector(soft.lits, soft.most)
            self._next[lit] = soft.raised()
        self._weights[lit] = self._weights.get(lit, 0) + soft.weight
