"""Drive the kernel: the first places, the schedule of weights, and the best timetable so far."""

from collections.abc import Iterator, Sequence
from itertools import count, cycle, repeat, takewhile

import numpy as np

from core.budgets import annealing as budgets
from core.budgets.annealing import Regime
from core.check.checker import checked
from core.logic.formula import uncollected
from core.rules import Rule
from core.school import School, Timetable
from core.search.effort import Effort
from core.search.local import machine_code
from core.search.local.lowering import lowered
from core.search.local.network import HARD
from core.search.local.state import BEST, FOUND, RANDOM, state_of
from core.search.portfolio import Best, Incumbent
from core.search.prices import NO_CAP, Price


def annealing(
    school: School,
    hard: Sequence[Rule],
    prices: Sequence[Price],
    incumbent: Incumbent,
    effort: Effort,
) -> Iterator[Best | None]:
    """One search of a portfolio: ever cheaper checked timetables, until one costs nothing.

    It starts from the incumbent, which may be partial or broken, and takes up each better one.
    """
    if not (kernel := machine_code.kernel(effort)):
        return
    search = LocalSearch(kernel, school, hard, prices, effort.seed)
    if not search.is_placeable:
        return
    version = incumbent.version
    search.start(near := incumbent.read())
    for number, regime in enumerate(_schedule(search, bool(near))):
        search.run(regime)
        if not search.cost or number % budgets.RUNS_A_REPORT == 0:
            if search.has_news:
                yield Best(checked(school, search.best(), hard), search.cost)
            if not search.cost:
                return
            yield None
        if version != incumbent.version and incumbent.cost < search.cost:
            version = incumbent.version
            search.start(incumbent.read())


def quickly(
    school: School, hard: Sequence[Rule], prices: Sequence[Price], effort: Effort, near: Timetable
) -> Timetable:
    """The best timetable, if any, that a second or two of moves find."""
    timetable, pauses = Timetable(), 0
    for best in annealing(school, hard, prices, Incumbent(school, near), effort):
        timetable = best.timetable if best else timetable
        pauses += best is None
        if pauses > budgets.QUICK_PAUSES * (1 if timetable else 2):
            break
    return timetable


def _schedule(search: "LocalSearch", near: bool) -> Iterator[Regime]:
    """No one regime suits every school, so they take turns, each round longer than the last.

    If the first round with prices finds no timetable at all, prices wait until there is one.
    """
    yield from [budgets.MENDING] * (budgets.MENDING_RUNS if near else 0)
    before, later = NO_CAP, cycle(budgets.HARD_ONLY)
    for number in count():
        runs = round(budgets.FIRST_ROUND * budgets.ROUND_GROWTH**number)
        if search.cost < NO_CAP or (search.is_priced and not number):
            search.favour_a_kind(search.cost == before < NO_CAP)
            before = search.cost
            ends = budgets.PRICED[number % len(budgets.PRICED)]
            yield from (Regime(*each) for each in np.geomspace(*ends, runs).tolist())
        else:
            if search.stalled_runs > budgets.RESTART_AFTER * runs:
                search.restart()
            regime = next(later) if number else budgets.QUICKEST
            yield from takewhile(lambda _: search.cost == NO_CAP, repeat(regime, runs))


class LocalSearch:
    def __init__(
        self,
        kernel: machine_code.Kernel,
        school: School,
        hard: Sequence[Rule],
        prices: Sequence[Price] = (),
        seed: int = 0,
    ) -> None:
        terms = [rule for price in prices for rule in (price.rule, *(r for _, r in price.rungs))]
        with uncollected():
            network = lowered(school, hard, terms)
            self.state = s = state_of(network, prices)
        self._kernel, self._lessons = kernel, network.lessons
        self._addresses = np.array([array.ctypes.data for array in s], np.uintp)
        self._random = np.random.default_rng(seed)
        s.numbers[[RANDOM, BEST]] = self._random.integers(1, 1 << 62), NO_CAP
        self._kinds = np.array([type(price.rule).__name__ for price in prices])
        self._bias = np.ones(len(prices))
        self._fewest_broken, self.stalled_runs = NO_CAP, 0
        # Whole numbers: a median of floats would import numpy.ma, which takes 8 ms.
        firsts = np.array([price.first for price in prices] or [1], np.int64)
        self._unit = float(np.median(firsts))
        self._is_hard = s.term == HARD
        shares = np.minimum(np.sqrt(firsts / self._unit), budgets.DEAREST)
        self._shares = np.append(shares[s.rule_of], 0)[s.term]
        """A counter's least weight, as a share of a usual rule's."""
        self._strictness, self.is_priced = 1.0, bool(prices)
        s.weight[:] = s.floor[:] = self._shares + self._is_hard

    @property
    def is_placeable(self) -> bool:
        return all(piece.starts or piece.optional for piece in self._lessons.pieces)

    @property
    def cost(self) -> int:
        """Of the best timetable so far."""
        return int(self.state.numbers[BEST])

    @property
    def has_news(self) -> bool:
        return bool(self.state.numbers[FOUND])

    def best(self) -> Timetable:
        s = self.state
        s.numbers[FOUND] = 0
        return self._lessons.timetable(s.best_slot.tolist(), s.best_venue.tolist())

    def start(self, near: Timetable = ()) -> None:
        """Keep what can be kept of `near`, and place the rest, the hardest first."""
        s = self.state
        s.slot[:], s.venue[:] = self._lessons.places(near)
        s.in_chain[:], s.chain[0] = 0, 0
        reach = s.length * (s.cliques_end - s.rows_at[:-1])
        s.chain[1:] = np.argsort(np.diff(s.starts_at) / (1 + reach), kind="stable")
        self._kernel(self._addresses.ctypes.data, 0)

    def restart(self) -> None:
        """The first places can set a trap, such as the wrong two days for a part-timer."""
        self.state.weight[:] = self.state.floor
        self._fewest_broken, self.stalled_runs = NO_CAP, 0
        self.start()

    def favour_a_kind(self, stalled: bool) -> None:
        """Let the rules of one kind give way first: faults come in families, such as no gaps."""
        if (self._bias != 1).any():
            self._bias[:] = 1
        elif stalled and len(missed := np.flatnonzero(self.state.cost[:-1])):
            kind = self._kinds[self._random.choice(missed)]
            self._bias[:] = np.where(self._kinds == kind, *budgets.BIAS)

    def run(self, regime: Regime, moves: int = budgets.MOVES_A_RUN) -> None:
        s = self.state
        if not (self.is_priced and regime.price > regime.soft):
            self._strictness = 1
        else:
            # Priced rules would rather have a clash than be missed; it must not stay for long.
            factor = budgets.STRICTER if s.broken[0] else 1 / budgets.STRICTER
            self._strictness = min(max(1.0, self._strictness * factor), budgets.STRICTEST)
        floor = self._shares * regime.soft + self._is_hard * (regime.hard * self._strictness)
        floor[0] = regime.hard / 2
        s.weight[:] = floor + (s.weight - s.floor) * (1 - regime.decay)
        s.floor[:] = floor
        s.scale[:] = regime.price / self._unit * self._bias
        s.settings[:] = regime[-5:]
        self._kernel(self._addresses.ctypes.data, moves)
        self.stalled_runs = 0 if s.broken[0] < self._fewest_broken else self.stalled_runs + 1
        self._fewest_broken = min(self._fewest_broken, int(s.broken[0]))
