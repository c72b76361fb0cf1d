"""The constraints that bear on who, or which room, fills an open slot."""

from collections.abc import Iterator
from functools import partial

from core.formats.faults import UnmodelledError
from core.formats.xhstt.constraint import Constraint, PartialRule
from core.formats.xhstt.elements import text
from core.formats.xhstt.instance import Opening
from core.formats.xhstt.open_slots import Demand
from core.rules import Scope
from core.rules.room_choice import FewRooms, RoomBarred
from core.rules.sharing import Joint
from core.rules.staffing import SameTeacher, Workload
from core.rules.tally import Tally
from core.rules.weighted_workload import WeightedWorkload


def demands(
    assigning: list[Constraint], preferring: list[Constraint]
) -> dict[tuple[str, str], Demand]:
    """By event and role, for each slot that some constraint asks to fill."""
    found: dict[tuple[str, str], Demand] = {}
    for c in assigning:
        for key in ((event, text(c.element, "Role", "")) for event in c.events()):
            found[key] = Demand(c.hard or (key in found and found[key].needed), None)
    for c in (c for c in preferring if c.hard):
        preferred = frozenset(c.preferred())
        for key in ((event, text(c.element, "Role", "")) for event in c.events()):
            if key in found:
                before = found[key].allowed
                found[key] = found[key]._replace(
                    allowed=preferred if before is None else before & preferred
                )
    return found


def _openings(c: Constraint, events: list[str]) -> Iterator[tuple[str, Opening]]:
    keys = ((event, text(c.element, "Role", "")) for event in events)
    return ((key[0], c.instance.openings[key]) for key in keys if key in c.instance.openings)


def assign_resource(c: Constraint) -> Iterator[PartialRule]:
    """A course always fills its own slots; a helper's is empty while the helper is elsewhere."""
    for event, opening in _openings(c, c.events()):
        if opening.course != event:
            yield partial(Joint, scope=Scope(courses=(event, opening.course)))


def prefer_resources(c: Constraint) -> Iterator[PartialRule]:
    preferred = set(c.preferred())
    for _, opening in _openings(c, c.events()):
        if others := tuple(name for name in opening.candidates if name not in preferred):
            if opening.kind == "teacher":
                yield partial(Workload, scope=Scope(others, courses=(opening.course,)), most=0)
            else:
                yield from _other_rooms(c, opening.course, others)


def _other_rooms(c: Constraint, course: str, rooms: tuple[str, ...]) -> Iterator[PartialRule]:
    """The rule counts lessons and XHSTT their periods, so a wish is made for each period."""
    barred = partial(RoomBarred, scope=Scope(courses=(course,)), rooms=rooms)
    if c.hard or c.curve == "step" or c.instance.courses[course].load == 1:
        yield partial(barred, times=c.week.times)
    elif c.curve == "linear":
        yield from (partial(barred, times=(time,)) for time in c.week.times)
    else:
        raise UnmodelledError


def avoid_split_assignments(c: Constraint) -> Iterator[PartialRule]:
    role = text(c.element, "Role")
    for events in filter(None, c.event_groups()):
        slots = (slot for event in events for slot in c.instance.slots[event])
        staff = {slot.resource for slot in slots if slot.role == role} - {None}
        openings = [opening for _, opening in _openings(c, events)]
        courses = tuple(opening.course for opening in openings)
        if staff or not openings:
            scope = Scope(courses=tuple(events))
            yield partial(Tally, scope=scope, of="staff", amount=len(staff), most=1)
        if not openings:
            continue
        teachers = openings[0].kind == "teacher"
        others = dict.fromkeys(n for each in openings for n in each.candidates if n not in staff)
        if not staff:
            yield partial(SameTeacher if teachers else FewRooms, scope=Scope(courses=courses))
        elif not c.hard and c.curve != "linear":
            raise UnmodelledError
        else:  # Beside those who are preassigned, each other one costs once.
            for name in others:
                if teachers:
                    yield partial(
                        Workload, scope=Scope((name,), courses=courses), most=0, curve="step"
                    )
                else:
                    scope = Scope(courses=courses)
                    yield partial(
                        RoomBarred, scope=scope, rooms=(name,), times=c.week.times, curve="step"
                    )


def limit_workload(c: Constraint) -> Iterator[PartialRule]:
    instance = c.instance
    for name in c.resources():
        scope, fixed = c.scope(name), instance.workload[name]
        own = [
            each
            for each in c.instance.openings.values()
            if name in each.candidates and each.workload
        ]
        if not own:
            yield partial(Tally, scope=scope, amount=fixed, **c.limits())
        elif name not in instance.weighted and all(
            each.workload == instance.courses[each.course].load
            for each in c.instance.openings.values()
            if name in each.candidates
        ):
            yield partial(Workload, scope=scope, **c.limits())
        else:
            courses, amounts = (
                tuple(each.course for each in own),
                tuple(each.workload for each in own),
            )
            yield partial(
                WeightedWorkload,
                scope=scope,
                courses=courses,
                amounts=amounts,
                fixed=fixed,
                **c.limits(),
            )
