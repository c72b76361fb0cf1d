"""What each of XHSTT's constraints means, as rules. One point of application is one single rule."""

from collections.abc import Callable, Iterator

from core.formats.xhstt import staffing
from core.formats.xhstt.constraint import Constraint
from core.formats.xhstt.elements import number, reference, text
from core.rules import Rule
from core.rules.availability import KeptTo, Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import WorkingDays
from core.rules.pieces import LessonCount, Placed, Split
from core.rules.rooms import RoomClosed
from core.rules.separation import Separation
from core.rules.sharing import Capacity, Joint
from core.rules.spread import DaysApart
from core.rules.windows import BusyWindows, IdlePeriods, WindowLoad, WindowStarts


def _split_events(c: Constraint) -> Iterator[Rule]:
    tags = ("MinimumDuration", "MaximumDuration", "MinimumAmount", "MaximumAmount")
    shortest, longest, least, most = (number(c.element, tag) for tag in tags)
    for event in c.events():
        load, rest = c.instance.courses[event].load, c.may_be_left_out(event)
        fields = {
            "shortest": max(shortest, 1),
            "longest": longest if longest < len(c.week.times) or longest < load else None,
            "least": least if least > 1 else 0,
            "most": most if most < max(load, least) else None,
        }
        if c.hard and least <= most == 1 and shortest <= load <= longest and not rest:
            # One piece is the whole load. Said that way, shorter lessons need no variables.
            fields = {"shortest": load}
        yield c.rule(Split, event, rest=rest, **fields)


def _distribute_split_events(c: Constraint) -> Iterator[Rule]:
    fields = {"length": number(c.element, "Duration", least=1), **c.limits()}
    for event in c.events():
        yield c.rule(LessonCount, event, rest=c.may_be_left_out(event), **fields)


def _prefer_times(c: Constraint) -> Iterator[Rule]:
    times, length = c.times(), number(c.element, "Duration", 0) or None
    for event in c.events():
        if event not in c.instance.preassigned:
            yield c.rule(KeptTo, event, times=times, starts=True, length=length)


def _spread_events(c: Constraint) -> Iterator[Rule]:
    windows, groups = c.windows(), c.element.findall("TimeGroups/*")
    least, most = (tuple(number(each, tag) for each in groups) for tag in ("Minimum", "Maximum"))
    parts = [slice(n, n + 1) for n in range(len(windows))] if c.apart else [slice(None)]
    for events in filter(None, c.event_groups() if windows else ()):
        if c.daily(windows) and set(least) == {0} and set(most) == {1} and not c.apart:
            yield c.rule(DaysApart, *events, least=1)
            continue
        for n in parts:
            yield c.rule(WindowStarts, *events, windows=windows[n], least=least[n], most=most[n])


def _link_events(c: Constraint) -> Iterator[Rule]:
    return (c.rule(Joint, *events) for events in c.event_groups() if events)


def _order_events(c: Constraint) -> Iterator[Rule]:
    for pair in c.element.iterfind("AppliesTo/EventPairs/EventPair"):
        first, then = (
            reference(next(pair.iterfind(tag), pair), c.instance.events)
            for tag in ("FirstEvent", "SecondEvent")
        )
        least = number(pair, "MinSeparation", 0)
        most = number(pair, "MaxSeparation") if text(pair, "MaxSeparation", "") else None
        yield c.rule(Separation, first=(first,), then=(then,), least=least, most=most)


def _avoid_clashes(c: Constraint) -> Iterator[Rule]:
    """A hard one is no rule: it keeps its resources out of `School.may_clash`."""
    if not c.hard:
        for times in [(time,) for time in c.week.times] if c.apart else [()]:
            yield from c.for_resources(Capacity, most=1, times=times)


def _avoid_unavailable_times(c: Constraint) -> Iterator[Rule]:
    times = c.times()
    for name in c.resources():
        if name in c.instance.open_rooms:
            yield c.rule(RoomClosed, rooms=(name,), times=times)
        else:
            yield c.rule(Unavailable, scope=c.scope(name), times=times)


def _limit_idle_times(c: Constraint) -> Iterator[Rule]:
    return c.for_resources(IdlePeriods, windows=c.windows(), **c.limits())


def _cluster_busy_times(c: Constraint) -> Iterator[Rule]:
    if c.daily(c.windows()):
        return c.for_resources(WorkingDays, **c.limits())
    return c.for_resources(BusyWindows, windows=c.windows(), **c.limits())


def _limit_busy_times(c: Constraint) -> Iterator[Rule]:
    limits = c.limits()
    for windows in [(each,) for each in c.windows()] if c.apart else [c.windows()]:
        if c.daily(windows) and limits["least"] <= min(1, limits["most"]):
            yield from c.for_resources(DailyLimit, most=limits["most"])
        else:
            yield from c.for_resources(WindowLoad, windows=windows, **limits)


def _assign_time(c: Constraint) -> Iterator[Rule]:
    """Where the reader could not make it the course's load."""
    for event in c.events():
        if c.may_be_left_out(event) and not c.instance.courses[event].weight:
            yield c.rule(Placed, event)


MEANINGS: dict[str, Callable[[Constraint], Iterator[Rule]]] = {
    "AssignResourceConstraint": staffing.assign_resource,
    "AssignTimeConstraint": _assign_time,
    "SplitEventsConstraint": _split_events,
    "DistributeSplitEventsConstraint": _distribute_split_events,
    "PreferResourcesConstraint": staffing.prefer_resources,
    "PreferTimesConstraint": _prefer_times,
    "AvoidSplitAssignmentsConstraint": staffing.avoid_split_assignments,
    "SpreadEventsConstraint": _spread_events,
    "LinkEventsConstraint": _link_events,
    "OrderEventsConstraint": _order_events,
    "AvoidClashesConstraint": _avoid_clashes,
    "AvoidUnavailableTimesConstraint": _avoid_unavailable_times,
    "LimitIdleTimesConstraint": _limit_idle_times,
    "ClusterBusyTimesConstraint": _cluster_busy_times,
    "LimitBusyTimesConstraint": _limit_busy_times,
    "LimitWorkloadConstraint": staffing.limit_workload,
}
