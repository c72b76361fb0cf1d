"""Timetables that really differ: in who teaches what to whom, and when."""

from collections import defaultdict
from collections.abc import Generator, Sequence
from dataclasses import replace

from core.engine.effort import Effort
from core.engine.formula import Count
from core.engine.optimising.anytime import wander
from core.engine.optimising.goal import Goal
from core.engine.sat import Sat
from core.rules import Rule, Scope
from core.rules.availability import Unavailable
from core.rules.in_force import hard_rules
from core.rules.view import View
from core.school import Priority, School, Timetable

_Places = list[set[int]]
"""For each set of courses that look alike, its busy slots."""
_WISH_FACTOR = 4
"""A wish of weight 1 is given up only to change more than this many periods."""
_FAR_ENOUGH = 20
_CONFLICTS = 5000


def alternatives(
    school: School, first: Timetable, effort: Effort, wishes: Sequence[Rule] = ()
) -> Generator[Timetable, None, bool]:
    """One timetable after another, each far from all before it. True once there are no more."""
    alike = _alike(school)
    found, last = [_places(school, alike, first)], first
    periods = sum(map(len, found[0]))
    apart = min(_FAR_ENOUGH, periods // 4) or 1
    kept = [replace(wish, weight=wish.weight * _WISH_FACTOR) for wish in wishes]
    while effort.left:
        goal = Goal(school, hard_rules(school), [*kept, *_elsewhere(school, alike, found)])
        walking = replace(effort, seed=effort.seed + len(found))
        last = wander(goal, last, walking, 10 + periods // 10)
        places = _places(school, alike, last)
        if any(_distance(earlier, places) < apart for earlier in found):
            sat = Sat(goal.formula)
            held = [_literals(goal, alike, earlier) for earlier in found]
            selector = sat.guard(Count(lits, 0, len(lits) - apart) for lits in held)
            while (outcome := sat.solve([selector], _CONFLICTS)).true is None:
                if not effort.left or (apart == 1 and outcome.core is not None):
                    return outcome.core is not None and apart == 1
                if apart > 1:
                    apart //= 2
                    selector = sat.guard(Count(lits, 0, len(lits) - apart) for lits in held)
            last = goal.timetable(outcome.true)
        found.append(_places(school, alike, last))
        yield last
    return False


def _alike(school: School) -> list[tuple[str, ...]]:
    """Swapping two lessons of the same people and subject makes no new timetable."""
    groups = defaultdict(list)
    for name, course in school.taught.items():
        groups[frozenset(course.teachers), frozenset(course.classes), course.subject].append(name)
    return list(map(tuple, groups.values()))


def _places(school: School, alike: list[tuple[str, ...]], timetable: Timetable) -> _Places:
    return list(map(View(school, timetable).busy, alike))


def _distance(earlier: _Places, places: _Places) -> int:
    return sum(len(a - b) for a, b in zip(earlier, places, strict=True))


def _literals(goal: Goal, alike: list[tuple[str, ...]], places: _Places) -> list[int]:
    pairs = zip(map(frozenset, alike), places, strict=True)
    return [goal.facts.busy(courses, slot) for courses, slots in pairs for slot in sorted(slots)]


def _elsewhere(school: School, alike: list[tuple[str, ...]], found: list[_Places]) -> list[Rule]:
    return [
        Unavailable(
            id=courses[0],
            scope=Scope(courses=courses),
            times=tuple(school.week.times[slot] for slot in sorted(slots)),
            priority=Priority.WISH,
        )
        for places in found
        for courses, slots in zip(alike, places, strict=True)
    ]
