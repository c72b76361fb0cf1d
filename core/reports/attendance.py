"""Who has which lessons, and which periods are theirs."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from typing import Literal

from core.formats.exports import GROUP
from core.rules.availability import excused
from core.rules.days_off import DayOff
from core.rules.in_force import hard_rules
from core.school import Lesson, School, Timetable, Week, Who

Kind = Literal["teacher", "class", "room"]

_LONGEST_SHIFT = 8
_MOST_AT_ONCE = 2.5
"""Lessons in a cell of a class's sheet, on average."""


class Rows:
    """The rows of a week's grid: its periods or, where each day has its own names for them, as in
    XHSTT, their places in the day."""

    def __init__(self, week: Week) -> None:
        self.of_slot = [time.period for time in week.times]
        if len(week.days) > 1 and len(set(self.of_slot)) == len(self.of_slot):
            self.of_slot = [str(n + 1) for day in week.day_slots for n in range(len(day))]
        used = set(self.of_slot)
        self.periods = list(dict.fromkeys(p for p in (*week.periods, *self.of_slot) if p in used))
        self._slots = {(week.day_of[slot], row): slot for slot, row in enumerate(self.of_slot)}

    def slots(self, day: int, periods: Iterable[str]) -> list[int | None]:
        """A day's column; None where the day has no such period."""
        return [self._slots.get((day, period)) for period in periods]


class Attendance:
    """A timetable, looked up by teacher, class or room. It may break rules or be partial.

    Given one of a cycle's `real_weeks`, it holds only that week's lessons.
    """

    def __init__(self, school: School, timetable: Timetable) -> None:
        if school.only_week:
            timetable = tuple(one for one in timetable if one.course in school.taught)
        self.school = school
        self.timetable = timetable
        self.rows = Rows(school.week)
        self._by_slot: dict[Who, dict[int, list[Lesson]]] = {}
        self._shifts: dict[str, set[str]] = {}
        self._lessons: dict[Who, list[Lesson]] = defaultdict(list)
        for lesson in sorted(timetable, key=lambda lesson: school.week.slot[lesson.time]):
            rooms = (Who("room", room) for room in school.rooms_of(lesson))
            for who in dict.fromkeys((*school.attending(school.course[lesson.course]), *rooms)):
                self._lessons[who].append(lesson)

    @cached_property
    def weeks(self) -> list["Attendance"]:
        """One for each week of the cycle."""
        weeks = self.school.real_weeks
        return [Attendance(week, self.timetable) for week in weeks] if weeks[1:] else [self]

    def everyone(self, kind: Kind) -> list[Who]:
        """Those of this kind who have lessons. A year stands for its classes."""
        school = self.school
        names: Iterable[str] = school.teacher if kind == "teacher" else school.room
        if kind == "class":
            names = chain(*map(self._with_own_sheet, school.outermost))
        found = (Who(kind, name) for name in dict.fromkeys(names))
        return [who for who in found if self.lessons(who)]

    def _with_own_sheet(self, name: str, outermost: bool = True) -> list[str]:
        """The class; or its parts, if they are classes themselves and not just options."""
        school, parts = self.school, self.school.school_class[name].parts
        if not parts or GROUP in school.school_class[parts[0]].extras:
            return [name]
        leaves = (Who("class", leaf) for leaf in school.leaves(name))
        courses = {school.courses_of.get(leaf, frozenset()) for leaf in leaves}
        week = max(1, *map(self._load, courses))
        if outermost:
            apart = 2 * self._load(frozenset.intersection(*courses)) < week
        else:
            at_once = self._load(frozenset.union(*courses)) / week
            apart = at_once > max(_MOST_AT_ONCE, len(parts) / 2)
        if not apart:
            return [name]
        return [each for part in parts for each in self._with_own_sheet(part, outermost=False)]

    def _load(self, courses: frozenset[str]) -> int:
        return sum(self.school.course[name].load for name in self.school.by_source(courses))

    def lessons(self, who: Who) -> list[Lesson]:
        if who.kind != "class" or not self.school.school_class[who.id].parts:
            return self._lessons.get(who, [])
        leaves = (Who("class", leaf) for leaf in self.school.leaves(who.id))
        return list(dict.fromkeys(one for leaf in leaves for one in self._lessons.get(leaf, ())))

    def by_slot(self, who: Who) -> dict[int, list[Lesson]]:
        if who in self._by_slot:
            return self._by_slot[who]
        found = self._by_slot[who] = {}
        week = self.school.week
        for lesson in self.lessons(who):
            first = week.slot[lesson.time]
            for slot in range(first, min(first + lesson.length, len(week.times))):
                found.setdefault(slot, []).append(lesson)
        return found

    def periods(self, people: Iterable[Who]) -> list[str]:
        """The periods of these people's shifts, and any others in which they have lessons."""
        school, wanted = self.school, set()
        for who in people:
            wanted |= self._used(who)
            courses = (school.course[lesson.course] for lesson in self.lessons(who))
            classes = (name for course in courses for name in course.classes)
            for name in {who.id} if who.kind == "class" else set(classes):
                wanted |= self._shift(name)
        return [period for period in self.rows.periods if not wanted or period in wanted]

    def _used(self, who: Who) -> set[str]:
        return {self.rows.of_slot[slot] for slot in self.by_slot(who)}

    def _shift(self, name: str) -> set[str]:
        if name not in self._shifts:
            given, times = self.school.shift_periods(name) or (), self.school.week.times
            rows = {self.rows.of_slot[n] for n, time in enumerate(times) if time.period in given}
            self._shifts[name] = rows or set(self._unstated_shift(name))
        return self._shifts[name]

    def _unstated_shift(self, name: str) -> list[str]:
        """The periods from the first to the last that is open to the class; if that is longer
        than a shift can be, from the first to the last that it uses."""
        school, periods = self.school, self.rows.periods
        closed = [excused(school, Who("class", leaf)) for leaf in school.leaves(name)]
        shut = frozenset.intersection(*closed)
        rows = zip(self.rows.of_slot, school.week.times, strict=True)
        open_ = _stretch(periods, {row for row, time in rows if time not in shut})
        if len(open_) <= _LONGEST_SHIFT:
            return open_
        return _stretch(periods, self._used(Who("class", name)))

    @cached_property
    def days_off(self) -> dict[str, set[str]]:
        """Each teacher's fixed days off, and the free days that the timetable leaves as such."""
        found: dict[str, set[str]] = defaultdict(set)
        choices = []
        for rule in hard_rules(self.school):
            own = rule.scope.filters == ("teachers",) and rule.scope.holds_in(self.school)
            if isinstance(rule, DayOff) and own:
                for name in rule.scope.teachers:
                    if rule.fixed:
                        found[name].add(rule.days[0])
                    else:
                        choices.append((name, rule.days or self.school.week.days))
        for name, days in choices:
            taken = found[name] | {lesson.day for lesson in self.lessons(Who("teacher", name))}
            if len(left := [day for day in days if day not in taken]) == 1:
                found[name].add(left[0])
        return found


def _stretch(periods: list[str], chosen: set[str]) -> list[str]:
    places = [place for place, period in enumerate(periods) if period in chosen]
    return periods[places[0] : places[-1] + 1] if places else []
