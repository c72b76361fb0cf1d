"""Mend a timetable that no longer holds, moving little of it.

Its lessons are assumed to stay. Those that the solver blames are let go, a few at a time. In a
tight school that unravels everything, so then whole days are let go: one, then two, then three.
"""

from collections.abc import Iterator
from itertools import combinations

from core.budgets.sat import A_DAY, A_ROUND, MENDING_ROUNDS, MOST_DAYS
from core.model.facts import Facts
from core.school import Timetable
from core.search.effort import Effort
from core.search.sat.solver import Outcome, Sat


def mend(facts: Facts, sat: Sat, near: Timetable, effort: Effort, conflicts: int) -> Outcome:
    """A solution close to `near`, or a proof that there is none at all, within `conflicts`."""
    day_of = dict(_still_possible(facts, near))
    limit = sat.conflicts + conflicts
    kept, blamed = list(day_of), []
    for _ in range(MENDING_ROUNDS if day_of else 0):
        outcome = sat.solve(kept, A_ROUND)
        if outcome.settles:
            return outcome
        if not outcome.core or not effort.left:
            break
        core = set(outcome.core)
        blamed.append({day_of[lit] for lit in core})
        kept = [lit for lit in kept if lit not in core]
    for free in _days_to_free(facts, near, day_of):
        budget = min(A_DAY * len(free), limit - sat.conflicts)
        if budget <= 0 or not effort.left:
            break
        if not any(map(free.isdisjoint, blamed)):
            outcome = sat.solve([lit for lit, day in day_of.items() if day not in free], budget)
            if outcome.settles:
                return outcome
            if outcome.core:
                blamed.append({day_of[lit] for lit in outcome.core})
    return Outcome()


def _still_possible(facts: Facts, near: Timetable) -> Iterator[tuple[int, int]]:
    """For each lesson that has a variable: the literal that keeps it in place, and its day."""
    week = facts.week
    for lesson in near:
        unit, slot = facts.unit_of.get(lesson.course), week.slot.get(lesson.time)
        for start in unit.starts if unit else ():
            if start.slot == slot and start.length == lesson.length:
                yield start.rooms.get(lesson.room or "", start.lit), week.day_of[start.slot]


def _days_to_free(facts: Facts, near: Timetable, day_of: dict[int, int]) -> Iterator[set[int]]:
    """Sets of days, the smallest first; of those, the ones that have lost most lessons first."""
    days = facts.week.days
    lost = [sum(lesson.day == day for lesson in near) for day in days]
    for day in day_of.values():
        lost[day] -= 1
    order = sorted(range(len(days)), key=lambda day: -lost[day])
    for size in range(1, min(MOST_DAYS + 1, len(days)) if day_of else 0):
        yield from map(set, combinations(order, size))
