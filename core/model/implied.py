"""Counts that follow from the loads: nothing new, but a solver would not find them itself."""

from collections.abc import Iterator

from core.budgets.sat import TIGHT_WEEK
from core.logic.formula import TRUE, Count
from core.model.facts import Facts
from core.rules.bounds import Busy, Courses
from core.rules.choices import has_lessons


def week_sums(facts: Facts) -> Iterator[Count]:
    """Someone's busy periods add up to their load."""
    for courses, slots, load in _pressed(facts):
        if load == len(slots) and not facts.is_watched(courses):
            yield from (Count(facts.lessons_at(courses, slot), 1) for slot in slots)
        else:
            yield Count([facts.busy(courses, slot) for slot in slots], load, load)
    if facts.school.choices:
        yield from _choice_sums(facts)


def _choice_sums(facts: Facts) -> Iterator[Count]:
    """Whoever is given a course is given all of it, and must have the periods for it."""
    school = facts.school
    sure: dict[str, int] = dict.fromkeys(facts.whole, TRUE)
    for name in school.in_order(facts.whole.intersection(school.choices)):
        options = school.ways(name)
        taken = [has_lessons(facts, option) for option in options]
        yield Count(taken, 1)
        sure |= {min(way): lit for way, lit in zip(options, taken, strict=True) if len(way) == 1}
    limits = [Busy(clique, facts.week.whole, 0, _open(facts, clique)) for clique in school.cliques]
    for limit in (*limits, *facts.domain.a_week):
        known = limit.courses & sure.keys()
        certain = all(school.sure_of(name, known) for name in school.by_source(known))
        if not certain and school.exclusive(limit.courses):
            given = [sure[c] for c in school.in_order(known) for _ in range(school.course[c].load)]
            yield Count(given, limit.least if known == limit.courses else 0, limit.most)


def _open(facts: Facts, courses: Courses) -> int:
    return len(set().union(*(unit.at for unit in facts.units_of(courses))))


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
    school, seen = facts.school, set()
    for clique in school.cliques:
        units = tuple(facts.units_of(clique))
        own = school.by_source(course.id for unit in units for course in unit.courses)
        whole = (name in facts.whole and own[name] == school.variants(name) for name in own)
        if len(units) > 1 and units not in seen and all(whole):
            seen.add(units)
            load = sum(school.course[name].load for name in own)
            slots = sorted(set().union(*(unit.at for unit in units)))
            if (len(slots) - load) * TIGHT_WEEK <= load or facts.is_watched(clique):
                yield clique, slots, load
