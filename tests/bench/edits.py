"""Single edits that break a school's timetable, as an operator might make them."""

from dataclasses import replace

from core.check.checker import check_timetable
from core.rules import Scope
from core.rules.availability import Pin, Unavailable
from core.rules.days_off import DayOff
from core.rules.in_force import with_rule
from core.rules.spread import Blocks


def edited(rng, school, timetable):
    """The school after one edit of a random kind, such that `timetable` no longer does."""
    kind = rng.choice([_away, _pin, _double, _day_off])
    while True:
        changed = with_rule(school, kind(rng, school, rng.choice(timetable)))
        if not check_timetable(changed, timetable).valid:
            return changed


def _away(rng, school, lesson):
    teachers = school.course[lesson.course].teachers
    return Unavailable(id="away", scope=Scope(teachers=teachers), times=(lesson.time,))


def _pin(rng, school, lesson):
    return Pin(id="pin", scope=Scope(courses=(lesson.course,)), time=rng.choice(school.week.times))


def _double(rng, school, lesson):
    return Blocks(id="double", scope=Scope(courses=(lesson.course,)), most=0)


def _day_off(rng, school, lesson):
    rule = rng.choice([rule for rule in school.rules if isinstance(rule, DayOff)])
    return replace(rule, days=(lesson.day,), open=())
