"""The ways in which a solver is set up to look for a timetable."""

from typing import NamedTuple

from core.engine.facts import Facts
from core.engine.implied import day_sums, week_sums
from core.engine.sat import Sat

_FINDING = {"stabilizeonly": 1, "phase": 0, "inprocessing": 0, "walk": 0, "lucky": 0}
"""CaDiCaL's options for a school that is likely to be possible: restart rarely, return to the
fullest assignment so far, leave lessons out until they are forced, and never stop to simplify."""
_SHORT_DAY = 6


class Tactic(NamedTuple):
    options: dict[str, int]
    by_day: bool = False

    def solver(self, facts: Facts) -> Sat:
        sat = Sat(facts.formula, self.options)
        sat.require(week_sums(facts))
        if self.by_day:
            sat.require(day_sums(facts))
        return sat


def tactics(facts: Facts, seed: int, jobs: int) -> list[Tactic]:
    """The one that is quickest to set up, then one for each job, the best first."""
    options = {**_FINDING, "seed": seed}
    short = max(map(len, facts.week.day_slots)) <= _SHORT_DAY
    racing = [Tactic({**options, "scorefactor": 850}, short), Tactic(options, short)]
    return [Tactic(options), *racing[:jobs]]
