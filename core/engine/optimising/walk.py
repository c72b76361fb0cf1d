"""Fix and optimise (Dorneles, de Araújo and Buriol, 2014): free a region, solve it, repeat."""

import random

import numpy as np

from core.engine.optimising.goal import Goal
from core.engine.optimising.parts import Parts
from core.engine.optimising.regions import Regions
from core.engine.optimising.tables import Array

_CONFLICTS = 2000
_FOCUS = 0.8
"""The share of the regions that are laid around something unmet."""


class Walk:
    """`values` is where the walk stands, which costs `cost`."""

    def __init__(self, goal: Goal, parts: Parts, seed: int) -> None:
        self._parts = parts
        self._rng, self._shuffler = random.Random(seed), np.random.default_rng(seed)
        self._regions = Regions(goal, self._rng)
        self.go_to(parts.values)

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
        extra = np.zeros(len(paid), np.int64)
        values, solved = self._parts.solve(kept, extra, self._shuffler, _CONFLICTS)
        shape.adapt(solved, lessons)
        if values is not None and self._parts.prices.paid(values).sum() <= self.cost:
            self.go_to(values)
