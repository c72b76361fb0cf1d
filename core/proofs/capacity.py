"""The most periods that some courses can have within some times."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from core.budgets.proofs import DAYS_OFF
from core.logic.formula import MANY
from core.proofs.openings import Openings
from core.proofs.shortage import Why, distinct
from core.rules import Rule
from core.rules.bounds import Busy, Courses, Days, FreeDay, Runs, Starts, days_off_choices
from core.school.week import slots_in


class Cap(NamedTuple):
    """At most `most` periods within `times`; with `lessons`, that many lessons."""

    times: int
    most: int
    rule: Rule
    lessons: bool = False


class Most(NamedTuple):
    """`periods` at most, given `limits` and that each (courses, times) in `closed` is as it is."""

    periods: int
    limits: Why = ()
    closed: tuple[tuple[Courses, int], ...] = ()
    by_load: bool = False
    by_gaps: bool = False


class _View(NamedTuple):
    """What binds a set of courses."""

    open: int
    groups: list[Courses]
    """The limited groups that hold them all."""
    caps: list[Cap]
    rows: list[Cap]
    """The caps on a stretch within a day."""
    longest: int
    """The length of the longest lesson that can still start."""


NONE = Most(0)


def added(parts: Iterable[Most]) -> Most:
    periods, limits, closed, by_load, by_gaps = zip(NONE, *parts, strict=True)
    return Most(sum(periods), sum(limits, ()), sum(closed, ()), any(by_load), any(by_gaps))


def smaller(a: Most, b: Most) -> Most:
    """`a`, unless `b` is less."""
    return b if b.periods < a.periods else a


class Capacity:
    """Every method takes courses that someone attends all of, so that they cannot overlap."""

    def __init__(self, openings: Openings) -> None:
        self.openings, self.school, self.week = openings, openings.school, openings.week
        self._caps: dict[Courses, list[Cap]] = defaultdict(list)
        self._working: dict[Courses, list[tuple[Days, Rule]]] = defaultdict(list)
        self._days_off: dict[Courses, list[tuple[FreeDay, Rule]]] = defaultdict(list)
        self._collect()
        self._groups: dict[str, list[Courses]] = defaultdict(list)
        for group in sorted(dict.fromkeys([*self._caps, *self._working, *self._days_off]), key=len):
            for course in group:
                self._groups[course].append(group)
        self._known: dict[tuple[Courses, int], Most] = {}
        self._views: dict[Courses, _View] = {}
        self._apart: dict[tuple[Courses, int], Most] = {}
        self._parts: dict[Courses, list[Courses]] = {}

    def _collect(self) -> None:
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
        for working, rule in openings.bounds(Days):
            windows = [window for window in working.windows if window]
            days_of = {self.day_of(window) for window in windows} - {None}
            if working.most < len(windows) == len(days_of):
                self._working[working.courses].append((working, rule))
        for free, rule in openings.bounds(FreeDay):
            self._days_off[free.courses].append((free, rule))
        for group, bounds in list(self._days_off.items()):
            if all(len(free.options) == 1 for free, _ in bounds) or len(bounds) > DAYS_OFF:
                del self._days_off[group]

    def _one_joined(self, courses: Courses) -> bool:
        return len(courses) == 1 and self.school.course[min(courses)].joined

    def day_of(self, times: int) -> int | None:
        """The day that holds all of `times`, if one does."""
        day = self.week.day_of[times.bit_length() - 1]
        return None if times & ~self.week.day_masks[day] else day

    def _view(self, courses: Courses) -> _View:
        view = self._views.get(courses)
        if view is None:
            groups = [group for group in self._groups.get(min(courses), ()) if courses <= group]
            caps = [cap for group in groups for cap in self._caps.get(group, ())]
            caps.sort(key=lambda cap: cap.lessons)
            rows = [cap for cap in caps if not cap.lessons and self._is_part_of_day(cap.times)]
            starts = (item for course in courses for item in self.openings.starts(course).items())
            longest = max((length for length, mask in starts if mask), default=0)
            view = _View(self.openings.open_to(courses), groups, caps, rows, longest)
            self._views[courses] = view
        return view

    def _is_part_of_day(self, times: int) -> bool:
        adjacent = not times & (times + (times & -times))
        return adjacent and times not in self.week.day_masks and self.day_of(times) is not None

    def open(self, courses: Courses) -> int:
        return self._view(courses).open

    def rows(self, courses: Courses) -> list[Cap]:
        """The limits on lessons in a row."""
        return self._view(courses).rows

    def together(self, courses: Courses, times: int) -> Most:
        """By the open periods, and the limits and days off that bind all of the courses."""
        most = self._known.get((courses, times))
        if most is None:
            if times & (times - 1) == 0 or self.day_of(times) is not None:
                most = self._capped(courses, times, self._in_rows(courses, times))
            else:
                total = added((*self.by_day(courses, times), self.lost(courses, times)))
                most = self._capped(courses, times, total)
            self._known[courses, times] = most
        return most

    def by_day(self, courses: Courses, times: int) -> list[Most]:
        days = (times & day for day in self.week.day_masks)
        return [self.together(courses, day) if day else NONE for day in days]

    def _in_rows(self, courses: Courses, times: int) -> Most:
        """The open periods of one day that limits on lessons in a row let be taken.

        Where each limit is on one stretch, taking the earliest periods takes the most.
        """
        view = self._view(courses)
        free = view.open & times
        rows = [cap for cap in view.rows if (cap.times & free).bit_count() > cap.most]
        limits: list[Rule] = []
        taken = 0 if rows else free
        for slot in slots_in(free & ~taken):
            met = (cap for cap in rows if cap.times >> slot & 1)
            if full := next((c for c in met if (c.times & taken).bit_count() == c.most), None):
                limits.append(full.rule)
            else:
                taken |= 1 << slot
        return Most(taken.bit_count(), tuple(limits), ((courses, times),))

    def _capped(self, courses: Courses, times: int, so_far: Most) -> Most:
        free, _, caps, _, longest = self._view(courses)
        free &= times
        periods, tightest = so_far.periods, None
        for cap in caps:
            if cap.most < periods and cap.times & free:
                within = cap.most * longest if cap.lessons else cap.most
                if (total := within + (free & ~cap.times).bit_count()) < periods:
                    periods, tightest = total, cap
        if tightest is None:
            return so_far
        why = (tightest.rule, *(self._why_no_longer(courses) if tightest.lessons else ()))
        return Most(periods, why, ((courses, times & ~tightest.times),))

    def _why_no_longer(self, courses: Courses) -> Iterator[Rule]:
        openings, longest = self.openings, self._view(courses).longest
        for course in self.school.in_order(courses):
            if longer := {n: self.week.whole for n in openings.starts(course) if n > longest}:
                yield from openings.why_no_start(course, longer)

    def lost(self, courses: Courses, times: int) -> Most:
        """What free days off and limits on working days take from `by_day`, as a negative."""

        def loss(window: int) -> Most:
            day = times & self.week.day_masks[self.week.day_of[window.bit_length() - 1]]
            left = self.together(courses, day & ~window)
            return Most(min(0, left.periods - self.together(courses, day).periods), *left[1:])

        worst = NONE
        for windows, spare, why in self.choices(courses):
            losses = {window: loss(window) for choice in windows for window in choice if window}
            totals = (
                sum(sorted(losses[w].periods if w else 0 for w in choice)[spare:])
                for choice in windows
            )
            evidence = added((Most(0, why), *losses.values()))
            worst = smaller(worst, evidence._replace(periods=max(totals, default=0)))
        return worst

    def choices(self, courses: Courses) -> Iterator[tuple[list[list[int]], int, Why]]:
        """Ways to keep days free: of one list of windows, all but `spare` stay empty."""
        for group in self._view(courses).groups:
            for working, rule in self._working.get(group, ()):
                yield [[window for window in working.windows if window]], working.most, (rule,)
            if group in self._days_off:
                bounds, rules = zip(*self._days_off[group], strict=True)
                yield list(days_off_choices(bounds)), 0, rules

    def working_days(self, courses: Courses) -> tuple[int, Why]:
        """The most days with lessons that days off and limits on working days leave."""
        days = set(self.week.day_masks)
        limits = (
            (max((len(days.difference(windows)) + spare for windows in choices), default=0), why)
            for choices, spare, why in self.choices(courses)
        )
        return min([(len(days), ()), *limits], key=lambda limit: limit[0])

    def parts(self, courses: Courses) -> list[Courses]:
        """`courses` split by the narrowest limit that each is under."""
        if courses not in self._parts:
            found: dict[object, list[str]] = defaultdict(list)
            for course in self.school.in_order(courses):
                groups = (g for g in self._groups.get(course, ()) if g in self._caps)
                group = next(groups, courses)
                found[self.openings.open(course) if courses <= group else group].append(course)
            self._parts[courses] = list(map(frozenset, found.values()))
        return self._parts[courses]

    def apart(self, courses: Courses, times: int) -> Most:
        """As `together`, but also adding up each part's own limits and load."""
        if (courses, times) not in self._apart:
            if len(parts := self.parts(courses)) > 1:
                most = added(self.apart(part, times) for part in parts)
            else:
                most = Most(sum(self.school.course[c].load for c in courses), by_load=True)
            self._apart[courses, times] = smaller(most, self.together(courses, times))
        return self._apart[courses, times]

    def why_closed(self, courses: Courses, times: int) -> Why:
        """Why none of the courses can occupy those of `times` that none can."""
        return self.openings.why_closed(courses, times & ~self.open(courses))

    def why(self, most: Most) -> Why:
        closed = (self.why_closed(courses, times) for courses, times in most.closed)
        return distinct((*(rule for why in closed for rule in why), *most.limits))
