"""An event's open slots as courses whose teacher or room is chosen, and the constraints on them.

A course chooses one teacher and one room. Any further slot, and one that may stay empty, is a
helper: a course without a class, which rules tie to the event's own.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from core.formats.faults import UnmodelledError
from core.formats.xhstt.constraint import Constraint
from core.formats.xhstt.elements import Ids, text
from core.formats.xhstt.instance import Instance, Opening
from core.rules import Rule, Scope
from core.rules.room_choice import FewRooms, RoomBarred
from core.rules.sharing import Joint
from core.rules.staffing import SameTeacher, Workload
from core.rules.tally import Tally
from core.rules.weighted_workload import WeightedWorkload
from core.school import Course, Priority, School

EVENT = "xhstt event"
"""The key under which a helper's extras name its event."""
ROLES = {"teacher": "xhstt teacher role", "room": "xhstt room role"}
"""The keys under which a course's extras name the roles that it fills."""


def open_up(
    instance: Instance, assigning: list[Constraint], preferring: list[Constraint]
) -> dict[tuple[str, str], bool]:
    """Give the instance's courses their choices. A slot that nothing asks to fill stays empty.

    Returns, by event and role, whether each slot that is asked for must be filled.
    """
    needed: dict[tuple[str, str], bool] = defaultdict(bool)
    for c in assigning:
        for event in c.events():
            needed[event, c.role] |= c.hard
    allowed: dict[tuple[str, str], set[str]] = {}
    for c in (c for c in preferring if c.hard):
        preferred = c.preferred()
        for event in c.events():
            allowed[event, c.role] = allowed.get((event, c.role), preferred) & preferred
    ids = Ids(instance.courses)
    for event, slots in instance.slots.items():
        present = {slot.resource for slot in slots}
        for slot in (s for s in slots if s.resource is None and (event, s.role) in needed):
            key, course = (event, slot.role), instance.courses[event]
            free = tuple(n for n in instance.of_type.get(slot.type, ()) if n not in present)
            # If none is allowed, all are kept, so that the constraint itself is seen to fail.
            names = tuple(name for name in free if name in allowed.get(key, ())) or free
            if not names or (kind := instance.kind[names[0]]) not in ROLES:
                continue
            if not needed[key] or ROLES[kind] in dict(course.extras):
                course = _helper(ids.new(f"{event} {slot.role}"), course, needed[key])
            course = replace(course, extras=(*course.extras, (ROLES[kind], slot.role)))
            if kind == "teacher":
                instance.courses[course.id] = replace(course, candidates=names)
            else:
                instance.courses[course.id] = replace(course, rooms=names)
                instance.open_rooms.update(names)
            instance.openings[key] = Opening(course.id, kind, names, slot.workload)
    return needed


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


def _openings(c: Constraint, events: list[str]) -> list[tuple[str, Opening]]:
    openings = c.instance.openings
    return [(event, openings[event, c.role]) for event in events if (event, c.role) in openings]


def assign_resource(c: Constraint) -> Iterator[Rule]:
    """A course always fills its own slots; a helper's is empty while the helper is elsewhere."""
    for event, opening in _openings(c, c.events()):
        if opening.course != event:
            yield c.rule(Joint, event, opening.course)


def prefer_resources(c: Constraint) -> Iterator[Rule]:
    preferred = c.preferred()
    for _, (course, kind, candidates, _) in _openings(c, c.events()):
        if not (others := tuple(name for name in candidates if name not in preferred)):
            continue
        if kind == "teacher":
            yield c.rule(Workload, scope=Scope(others, courses=(course,)), most=0)
        elif c.hard or c.curve == "step" or c.instance.courses[course].load == 1:
            yield c.rule(RoomBarred, course, rooms=others, times=c.week.times)
        elif c.curve == "linear":
            # The rule counts lessons and XHSTT their periods, so a wish is made for each period.
            yield from (c.rule(RoomBarred, course, rooms=others, times=(t,)) for t in c.week.times)
        else:
            raise UnmodelledError


def avoid_split_assignments(c: Constraint) -> Iterator[Rule]:
    role, times = text(c.element, "Role"), c.week.times
    for events in filter(None, c.event_groups()):
        slots = (slot for event in events for slot in c.instance.slots[event])
        staff = {slot.resource for slot in slots if slot.role == role} - {None}
        openings = [opening for _, opening in _openings(c, events)]
        courses = tuple(opening.course for opening in openings)
        if staff or not openings:
            yield c.rule(Tally, *events, of="staff", amount=len(staff), most=1)
        if not openings:
            continue
        teachers = openings[0].kind == "teacher"
        others = dict.fromkeys(n for each in openings for n in each.candidates if n not in staff)
        if not staff:
            yield c.rule(SameTeacher if teachers else FewRooms, *courses)
        elif not c.hard and c.curve != "linear":
            raise UnmodelledError
        elif teachers:  # Beside those who are preassigned, each other one costs once.
            for name in others:
                yield c.rule(Workload, scope=Scope((name,), courses=courses), most=0, curve="step")
        else:
            for name in others:
                yield c.rule(RoomBarred, *courses, rooms=(name,), times=times, curve="step")


def limit_workload(c: Constraint) -> Iterator[Rule]:
    instance = c.instance
    for name in c.resources():
        fields, fixed = {"scope": c.scope(name), **c.limits()}, instance.workload[name]
        own = [each for each in instance.openings.values() if name in each.candidates]
        courses = tuple(each.course for each in own if each.workload)
        amounts = tuple(each.workload for each in own if each.workload)
        plain = all(each.workload == instance.courses[each.course].load for each in own)
        if not courses:
            yield c.rule(Tally, amount=fixed, **fields)
        elif plain and name not in instance.weighted:
            yield c.rule(Workload, **fields)
        else:
            yield c.rule(WeightedWorkload, courses=courses, amounts=amounts, fixed=fixed, **fields)
