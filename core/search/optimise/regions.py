"""Which lessons to free next: those of a few teachers or classes, on some days or all."""

import random
from dataclasses import dataclass

import numpy as np

from core.search.optimise.goal import Goal
from core.search.optimise.tables import Array

_FIRST_SIZE = 25.0
_SOLVED_SHARE = 0.7
"""A shape's size settles where this share of its parts is solved within the budget."""
_PACE = 0.06
_TOGETHER = 4
"""So many of a wish's own courses are always freed, since it may tie them to each other."""
_DAY = 6
_SPANS = (0.4, 0.6, 1)
"""The shares of the week's days that a region takes."""


@dataclass
class Shape:
    """Whose lessons are freed, on how many days, and about how many lessons."""

    whose: str
    days: int
    size: float = _FIRST_SIZE

    def adapt(self, solved: bool, lessons: int) -> None:
        grown = self.size * (1 + _PACE * (solved - _SOLVED_SHARE))
        self.size = min(grown, max(self.size, lessons + _FIRST_SIZE))


class Regions:
    def __init__(self, goal: Goal, rng: random.Random) -> None:
        facts, week = goal.facts, goal.school.week
        # A week that is not cut into days is cut into stretches, which then serve as days.
        day_of = week.day_of if len(week.days) > 1 else [n // _DAY for n in range(len(week.times))]
        self._rng, self._days = rng, day_of[-1] + 1
        units = facts.units
        number = {unit: n for n, unit in enumerate(units)}
        self._groups: dict[str, list[list[list[int]]]] = {
            whose: [[] for _ in units] for whose in ("teacher", "class")
        }
        """For each unit, the units of each of its teachers, and of each of its classes."""
        people = {(who.kind, courses): None for who, courses in goal.school.courses_of.items()}
        for whose, courses in people:
            group = [number[unit] for unit in facts.units_of(courses)]
            for member in group if whose in self._groups else ():
                self._groups[whose][member].append(group)
        about = {
            scope: [number[unit] for unit in facts.units_of(scope.match(goal.school))]
            for scope in {wish.scope for wish, _ in goal.priced}
        }
        self._about = [about[wish.scope] for wish, _ in goal.priced]

        self._lacking = np.zeros(len(units))
        """The lessons a day that a unit may have, if it does not have to have them."""
        rows = []
        for n, unit in enumerate(units):
            # A course that may lack lessons is also kept from gaining any.
            short = any(course.id not in facts.whole for course in unit.courses)
            self._lacking[n] = short * sum(course.load for course in unit.courses) / self._days
            for start in unit.starts:
                day = day_of[start.slot]
                rooms = [lit for lit in start.rooms.values() if lit != start.lit]
                rows.append((start.lit, n, day, 1))
                rows += [(lit, n, day, 0) for lit in rooms + [-start.lit] * short]
        self._lits, self._unit, self._day, self._lesson = np.array(rows, np.intp).reshape(-1, 4).T
        spans = dict.fromkeys(max(1, round(share * self._days)) for share in _SPANS)
        self.shapes = [Shape(whose, days) for whose in self._groups for days in spans]

    def around(self, soft: int, shape: Shape, values: Array) -> tuple[Array, int]:
        """The literals to keep so that a region around a soft limit is free; and its lessons."""
        rng, count = self._rng, len(self._groups[shape.whose])
        true = values[self._lits] > 0
        on_days = np.isin(self._day, rng.sample(range(self._days), shape.days))
        held = self._unit[true & on_days & (self._lesson > 0)]
        lessons = np.maximum(
            np.bincount(held, minlength=count), self._lacking * shape.days
        ).tolist()
        own = self._groups[shape.whose]
        across = self._groups["class" if shape.whose == "teacher" else "teacher"]
        near = [unit for unit in self._about[soft] if lessons[unit]] or list(self._about[soft])
        freed, total = np.zeros(count, bool), 0
        freed[rng.sample(near, min(len(near), _TOGETHER))] = True
        seen = set()
        # Teachers who share classes, or classes who share teachers, can trade periods.
        for attempt in range(3 * count):
            unit = rng.choice(near) if near and rng.random() < 0.95 else rng.randrange(count)
            near = near if attempt else []
            for member in rng.choice(own[unit] or [[unit]]):
                if member not in seen:
                    seen.add(member)
                    freed[member] = True
                    total += lessons[member]
                    if lessons[member] and across[member]:
                        near += [other for other in rng.choice(across[member]) if lessons[other]]
            if total >= shape.size:
                break
        return self._lits[true & ~(freed[self._unit] & on_days)], round(total)
