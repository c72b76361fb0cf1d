"""An instance's times, resources and events, as a school without rules."""

from collections import Counter
from itertools import groupby
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element

from core.check.validate import week_problems
from core.formats.faults import refusal
from core.formats.xhstt.elements import (
    by_id,
    grouped,
    number,
    reference,
    referred,
    text,
)
from core.formats.xml_input import place
from core.i18n import tr
from core.school import Course, Time, Times, Week
from core.school.limits import most_load, out_of_range
from core.text import fold

Kind = Literal["teacher", "class", "room"]
_TYPE_WORDS: dict[Kind, tuple[str, ...]] = {
    "room": ("room", "sala", "lab"),
    "teacher": ("teach", "prof", "staff", "instructor", "lehr", "docent"),
    "class": ("class", "student", "pupil", "turma", "form", "klas"),
}


class Slot(NamedTuple):
    """An event's need for a resource. It is open if `resource` is None."""

    resource: str | None
    role: str
    workload: int
    type: str = ""


class Opening(NamedTuple):
    """An open slot, and the course that fills it."""

    course: str
    kind: str
    candidates: tuple[str, ...]
    workload: int


class Instance:
    def __init__(self, element: Element) -> None:
        self.element = element
        times = by_id(element.iterfind("Times/Time"))
        paths = ("Day", "Week", "TimeGroups/TimeGroup")
        groups = grouped(element.iterfind("Times/TimeGroups/*"), times, *paths)
        self.week = _week(times)
        for cause in week_problems(self.week):
            raise refusal(cause, place(element))
        self.times: dict[str, Time] = dict(zip(times, self.week.times, strict=True))
        self.time_groups: dict[str, Times] = {
            name: tuple(self.times[time] for time in members) for name, members in groups.items()
        }

        types = by_id(element.iterfind("Resources/ResourceTypes/ResourceType"))
        self.resources = by_id(element.iterfind("Resources/Resource"))
        self.resource_groups = grouped(
            element.iterfind("Resources/ResourceGroups/*"), self.resources, "ResourceGroups/*"
        )
        self.kind: dict[str, Kind] = {}
        self.of_type: dict[str, list[str]] = {name: [] for name in types}
        for name, resource in self.resources.items():
            self.kind[name] = _kind(referred(resource, "ResourceType", types))
            for alike in referred(resource, "ResourceType", self.of_type):
                alike.append(name)

        self.events = by_id(element.iterfind("Events/Event"))
        subjects = by_id(element.iterfind("Events/EventGroups/*"))
        self.event_groups = grouped(subjects.values(), self.events, "Course", "EventGroups/*")
        self.slots = {name: self._slots(event) for name, event in self.events.items()}
        self.workload: Counter[str | None] = Counter()
        self.weighted: set[str | None] = set()
        """Those for whom some event counts for another amount than its duration."""
        for name, slots in self.slots.items():
            for slot in slots:
                self.workload[slot.resource] += slot.workload
                if slot.workload != number(self.events[name], "Duration"):
                    self.weighted.add(slot.resource)
        self.openings: dict[tuple[str, str], Opening] = {}
        """By event and role. This and the next are filled in once the constraints are known."""
        self.open_rooms: set[str] = set()
        self.preassigned = {
            name: time
            for name, event in self.events.items()
            for time in referred(event, "Time", self.times)
        }
        self.courses = {name: self._course(name, subjects) for name in self.events}

    def _slots(self, event: Element) -> list[Slot]:
        workload = number(event, "Workload", number(event, "Duration", least=1))
        slots = [
            Slot(
                reference(slot, self.resources) if "Reference" in slot.attrib else None,
                text(slot, "Role", ""),
                number(slot, "Workload", workload),
                next((reference(t, self.of_type) for t in slot.iterfind("ResourceType")), ""),
            )
            for slot in event.iterfind("Resources/Resource")
        ]
        groups = referred(event, "ResourceGroups/*", self.resource_groups)
        return slots + [Slot(name, "", workload) for group in groups for name in group]

    def _course(self, name: str, groups: dict[str, Element]) -> Course:
        event = self.events[name]
        duration = number(event, "Duration")
        if duration > (most := most_load(self.week)):
            raise refusal(out_of_range("Duration", duration, 1, most), place(event))
        present = dict.fromkeys(slot.resource for slot in self.slots[name] if slot.resource)
        teachers, classes, rooms = (
            tuple(who for who in present if self.kind[who] == kind)
            for kind in ("teacher", "class", "room")
        )
        subject = text(next(iter(referred(event, "Course", groups)), event), "Name", name)
        if present.keys() >= set(subject.split("-")):
            subject = ""  # A name like T1-S3 only repeats who is there.
        whole = duration == 1 or name in self.preassigned
        return Course(
            name,
            teachers,
            classes,
            subject,
            duration,
            lengths=(duration,) if whole else (),
            pieces=not whole,
            uses=rooms,
        )


def _week(times: dict[str, Element]) -> Week:
    """Days are the file's own if they cut its times into stretches; else the week is one day."""

    def day_of(name: str) -> str:
        return next((day.attrib["Reference"] for day in times[name].iterfind("Day")), "")

    days = [(day, tuple(names)) for day, names in groupby(times, day_of)]
    if not days or "" in dict(days) or len(dict(days)) < len(days):
        days = [("Week", tuple(times))]
    return Week(tuple(dict(days)), days[0][1], tuple(days[1:]), continuous=True)


def _kind(types: list[Element]) -> Kind:
    """XHSTT's resource types are free text. One that is neither teachers nor classes is a room."""
    names = [fold(name) for each in types for name in (each.get("Id", ""), text(each, "Name", ""))]
    found = (k for name in names for k, words in _TYPE_WORDS.items() for w in words if w in name)
    return next(found, "room")


def instance_in(root: Element) -> Element:
    found = [root] if root.tag == "Instance" else root.findall("Instances/Instance")
    if not found:
        raise refusal(tr("The archive holds no instance."), place(root))
    return found[0]
