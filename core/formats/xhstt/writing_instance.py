"""A school as an XHSTT instance."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element

from core.formats.xhstt import elements
from core.formats.xhstt.elements import Ids, add, fill, named, refer, refer_all
from core.formats.xhstt.staffing import roles_of
from core.formats.xhstt.writing_rules import Numbers, Point, events_of
from core.logic.formula import MANY
from core.school import School, Who
from core.school.week import slots_in

_ON_EVENTS = ("Assign", "Split", "Distribute", "Prefer")
"""How the names of the constraints that apply to single events begin."""
_ON_GROUPS = ("SpreadEvents", "LinkEvents", "AvoidSplitAssignments")


class Price(NamedTuple):
    source: str
    hard: bool = True
    weight: int = 1
    curve: str = "linear"


class InstanceWriter:
    """Groups, and resources that stand for sets of events, are made as constraints need them."""

    def __init__(self, school: School, priced: Iterable[tuple[Price, Point]]) -> None:
        self.school, name = school, dict(school.extras).get(elements.INSTANCE_ID)
        self.root = Element("Instance", Id=name or "Folga")
        about = add(self.root, "MetaData", Name=school.name)
        fill(about, Contributor="", Date="", Country="", Description=school.title)
        self._times, self._resources, self._events, self._constraints = (
            add(self.root, tag) for tag in ("Times", "Resources", "Events", "Constraints")
        )
        self._ids: dict[str, Ids] = defaultdict(Ids)
        self._add_times()
        self._add_resources()
        self._add_events()
        if people := [name for who, name in self._resource.items() if who not in school.may_clash]:
            constraint = self._constraint("AvoidClashes", Price("AvoidClashes"))
            refer_all(constraint[-1], "Resource", people)
        self._add_constraints(priced)

    def _add_times(self) -> None:
        week = self.school.week
        self._time_groups = add(self._times, "TimeGroups")
        self._windows = {}
        for day, mask in zip(week.days, week.day_masks, strict=True):
            self._windows[mask] = self._ids["times"].new(day)
            named(self._time_groups, "Day", day)
        self._groups_of_slot = []
        for time, name in elements.time_ids(week).items():
            element = named(self._times, "Time", name)
            refer(element, "Day", time.day)
            self._groups_of_slot.append(add(element, "TimeGroups"))

    def _add_resources(self) -> None:
        school, types = self.school, add(self._resources, "ResourceTypes")
        for name in ("Teacher", "Class", "Room", "Group"):
            named(types, "ResourceType", name)
        members = {"teacher": school.teacher, "class": school.school_class, "room": school.room}
        self._resource = elements.resource_ids(school)
        for who, name in self._resource.items():
            self._new(who.kind.title(), name, members[who.kind][who.id].name)  # type: ignore[index]
        open_rooms = {Who("room", room) for each in school.offered.values() for room in each.rooms}
        self._resource_of = {
            events_of(courses, school): self._resource[who]
            for who, courses in reversed(school.courses_of.items())
            if who not in open_rooms
        }

    def _add_events(self) -> None:
        self._event_groups = add(self._events, "EventGroups")
        self._group_of: dict[tuple[str, ...], str] = {}
        subjects: dict[str, str] = {}
        self._event: dict[str, Element] = {}
        for name, course in self.school.offered.items():
            event = self._event[name] = named(self._events, "Event", name, Duration=course.load)
            if subject := course.subject:
                if subject not in subjects:
                    subjects[subject] = self._ids["events"].new(subject)
                    named(self._event_groups, "Course", subjects[subject], subject)
                refer(event, "Course", subjects[subject])
            refer_all(event, "Resource", (self._resource[w] for w in self.school.attending(course)))
            for kind, role in roles_of(course):
                refer(add(event[-1], "Resource", Role=role), "ResourceType", kind.title())
            add(event, "EventGroups")

    def _add_constraints(self, priced: Iterable[tuple[Price, Point]]) -> None:
        """Constraints that differ only in their points are written as one."""
        alike: dict[tuple[Price, Point], list[Point]] = defaultdict(list)
        for price, point in priced:
            alike[price, point._replace(courses=(), workload=None)].append(point)
        for (price, point), points in alike.items():
            constraint = self._constraint(point.kind, price)
            self._apply(constraint[-1], point.kind, points)
            if point.kind == "PreferResources":
                refer_all(constraint, "Resource", (self._resource[who] for who in point.resources))
            if point.role:
                fill(constraint, Role=point.role)
            if point.windows or point.kind.endswith("Times"):
                refer_all(constraint, "TimeGroup", map(self._window, point.windows))
                for group, limits in zip(constraint[-1], point.limits, strict=False):
                    _add_numbers(group, limits)
            if point.kind != "OrderEvents":
                _add_numbers(constraint, point.numbers)

    def _constraint(self, kind: str, price: Price) -> Element:
        return fill(
            named(self._constraints, f"{kind}Constraint", self._ids[""].new(price.source)),
            Required=str(price.hard).lower(),
            Weight=max(price.weight, int(price.hard)),
            CostFunction=price.curve.title(),
            AppliesTo="",
        )

    def _apply(self, to: Element, kind: str, points: list[Point]) -> None:
        if kind == "OrderEvents":
            pairs = add(to, "EventPairs")
            for point in points:
                pair = add(pairs, "EventPair")
                refer(pair, "FirstEvent", point.courses[0])
                refer(pair, "SecondEvent", point.courses[1])
                _add_numbers(pair, point.numbers)
        elif kind.startswith(_ON_EVENTS):
            refer_all(to, "Event", (point.courses[0] for point in points))
        elif kind in _ON_GROUPS:
            refer_all(to, "EventGroup", (self._group(point.courses) for point in points))
        else:
            refer_all(to, "Resource", map(self._resource_for, points))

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
                refer(event[-2], "Resource", name, Workload=point.workload)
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


def _add_numbers(element: Element, numbers: Numbers) -> None:
    fill(element, **{tag: elements.MOST if n == MANY else n for tag, n in numbers})
