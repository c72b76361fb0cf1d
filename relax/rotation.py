"""Show many rules of a conflict to be needed from one timetable, without a solver.

This is model rotation (Marques-Silva and Lynce, 2011). A timetable that lacks only one lesson shows
that its course's load is needed. Putting that lesson in another's place passes the lack on to
another course; putting it in a free period breaks some rule, and if only one, that one is needed.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.checker import check_timetable
from core.engine.effort import Effort
from core.rules import Rule
from core.rules.load import Load
from core.rules.view import View
from core.school import Lesson, School, Timetable
from relax.judge import GLANCE, Judge, Witness

_PATIENCE = 60
"""Timetables to look at in a row that show nothing new."""


class _Lack(NamedTuple):
    """The lessons of each course, and the one that is missing, as it last stood."""

    lessons: dict[str, Timetable]
    missing: Lesson


def needed_rules(
    school: School, rules: Sequence[Rule], known: set[int], effort: Effort
) -> Iterator[Rule]:
    """Those of `rules` without which the others are shown to hold, but for the ids in `known`."""
    loads = (rule for rule in rules if isinstance(rule, Load))
    first = max(
        (load for load in loads if len(school.course[load.id].lengths) < 2),
        key=lambda load: load.periods,
        default=None,
    )
    if first is None:
        return
    length = max(school.course[first.id].lengths, default=1)
    short = replace(first, periods=first.periods - length)
    judge = Judge(school, [], [short, *(rule for rule in rules if rule is not first)])
    outcome = judge.by_sat([], 5 * GLANCE)
    if isinstance(outcome, Witness):
        yield first
        rotation = _Rotation(school, rules, {*known, id(first)})
        missing = Lesson(first.id, "", "", length)
        yield from rotation.run(_Lack(_by_course(school, outcome.timetable), missing), effort)


def _by_course(school: School, timetable: Timetable) -> dict[str, Timetable]:
    """Runs are cut into single periods, so that one period can be moved."""
    week = school.week
    lessons: dict[str, Timetable] = defaultdict(tuple)
    for lesson in timetable:
        if school.course[lesson.course].joined:
            times = week.times[week.slot[lesson.time] :][: lesson.length]
            singles = (lesson._replace(day=day, period=period, length=1) for day, period in times)
            lessons[lesson.course] += tuple(singles)
        else:
            lessons[lesson.course] += (lesson,)
    return dict(lessons)


class _Rotation:
    def __init__(self, school: School, rules: Sequence[Rule], known: set[int]) -> None:
        self.school, self.rules, self.known = school, rules, known
        self.loads = {rule.id: rule for rule in rules if isinstance(rule, Load)}
        self.about: dict[str, list[tuple[Rule, frozenset[str]]]] = defaultdict(list)
        for rule in rules:
            courses = rule.concerns(school)
            for course in () if isinstance(rule, Load) else courses:
                self.about[course].append((rule, courses))

    def run(self, start: _Lack, effort: Effort) -> Iterator[Rule]:
        waiting, seen, idle = deque([start]), set(), 0
        while waiting and idle < _PATIENCE and len(self.known) < len(self.rules) and effort.left:
            idle += 1
            for lessons, ejected, broken in self._moves(waiting.popleft()):
                guilty = self.loads[ejected.course] if ejected else broken[0]
                if id(guilty) not in self.known and self._shows(lessons, guilty):
                    self.known.add(id(guilty))
                    idle = 0
                    yield guilty
                    waiting.extendleft([_Lack(lessons, ejected)] if ejected else [])
                elif ejected and ejected not in seen:
                    waiting.append(_Lack(lessons, ejected))
                seen.add(ejected)

    def _moves(
        self, lack: _Lack
    ) -> Iterator[tuple[dict[str, Timetable], Lesson | None, list[Rule]]]:
        """Each place for the missing lesson that ejects one lesson or breaks one rule."""
        school, week, course = self.school, self.school.week, lack.missing.course
        in_the_way: dict[int, set[Lesson]] = defaultdict(set)
        for other in frozenset((course,)).union(*school.cliques_of[course]):
            for lesson in lack.lessons.get(other, ()):
                first = week.slot[lesson.time]
                for slot in range(first - lack.missing.length + 1, first + lesson.length):
                    in_the_way[slot].add(lesson)
        fitting = week.fitting(lack.missing.length)
        for slot, (day, period) in enumerate(week.times):
            if len(in_the_way[slot]) > 1 or not fitting >> slot & 1:
                continue
            ejected = min(in_the_way[slot], default=None)
            if ejected and (ejected.course == course or ejected.course not in self.loads):
                continue
            placed = lack.missing._replace(day=day, period=period)
            lessons = {**lack.lessons, course: (*lack.lessons.get(course, ()), placed)}
            if ejected:
                left = (lesson for lesson in lessons[ejected.course] if lesson != ejected)
                lessons[ejected.course] = tuple(left)
            broken = self._broken(lessons, [course, ejected.course] if ejected else [course])
            if len(broken) + bool(ejected) == 1:
                yield lessons, ejected, broken

    def _broken(self, lessons: dict[str, Timetable], changed: list[str]) -> list[Rule]:
        touched = {id(entry[0]): entry for course in changed for entry in self.about[course]}
        courses = frozenset().union(*(courses for _, courses in touched.values()))
        view = View(
            self.school, (lesson for c in courses for lesson in lessons.get(c, ())), self.rules
        )
        return [rule for rule, _ in touched.values() if rule.deviation(view)]

    def _shows(self, lessons: dict[str, Timetable], guilty: Rule) -> bool:
        timetable = tuple(lesson for some in lessons.values() for lesson in some)
        others = [rule for rule in self.rules if rule is not guilty]
        return check_timetable(self.school, timetable, others).valid
