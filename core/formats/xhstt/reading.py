"""An XHSTT instance as a school. The solutions beside it are never looked at."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from core.check.validate import unknown
from core.formats.faults import Caveat, UnmodelledError
from core.formats.xhstt.constraint import Constraint
from core.formats.xhstt.elements import INSTANCE_ID, Ids, by_id, parse, text
from core.formats.xhstt.instance import Instance, instance_in
from core.formats.xhstt.meanings import MEANINGS
from core.formats.xhstt.staffing import open_up
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.availability import KeptTo
from core.rules.order import SameStart
from core.rules.scope import Each
from core.school import Priority, Remark, Resource, Room, School, SchoolClass, Teacher, Who
from core.text import quoted

_EACH: dict[str, Each] = {"teachers": "teacher", "classes": "class", "courses": "course"}


def read(data: bytes, warnings: list[Remark]) -> School:
    root = parse(data)
    instance = Instance(instance_in(root))
    name = instance.element.get("Id", "")
    if len(root.findall("Instances/Instance")) > 1:
        warnings.append(Remark(name, tr("Only the first instance of the archive was read.")))
    elements = by_id(instance.element.iterfind("Constraints/*")).values()
    constraints = [Constraint(instance, element) for element in elements]

    def of_kind(kind: str) -> list[Constraint]:
        return [c for c in constraints if c.element.tag == f"{kind}Constraint"]

    def members(kind: str) -> Iterator[tuple[str, str]]:
        for who, element in instance.resources.items():
            if instance.kind[who] == kind:
                yield who, text(element, "Name", "")

    _set_loads(instance, of_kind("AssignTime"))
    needed = open_up(instance, of_kind("AssignResource"), of_kind("PreferResources"))
    warnings += _whole_assignments(instance, of_kind("AvoidSplitAssignments"))
    clashes = of_kind("AvoidClashes")
    exclusive = {who for c in clashes if c.hard for who in c.resources()}
    left: dict[bool, list[Remark]] = {True: [], False: []}
    rules = tuple(_named(_rules(instance, constraints, left), Ids(instance.courses)))
    named = {who for rule in rules for who in rule.scope.resources}
    for event, role in needed.keys() - instance.openings.keys():
        if any(slot.resource is None and slot.role == role for slot in instance.slots[event]):
            cause = tr("No teacher or room can fill the role {name}.", name=quoted(role))
            left[needed[event, role]].append(Remark(event, cause))
    return School(
        instance.week,
        name=text(instance.element, "MetaData/Name", name),
        teachers=tuple(Teacher(*member) for member in members("teacher")),
        classes=tuple(SchoolClass(*member) for member in members("class")),
        subjects=tuple(dict.fromkeys(c.subject for c in instance.courses.values() if c.subject)),
        rooms=tuple(Room(*member) for member in members("room")),
        resources=tuple(Resource(*member) for member in members("room") if member[0] in named),
        courses=tuple(
            replace(course, resources=tuple(who for who in course.uses if who in named))
            for course in instance.courses.values()
        ),
        rules=rules,
        may_clash=tuple(Who(k, who) for who, k in instance.kind.items() if who not in exclusive),
        unsupported=(*_doubled(instance, clashes), *sorted(left[True])),
        unsupported_wishes=tuple(sorted(left[False])),
        extras=((INSTANCE_ID, name),),
    )


def _set_loads(instance: Instance, assigning: list[Constraint]) -> None:
    """A load is essential if its event must be given a time, and a wish if not."""
    asking = defaultdict(list)
    for constraint in assigning:
        for event in constraint.events():
            asking[event].append(constraint)
    for name, course in instance.courses.items():
        if name not in instance.preassigned and not any(c.hard for c in asking[name]):
            linear = all(c.curve == "linear" for c in asking[name])
            weight = sum(c.weight for c in asking[name]) if linear else 0
            instance.courses[name] = replace(course, priority=Priority.WISH, weight=weight)


def _whole_assignments(instance: Instance, avoiding: list[Constraint]) -> list[Caveat]:
    """XHSTT lets the pieces of an event have different teachers, unless a constraint forbids it."""
    whole = {(event, text(c.element, "Role")) for c in avoiding if c.hard for event in c.events()}
    cause = tr("Each event gets one teacher, though XHSTT would allow one for each piece.")
    for (event, role), (_, kind, *_) in instance.openings.items():
        if kind == "teacher" and instance.courses[event].pieces and (event, role) not in whole:
            return [Caveat(event, cause)]
    return []


def _rules(
    instance: Instance, constraints: list[Constraint], left: dict[bool, list[Remark]]
) -> Iterator[Rule]:
    """What cannot be modelled is added to `left`, by whether it is hard."""
    for (event, _), (helper, *_) in instance.openings.items():
        if helper != event:
            scope = Scope(courses=(event, helper))
            yield SameStart(id=helper, scope=scope, priority=Priority.ESSENTIAL)
    for event, time in instance.preassigned.items():
        yield KeptTo(id=event, scope=Scope(courses=(event,)), times=(time,), starts=True)
    for c in constraints:
        if c.element.tag not in MEANINGS:
            left[c.hard].append(Remark(c.id, unknown("kind", c.element.tag, MEANINGS)))
            continue
        try:
            yield from _folded(list(MEANINGS[c.element.tag](c)))
        except UnmodelledError:
            cause = tr("Folga cannot apply this to a teacher or room that is still to be chosen.")
            left[c.hard].append(Remark(c.id, cause))


def _folded(rules: Iterable[Rule]) -> Iterator[Rule]:
    """Rules that differ only in their one teacher, class or course become one entry for each."""
    alike: dict[tuple[Rule, str, int], list[str]] = defaultdict(list)
    seen = Counter[Rule]()
    for rule in rules:
        field = next((name for name in _EACH if len(getattr(rule.scope, name)) == 1), None)
        if field is None or rule.scope.filters[1:]:
            yield rule
        else:
            seen[rule] += 1  # Whoever is reached twice is charged twice.
            alike[replace(rule, scope=Scope()), field, seen[rule]] += getattr(rule.scope, field)
    for (rule, field, _), names in alike.items():
        filters: dict[str, Any] = {field: tuple(names)}
        yield replace(rule, scope=Scope(**filters, each=_EACH[field] if names[1:] else ""))


def _named(rules: Iterable[Rule], ids: Ids) -> Iterator[Rule]:
    """The rules with distinct ids. Each keeps the id that it came with as its source."""
    for rule in rules:
        name = ids.new(rule.id)
        yield rule if name == rule.id else replace(rule, id=name, origin=rule.id)


def _doubled(instance: Instance, clashes: list[Constraint]) -> Iterator[Remark]:
    watched = {who for c in clashes for who in c.resources()}
    for event, slots in instance.slots.items():
        for who, times in Counter(slot.resource for slot in slots).items():
            if times > 1 and who in watched:
                cause = tr("The event has {name} twice, so it always clashes.", name=quoted(who))
                yield Remark(event, cause)
