"""Pay as little as possible for missed rules: the local search and the optimiser, side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import NamedTuple

from core.budgets.proofs import SMALL_SCHOOL
from core.budgets.search import NEAR_MISS, REPORTS_A_GOAL
from core.budgets.solving import BRIEF, LOCAL_PATIENCE, MOST_SEARCHES
from core.rules import Rule
from core.rules.rule import Curve
from core.rules.view import View
from core.school import Priority, School, Timetable
from core.search.effort import Effort
from core.search.local.machine_code import compile_in_background, is_usable
from core.search.optimise.anytime import optimising
from core.search.optimise.goal import Goal
from core.search.portfolio import Best, Incumbent, Search, best_of
from core.search.prices import NO_CAP, Price
from core.search.size import is_too_large
from core.search.timetable import search


def improve(
    school: School,
    hard: Sequence[Rule],
    wishes: Sequence[Rule],
    start: Timetable,
    effort: Effort,
    to_prove: bool = False,
) -> Iterator[Best]:
    """Ever cheaper checked timetables, and bounds, until they meet or the time is up.

    `start` keeps the hard rules. `to_prove` spends more on the bound, for a goal where it is near.
    """
    job = _Wishing(school, hard, wishes, Incumbent(school, start), effort)
    numbers = range(min(effort.jobs, MOST_SEARCHES))
    searches: list[Search[Best]] = [partial(job.optimise, n, to_prove) for n in numbers]
    if is_too_large(school, hard, wishes):
        searches = [job.anneal]
    elif len(school.taught) > SMALL_SCHOOL:
        searches[1:2] = [job.anneal_then_optimise]
    return best_of(searches, job.incumbent, effort)


def briefly(
    school: School, hard: Sequence[Rule], wishes: Sequence[Rule], start: Timetable, effort: Effort
) -> Iterator[Timetable]:
    """Ever cheaper timetables, for a second or two. It is counted in work, so it repeats."""
    job, pauses = _Wishing(school, hard, wishes, Incumbent(school, start), effort), 0
    if len(school.taught) > SMALL_SCHOOL and is_usable(effort):
        found = job.anneal()
    else:
        found = iter(()) if is_too_large(school, hard, wishes) else job.optimise(1)
    for best in found:
        if best:
            yield best.timetable
        pauses += best is None
        if (best and not best.cost) or pauses > BRIEF or not effort.left:
            return


class _Wishing(NamedTuple):
    school: School
    hard: Sequence[Rule]
    wishes: Sequence[Rule]
    incumbent: Incumbent
    effort: Effort

    def optimise(self, number: int, to_prove: bool = False) -> Iterator[Best | None]:
        goal = Goal(self.school, self.hard, self.wishes)
        return optimising(goal, self.incumbent, self.effort, number, to_prove)

    def anneal(self) -> Iterator[Best | None]:
        from core.search.local.search import annealing

        prices = [Price.of_wish(wish) for wish in self.wishes if wish.weight]
        return annealing(self.school, self.hard, prices, self.incumbent, self.effort)

    def anneal_then_optimise(self) -> Iterator[Best | None]:
        """Where only the optimiser still gains, the local search hands its core over."""
        if is_usable(self.effort) or not compile_in_background():
            own, waited = NO_CAP, 0
            for found in self.anneal():
                yield found
                if found and found.cost < self.incumbent.cost + (self.effort.jobs == 1):
                    own, waited = found.cost, 0
                if (waited := waited + 1) > LOCAL_PATIENCE and self.incumbent.cost < own:
                    break
        if self.effort.jobs > 1:
            yield from self.optimise(1)


def missing_least(
    school: School,
    hard: Sequence[Rule],
    prices: Sequence[Price],
    incumbent: Incumbent,
    effort: Effort,
) -> Iterator[Best | None]:
    """The optimiser, for prices with caps and rungs. Its costs are only a guide to theirs.

    Around one timetable such a price is a few wishes, so the goal is made anew from time to time.
    """
    own = incumbent.read() or search(school, hard, effort).timetable
    if own and not is_too_large(school, hard, [price.rule for price in prices]):
        for number in count(1):
            version, view = incumbent.version, View(school, own)
            goal = Goal(school, hard, [wish for price in prices for wish in _wishes(price, view)])
            steps = optimising(goal, Incumbent(school, own), effort, number)
            for reports, found in enumerate(steps):
                yield found
                own = found.timetable if found else own
                if reports > REPORTS_A_GOAL and incumbent.version != version:
                    break
            else:
                return
            own = incumbent.read()


def _wishes(price: Price, view: View) -> Iterator[Rule]:
    def wish(rule: Rule, weight: int, curve: Curve = "linear") -> Rule:
        return replace(rule, priority=Priority.WISH, weight=weight, curve=curve)

    rule, missed = price.rule, price.rule.violation(view)
    paid = min(price.cap, price.fixed + price.linear * missed)
    kept = (rung for rung in price.rungs if missed and rung[0] < paid)
    if not missed:
        yield wish(rule, price.first)
    elif rung := next((rung for rung in kept if not rung[1].violation(view)), None):
        yield wish(rule, rung[0], "step")
        yield wish(rung[1], price.first - rung[0] or paid - rung[0])
    elif missed > NEAR_MISS and (paid == price.cap or not price.linear):
        yield wish(rule, paid, "step")
    else:
        yield wish(rule, price.fixed, "step")
        # A pull on each unit lets a rule be mended in several steps.
        yield wish(rule, price.linear or max(1, price.fixed // NEAR_MISS))
