"""How a solver is set up to look for a timetable."""

import random

from core.budgets.sat import SHORT_DAY
from core.logic.formula import MANY
from core.model.facts import Facts
from core.model.implied import day_sums, week_sums
from core.search.sat.solver import Sat

_FINDING = {"stabilizeonly": 1, "phase": 0, "inprocessing": 0, "walk": 0, "lucky": 0}
"""CaDiCaL's options for a school that is likely to be possible: restart rarely, return to the
fullest assignment so far, leave lessons out until they are forced, and never stop to simplify."""
_FORGETFUL = {"scorefactor": 850}
_NUDGES = 5


def solver_for(facts: Facts, seed: int, thorough: bool = False) -> Sat:
    """A `thorough` one takes longer to set up, and is better in a long run."""
    sat = Sat(facts.formula, {**_FINDING, **(_FORGETFUL if thorough else {}), "seed": seed % MANY})
    sat.require(week_sums(facts))
    if thorough and max(map(len, facts.week.day_slots)) <= SHORT_DAY:
        sat.require(day_sums(facts))
    if seed:
        # CaDiCaL's own seed hardly acts on a short run. The values of a first try do.
        rng = random.Random(seed)
        units = rng.sample(facts.units, min(_NUDGES, len(facts.units)))
        sat.solve([rng.choice(unit.starts).lit for unit in units if unit.starts], _NUDGES)
    return sat
