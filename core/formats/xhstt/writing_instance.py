"""A school as an XHSTT instance."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element

from core.formats.xhstt.elements import (
    INSTANCE_ID,
    MOST,
    Ids,
    add,
    named,
    refer,
    resource_ids,
    time_ids,
)
from core.formats.xhstt.open_slots import roles_of
from core.formats.xhstt.writing_rules import Point, events_of
from core.logic.formula import MANY
from core.school import School, Who
from core.school.week import slots_in

_ON_EVENTS = (
    "AssignTime",
    "SplitEvents",
    "DistributeSplitEvents",
    "PreferTimes",
    "AssignResource",
    "PreferResources",
)
_ON_GROUPS = ("SpreadEvents", "LinkEvents", "AvoidSplitAssignments")
_TYPES = {"teacher": "Teacher", "class": "Class", "room": "Room"}


class Price(NamedTuple):
    source: str
    hard: bool = True
    weight: int = 1
    curve: str = "linear"


class InstanceWriter:
    """Groups, and resources that stand for sets of events, are made as constraints need them."""

    def __init__(self, school: School) -> None:
        self.school = school
        self.root = Element("Instance", Id=dict(school.extras).get(INSTANCE_ID) or "Folga")
        about = add(self.root, "MetaData")
        add(about, "Name", school.name)
        for tag in ("Contributor", "Date", "Country"):
            add(about, tag)
        add(about, "Description", school.title)
        self._times, self._resources, self._events, self._constraints = (
            add(self.root, tag) for tag in ("Times", "Resources", "Events", "Constraints")
        )
        self._ids: dict[str, Ids] = defaultdict(Ids)
        self._add_times()
        self._add_resources()
        self._add_events()

    def _add_times(self) -> None:
        week = self.school.week
        self._time_groups = add(self._times, "TimeGroups")
        self._windows = dict(
            zip(week.day_masks, map(self._ids["times"].new, week.days), strict=True)
        )
        for day in week.days:
            named(self._time_groups, "Day", day)
        self._groups_of_slot = []
        for time, name in time_ids(week).items():
            element = named(self._times, "Time", name)
            refer(element, "Day", time.day)
            self._groups_of_slot.append(add(element, "TimeGroups"))

    def _add_resources(self) -> None:
        school, types = self.school, add(self._resources, "ResourceTypes")
        for name in (*_TYPES.values(), "Group"):
            named(types, "ResourceType", name)
        members = {"teacher": school.teacher, "class": school.school_class, "room": school.room}
        self._resource = resource_ids(school)
        for who, name in self._resource.items():
            self._new(_TYPES[who.kind], name, members[who.kind][who.id].name)  # type: ignore[index]
        open_rooms = {
            Who("room", room) for course in school.offered.values() for room in course.rooms
        }
        self._resource_of = {
            events_of(courses, school): self._resource[who]
            for who, courses in reversed(school.courses_of.items())
            if who not in open_rooms
        }

    def _add_events(self) -> None:
        school = self.school
        self._event_groups = add(self._events, "EventGroups")
        self._group_of: dict[tuple[str, ...], str] = {}
        subjects: dict[str, str] = {}
        self._event: dict[str, Element] = {}
        for name, course in school.offered.items():
            event = self._event[name] = named(self._events, "Event", name)
            add(event, "Duration", course.load)
            if course.subject:
                if course.subject not in subjects:
                    subjects[course.subject] = self._ids["events"].new(course.subject)
                    named(self._event_groups, "Course", subjects[course.subject], course.subject)
                refer(event, "Course", subjects[course.subject])
            slots = add(event, "Resources")
            for who in school.attending(course):
                refer(slots, "Resource", self._resource[who])
            for kind, role in roles_of(course):
                slot = add(slots, "Resource")
                add(slot, "Role", role)
                refer(slot, "ResourceType", _TYPES[kind])
            add(event, "EventGroups")

    def forbid_clashes(self) -> None:
        people = [name for who, name in self._resource.items() if who not in self.school.may_clash]
        if people:
            holder = add(self._constraint("AvoidClashes", Price("AvoidClashes"))[-1], "Resources")
            for name in people:
                refer(holder, "Resource", name)

    def add_constraints(self, priced: Iterable[tuple[Price, Point]]) -> None:
        """Constraints that differ only in their points are written as one."""
        alike: dict[tuple[Price, Point], list[Point]] = defaultdict(list)
        for price, point in priced:
            alike[price, point._replace(courses=(), workload=None)].append(point)
        for (price, point), points in alike.items():
            constraint = self._constraint(point.kind, price)
            self._apply(constraint[-1], points)
            if point.kind == "PreferResources":
                preferred = add(constraint, "Resources")
                for who in point.resources:
                    refer(preferred, "Resource", self._resource[who])
            if point.role:
                add(constraint, "Role", point.role)
            if point.windows or point.kind.endswith("Times"):
                groups = add(constraint, "TimeGroups")
                for n, window in enumerate(point.windows):
                    group = refer(groups, "TimeGroup", self._window(window))
                    _add_numbers(group, point.limits[n] if point.limits else ())
            if point.kind != "OrderEvents":
                _add_numbers(constraint, point.numbers)

    def _constraint(self, kind: str, price: Price) -> Element:
        element = named(self._constraints, f"{kind}Constraint", self._ids[""].new(price.source))
        add(element, "Required", str(price.hard).lower())
        add(element, "Weight", max(price.weight, int(price.hard)))
        add(element, "CostFunction", price.curve.title())
        add(element, "AppliesTo")
        return element

    def _apply(self, to: Element, points: list[Point]) -> None:
        kind = points[0].kind
        if kind == "OrderEvents":
            pairs = add(to, "EventPairs")
            for point in points:
                pair = add(pairs, "EventPair")
                for tag, name in zip(("FirstEvent", "SecondEvent"), point.courses, strict=True):
                    refer(pair, tag, name)
                _add_numbers(pair, point.numbers)
            return
        if kind in _ON_EVENTS:
            tag, names = "Event", [point.courses[0] for point in points]
        elif kind in _ON_GROUPS:
            tag, names = "EventGroup", [self._group(point.courses) for point in points]
        else:
            tag, names = "Resource", [self._resource_for(point) for point in points]
        holder = add(to, f"{tag}s")
        for name in names:
            refer(holder, tag, name)

    def _window(self, mask: int) -> str:
        if mask not in self._windows:
            name = self._windows[mask] = self._ids["times"].new("Times")
            named(self._time_groups, "TimeGroup", name)
            for slot in slots_in(mask):
                refer(self._groups_of_slot[slot], "TimeGroup", name)
        return self._windows[mask]

    def _group(self, courses: tuple[str, ...]) -> str:
        if courses not in self._group_of:
            name = self._group_of[courses] = self._ids["events"].new(f"With {courses[0]}")
            named(self._event_groups, "EventGroup", name)
            for course in courses:
                refer(self._event[course][-1], "EventGroup", name)
        return self._group_of[courses]

    def _resource_for(self, point: Point) -> str:
        """A resource that is in exactly these events, or that has exactly this workload."""
        if point.resources:
            return self._resource[point.resources[0]]
        if point.workload is not None:
            name = self._new("Group", "Workload")
            for event in list(self._event.values())[:1]:
                add(refer(event[-2], "Resource", name), "Workload", point.workload)
            return name
        if point.courses not in self._resource_of:
            name = self._new("Group", f"With {point.courses[0]}" if point.courses else "Nobody")
            self._resource_of[point.courses] = name
            for course in point.courses:
                refer(self._event[course][-2], "Resource", name)
        return self._resource_of[point.courses]

    def _new(self, resource_type: str, wanted: str, name: str = "") -> str:
        given = self._ids["resources"].new(wanted)
        refer(named(self._resources, "Resource", given, name), "ResourceType", resource_type)
        return given


def _add_numbers(element: Element, numbers: Iterable[tuple[str, int]]) -> None:
    for tag, number in numbers:
        add(element, tag, MOST if number == MANY else number)
