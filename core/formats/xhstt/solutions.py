"""The timetables in an XHSTT archive."""

from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from core.check.checker import check_timetable
from core.errors import InputError
from core.formats.faults import refusal
from core.formats.xhstt import elements
from core.formats.xhstt.elements import number, reference, referred, resource_ids, text, time_ids
from core.formats.xhstt.staffing import helpers, roles_of
from core.formats.xml_input import place
from core.i18n import tr
from core.rules.availability import KeptTo
from core.school import Course, Lesson, Remark, School, Time, Timetable
from core.text import quoted


def read(data: bytes, school: School, lenient: bool, warnings: list[Remark]) -> Timetable:
    """The best of the archive's solutions to this school."""
    solutions = elements.parse(data).findall("SolutionGroups/SolutionGroup/Solution")
    name = dict(school.extras).get(elements.INSTANCE_ID)
    solutions = [each for each in solutions if each.get("Reference") == name] or solutions
    read, errors = [], []
    for solution in solutions:
        remarks: list[Remark] = []
        try:
            timetable = timetable_of(solution, school, lenient, remarks)
        except InputError as error:
            errors.append(error)
        else:
            check = check_timetable(school, timetable)
            read.append(((len(check.broken), check.cost), timetable, remarks))
    if not read:
        raise errors[0] if errors else refusal(tr("The archive holds no solution."))
    _, timetable, remarks = min(read, key=lambda each: each[0])
    if len(solutions) > 1:
        note = tr("The archive holds {n} solutions; the best was read.", n=len(solutions))
        warnings.append(Remark(name or "", note))
    warnings += [Remark(f.place, f.cause) for error in errors for f in error.faults] + remarks
    return timetable


def timetable_of(
    solution: Element, school: School, lenient: bool, warnings: list[Remark]
) -> Timetable:
    times = {name: time for time, name in time_ids(school.week).items()}
    preassigned, helping = _preassigned(school), helpers(school)
    lessons, durations, untimed = list[Lesson](), Counter[str](), Counter[str]()

    def object_to(cause: str, element: Element) -> None:
        if not lenient:
            raise refusal(cause, place(element))
        warnings.append(Remark(place(element), cause))

    for piece in solution.iterfind("Events/Event"):
        try:
            name = reference(piece, school.offered)
            length = number(piece, "Duration", school.course[name].load, least=1)
            time = next(iter(referred(piece, "Time", times)), preassigned.get(name))
        except InputError as error:
            object_to(error.faults[0].cause, piece)
            continue
        durations[name] += length
        if time and school.week.slot[time] + length > len(times):
            object_to(tr("The piece runs past the last time."), piece)
        course, slots = school.course[name], piece.findall("Resources/Resource")
        present = {who.id for who in school.attending(course)}
        roleless = {slot.get("Reference") for slot in slots if not slot.findtext("Role")}
        if time != preassigned.get(name, time) or roleless - present:
            object_to(tr("The piece contradicts what its event has preassigned."), piece)
        if not time:
            untimed[name] += 1
            continue
        named = {text(slot, "Role", ""): slot.get("Reference", "") for slot in slots}
        lessons += _filled(Lesson(name, *time, length), [course, *helping[name]], named, school)
        for who in (quoted(who) for who in named.values() if who not in present):
            cause = tr("{name} fills no slot that Folga chooses for, and was left out.", name=who)
            warnings.append(Remark(place(piece), cause))
    for name, course in school.offered.items():
        if name not in durations and name in preassigned:
            lessons.append(Lesson(name, *preassigned[name], course.load))
        elif durations.get(name, course.load) != course.load:
            cause = tr("The pieces of {name} do not add up to its duration.", name=quoted(name))
            object_to(cause, solution)
        elif untimed[name] > 1:
            warnings.append(Remark(name, tr("Its pieces without a time are counted as one.")))
    return tuple(lessons)


def _filled(
    lesson: Lesson, courses: list[Course], named: dict[str, str], school: School
) -> Iterator[Lesson]:
    """A piece as a lesson of its event's course, and of each helper whose slot it fills.

    Each role that one of them fills is taken out of `named`.
    """
    ours = school.memo("xhstt members", lambda: {v: k.id for k, v in resource_ids(school).items()})
    for course in courses:
        chosen = {kind: ours.get(named.pop(role, "")) for kind, role in roles_of(course)}
        if course.id == lesson.course or any(chosen.values()):
            variant = school.variant(course.id, [chosen.get("teacher") or ""]) or course
            yield lesson._replace(course=variant.id, room=chosen.get("room"))


def _preassigned(school: School) -> dict[str, Time]:
    """The reader gives a preassigned time its event's Id as a source."""
    return {
        rule.origin: rule.times[0]
        for rule in school.rules
        if isinstance(rule, KeptTo) and rule.on and len(rule.times) == 1
        if rule.scope.courses == (rule.origin,)
    }
