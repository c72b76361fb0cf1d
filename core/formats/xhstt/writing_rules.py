"""Rules in XHSTT's terms: by kind where it has the same one, and else by the rule's bounds."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.formats.faults import InexpressibleError
from core.formats.xhstt.staffing import roles_of
from core.logic.formula import MANY
from core.rules import Rule
from core.rules.availability import KeptTo
from core.rules.bounds import (
    AtOnce,
    Blocks,
    Bound,
    Busy,
    Courses,
    Days,
    FreeDay,
    Runs,
    Starts,
    Together,
    at_most,
    unwrapped,
)
from core.rules.daily import GapRule, with_excuses
from core.rules.in_force import hard_rules
from core.rules.pieces import LessonCount, Placed, Split
from core.rules.rooms import RoomClosed
from core.rules.separation import Separation
from core.rules.staffing import SameTeacher
from core.rules.tally import Tally
from core.rules.windows import IdlePeriods, WindowLoad
from core.school import Course, School, Who
from core.school.week import slots_in, span

Numbers = tuple[tuple[str, int], ...]


class Point(NamedTuple):
    """A constraint at one point: an event, an event group, a pair, or the resource of `courses`."""

    kind: str
    courses: tuple[str, ...]
    numbers: Numbers = ()
    windows: tuple[int, ...] = ()
    """Time groups, as masks."""
    limits: tuple[Numbers, ...] = ()
    """For each time group, where it has limits of its own."""
    workload: int | None = None
    role: str = ""
    resources: tuple[Who, ...] = ()
    """Those preferred for the role; without a role, the one to whom the constraint applies."""


def points(rule: Rule, school: School) -> list[Point]:
    found = list(_by_kind(rule, school))
    if len(found) > 1 and not rule.hard and rule.curve != "linear":
        raise InexpressibleError
    # Only a teacher stands for the lessons that they may be given.
    taught = (courses for who, courses in school.courses_of.items() if who.kind == "teacher")
    own = school.memo("xhstt teachers", lambda: {events_of(each, school) for each in taught})
    for point in found:
        of_resource = point.kind.startswith(("Avoid", "Limit", "Cluster"))
        chosen = any(name not in school.offered for name in point.courses)
        if chosen and not (of_resource and point.courses in own):
            raise InexpressibleError
    return found


def events_of(courses: Courses, school: School) -> tuple[str, ...]:
    """The courses in order. One whose variants are all among them stands for those."""
    return tuple(
        name
        for source, variants in school.by_source(courses).items()
        for name in ([source] if variants == school.variants(source) else sorted(variants))
    )


def of_course(course: Course, school: School) -> Iterator[Point]:
    """What holds of a course whatever the rules are: choices, lengths, shift and the day's end."""
    week, event = school.week, (course.id,)
    for kind, role in roles_of(course):
        teachers = (Who("teacher", name) for name in school.candidates(course))
        rooms = (Who("room", name) for name in course.rooms if school.seats(name, course))
        preferred = tuple(teachers if kind == "teacher" else rooms)
        yield Point("AssignResource", event, role=role)
        yield Point("PreferResources", event, role=role, resources=preferred)
        if kind == "teacher":
            yield Point("AvoidSplitAssignments", event, role=role)
    if course.lengths and course.load > 1:
        for length, n in Counter(course.lengths).items():
            yield Point("DistributeSplitEvents", event, (("Duration", length), *_range(n, n)))
    if not week.continuous:
        for length in sorted(set(course.lengths) - {1}) or range(2, course.load + 1):
            yield Point("PreferTimes", event, (("Duration", length),), (week.fitting(length),))
    if outside := week.whole & ~school.shift_mask(course):
        yield Point("AvoidUnavailableTimes", event, (), (outside,))


def _by_kind(rule: Rule, school: School) -> Iterator[Point]:
    week, events = school.week, events_of(rule.scope.match(school), school)
    match rule:
        case Split():
            numbers = _cut(rule.least, rule.most, rule.shortest, rule.longest)
            yield from (Point("SplitEvents", (name,), numbers) for name in events)
        case LessonCount():
            numbers = (("Duration", rule.length), *_range(rule.least, rule.most))
            yield from (Point("DistributeSplitEvents", (name,), numbers) for name in events)
        case Placed():
            yield from (Point("AssignTime", (name,)) for name in events)
        case KeptTo(starts=True):
            numbers = (("Duration", rule.length),) if rule.length else ()
            windows = (week.mask(rule.times),)
            yield from (Point("PreferTimes", (name,), numbers, windows) for name in events)
        case Separation(first=(first,), then=(then,)):
            most = () if rule.most is None else (("MaxSeparation", rule.most),)
            if {first, then} <= school.offered.keys():
                yield Point("OrderEvents", (first, then), (("MinSeparation", rule.least), *most))
        case SameTeacher():
            chosen = (school.course[name] for name in events if name in school.choices)
            roles = {course.id: dict(roles_of(course))["teacher"] for course in chosen}
            if len(set(roles.values())) > 1 or not school.offered.keys() >= set(events):
                raise InexpressibleError
            for role in set(roles.values()):
                yield Point("AvoidSplitAssignments", tuple(roles), role=role)
        case RoomClosed() if not any(room.sets for room in school.rooms):
            for room in rule.rooms:
                closed = (week.mask(rule.times),)
                yield Point("AvoidUnavailableTimes", (), (), closed, resources=(Who("room", room),))
        case Tally():
            yield Point("LimitWorkload", (), _range(rule.least, rule.most), workload=rule.amount)
        case IdlePeriods() | WindowLoad():
            kind = "LimitIdleTimes" if isinstance(rule, IdlePeriods) else "LimitBusyTimes"
            numbers = _range(rule.least, rule.most)
            for courses in rule.scope.groups(school):
                yield Point(kind, events_of(courses, school), numbers, rule.masks(school))
        case GapRule():
            yield from _gaps(rule, school)
        case _:
            bounds = unwrapped(rule.bounds(school))
            yield from _joined([point for b in bounds for point in _by_bound(b, rule, school)])


