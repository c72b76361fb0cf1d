"""A school, and its timetable, as an XHSTT archive."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element, indent, tostring

from core.formats import Saving
from core.formats.faults import Faults
from core.formats.xhstt.elements import ARCHIVE, add, parse, refer, time_ids
from core.formats.xhstt.instance import instance_in
from core.formats.xhstt.reading import read
from core.formats.xhstt.writing_instance import InstanceWriter, Price
from core.formats.xhstt.writing_rules import InexpressibleError, Point, of_course, points
from core.i18n import tr
from core.rules.in_force import in_force
from core.rules.load import Load
from core.rules.view import View
from core.school import Remark, School, Timetable, words
from core.school.week import Time


def write(school: School, saving: Saving) -> bytes:
    """The instance, as it came if the school is unchanged; and the timetable, if there is one."""
    root = Element(ARCHIVE)
    instance = _unchanged(school, saving.original)
    if instance is None:
        writer = InstanceWriter(school)
        writer.forbid_clashes()
        writer.add_constraints(_points(school, saving.warnings))
        instance = writer.root
    add(root, "Instances").append(instance)
    if saving.timetable:
        group = add(add(root, "SolutionGroups"), "SolutionGroup")
        group.set("Id", "Folga")
        about = add(group, "MetaData")
        for tag, text in (("Contributor", "Folga"), ("Date", ""), ("Description", "")):
            add(about, tag, text)
        solution = refer(group, "Solution", instance.get("Id", ""))
        _add_pieces(add(solution, "Events"), school, saving.timetable)
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True) + b"\n"  # type: ignore[no-any-return]


def _unchanged(school: School, original: bytes | None) -> Element | None:
    if original:
        was = read(original, [])
        if replace(was, timetable=school.timetable, options=school.options) == school:
            return instance_in(parse(original))
    return None


def _points(school: School, warnings: list[Remark]) -> Iterator[tuple[Price, Point]]:
    """A hard rule that XHSTT cannot say is refused; a wish is left out, with a warning."""
    faults = Faults()
    for course in school.taught.values():
        yield from ((Price(point.kind), point) for point in of_course(course, school))
        if course.rooms[1:] or any(school.room[room].sets for room in course.rooms):
            name = words.course_name(school, course)
            faults.add(tr("{course} has a choice of rooms.", course=name), course.id)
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
    off = [course.id for course in school.courses if not course.on]
    if off := off + [rule.id for rule in school.rules if not rule.on]:
        warnings.append(Remark(off[0], tr("What is switched off was left out.")))


def _add_pieces(events: Element, school: School, timetable: Timetable) -> None:
    view, ids = View(school, timetable), time_ids(school.week)
    for name, course in school.taught.items():
        pieces: list[tuple[int, Time | None]] = [
            (len(lesson.slots), school.week.times[lesson.slots.start])
            for lesson in view.lessons([name])
        ]
        if (rest := course.load - sum(length for length, _ in pieces)) > 0:
            pieces.append((rest, None))
        for length, time in pieces:
            piece = refer(events, "Event", name)
            add(piece, "Duration", length)
            if time:
                refer(piece, "Time", ids[time])
