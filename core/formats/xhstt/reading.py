"""An XHSTT instance as a school. The solutions beside it are never looked at."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element

from core.check.validate import unknown
from core.formats.faults import Caveat, UnmodelledError, refusal
from core.formats.xhstt.constraint import Constraint
from core.formats.xhstt.elements import INSTANCE_ID, Ids, by_id, number, parse, text
from core.formats.xhstt.instance import Instance, instance_in
from core.formats.xhstt.meanings import MEANINGS
from core.formats.xhstt.open_slots import open_up
from core.formats.xhstt.staffing import demands
from core.formats.xml_input import place
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.availability import KeptTo
from core.rules.order import SameStart
from core.rules.scope import Each
from core.school import Priority, Remark, Resource, Room, School, SchoolClass, Teacher, Who
from core.text import quoted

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
_APART = ("SumSquares", "SumSteps")
_EACH: dict[str, Each] = {"teachers": "teacher", "classes": "class", "courses": "course"}
_Priced = tuple[Constraint, dict[str, Any]]


def read(data: bytes, warnings: list[Remark]) -> School:
    root = parse(data)
    instance = Instance(instance_in(root))
    name = instance.element.get("Id", "")
    if len(root.findall("Instances/Instance")) > 1:
        warnings.append(Remark(name, tr("Only the first instance of the archive was read.")))
    elements = by_id(instance.element.iterfind("Constraints/*"))
    priced = {source: _priced(instance, element) for source, element in elements.items()}
    _set_loads(instance, _of_kind(priced, "AssignTimeConstraint"))
    asking = (
        [c for c, _ in _of_kind(priced, f"{verb}Constraint")]
        for verb in ("AssignResource", "PreferResources")
    )
    wanted = demands(*asking)
    open_up(instance, wanted)
    warnings += _whole_assignments(instance, priced)
    clashes = _of_kind(priced, "AvoidClashesConstraint")
    exclusive = {who for c, _ in clashes if c.hard for who in c.resources()}
    left: dict[bool, list[Remark]] = {True: [], False: []}
    rules = tuple(_named(_rules(instance, priced, left), Ids(instance.courses)))
    named = {who for rule in rules for who in rule.scope.resources}
    names = {who: text(element, "Name", "") for who, element in instance.resources.items()}

    def members(kind: str) -> Iterator[tuple[str, str]]:
        return ((who, names[who]) for who in names if instance.kind[who] == kind)

    for event, role in wanted.keys() - instance.openings.keys():
        if any(slot.resource is None and slot.role == role for slot in instance.slots[event]):
            cause = tr("No teacher or room can fill the role {name}.", name=quoted(role))
            left[wanted[event, role].needed].append(Remark(event, cause))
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
        may_clash=tuple(Who(instance.kind[who], who) for who in names if who not in exclusive),
        unsupported=(
            *_doubled(instance, {who for c, _ in clashes for who in c.resources()}),
            *sorted(left[True]),
        ),
        unsupported_wishes=tuple(sorted(left[False])),
        extras=((INSTANCE_ID, name),),
    )


def _priced(instance: Instance, element: Element) -> _Priced:
    required, function = text(element, "Required"), text(element, "CostFunction")
    for word, known in ((required, ("true", "false")), (function, _CURVES)):
        if word not in known:
            raise refusal(unknown("choice", word, known), place(element))
    weight = number(element, "Weight")
    hard = required == "true" and weight > 0
    price = {
        "priority": Priority.REQUIRED if hard else Priority.WISH,
        "weight": weight,
        "curve": _CURVES[function],
    }
    return Constraint(
        instance, element, hard, _CURVES[function], function in _APART and not hard
    ), price


def _of_kind(priced: dict[str, _Priced], tag: str) -> list[_Priced]:
    return [(c, price) for c, price in priced.values() if c.element.tag == tag]


def _set_loads(instance: Instance, assigning: list[_Priced]) -> None:
    """A load is essential if its event must be given a time, and a wish if not."""
    essential, weights, curved = set(instance.preassigned), Counter[str](), set()
    for constraint, price in assigning:
        for event in constraint.events():
            weights[event] += price["weight"]
            if constraint.hard:
                essential.add(event)
            elif constraint.curve != "linear":
                curved.add(event)
    for name, course in instance.courses.items():
        if name not in essential:
            weight = 0 if name in curved else weights[name]
            instance.courses[name] = replace(course, priority=Priority.WISH, weight=weight)


def _whole_assignments(instance: Instance, priced: dict[str, _Priced]) -> Iterator[Remark]:
    """XHSTT lets the pieces of an event have different teachers, unless a constraint forbids it."""
    whole = {
        (event, text(c.element, "Role"))
        for c, _ in _of_kind(priced, "AvoidSplitAssignmentsConstraint")
        for event in (c.events() if c.hard else ())
    }
    for (event, role), opening in instance.openings.items():
        if (
            opening.kind == "teacher"
            and instance.courses[event].pieces
            and (event, role) not in whole
        ):
            yield Caveat(
                event,
                tr("Each event gets one teacher, though XHSTT would allow one for each piece."),
            )
            return


def _rules(
    instance: Instance, priced: dict[str, _Priced], left: dict[bool, list[Remark]]
) -> Iterator[Rule]:
    """What cannot be modelled is added to `left`, by whether it is hard."""
    for (event, _), (helper, *_) in instance.openings.items():
        if helper != event:
            scope = Scope(courses=(event, helper))
            yield SameStart(id=helper, scope=scope, priority=Priority.ESSENTIAL)
    for event, time in instance.preassigned.items():
        yield KeptTo(id=event, scope=Scope(courses=(event,)), times=(time,), starts=True)
    for source, (constraint, price) in priced.items():
        if (meaning := MEANINGS.get(tag := constraint.element.tag)) is None:
            left[constraint.hard].append(Remark(source, unknown("kind", tag, MEANINGS)))
            continue
        try:
            rules = [rule(id=source, **price | rule.keywords) for rule in meaning(constraint)]
        except UnmodelledError:
            cause = tr("Folga cannot apply this to a teacher or room that is still to be chosen.")
            left[constraint.hard].append(Remark(source, cause))
        else:
            yield from _folded(rules)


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


def _doubled(instance: Instance, watched: set[str]) -> Iterator[Remark]:
    for event, slots in instance.slots.items():
        for who, times in Counter(slot.resource for slot in slots).items():
            if who and times > 1 and who in watched:
                cause = tr("The event has {name} twice, so it always clashes.", name=quoted(who))
                yield Remark(event, cause)
