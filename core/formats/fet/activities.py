"""A school recut into FET's terms: one course for each lesson, and everything else a rule."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count, pairwise
from operator import attrgetter
from typing import Any

from core.formats.faults import InexpressibleError
from core.formats.fet.equivalents import as_kind
from core.formats.fet.fields import ACTIVITY
from core.formats.fet.modes import is_block_rule
from core.rules import Rule, Scope
from core.rules.availability import KeptTo, Unavailable
from core.rules.daily import DailyLimit, DailyMinimum, InARow
from core.rules.day_edges import EdgeOfDay
from core.rules.days_off import DayOff
from core.rules.distance import PauseAfter, PeriodsApart, TwiceRule, TwoADay
from core.rules.in_force import hard_rules, singles
from core.rules.occupancy import Touches
from core.rules.order import Order, SameStart
from core.rules.part_loads import PartStarts
from core.rules.rooms import HeldIn
from core.rules.rule import params
from core.rules.sharing import Joint
from core.rules.spread import ApartRule, Blocks, DaysApart, Unbroken
from core.school import Course, School

_COUNT_LESSONS = (
    *(ApartRule, TwiceRule, SameStart, Order, EdgeOfDay, PeriodsApart, PauseAfter),
    *(PartStarts, Touches),
)
"""Kinds to which two adjacent single lessons are not the same as a double."""
_BY_CUT = (Blocks, Unbroken, Joint, SameStart)
"""Kinds whose constraints depend on how each course is cut."""


def _activity_id(course: Course) -> int | None:
    digits = course.id.removeprefix(ACTIVITY)
    plain = digits != course.id and digits.isdecimal() and len(digits) < 10
    return int(digits) if plain and course.lengths and str(int(digits)) == digits else None


def _cut_alike(courses: list[Course]) -> bool:
    """Whether all have as many lessons, more than one, and all of one length."""
    cuts = {course.lengths for course in courses}
    return len(cuts) == 1 and len(cut := cuts.pop()) > 1 and len(set(cut)) == 1


class Activities:
    """`school` has the activities as its courses; `rules` gives each rule in their terms."""

    def __init__(self, source: School) -> None:
        self._source = source
        self._limits: dict[str, int] = {}
        self._blocks: dict[str, Blocks] = {}
        if not all(course.lengths for course in source.courses):
            self._find_limits(hard_rules(source))
        self._ids = count(1 + max((_activity_id(c) or 0 for c in source.courses), default=0))
        self.of = {course.id: self._cut(course) for course in source.courses}
        every = (activity for pieces in self.of.values() for activity in pieces)
        # New activities go last, since FET keeps those of one split activity side by side.
        courses = sorted(every, key=lambda activity: activity.id not in source.course)
        self.school = replace(source, courses=tuple(courses), rules=())
        days_off = (rule for rule in source.rules if isinstance(rule, DayOff))
        known = tuple(part for rule in days_off for part in self.rules(rule))
        # Besides, the rules on which it depends how another one is written.
        context = (
            rule
            for rule in source.rules
            if is_block_rule(rule) or (isinstance(rule, DailyMinimum) and not rule.scope.courses)
        )
        self.school = replace(self.school, rules=(*known, *context))

    def _find_limits(self, rules: list[Rule]) -> None:
        """Find each course's daily limit, and the blocks that can become longer activities."""
        school = self._source
        for rule in rules:
            if isinstance(rule, DailyLimit) and not rule.periods:
                for name in rule.scope.match(school):
                    self._limits[name] = min(rule.most, self._limits.get(name, rule.most))
        for rule in rules:
            if isinstance(rule, Blocks) and rule.least and (course := self._only_course(rule)):
                apart = rule.least == 1 or self._limit(course) <= rule.size
                if apart and not course.lengths and rule.least * rule.size <= course.load:
                    self._blocks.setdefault(course.id, rule)

    def _only_course(self, rule: Rule) -> Course | None:
        courses = rule.scope.match(self._source)
        return self._source.course[min(courses)] if len(courses) == 1 else None

    def _limit(self, course: Course) -> int:
        return min(course.load, self._limits.get(course.id, course.load))

    def _cut(self, course: Course) -> tuple[Course, ...]:
        if _activity_id(course) is not None:
            first, *rest = (replace(course, load=n, lengths=(n,)) for n in course.lengths)
            return first, *(replace(a, id=f"{ACTIVITY}{next(self._ids)}", extras=()) for a in rest)
        rule = self._blocks.get(course.id)
        blocks = (rule.size,) * rule.least if rule else ()
        lengths = course.lengths or blocks + (1,) * (course.load - sum(blocks))
        ids = [next(self._ids) for _ in lengths]
        group = (("fet_group", str(ids[0])),) if len(ids) > 1 else ()
        return tuple(
            replace(course, id=f"{ACTIVITY}{n}", load=length, lengths=(length,), extras=group)
            for n, length in zip(ids, lengths, strict=True)
        )

    def _names(self, courses: Iterable[str]) -> tuple[str, ...]:
        return tuple(activity.id for name in courses for activity in self.of[name])

    def rules(self, rule: Rule) -> list[Rule]:
        """Raises `InexpressibleError` if cutting the courses would change what the rule means."""
        school, scope = self._source, rule.scope
        if scope.each == "course" or (scope.each and isinstance(rule, _BY_CUT)):
            return [part for single in singles(rule, school) for part in self.rules(single)]
        named = [p.name for p in params(type(rule)) if p.type == "courses"]
        about = [name for key in named for name in getattr(rule, key)] or scope.match(school)
        courses = [school.course[name] for name in school.in_order(set(about))]
        vacuous = not rule.on or (named and not rule.bounds(school))
        if vacuous and "fet" in dict(rule.extras) and set(about) <= self.school.course.keys():
            return [rule]
        if scope.courses:
            scope = replace(scope, courses=self._names(scope.courses))
        values: dict[str, Any] = {key: self._names(getattr(rule, key)) for key in named}
        recut = replace(rule, scope=scope, **values)
        match rule:
            case Blocks():
                return list(self._of_blocks(rule, recut))
            case Unbroken():
                return list(self._side_by_side(recut, courses))
            case Joint():
                return list(self._together(recut, courses))
            case DaysApart(least=1) if len(courses) == 1 and courses[0].joined and rule.hard:
                return list(self._side_by_side(recut, courses))
            case SameStart(same="time") if _cut_alike(courses):
                return list(self._together(recut, courses))
        if isinstance(rule, _COUNT_LESSONS) or (isinstance(rule, KeptTo) and rule.starts):
            free = any(not c.lengths and self._limit(c) > 1 for c in courses)
            matched_up = isinstance(rule, SameStart) or getattr(rule, "how", "") == "directly"
            lessons = [len(self.of[course.id]) for course in courses if course.on]
            # Beside a course of one lesson, each lesson has just one to match.
            easy = isinstance(rule, SameStart) and 1 in lessons
            if free or (matched_up and max(lessons, default=0) > 1 and not easy):
                raise InexpressibleError
        return [recut]

    def _of_blocks(self, rule: Blocks, recut: Rule) -> Iterator[Rule]:
        course = self._only_course(rule)
        if rule.least and (course is None or self._blocks.get(course.id) != rule):
            raise InexpressibleError
        if rule.most == 0:
            if course and self._limit(course) < rule.size:
                return
            if course and rule.size == 2 and len(self.of[course.id]) == course.load:
                yield as_kind(recut, PeriodsApart, least=1)
            else:
                yield as_kind(recut, InARow, most=rule.size - 1)
        elif rule.most is not None:
            short = course and self._limit(course) <= rule.size
            if not course or rule.most < (course.load // rule.size if short else course.load):
                raise InexpressibleError

    def _side_by_side(self, rule: Rule, courses: list[Course]) -> Iterator[Rule]:
        if len(courses) > 1 or not rule.hard:
            raise InexpressibleError
        for course in courses:
            names = self._names([course.id])
            lengths = sorted(activity.load for activity in self.of[course.id])
            if len(names) < 2 or sum(lengths[:2]) > self._limit(course):
                return
            if len(names) == 2 or sum(lengths[:3]) > self._limit(course):
                yield as_kind(rule, TwoADay, scope=Scope(courses=names), side_by_side=True)
            elif len(set(lengths)) > 1:
                raise InexpressibleError
            else:
                # Equal lessons may as well be in order; then each need only touch the next.
                for pair in pairwise(names):
                    yield as_kind(rule, Order, scope=Scope(), first=pair[:1], then=pair[1:])
                    yield as_kind(rule, TwoADay, scope=Scope(courses=pair), side_by_side=True)

    def _together(self, rule: Rule, courses: list[Course]) -> Iterator[Rule]:
        cuts = [sorted(self.of[course.id], key=attrgetter("load")) for course in courses]
        if len({tuple(activity.load for activity in cut) for cut in cuts}) > 1:
            raise InexpressibleError
        for together in zip(*cuts, strict=True) if len(cuts) > 1 else ():
            yield as_kind(rule, SameStart, scope=Scope(courses=tuple(a.id for a in together)))

    def implicit(self) -> Iterator[Rule]:
        """The rules for what Folga says in the week, the classes and the courses themselves."""
        school, week = self.school, self.school.week
        for group in school.classes if week.shifts else ():
            if not group.parts and (periods := school.shift_periods(group.id)):
                closed = week.times_in(week.whole & ~week.periods_mask(periods))
                yield Unavailable(id=group.id, scope=Scope(classes=(group.id,)), times=closed)
        for course in school.courses:
            if rooms := course.rooms or course.uses:
                yield HeldIn(id=course.id, scope=Scope(courses=(course.id,)), rooms=rooms)
