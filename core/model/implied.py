"""Counts that follow from the loads: nothing new, but a solver would not find them itself."""

from collections.abc import Iterator

from core.logic.formula import Count
from core.model.facts import Facts
from core.rules.bounds import Courses

_TIGHT = 4
"""A week is tight with at least this many lessons for each free period."""


def week_sums(facts: Facts) -> Iterator[Count]:
    """Someone's busy periods add up to their load."""
    for courses, slots, load in _pressed(facts):
        if load == len(slots) and not facts.is_watched(courses):
            yield from (Count(facts.lessons_at(courses, slot), 1) for slot in slots)
        else:
            yield Count([facts.busy(courses, slot) for slot in slots], load, load)


def day_sums(facts: Facts) -> Iterator[Count]:
    """Someone's lessons and free periods add up to the day."""
    for courses, slots, load in _pressed(facts):
        days = facts.week.day_masks
        if facts.week.continuous and any(
            start.mask & ~day for day in days for start in facts.starts(courses, day)
        ):
            continue
        for day in days:
            today = [slot for slot in slots if day >> slot & 1]
            free = [-facts.busy(courses, slot) for slot in today if load < len(slots)]
            taught = [
                start.lit for start in facts.starts(courses, day) for _ in range(start.length)
            ]
            yield Count([*taught, *free], len(today), len(today))


def _pressed(facts: Facts) -> Iterator[tuple[Courses, list[int], int]]:
    """The courses, open slots and load of those whose week is tight or has rules on its shape."""
    seen = set()
    for clique in facts.school.cliques:
        units = tuple(facts.units_of(clique))
        courses = [course for unit in units for course in unit.courses]
        if len(units) > 1 and units not in seen and all(c.id in facts.whole for c in courses):
            seen.add(units)
            load = sum(course.load for course in courses)
            slots = sorted(set().union(*(unit.at for unit in units)))
            if (len(slots) - load) * _TIGHT <= load or facts.is_watched(clique):
                yield clique, slots, load
