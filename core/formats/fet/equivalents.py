"""Rules that no single FET constraint can hold, as other rules with the same meaning."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

from core.formats.faults import InexpressibleError
from core.formats.fet.refusals import daily_minimums, lone_minimum, people_of
from core.rules import Rule, Scope
from core.rules.availability import KeptTo, Pin, Unavailable
from core.rules.daily import DailyLimit, DailyMinimum, FreeAtEnds, GapRule, Gaps, InARow
from core.rules.day_edges import EarlyStartRule, EdgeOfDay, Rest, SpanRule
from core.rules.days_off import DayOff, WorkedRule, WorkingDays
from core.rules.distance import PauseAfter, PeriodsApart, StreakRule
from core.rules.half_days import HalfDayRule
from core.rules.in_force import singles
from core.rules.occupancy import Occupies, OccupiesSets, Quorum, Touches, Variety
from core.rules.order import Grouped, Order, SameStart
from core.rules.part_loads import PartLoad, PartStarts, PartsWorked
from core.rules.part_shapes import PartGaps
from core.rules.parts import SpreadRule
from core.rules.room_changes import MoveRule, StayPut
from core.rules.room_choice import FewRooms, HomeRoom, RoomBarred
from core.rules.rooms import HeldIn, RoomClosed
from core.rules.sharing import Capacity
from core.rules.spread import ApartRule, DaysApart
from core.school import School, Times
from core.school.week import span

_BY_PERSON = (
    *(DailyLimit, DailyMinimum, InARow, GapRule, WorkedRule, SpanRule, Rest, EarlyStartRule),
    *(StreakRule, PauseAfter, MoveRule, Variety, HalfDayRule, PartLoad, PartGaps),
)
_BY_GROUP = (Occupies, OccupiesSets, PeriodsApart, FewRooms)
_AMONG_LESSONS = (SpreadRule, SameStart, Grouped, StayPut)
_BY_LESSON = (KeptTo, HeldIn, EdgeOfDay)


def as_kind(rule: Rule, kind: type[Rule], **values: Any) -> Rule:
    """A rule of another kind, with the same identity, scope and priority."""
    same = ("id", "scope", "on", "priority", "weight", "note")
    return kind(**{name: getattr(rule, name) for name in same} | values)


def _listing(school: School, courses: frozenset[str]) -> Scope:
    return Scope(courses=tuple(school.in_order(courses)))


def vacuous(rule: Rule, school: School) -> bool:
    """Whether the rule forbids nothing in a way that FET takes for a mistake."""
    if isinstance(rule, DailyMinimum):
        return rule.least == 1 and not rule.every_day and not rule.scope.tags
    if isinstance(rule, PartLoad) and rule.most is None and rule.or_none:
        daily = daily_minimums(school)
        implied = all(daily[who] >= rule.least for who in people_of(rule, school) or [None])
        return rule.least < 2 or (implied and lone_minimum(rule, school))
    if isinstance(rule, FewRooms | StayPut):
        return len(rule.scope.match(school)) < 2
    if isinstance(rule, KeptTo | EdgeOfDay):
        filtered = dict(rule.extras).get("fet", "").startswith(("Activities", "Subactivities"))
        return (filtered or not rule.scope.courses) and not rule.scope.match(school)
    return (getattr(rule, "least", None), getattr(rule, "most", 0)) == (0, None)


def equivalents(rule: Rule, school: School) -> list[Rule]:
    """Simpler rules that together say the same. Raises `InexpressibleError` if there are none."""
    for way in (_split, _rescoped, _restated):
        parts = way(rule, school)
        if parts is not None and parts != [rule]:
            return parts
    raise InexpressibleError


def _split(rule: Rule, school: School) -> list[Rule] | None:
    scope = rule.scope
    if scope.each:
        return singles(rule, school)
    if getattr(rule, "least", 0) and getattr(rule, "most", None) is not None:
        return [replace(rule, **values) for values in ({"least": 0}, {"most": None})]
    if isinstance(rule, RoomClosed | RoomBarred) and len(rule.rooms) > 1:
        return [replace(rule, rooms=(room,)) for room in rule.rooms]
    if isinstance(rule, (*_BY_PERSON, Unavailable, HomeRoom)) and len(scope.classes) > 1:
        return [replace(rule, scope=replace(scope, classes=(name,))) for name in scope.classes]
    if isinstance(rule, Unavailable | HomeRoom | RoomBarred) and len(scope.teachers) > 1:
        return [replace(rule, scope=replace(scope, teachers=(name,))) for name in scope.teachers]
    return None


def _rescoped(rule: Rule, school: School) -> list[Rule] | None:
    """FET relates activities by listing them."""
    courses = rule.scope.match(school)
    if isinstance(rule, _BY_LESSON) and not isinstance(rule, HomeRoom):
        groups = [frozenset((name,)) for name in school.in_order(courses)]
    elif isinstance(rule, _BY_GROUP):
        groups = rule.scope.groups(school)
    elif isinstance(rule, _AMONG_LESSONS):
        groups = [courses] if len(courses) > 1 else []
    elif isinstance(rule, Capacity | Quorum | Touches | PartStarts):
        groups = [courses]
    else:
        return None
    return [replace(rule, scope=_listing(school, group)) for group in groups if group]


def _restated(rule: Rule, school: School) -> list[Rule] | None:
    week, courses = school.week, rule.scope.match(school)
    match rule:
        case Unavailable():
            return [as_kind(rule, KeptTo, times=week.times_in(week.whole & ~week.mask(rule.times)))]
        case KeptTo(length=int(length)):
            fitting = all(school.course[name].load == length for name in courses)
            return [replace(rule, length=None)] if fitting else []
        case Pin():
            scope, times = _listing(school, courses), (rule.time,)
            if [school.course[name].load for name in courses] == [1]:
                return [as_kind(rule, KeptTo, scope=scope, times=times, starts=True)]
            return [as_kind(rule, Occupies, scope=scope, times=times, least=1)] if courses else []
        case FreeAtEnds():
            return [as_kind(rule, Gaps, most=0)]
        case DailyLimit():
            periods = week.periods_mask(rule.periods)
            return list(_limits(rule, [day & periods for day in week.day_masks], school))
        case InARow():
            firsts = (first for day in week.day_slots for first in day[: -rule.most])
            return list(_limits(rule, [span(first, rule.most + 1) for first in firsts], school))
        case DailyMinimum(every_day=True):
            daily = as_kind(rule, WorkingDays, least=len(week.days))
            if rule.every_real_day(school):
                daily = as_kind(rule, PartsWorked, least=len(week.days) // 2)
            return [replace(rule, every_day=False), daily]
        case PartLoad(or_none=False, least=least, most=most):
            parts = map(week.times_in, rule.masks(school))
            return [as_kind(rule, Occupies, times=part, least=least, most=most) for part in parts]
        case DayOff():
            return _day_off(rule, school)
        case Capacity(times=()):
            return [replace(rule, times=week.times)]
        case ApartRule(wrap=False) if len(courses) > 2:
            pairs = combinations(rule.scope.courses, 2)
            return [replace(rule, scope=Scope(courses=pair)) for pair in pairs]
        case DaysApart(least=1, wrap=True):
            return [replace(rule, wrap=False)]
        case Order(how="week" | "day") if len(rule.first + rule.then) > 2:
            return [replace(rule, first=(a,), then=(b,)) for a in rule.first for b in rule.then]
    return None


def _limits(rule: DailyLimit | InARow, windows: list[int], school: School) -> Iterator[Rule]:
    for group in rule.scope.groups(school):
        scope, lengths = _listing(school, group), [school.course[name].load for name in group]
        if sum(lengths) <= rule.most:
            continue
        one_a_day = rule.most == max(lengths) == 1 and windows == list(school.week.day_masks)
        if one_a_day and school.exclusive(group):
            yield as_kind(rule, DaysApart, scope=scope)
        else:
            for times in filter(None, map(school.week.times_in, windows)):
                yield as_kind(rule, Occupies, scope=scope, times=times, most=rule.most)


def written_loosely(rule: Rule, school: School) -> bool:
    """Whether FET may count a day off with open periods, if they stay unused, as this free day."""
    if not isinstance(rule, DayOff) or rule.fixed or not rule.on:
        return False
    return any(day.open and (day.extra or rule.extra) for day in rule.siblings(school))


def _day_off(rule: DayOff, school: School) -> list[Rule] | None:
    """A fixed day is an unavailability; a free choice is one working day fewer."""
    week, others = school.week, rule.siblings(school)
    if not rule.scope.match(school):
        return []
    if rule.fixed:
        if any(other.days == rule.days and (other.extra or rule.extra) for other in others):
            return None
        free: Times = tuple(t for t in week.times if t.day in rule.days and t not in rule.open)
        # Unlike an unavailability, a day off excuses no gap between its open periods.
        if len(rule.open) > 1:
            return [as_kind(rule, KeptTo, times=tuple(t for t in week.times if t not in free))]
        return [as_kind(rule, Unavailable, times=free)]
    whole = [day for day in (rule, *others) if not (day.fixed and day.open)]
    if any(day.open or 1 < len(day.days) < len(week.days) for day in whole):
        return None
    shared = {day.days if day.fixed else () for day in whole if not day.extra}
    needed = sum(day.extra for day in whole) + len(shared - {()} or shared)
    one_person = len(rule.scope.teachers) == 1 or len(rule.scope.leaves(school)) == 1
    if needed > len(week.days) or not one_person:
        return None
    return [as_kind(rule, WorkingDays, most=len(week.days) - needed)]
