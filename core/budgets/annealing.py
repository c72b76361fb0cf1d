"""The schedule of the local search. Weights are in units of its temperature, which is fixed."""

from typing import NamedTuple


class Regime(NamedTuple):
    hard: float = 6
    """The least weight of a hard counter."""
    soft: float = 4
    """The least weight of a counter of a usual priced rule."""
    price: float = 0.01
    """What it weighs to give such a rule up."""
    decay: float = 0.003
    """The share of their growth that weights lose in a run."""
    slope: float = 0.01
    """The pull that each unit of deviation keeps on a rule that is given up."""
    growth: float = 0.001
    """What a counter gains with each try at mending it, as a share of its least weight."""
    rule_growth: float = 1
    """A factor on that for priced rules."""
    focus: float = 0.5
    """The share of moves that are aimed at something broken."""
    blocks: float = 0.1
    """The share of moves that take a lesson's neighbours along."""


QUICKEST = Regime(hard=7, growth=0.02, decay=0.02, focus=0.8, blocks=0.2)
"""The first round where nothing has a price. Most schools yield to weights that grow quickly."""
HARD_ONLY = (
    Regime(hard=7, growth=0.005, decay=0.02, focus=0.8, blocks=0.35),
    Regime(hard=12, growth=0.002, decay=0.02, focus=0.95, blocks=0.35),
    Regime(hard=8, growth=0.001, decay=0.01, focus=0.8, blocks=0.35),
    Regime(hard=9, growth=0.0004, decay=0.002, focus=0.8, blocks=0.35),
)
"""The later rounds, in turn. The tightest schools need slow weights."""
_FLUID = Regime(4, 3, 200, decay=0.02, slope=0.1, growth=0.005, rule_growth=3)
_FIRM = Regime(6, 5, 300, decay=0.02, slope=0.3, growth=0.005, rule_growth=4, focus=0.7)
PRICED = (
    (_FLUID, _FLUID._replace(hard=7, soft=5, price=15)),
    (_FIRM, _FIRM._replace(hard=8, soft=6, price=8)),
)
"""A round's first and last regimes. The price starts high, so that a rule is given up only once it
has been broken for long."""
BIAS = 0.2, 4
"""After a round without gain, the factors on the prices of one kind of rule and of all others."""
MENDING = Regime(hard=12, soft=10, price=30, focus=1)
"""For a timetable that nearly holds: nothing moves without cause."""
MENDING_RUNS = 10

MOVES_A_RUN = 20_000
"""About 15 ms. Between runs, Python decays the weights."""
RUNS_A_REPORT = 10
"""Each report costs a run of the checker."""
QUICK_PAUSES = 5
"""The search pauses at each report. A short search ends after so many, or twice as many if it
has no timetable yet."""
FIRST_ROUND, ROUND_GROWTH = 32, 1.25
"""The runs in the first round, and the factor by which each round is longer."""
RESTART_AFTER = 1.5
"""With no timetable, and none nearer for this many rounds, the search places every lesson anew."""
STRICTER, STRICTEST = 1.15, 100
"""The factor on hard weights for each run that ends with one broken, and its ceiling."""
DEAREST = 3
"""No priced counter starts heavier than this many usual ones: it would freeze the search."""
