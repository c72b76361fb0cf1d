"""Counts that follow from the loads: nothing new, but a solver would not find them itself."""

from collections.abc import Iterator

from core.engine.facts import Facts
from core.engine.formula import FALSE, Count
from core.rules.bounds import Courses

_TIGHT = 4
"""A week is tight with at least this many lessons for each free period."""


def implied_counts(facts: Facts, by_day: bool) -> Iterator[Count]:
    """Someone's busy periods add up to their load and, `by_day`, to their lessons of each day."""
    school, seen = facts.school, set()
    for clique in school.cliques:
        units = tuple(facts.units_of(clique))
        taught = [course for unit in units for course in unit.courses]
        if len(units) < 2 or units in seen or any(c.id not in facts.whole for c in taught):
            continue
        seen.add(units)
        load = sum(course.load for course in taught)
        slots = sorted(set().union(*(unit.at for unit in units)))
        if (len(slots) - load) * _TIGHT <= load or facts.is_watched(clique):
            yield Count([facts.busy(clique, slot) for slot in slots], load, load)
            if by_day:
                yield from _day_sums(facts, clique)


def _day_sums(facts: Facts, clique: Courses) -> Iterator[Count]:
    week = facts.week
    for slots, mask in zip(week.day_slots, week.day_masks, strict=True):
        starts = facts.starts(clique, mask)
        busy = [lit for slot in slots if (lit := facts.busy(clique, slot)) != FALSE]
        lits = [start.lit for start in starts for _ in range(start.length)]
        if not week.continuous:
            yield Count([*lits, *(-lit for lit in busy)], len(busy), len(busy))
