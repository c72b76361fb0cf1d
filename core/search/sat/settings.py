"""The ways in which a solver is set up to look for a timetable."""

import random
from typing import NamedTuple

from core.logic.formula import MANY
from core.model.facts import Facts
from core.model.implied import day_sums, week_sums
from core.search.sat.solver import Sat

_FINDING = {"stabilizeonly": 1, "phase": 0, "inprocessing": 0, "walk": 0, "lucky": 0}
"""CaDiCaL's options for a school that is likely to be possible: restart rarely, return to the
fullest assignment so far, leave lessons out until they are forced, and never stop to simplify."""
_FORGETFUL = {"scorefactor": 850}
_RESTLESS = {"reluctant": 100, "rephaseint": 200}
_SHORT_DAY = 6
"""With longer days, day sums help some schools and slow others, so only one solver has them."""
_NUDGES = 5


class Tactic(NamedTuple):
    options: dict[str, int]
    seed: int
    by_day: bool = False

    def solver(self, facts: Facts) -> Sat:
        sat = Sat(facts.formula, {**_FINDING, **self.options, "seed": self.seed % MANY})
        sat.require(week_sums(facts))
        if self.by_day:
            sat.require(day_sums(facts))
        if self.seed:
            # CaDiCaL's own seed hardly acts on a short run. The values of a first try do.
            rng = random.Random(self.seed)
            units = rng.sample(facts.units, min(_NUDGES, len(facts.units)))
            sat.solve([rng.choice(unit.starts).lit for unit in units if unit.starts], _NUDGES)
        return sat


def tactics(facts: Facts, seed: int) -> list[Tactic]:
    """The one that is quickest to set up, then those that race, the best first."""
    short = max(map(len, facts.week.day_slots)) <= _SHORT_DAY
    return [Tactic({}, seed), Tactic(_FORGETFUL, seed, short), Tactic(_RESTLESS, seed, True)]
