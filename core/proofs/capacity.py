"""The most periods that some courses can have within some times."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from core.budgets.proofs import DAYS_OFF
from core.logic.formula import MANY
from core.proofs.openings import Openings
from core.proofs.shortage import Why, distinct
from core.rules import Rule
from core.rules.bounds import Busy, Courses, Days, FreeDay, Runs, Starts, days_off_choices
from core.school import Week
from core.school.week import slots_in


class Cap(NamedTuple):
    """At most `most` periods within `times`; with `lessons`, that many lessons."""

    times: int
    most: int
    rule: Rule
    lessons: bool = False


class FreeDays(NamedTuple):
    """Ways to keep days free: of one list of windows, all but `spare` stay empty."""

    ways: list[list[int]]
    spare: int
    why: Why


class Most(NamedTuple):
    """`periods` at most, given `limits` and that some times are `closed` to some courses."""

    periods: int
    limits: Why = ()
    closed: tuple[tuple[Courses, int], ...] = ()
    by_load: bool = False
    by_gaps: bool = False

    def why(self, openings: Openings) -> Why:
        closed = (openings.why_closed(courses, times) for courses, times in self.closed)
        return distinct((*(rule for why in closed for rule in why), *self.limits))


NONE = Most(0)


def added(parts: Iterable[Most]) -> Most:
    periods, limits, closed, by_load, by_gaps = zip(NONE, *parts, strict=True)
    return Most(sum(periods), sum(limits, ()), sum(closed, ()), any(by_load), any(by_gaps))


def smaller(a: Most, b: Most) -> Most:
    """`a`, unless `b` is less."""
    return b if b.periods < a.periods else a


class Capacity(dict[Courses, "Allowance"]):
    """The allowance of any courses that someone attends all of, so that they cannot overlap."""

    def __init__(self, openings: Openings) -> None:
        self.openings, self.school, self.week = openings, openings.school, openings.week
        self._caps: dict[Courses, list[Cap]] = defaultdict(list)
        self._free_days: dict[Courses, list[FreeDays]] = defaultdict(list)
        self._collect_caps()
        self._collect_free_days()
        self._groups: dict[str, list[Courses]] = defaultdict(list)
        for group in sorted(self._caps | self._free_days, key=len):
            for course in group:
                self._groups[course].append(group)
        self._parts: dict[Courses, list[Courses]] = {}

    def __missing__(self, courses: Courses) -> "Allowance":
        groups = [group for group in self._groups[min(courses, default="")] if courses <= group]
        caps = [cap for group in groups for cap in self._caps.get(group, ())]
        free_days = [each for group in groups for each in self._free_days.get(group, ())]
        return self.setdefault(courses, Allowance(self.openings, courses, caps, free_days))

    def _collect_caps(self) -> None:
        openings, week = self.openings, self.week
        for busy, rule in openings.bounds(Busy):
            if 0 < busy.most < busy.times.bit_count() and not busy.unless_idle:
                self._caps[busy.courses].append(Cap(busy.times, busy.most, rule))
        lessons: list[tuple[Starts | Runs, Rule]] = [
            *((b, r) for b, r in openings.bounds(Starts) if (b.shortest, b.longest) == (1, MANY)),
            *((b, r) for b, r in openings.bounds(Runs) if self._one_joined(b.courses)),
        ]
        for bound, rule in lessons:
            days = sum(day for day in week.day_masks if not day & ~bound.times)
            if 0 < bound.most < MANY and days and not week.continuous:
                self._caps[bound.courses].append(Cap(days, bound.most, rule, lessons=True))

    def _one_joined(self, courses: Courses) -> bool:
        return len(courses) == 1 and self.school.course[min(courses)].joined

    def _collect_free_days(self) -> None:
        for working, rule in self.openings.bounds(Days):
            windows = [window for window in working.windows if window]
            days = {_day_holding(self.week, window) for window in windows} - {0}
            if working.most < len(windows) == len(days):
                self._free_days[working.courses].append(FreeDays([windows], working.most, (rule,)))
        days_off = defaultdict(list)
        for free, rule in self.openings.bounds(FreeDay):
            days_off[free.courses].append((free, rule))
        for courses, own in days_off.items():
            bounds, rules = zip(*own, strict=True)
            if len(own) <= DAYS_OFF and any(len(free.options) != 1 for free in bounds):
                self._free_days[courses].append(FreeDays(list(days_off_choices(bounds)), 0, rules))

    def parts(self, courses: Courses) -> list[Courses]:
        """`courses` split by the narrowest limit that each is under."""
        if courses not in self._parts:
            found: dict[object, list[str]] = defaultdict(list)
            for course in self.school.in_order(courses):
                group = next((g for g in self._groups[course] if g in self._caps), courses)
                found[self.openings.open(course) if courses <= group else group].append(course)
            self._parts[courses] = list(map(frozenset, found.values()))
        return self._parts[courses]

    def apart(self, courses: Courses, times: int) -> Most:
        """As `Allowance.together`, but also adding up each part's own limits and load."""
        own, parts = self[courses], self.parts(courses)
        most = added(self.apart(part, times) for part in parts) if parts[1:] else own.by_load
        return smaller(most, own.together(times))


