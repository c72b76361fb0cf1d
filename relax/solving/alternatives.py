"""Timetables that really differ: in who teaches what to whom, and when."""

import random
from collections import defaultdict
from collections.abc import Generator, Sequence
from dataclasses import replace

from core.budgets.solving import AWAY_CONFLICTS, FAR_ENOUGH, FEW_PERIODS
from core.logic.formula import Count
from core.rules import Rule, Scope
from core.rules.availability import Unavailable
from core.rules.in_force import hard_rules
from core.rules.view import View
from core.school import Priority, School, Timetable
from core.search.effort import Effort
from core.search.optimise.goal import Goal
from core.search.sat.settings import solver_for
from core.search.sat.solver import Outcome

_Places = dict[tuple[str, ...], set[int]]
"""For each set of courses that look alike, its busy slots."""
_WISH_FACTOR = 4
"""A wish of weight 1 is given up only to change more than this many periods."""


def alternatives(
    school: School, first: Timetable, effort: Effort, wishes: Sequence[Rule] = ()
) -> Generator[Timetable, None, bool]:
    """One timetable after another, each far from all before it. True once there are no more."""
    found, last = [_places(school, first)], first
    periods = sum(map(len, found[0].values()))
    apart = min(FAR_ENOUGH, periods // 4) or 1
    kept = [replace(wish, weight=wish.weight * _WISH_FACTOR) for wish in wishes]
    while effort.left:
        goal = Goal(school, hard_rules(school), [*kept, *_elsewhere(school, found)])
        far = None
        if not wishes and periods <= FEW_PERIODS:
            far = _away(goal, found, apart, effort).true
        last = _walked(goal, last, effort, len(found)) if far is None else goal.timetable(far)
        while _distance(found, _places(school, last)) < apart:
            outcome = _away(goal, found, apart, effort)
            if outcome.true is not None:
                last = goal.timetable(outcome.true)
            elif apart > 1 and effort.left:
                apart //= 2
            else:
                return apart == 1 and outcome.core is not None
        found.append(_places(school, last))
        yield last
    return False


def _walked(goal: Goal, start: Timetable, effort: Effort, turn: int) -> Timetable:
    from core.search.optimise.anytime import wander

    return wander(goal, start, replace(effort, seed=effort.seed + turn), 10 + len(start) // 8)


def _away(goal: Goal, found: list[_Places], apart: int, effort: Effort) -> Outcome:
    """A solution that leaves `apart` periods of each timetable. Only for 1 does it not give up."""
    held = [_literals(goal, earlier) for earlier in found]
    sat = solver_for(goal.facts, effort.seed)
    assumed = [sat.guard(Count(lits, 0, len(lits) - apart) for lits in held)]
    # Periods to leave are assumed while that is easy: a solver would stop at the limit.
    rng = random.Random(effort.seed + len(found))
    for share in (1, 2, 4, 8):
        leaving = {-lit for lits in held for lit in rng.sample(lits, len(lits) // share)}
        outcome = sat.solve([*assumed, *sorted(leaving)], AWAY_CONFLICTS // 5)
        if outcome.true is not None:
            return outcome
    outcome = sat.solve(assumed, AWAY_CONFLICTS)
    while apart == 1 and outcome == Outcome() and effort.left:
        outcome = sat.solve(assumed, AWAY_CONFLICTS)
    return outcome


def _places(school: School, timetable: Timetable) -> _Places:
    """Swapping two lessons of the same people and subject makes no new timetable."""
    view, alike = View(school, timetable), defaultdict(list)
    for name, course in school.taught.items():
        people = frozenset(course.teachers), frozenset(course.classes)
        alike[people, course.subject, course.weeks].append(name)
    return {courses: view.busy(courses) for courses in map(tuple, alike.values())}


def _distance(found: list[_Places], places: _Places) -> int:
    return min(sum(len(each[courses] - places[courses]) for courses in places) for each in found)


def _literals(goal: Goal, places: _Places) -> list[int]:
    busy = goal.facts.busy
    return [busy(frozenset(alike), slot) for alike in places for slot in sorted(places[alike])]


def _elsewhere(school: School, found: list[_Places]) -> list[Rule]:
    return [
        Unavailable(
            id=courses[0],
            scope=Scope(courses=courses),
            times=tuple(school.week.times[slot] for slot in sorted(slots)),
            priority=Priority.WISH,
        )
        for places in found
        for courses, slots in places.items()
    ]
