"""An event's open slots, as courses whose teacher or room is chosen.

A course chooses one teacher and one room. Any further slot, and one that may stay empty, is a
helper: a course without a class, which rules tie to the event's own.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.formats.xhstt.elements import Ids
from core.formats.xhstt.instance import Instance, Opening, Slot
from core.school import Course, Priority, School

EVENT = "xhstt event"
"""The key under which a helper's extras name its event."""
ROLES = {"teacher": "xhstt teacher role", "room": "xhstt room role"}
"""The keys under which a course's extras name the roles that it fills."""


class Demand(NamedTuple):
    """What constraints ask of an open slot."""

    needed: bool
    allowed: frozenset[str] | None
    """Those whom every hard constraint prefers, if there is such a constraint."""


def open_up(instance: Instance, demands: dict[tuple[str, str], Demand]) -> None:
    """Give the instance's courses their choices. A slot that nothing asks to fill stays empty."""
    ids = Ids(instance.courses)
    for event, slots in instance.slots.items():
        for slot in (s for s in slots if s.resource is None and (event, s.role) in demands):
            demand = demands[event, slot.role]
            names = _candidates(instance, slot, slots, demand)
            if not names or (kind := instance.kind[names[0]]) not in ROLES:
                continue
            course = instance.courses[event]
            if not demand.needed or ROLES[kind] in dict(course.extras):
                course = _helper(ids.new(f"{event} {slot.role}"), course, demand.needed)
            course = replace(course, extras=(*course.extras, (ROLES[kind], slot.role)))
            course = (
                replace(course, candidates=names)
                if kind == "teacher"
                else replace(course, rooms=names)
            )
            instance.courses[course.id] = course
            instance.openings[event, slot.role] = Opening(course.id, kind, names, slot.workload)
            instance.open_rooms.update(course.rooms)


def _candidates(
    instance: Instance, slot: Slot, slots: Sequence[Slot], demand: Demand
) -> tuple[str, ...]:
    """If none is allowed, all are kept, so that the constraint itself is seen to fail."""
    present = {other.resource for other in slots}
    names = [name for name in instance.of_type.get(slot.type, ()) if name not in present]
    return tuple([name for name in names if name in (demand.allowed or ())] or names)


def _helper(name: str, event: Course, needed: bool) -> Course:
    essential = needed and event.priority is Priority.ESSENTIAL
    return Course(
        name,
        subject=event.subject,
        load=event.load,
        lengths=event.lengths,
        pieces=event.pieces,
        priority=Priority.ESSENTIAL if essential else Priority.WISH,
        weight=int(essential),
        extras=((EVENT, event.id),),
    )


def roles_of(course: Course) -> Iterator[tuple[str, str]]:
    """The kind and the role of each open slot that the course fills."""
    for kind, chooses in (("teacher", course.is_open), ("room", course.rooms)):
        if chooses:
            yield kind, dict(course.extras).get(ROLES[kind], kind.title())


def helpers(school: School) -> dict[str, list[Course]]:
    """By event."""
    found = defaultdict(list)
    for course in school.offered.values():
        if (event := dict(course.extras).get(EVENT, "")) in school.offered:
            found[event].append(course)
    return found
