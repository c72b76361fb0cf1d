"""The variables for lesson starts. Interchangeable lessons share theirs."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from core.model.domain import Domain
from core.rules.bounds import Bound
from core.rules.facts import Start
from core.school import Course, School


@dataclass(eq=False)
class Unit:
    """A course, or several one-lesson courses that no rule tells apart."""

    courses: list[Course]
    starts: list[Start] = field(default_factory=list)
    at: dict[int, int] = field(default_factory=dict)
    """For each slot that it can cover, the literal that is true if it does."""

    @property
    def course(self) -> Course:
        return self.courses[0]


def merged(
    school: School, courses: list[Course], domain: Domain, bounds: Iterable[Bound]
) -> list[Unit]:
    """Units for `courses`, given every bound that will be counted over them."""
    seen_by: dict[str, list[int]] = defaultdict(list)
    groups = dict.fromkeys(group for bound in bounds for group in bound.groups)
    for number, group in enumerate(groups):
        for name in group:
            seen_by[name].append(number)
    units: dict[Hashable, Unit] = {}
    for course in courses:
        key: Hashable = course.id
        # One variable a start is enough only for lessons that clash with each other.
        if len(course.lengths) == 1 and school.cliques_of[course.id] and not course.variant_of:
            who = (frozenset(course.teachers), frozenset(course.classes), course.uses, course.weeks)
            rooms = (domain.rooms.get(course.id), course.id in domain.needs_room)
            starts = tuple(domain.starts[course.id].items())
            key = (who, course.subject, course.tags, rooms, starts, tuple(seen_by[course.id]))
        units.setdefault(key, Unit([])).courses.append(course)
    return list(units.values())