class Allowance:
    """What the open periods, limits and days off leave to one set of courses."""

    def __init__(
        self, openings: Openings, courses: Courses, caps: list[Cap], free_days: list[FreeDays]
    ) -> None:
        self.openings, self.week, self.courses = openings, openings.week, courses
        self.open, self.free_days = openings.open_to(courses), free_days
        self.load = sum(openings.school.course[course].load for course in courses)
        self.by_load = Most(self.load, by_load=True)
        self._caps = sorted(caps, key=lambda cap: cap.lessons)
        self.rows = [c for c in self._caps if not c.lessons and _is_part_of_day(self.week, c.times)]
        """The limits on lessons in a row."""
        starts = (item for course in courses for item in self.openings.starts(course).items())
        self._longest = max((length for length, mask in starts if mask), default=0)
        self._together = {0: NONE}

    def together(self, times: int) -> Most:
        """By the open periods, and the limits and days off that bind all of the courses."""
        if times not in self._together:
            if _day_holding(self.week, times):
                most = self._in_rows(times)
            else:
                most = added((*self.by_day(times), self.lost(times)))
            self._together[times] = self._capped(times, most)
        return self._together[times]

    def by_day(self, times: int = -1) -> list[Most]:
        return [self.together(times & day) for day in self.week.day_masks]

    def _in_rows(self, times: int) -> Most:
        """The open periods of one day that limits on lessons in a row let be taken.

        Where each limit is on one stretch, taking the earliest periods takes the most.
        """
        free = self.open & times
        rows = [cap for cap in self.rows if (cap.times & free).bit_count() > cap.most]
        limits: list[Rule] = []
        taken = 0 if rows else free
        for slot in slots_in(free) if rows else ():
            met = (cap for cap in rows if cap.times >> slot & 1)
            if full := next((c for c in met if (c.times & taken).bit_count() == c.most), None):
                limits.append(full.rule)
            else:
                taken |= 1 << slot
        return Most(taken.bit_count(), tuple(limits), ((self.courses, times ^ free),))

    def _capped(self, times: int, so_far: Most) -> Most:
        free, periods, tightest = self.open & times, so_far.periods, None
        for cap in self._caps:
            if cap.most < periods and cap.times & free:
                within = cap.most * self._longest if cap.lessons else cap.most
                if (total := within + (free & ~cap.times).bit_count()) < periods:
                    periods, tightest = total, cap
        if tightest is None:
            return so_far
        why = (tightest.rule, *(self._why_no_longer if tightest.lessons else ()))
        return Most(periods, why, ((self.courses, times & ~free & ~tightest.times),))

    @cached_property
    def _why_no_longer(self) -> Why:
        openings, why = self.openings, Why()
        for course in openings.school.in_order(self.courses):
            if longer := {n: self.week.whole for n in openings.starts(course) if n > self._longest}:
                why += openings.why_no_start(course, longer)
        return why

    def lost(self, times: int) -> Most:
        """What free days off and limits on working days take from `by_day`, as a negative."""
        worst = NONE
        for ways, spare, why in self.free_days:
            left, losses = {}, {0: 0}
            for window in (window for way in ways for window in way if window not in losses):
                day = times & self.week.day_masks[self.week.day_of[window.bit_length() - 1]]
                left[window] = self.together(day & ~window)
                losses[window] = min(0, left[window].periods - self.together(day).periods)
            totals = (sum(sorted(map(losses.__getitem__, way))[spare:]) for way in ways)
            if (total := max(totals, default=0)) < worst.periods:
                worst = Most(total, *added((Most(0, why), *left.values()))[1:])
        return worst

    @cached_property
    def working_days(self) -> Most:
        """The most days with lessons that days off and limits on working days leave."""
        days, most = set(self.week.day_masks), Most(len(self.week.days))
        for ways, spare, why in self.free_days:
            left = max((len(days.difference(way)) + spare for way in ways), default=0)
            most = smaller(most, Most(left, why))
        return most

    def why_closed(self, times: int) -> Why:
        """Why none of the courses can occupy those of `times` that none can."""
        return self.openings.why_closed(self.courses, times & ~self.open)

    def why_by_day(self) -> Why:
        """What `by_day` rests on, with all that is closed."""
        return added(self.by_day()).why(self.openings) + self.why_closed(self.week.whole)


def _day_holding(week: Week, times: int) -> int:
    """The day that holds all of `times`, or 0."""
    day = week.day_masks[week.day_of[times.bit_length() - 1]]
    return 0 if times & ~day else day


def _is_part_of_day(week: Week, times: int) -> bool:
    adjacent = not times & (times + (times & -times))
    return adjacent and _day_holding(week, times) not in (0, times)
