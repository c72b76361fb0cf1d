"""One constraint of an instance: its price, to what it applies, and the limits that it gives."""

from collections.abc import Iterator
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element

from core.check.validate import unknown
from core.formats.faults import UnmodelledError, refusal
from core.formats.xhstt.elements import number, references, referred, text
from core.formats.xhstt.instance import Instance
from core.formats.xml_input import place
from core.rules import Rule, Scope
from core.school import Priority, Times

_CURVES = {
    "Linear": "linear",
    "Quadratic": "quadratic",
    "Step": "step",
    "Sum": "linear",
    "SquareSum": "quadratic",
    "StepSum": "step",
    "SumSquares": "quadratic",
    "SumSteps": "step",
}


class Constraint:
    """`hard` if it may never be missed; with `apart`, each time group is priced by itself."""

    def __init__(self, instance: Instance, element: Element) -> None:
        self.instance, self.element, self.week = instance, element, instance.week
        required, function = text(element, "Required"), text(element, "CostFunction")
        for word, known in ((required, ("true", "false")), (function, _CURVES)):
            if word not in known:
                raise refusal(unknown("choice", word, known), place(element))
        self.id, self.role = element.attrib["Id"], text(element, "Role", "")
        self.weight, self.curve = number(element, "Weight"), _CURVES[function]
        self.hard = required == "true" and self.weight > 0
        self.apart = function in ("SumSquares", "SumSteps") and not self.hard

    def rule(self, kind: type[Rule], *events: str, **fields: Any) -> Rule:
        """A rule about `events`, at the constraint's price, unless `fields` say otherwise."""
        usual: dict[str, Any] = {"scope": Scope(courses=events), "curve": self.curve}
        priority = Priority.REQUIRED if self.hard else Priority.WISH
        return kind(id=self.id, priority=priority, weight=self.weight, **usual | fields)

    def for_resources(self, kind: type[Rule], **fields: Any) -> Iterator[Rule]:
        return (self.rule(kind, scope=self.scope(name), **fields) for name in self.resources())

    def events(self) -> list[str]:
        grouped = chain(*self.event_groups())
        return [*grouped, *references(self.element, "AppliesTo/Events/Event", self.instance.events)]

    def event_groups(self) -> list[list[str]]:
        return referred(self.element, "AppliesTo/EventGroups/*", self.instance.event_groups)

    def resources(self, path: str = "AppliesTo/") -> list[str]:
        groups = referred(self.element, f"{path}ResourceGroups/*", self.instance.resource_groups)
        named = references(self.element, f"{path}Resources/Resource", self.instance.resources)
        return [*chain(*groups), *named]

    def preferred(self) -> set[str]:
        return set(self.resources(""))

    def windows(self) -> tuple[Times, ...]:
        return tuple(referred(self.element, "TimeGroups/*", self.instance.time_groups))

    def times(self) -> Times:
        named = referred(self.element, "Times/Time", self.instance.times)
        return self.week.in_order(chain(named, *self.windows()))

    def daily(self, windows: tuple[Times, ...]) -> bool:
        return sorted(map(self.week.mask, windows)) == list(self.week.day_masks)

    def limits(self) -> dict[str, Any]:
        return {"least": number(self.element, "Minimum"), "most": number(self.element, "Maximum")}

    def scope(self, resource: str) -> Scope:
        kind = self.instance.kind[resource]
        if resource in self.instance.open_rooms:
            raise UnmodelledError  # A scope is of courses, and any may turn out to be here.
        if kind == "room":
            return Scope(resources=(resource,))
        return Scope(teachers=(resource,)) if kind == "teacher" else Scope(classes=(resource,))

    def may_be_left_out(self, event: str) -> bool:
        return self.instance.courses[event].priority == "wish"
