"""Moving one lesson by hand, and pinning it."""

from collections.abc import Iterator
from typing import NamedTuple

from core.check.checker import check_timetable
from core.edit.editing import new_rule_id, put, without_rules
from core.rules import Rule, Scope
from core.rules.availability import KeptTo, Pin, Unavailable
from core.school import Lesson, Priority, School, Time, Times, Timetable, Who


class Move(NamedTuple):
    """A place for a lesson. `timetable` has passed the checker."""

    time: Time
    swapped: tuple[Lesson, ...]
    timetable: Timetable


def times_of(school: School, lesson: Lesson) -> Times:
    first = school.week.slot[lesson.time]
    return school.week.times[first : first + lesson.length]


def present(school: School, lesson: Lesson) -> set[Who]:
    rooms = filter(None, (lesson.room, *lesson.real_rooms))
    return {*school.attending(school.course[lesson.course]), *(Who("room", r) for r in rooms)}


def lessons_at(school: School) -> dict[Who, dict[Time, list[Lesson]]]:
    """Everyone's week in the school's own timetable. Classes are there as their leaves."""

    def compute() -> dict[Who, dict[Time, list[Lesson]]]:
        found: dict[Who, dict[Time, list[Lesson]]] = {}
        for lesson in school.timetable:
            if lesson.course in school.taught and lesson.time in school.week.slot:
                times = times_of(school, lesson)
                for who in present(school, lesson):
                    for time in times:
                        found.setdefault(who, {}).setdefault(time, []).append(lesson)
        return found

    return school.memo("lessons at", compute)


def moves(school: School, lesson: Lesson, among: Times = ()) -> Iterator[Move]:
    """Where the lesson can go: into free periods, or in exchange for the lessons that are there."""
    week = school.week
    for time in week.times_in(week.fitting(lesson.length) & (week.mask(among) or week.whole)):
        moved = lesson.at(time)
        others = [other for other in _in_the_way(school, moved) if other != lesson]
        shift = week.slot[lesson.time] - week.slot[time]
        if abs(shift) < lesson.length:  # It slides: the others hop over it.
            shift = lesson.length if shift > 0 else -lesson.length
        slots = [week.slot[other.time] + shift for other in others]
        if time == lesson.time or not all(0 <= slot < len(week.times) for slot in slots):
            continue
        new = {other: other.at(week.times[slot]) for other, slot in zip(others, slots, strict=True)}
        new[lesson] = moved
        if all(set(_in_the_way(school, each)) <= new.keys() for each in new.values()):
            timetable = tuple(new.get(each, each) for each in school.timetable)
            if set(timetable) != set(school.timetable) and check_timetable(school, timetable).valid:
                yield Move(time, tuple(others), timetable)


def _in_the_way(school: School, lesson: Lesson) -> list[Lesson]:
    weeks = [
        lessons_at(school).get(who, {}) for who in present(school, lesson) - {*school.may_clash}
    ]
    found = {other for w in weeks for time in times_of(school, lesson) for other in w.get(time, ())}
    met = (other for other in found if share_a_week(school, lesson, other))
    return sorted(met, key=lambda other: (school.week.slot[other.time], other.course))


def share_a_week(school: School, one: Lesson, other: Lesson) -> bool:
    first, second = (school.weeks_of(school.course[x.course]) for x in (one, other))
    return not set(first).isdisjoint(second)


def _scope_of(school: School, lesson: Lesson) -> Scope:
    """The lesson's course, in the lesson's week if that was a choice."""
    variant = school.course[lesson.course]
    weeks = variant.weeks if variant.weeks != school.course[variant.source].weeks else ()
    return Scope(courses=(variant.source,), weeks=weeks)


def pins_of(school: School, lesson: Lesson) -> list[Rule]:
    """The entries that hold this lesson, and no other course's, where it is."""

    def compute() -> dict[tuple[str, Time], list[Rule]]:
        found: dict[tuple[str, Time], list[Rule]] = {}
        for rule in school.rules:
            times: Times = (rule.time,) if isinstance(rule, Pin) else ()
            times = rule.times if isinstance(rule, KeptTo) else times
            courses = rule.scope.match(school) if rule.on and len(times) == 1 else ()
            for course in courses if len(school.by_source(courses)) == 1 else ():
                found.setdefault((course, times[0]), []).append(rule)
        return found

    pins = school.memo("pins", compute)
    return [pin for time in times_of(school, lesson) for pin in pins.get((lesson.course, time), ())]


def pin(school: School, lesson: Lesson, priority: Priority = Priority.REQUIRED) -> School:
    scope = _scope_of(school, lesson)
    for time in times_of(school, lesson):
        name = new_rule_id(school, " ".join(("pin", *scope.courses, *scope.weeks, *time)))
        rule = Pin(id=name, scope=scope, time=time, priority=priority)
        school = put(school, "rule", [rule])
    return school


def demands(school: School, lesson: Lesson, time: Time) -> tuple[School, School]:
    """The school that must have the course at that time; then, one that must also move this lesson.

    Where the first is impossible, its conflict is the simpler one to tell.
    """
    moved = lesson.at(time)
    pinned = pin(school, moved, Priority.ESSENTIAL)
    left = Unavailable(
        id=new_rule_id(pinned, "moved"),
        scope=_scope_of(school, lesson),
        times=tuple(t for t in times_of(school, lesson) if t not in times_of(school, moved)),
        priority=Priority.ESSENTIAL,
    )
    return pinned, put(pinned, "rule", [left])


def unpin(school: School, lesson: Lesson) -> School:
    return without_rules(school, {rule.id for rule in pins_of(school, lesson)})
