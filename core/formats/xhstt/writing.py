"""A school, and its timetable, as an XHSTT archive."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from core.formats import Saving
from core.formats.faults import Faults, InexpressibleError, refusal
from core.formats.xhstt.elements import ARCHIVE, add, parse, refer, resource_ids, time_ids
from core.formats.xhstt.instance import instance_in
from core.formats.xhstt.reading import read
from core.formats.xhstt.staffing import helpers, roles_of
from core.formats.xhstt.writing_instance import InstanceWriter, Price
from core.formats.xhstt.writing_rules import Point, of_course, points
from core.i18n import tr
from core.rules.in_force import in_force
from core.rules.load import Load
from core.rules.view import Placed, View
from core.school import Course, Remark, School, Timetable, Who, words


def write(school: School, saving: Saving) -> bytes:
    """The instance, as it came if the school is unchanged; and the timetable, if there is one."""
    if saving.original and _unchanged(school, read(saving.original, [])):
        instance, helping = instance_in(parse(saving.original)), helpers(school)
    else:
        instance, helping = InstanceWriter(school, _points(school, saving.warnings)).root, {}
    root = Element(ARCHIVE)
    add(root, "Instances").append(instance)
    if saving.timetable:
        group = SubElement(add(root, "SolutionGroups"), "SolutionGroup", Id="Folga")
        add(group, "MetaData", Contributor="Folga", Date="", Description="")
        solution = refer(group, "Solution", instance.get("Id", ""))
        _add_pieces(add(solution, "Events"), school, saving.timetable, helping)
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True) + b"\n"  # type: ignore[no-any-return]


def _unchanged(school: School, was: School) -> bool:
    was = replace(was, timetable=school.timetable, options=school.options, versions=school.versions)
    return was == school


def _points(school: School, warnings: list[Remark]) -> Iterator[tuple[Price, Point]]:
    """A hard rule that XHSTT cannot say is refused; a wish is left out, with a warning."""
    faults = Faults()
    if school.week.weeks:
        raise refusal(tr("XHSTT cannot say a cycle of weeks."))
    for course in school.offered.values():
        yield from ((Price(point.kind), point) for point in of_course(course, school))
        if any(school.room[room].sets for room in course.rooms):
            name = words.course_name(school, course)
            faults.add(tr("XHSTT cannot say the virtual room of {course}.", course=name), course.id)
    for rule in in_force(school):
        price = Price(rule.source, rule.hard, rule.weight, rule.curve)
        if isinstance(rule, Load):
            if rule.hard or rule.weight:
                yield price._replace(source="AssignTimes"), Point("AssignTime", (rule.id,))
            continue
        try:
            yield from ((price, point) for point in points(rule, school))
        except InexpressibleError:
            text = tr("XHSTT cannot say this rule: {rule}.", rule=rule.text(school))
            if rule.hard:
                faults.add(text, rule.source)
            else:
                warnings.append(Remark(rule.source, text))
    faults.check()
    for source, _ in (*school.unsupported, *school.unsupported_wishes):
        warnings.append(Remark(source, tr("What Folga cannot model was left out.")))
    if school.versions:
        warnings.append(Remark(school.versions[0].name, tr("Earlier versions were left out.")))
    off = [course.id for course in school.courses if not course.on]
    if off := off + [rule.id for rule in school.rules if not rule.on]:
        warnings.append(Remark(off[0], tr("What is switched off was left out.")))


def _add_pieces(
    events: Element, school: School, timetable: Timetable, helping: Mapping[str, list[Course]]
) -> None:
    """The helpers in `helping` are no events of their own, but fill slots of another's pieces."""
    view, times = View(school, timetable), list(time_ids(school.week).values())
    merged, ids = {helper.id for own in helping.values() for helper in own}, resource_ids(school)
    for name, course in ((n, c) for n, c in school.offered.items() if n not in merged):
        lessons = view.lessons(school.variants(name))
        others = view.lessons(v for each in helping.get(name, ()) for v in school.variants(each.id))
        for lesson in lessons:
            piece = refer(events, "Event", name, Duration=len(lesson.slots))
            refer(piece, "Time", times[lesson.slots.start])
            together = (lesson, *(other for other in others if other.slots == lesson.slots))
            if filled := [each for one in together for each in _assigned(school, one)]:
                slots = add(piece, "Resources")
                for role, who in filled:
                    refer(slots, "Resource", ids[who], Role=role)
        if (rest := course.load - sum(len(lesson.slots) for lesson in lessons)) > 0:
            refer(events, "Event", name, Duration=rest)


def _assigned(school: School, lesson: Placed) -> Iterator[tuple[str, Who]]:
    variant = school.course[lesson.course]
    for kind, role in roles_of(school.course[variant.source]):
        if kind == "teacher":
            yield role, Who("teacher", variant.teachers[-1])
        elif lesson.room:
            yield role, Who("room", lesson.room)
