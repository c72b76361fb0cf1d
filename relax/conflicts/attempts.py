"""A timetable that keeps all of a conflict but one lesson, and why that lesson fits nowhere."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.budgets.proofs import ATTEMPTS, QUICK
from core.check.checker import check_timetable
from core.model.domain import possible_starts
from core.proofs.openings import Openings
from core.rules import Rule
from core.rules.load import Load
from core.rules.view import View
from core.school import Course, Lesson, School, Timetable
from core.school.week import slots_in
from core.search.effort import Effort
from relax.conflicts.oracle import Oracle, Witness
from relax.conflicts.rule_groups import only_closes


class Attempt(NamedTuple):
    timetable: Timetable
    course: str
    """The one that lacks a lesson."""
    obstacles: dict[int, Rule | None]
    """For each start of that lesson, a rule that it would break there; None for a clash."""


def attempt(school: School, rules: Sequence[Rule], effort: Effort) -> Attempt | None:
    """The lesson left out is of a course that many rules concern, and that has many places."""
    openings = Openings(school, rules)
    concerned = Counter(course for rule in rules for course in rule.concerns(school))
    loads = [rule for rule in rules if isinstance(rule, Load) and rule.id in school.taught]
    loads.sort(key=lambda r: (openings.open(r.id).bit_count() <= r.periods, -concerned[r.id]))
    for load in loads[:ATTEMPTS]:
        rest = [rule for rule in rules if rule is not load]
        outcome = Oracle(school, (), rest).by_sat((), QUICK) if effort.left else None
        if isinstance(outcome, Witness):
            rooms = openings.rooms.get(load.id, ())
            return _completed(school, rest, outcome.timetable, school.course[load.id], rooms)
    return None


def _completed(
    school: School, rules: list[Rule], timetable: Timetable, course: Course, rooms: tuple[str, ...]
) -> Attempt | None:
    """Add the course's lessons while they fit."""
    had = [lesson.length for lesson in timetable if lesson.course == course.id]
    if sum(had) >= course.load:
        return None
    length = min(Counter(course.lengths) - Counter(had), default=1)
    near = [rule for rule in rules if course.id in rule.concerns(school) or not rule.scoped]
    near.sort(key=lambda rule: not only_closes(school, rule))
    obstacles: dict[int, Rule | None] = {}
    for slot in slots_in(possible_starts(school, course).get(length, 0)):
        obstacles[slot] = None
        for longer in _with_lesson(
            school, timetable, Lesson(course.id, *school.week.times[slot], length), rooms
        ):
            view = View(school, longer, rules)
            obstacles[slot] = next((rule for rule in near if rule.violation(view)), None)
            if obstacles[slot] is None:
                return _completed(school, rules, longer, course, rooms)
    return Attempt(timetable, course.id, obstacles)


def _with_lesson(
    school: School, timetable: Timetable, lesson: Lesson, rooms: tuple[str, ...]
) -> Iterator[Timetable]:
    """The timetable with the lesson in each room where it clashes with nothing."""
    today = tuple(other for other in timetable if other.day == lesson.day)
    for room in rooms or (None,):
        seated = lesson._replace(room=room)
        if check_timetable(school, (*today, seated), ()).valid:
            yield (*timetable, seated)
