"""One constraint of an instance: to what it applies, and the limits that it gives."""

from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from core.formats.faults import UnmodelledError
from core.formats.xhstt.elements import number, reference, referred
from core.formats.xhstt.instance import Instance
from core.rules import Rule, Scope
from core.school import Times

PartialRule = partial[Any]
"""A rule that still lacks its id and its price."""


class Constraint:
    """`hard` if it may never be missed; with `apart`, each time group is priced by itself."""

    def __init__(
        self, instance: Instance, element: Element, hard: bool, curve: str, apart: bool
    ) -> None:
        self.instance, self.element, self.hard, self.apart = instance, element, hard, apart
        self.week, self.curve = instance.week, curve

    def events(self) -> list[str]:
        named = self.element.iterfind("AppliesTo/Events/Event")
        grouped = (name for group in self.event_groups() for name in group)
        return [*grouped, *(reference(event, self.instance.events) for event in named)]

    def event_groups(self) -> list[list[str]]:
        return referred(self.element, "AppliesTo/EventGroups/*", self.instance.event_groups)

    def resources(self, path: str = "AppliesTo/") -> list[str]:
        groups = referred(self.element, f"{path}ResourceGroups/*", self.instance.resource_groups)
        named = self.element.iterfind(f"{path}Resources/Resource")
        grouped = (name for group in groups for name in group)
        return [*grouped, *(reference(each, self.instance.resources) for each in named)]

    def preferred(self) -> list[str]:
        return self.resources("")

    def windows(self) -> tuple[Times, ...]:
        return tuple(referred(self.element, "TimeGroups/*", self.instance.time_groups))

    def times(self) -> Times:
        named = referred(self.element, "Times/Time", self.instance.times)
        return self.week.in_order(sum(self.windows(), tuple(named)))

    def daily(self, windows: tuple[Times, ...]) -> bool:
        return sorted(map(self.week.mask, windows)) == list(self.week.day_masks)

    def limits(self) -> dict[str, Any]:
        return {"least": number(self.element, "Minimum"), "most": number(self.element, "Maximum")}

    def for_resources(self, kind: type[Rule], **fields: Any) -> Iterator[PartialRule]:
        return (partial(kind, scope=self.scope(name), **fields) for name in self.resources())

    def scope(self, resource: str) -> Scope:
        kind = self.instance.kind[resource]
        if resource in self.instance.open_rooms:
            raise UnmodelledError  # A scope is of courses, and any may turn out to be here.
        if kind == "room":
            return Scope(resources=(resource,))
        return Scope(teachers=(resource,)) if kind == "teacher" else Scope(classes=(resource,))

    def may_be_left_out(self, event: str) -> bool:
        return self.instance.courses[event].priority == "wish"
