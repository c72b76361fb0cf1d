"""Fix and optimise (Dorneles, de Araújo and Buriol, 2014): free a region, solve it, repeat."""

import random

import numpy as np

from core.engine.optimising.goal import Goal
from core.engine.optimising.parts import Parts
from core.engine.optimising.regions import Regions
from core.engine.optimising.tables import Array

_CONFLICTS = 2000
_PUSH = 0
_STALL = 60
_KICK = 0
_DRIFT = 6
_SIZES = (1, 1, 2, 3)
_FOCUS = 0.8
"""The share of the regions that are laid around something unmet."""


class Walk:
    """`values` is where the walk stands, which costs `cost`."""

    def __init__(self, goal: Goal, parts: Parts, seed: int) -> None:
        self._parts = parts
        self._rng, self._shuffler = random.Random(seed), np.random.default_rng(seed)
        self._regions = Regions(goal, self._rng)
        self.go_to(parts.values)
        self._best, self._waited = (self.cost, self.values), 0

    def go_to(self, values: Array) -> None:
        self.values, self._paid = values, self._parts.prices.paid(values)
        self.cost = int(self._paid.sum())

    def step(self) -> None:
        rng, paid = self._rng, self._paid
        unmet = np.flatnonzero(paid)
        if len(unmet) and rng.random() < _FOCUS:
            (soft,) = rng.choices(unmet.tolist(), paid[unmet].tolist())
        else:
            soft = rng.randrange(len(paid))
        shape = rng.choice(self._regions.shapes)
        kept, lessons = self._regions.around(soft, shape, self.values)
        push = _PUSH
        if self._waited > _STALL and rng.random() < _KICK:
            push = 1 + 2 * rng.choice(_SIZES)
        self._waited += 1
        values, solved = self._parts.solve(
            kept, (soft, push * bool(paid[soft])), self._shuffler, _CONFLICTS
        )
        shape.adapt(solved, lessons)
        if values is not None and self._parts.prices.paid(values).sum() <= self.cost + push // 2:
            self.go_to(values)
        if self.cost < self._best[0]:
            self._waited = 0
        if self.cost <= self._best[0]:
            self._best = self.cost, self.values
        elif self.cost > self._best[0] + _DRIFT:
            self.go_to(self._best[1])
