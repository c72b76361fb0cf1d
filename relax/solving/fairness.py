"""The worst-off teacher first, and only then the total."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from core.budgets.solving import LONGEST_STAGE
from core.logic.formula import FALSE, Count
from core.rules import Rule
from core.rules.in_force import hard_rules, wishes
from core.school import School, Timetable
from core.search.effort import Effort
from core.search.optimise.goal import Goal, Soft
from core.search.portfolio import Best
from relax.solving.wishes import breakdown

Optimiser = Callable[[Goal, Timetable, Effort, bool], Iterator[Best]]


class Fair(NamedTuple):
    """`bound` holds for every timetable, fair or not."""

    timetable: Timetable
    bound: int
    proved: bool
    """Whether no timetable costs its worst-off teacher less."""


def fairest(
    school: School, start: Timetable, effort: Effort, optimise: Optimiser
) -> Iterator[Fair]:
    """Ever fairer timetables, and ever cheaper among those as fair."""
    fair, standing = Fair(start, 0, False), _standing(school, start)

    def consider(timetable: Timetable) -> Fair:
        nonlocal standing
        if (now := _standing(school, timetable)) >= standing:
            return fair
        standing = now
        return fair._replace(timetable=timetable)

    for best in optimise(_goal(school), start, _part(effort, 0.3), False):
        yield (fair := consider(best.timetable)._replace(bound=best.bound))
    levelling, proved = _part(effort, 0.6), False
    while standing[0] and not proved and levelling.left:
        worst = standing[0]
        goal, heavy = _below(school, worst)
        for best in optimise(goal, fair.timetable, levelling, False):
            yield (fair := consider(best.timetable))
            if (proved := best.bound >= heavy) or standing[0] < worst:
                break
    yield (fair := fair._replace(proved=proved or not standing[0]))
    if standing[1] > fair.bound and effort.left:
        for best in optimise(_capped(school, standing[0]), fair.timetable, effort, False):
            yield (fair := consider(best.timetable))


def _standing(school: School, timetable: Timetable) -> tuple[int, int]:
    costs = breakdown(school, timetable)
    return costs.worst, costs.cost


def _part(effort: Effort, share: float) -> Effort:
    return effort.part(share) if effort.left < float("inf") else effort.share(LONGEST_STAGE)


def _goal(school: School) -> Goal:
    return Goal(school, hard_rules(school), wishes(school))


def _by_teacher(goal: Goal) -> list[list[tuple[Rule, Soft]]]:
    borne = defaultdict(list)
    for wish, soft in goal.priced:
        for teacher in wish.scope.teachers_concerned(goal.school):
            borne[teacher].append((wish, soft))
    return list(borne.values())


def _capped(school: School, most: int) -> Goal:
    goal = _goal(school)
    over = [goal.exceeds((soft for _, soft in own), most) for own in _by_teacher(goal)]
    goal.formula.counts.append(Count(over, 0, 0))
    return goal


def _below(school: School, worst: int) -> tuple[Goal, int]:
    """A goal that costs less than the number given with it only if everyone is below `worst`."""
    goal = _capped(school, worst)
    borne = _by_teacher(goal)
    heavy = worst * len(borne) + 1
    goal.priced = [pair for pair in goal.priced if pair[0].scope.teachers_concerned(school)]
    for own in borne:
        if (over := goal.exceeds((soft for _, soft in own), worst - 1)) != FALSE:
            goal.priced.append((own[0][0], Soft([over], 0, heavy)))
    return goal, heavy
