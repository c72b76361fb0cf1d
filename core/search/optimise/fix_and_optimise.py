"""Fix and optimise (Dorneles, de Araújo and Buriol, 2014): free a region, solve it, repeat."""

import random

import numpy as np

from core.school import Timetable
from core.search.optimise.goal import Goal
from core.search.optimise.parts import Parts
from core.search.optimise.regions import Regions
from core.search.optimise.tables import Array

_FOCUS = 0.8
"""The share of the regions that are laid around something unmet."""
_PATIENCE = 30
_RASHNESS = 0.2
"""After so many steps without a gain, this share of the steps may lose something."""
_LOSSES = (1, 1, 2, 3)
_DRIFT = 6
"""What one step may lose, and all of them together, in units of the lightest wish."""


class FixAndOptimise:
    """`best` is the cheapest solution so far, and `cost` its cost.

    Each step pushes on one unmet limit. On a tie, the trouble moves elsewhere, where another step
    may end it. When it is stuck, it pushes hard enough to go a little uphill.
    """

    def __init__(self, goal: Goal, start: Timetable, seed: int) -> None:
        self.parts = Parts(goal)
        self._rng, self._shuffler = random.Random(seed), np.random.default_rng(seed)
        self._regions = Regions(goal, self._rng)
        self._unit = min(soft.weight for soft in goal.softs)
        self.start_from(self.parts.solution(goal.forcing(start)))

    def start_from(self, values: Array) -> None:
        self.best = self._values = values
        self.cost, self._waited = self.parts.cost(values), 0

    def step(self) -> None:
        rng, prices = self._rng, self.parts.prices
        paid = prices.paid(self._values)
        unmet = np.flatnonzero(paid)
        if len(unmet) and rng.random() < _FOCUS:
            (soft,) = rng.choices(unmet.tolist(), paid[unmet].tolist())
        else:
            soft = rng.randrange(len(paid))
        rash = self._waited > _PATIENCE and rng.random() < _RASHNESS
        loss = self._unit * rng.choice(_LOSSES) if rash else 0
        shape = rng.choice(self._regions.shapes)
        kept, lessons = self._regions.around(soft, shape, self._values)
        pushed = (soft, 2 * loss + 1 if paid[soft] else 0)
        values, solved = self.parts.solve(kept, pushed, self._shuffler)
        shape.adapt(solved, lessons)
        self._waited += 1
        if values is None or (cost := prices.paid(values).sum()) > paid.sum() + loss:
            return
        if cost < self.cost:
            self.start_from(values)
        elif cost == self.cost:
            self.best = self._values = values
        else:
            self._values = values if cost <= self.cost + self._unit * _DRIFT else self.best