def _by_bound(bound: Bound, rule: Rule, school: School) -> list[Point]:
    week, courses = school.week, events_of(bound.courses, school)
    joined = len(courses) == 1 and school.course[courses[0]].joined
    match bound:
        case Busy(_, times, 0, 0) if len(rule.bounds(school)) == 1:
            return [Point("AvoidUnavailableTimes", courses, (), (times,))]
        case Busy(_, times, least, most, unless_idle) if unless_idle or not least:
            return [Point("LimitBusyTimes", courses, _range(least, most), (times,))]
        case Busy(_, times, least, most):
            singly = tuple(1 << slot for slot in slots_in(times))
            return [Point("ClusterBusyTimes", courses, _range(least, most), singly)]
        case Days(_, windows, least, most):
            return [Point("ClusterBusyTimes", courses, _range(least, most), windows)]
        case FreeDay():
            return [_free_day(bound, school)]
        case AtOnce(_, times, 0):
            apart = [courses] if school.exclusive(bound.courses) else [(c,) for c in courses]
            return [Point("AvoidUnavailableTimes", each, (), (times,)) for each in apart]
        case AtOnce(_, times, 1) if times == week.whole:
            return [Point("AvoidClashes", courses)]
        case Starts(_, times, least, most, 1, longest, False) if longest == MANY and courses:
            return [Point("SpreadEvents", courses, (), (times,), (_range(least, most),))]
        case Starts(least=0) | Together() if not courses:
            return []
        case Together():
            return [Point("LinkEvents", courses)]
        # The next three keep the same timetables possible, but are missed by other amounts.
        case Runs(_, times, 0, 1) if rule.hard and times in week.day_masks:
            return [Point("LimitIdleTimes", courses, _range(0, 0), (times,))]
        case Runs(_, times, 0, most) if rule.hard and joined and times == week.whole:
            return [Point("SplitEvents", courses, _cut(0, most))]
        case Blocks(_, 2, least, most) if rule.hard and joined and most == MANY:
            pieces = max(0, school.course[courses[0]].load - least)
            return [Point("SplitEvents", courses, _cut(0, pieces))]
        case Blocks(most=0, least=0):
            return []  # The bounds that it implies say it all.
    raise InexpressibleError


def _joined(found: list[Point]) -> Iterator[Point]:
    """One constraint for all time groups, where their deviations add up."""
    alike: dict[Point, list[Point]] = defaultdict(list)
    for point in found:
        if point.kind in ("LimitBusyTimes", "SpreadEvents", "LimitIdleTimes"):
            alike[point._replace(windows=(), limits=())].append(point)
        else:
            yield point
    for point, parts in alike.items():
        windows = tuple(window for part in parts for window in part.windows)
        yield point._replace(windows=windows, limits=tuple(n for p in parts for n in p.limits))


def _gaps(rule: GapRule, school: School) -> Iterator[Point]:
    """Gaps are idle times if no excused period lies between two others of its day."""
    most, daily = rule.limit()
    for courses, times in with_excuses(rule.scope, school):
        days = tuple(filter(None, (d & ~school.week.mask(times) for d in school.week.day_masks)))
        if any(day != span(next(slots_in(day)), day.bit_count()) for day in days):
            raise InexpressibleError
        for windows in [(day,) for day in days] if daily and most else [days]:
            yield Point("LimitIdleTimes", events_of(courses, school), _range(0, most), windows)


def _free_day(bound: FreeDay, school: School) -> Point:
    """An extra day off cannot be the day that another one takes."""
    days_off = school.memo(
        "hard free days",
        lambda: [b for r in hard_rules(school) for b in r.bounds(school) if isinstance(b, FreeDay)],
    )
    rivals = [
        other
        for other in days_off
        if other.courses == bound.courses and other.rule != bound.rule
        if bound.extra or (other.extra and bound.hard)
    ]
    taken = {other.options[0][0] for other in rivals if len(other.options) == 1}
    free = [other for other in rivals if len(other.options) > 1]
    if bound.hard and len(bound.options) == 1:
        free = []  # They keep clear of this day in their own constraints.
    windows = tuple(times for day, times in bound.options if day not in taken)
    most = len(windows) - 1 - len(free)
    if most < 0 or free[1:] or any(other.options != bound.options for other in free):
        raise InexpressibleError
    return Point("ClusterBusyTimes", events_of(bound.courses, school), _range(0, most), windows)


def _range(least: int, most: int | None) -> Numbers:
    return ("Minimum", least), ("Maximum", at_most(most))


def _cut(least: int, most: int | None, shortest: int = 1, longest: int | None = None) -> Numbers:
    lengths = (("MinimumDuration", shortest), ("MaximumDuration", at_most(longest)))
    return (*lengths, ("MinimumAmount", least), ("MaximumAmount", at_most(most)))
