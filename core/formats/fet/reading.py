"""A .fet file as a school."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar
from xml.etree.ElementTree import Element

from core.check.validate import problems, twice
from core.errors import InputError
from core.formats.faults import Faults, UnmodelledError, refusal
from core.formats.fet.constraints import WEIGHT, percentage, rules_of
from core.formats.fet.entries import SHORT, Entry, flat, node, version_of
from core.formats.fet.fields import ACTIVITY, known_name
from core.formats.fet.forms import BASIC, LISTS
from core.formats.fet.modes import BEHAVIOUR, BLOCKS, block_rules, build_of, in_mode, named_mode
from core.formats.fet.refusals import refusals, skipped
from core.formats.xml_input import place, read_xml
from core.logic.formula import uncollected
from core.school import Course, Remark, Room, School, SchoolClass, Teacher, Week

T = TypeVar("T")

LEVELS = ("Year", "Group", "Subgroup")
NAME_LISTS = {
    "fet_days": ("Days_List", "Day"),
    "fet_hours": ("Hours_List", "Hour"),
    "fet_subjects": ("Subjects_List", "Subject"),
    "fet_tags": ("Activity_Tags_List", "Activity_Tag"),
    "fet_buildings": ("Buildings_List", "Building"),
}
"""What is only a name to Folga. The rest that FET knows of each is kept under these keys."""


def read(data: bytes, warnings: list[Remark]) -> School:
    with uncollected():
        school = read_xml(data, "fet", school_in)
        warnings += (*skipped(school), *refusals(school))
    return school


def school_in(root: Element) -> School:
    file, faults, version = Entry(root), Faults(), root.get("version", "")
    school = _members(file, version, faults)
    # Constraints look through the classes and the week, which must be sound by then.
    for problem in problems(school):
        faults.add(problem.cause, problem.place)
    courses = _each(file, "Activities_List", "Activity", faults, lambda e: _course(e, school))
    faults.check()
    rules = block_rules() if named_mode(file, version) == BLOCKS else ()
    if school.week.halves:
        from core.formats.fet.behaviours import behaviour_rules

        rules = tuple(behaviour_rules(file, school, build_of(version) == "morocco"))
    for tag in LISTS.values():
        file.take(tag)
    about = (("fet_version", version), ("fet_spelling", _spelling(root, version)))
    extras = (*about, *school.extras, *file.extras())
    return _with_constraints(replace(school, courses=courses, rules=rules, extras=extras), file)


def _spelling(root: Element, version: str) -> str:
    newer = version_of(version) > (6, 18)
    return "short" if newer and all(next(root.iter(t), None) is None for t in SHORT) else "long"


def _each(
    file: Entry, within: str, tag: str, faults: Faults, make: Callable[[Entry], T]
) -> tuple[T, ...]:
    found = {}
    for entry in file.within(within).entries(tag):
        with faults.at(place(entry.element)):
            made = make(entry)
            name = getattr(made, "id", made)
            if name in found:
                raise refusal(twice(str(name)))
            found[name] = made
    return tuple(found.values())


def _members(file: Entry, version: str, faults: Faults) -> School:
    names, extras = {}, []
    for key, (within, tag) in NAME_LISTS.items():
        listed = file.within(within)
        # Early FET 5 has bare names for days and hours.
        entries = listed.entries(tag) or [Entry(node(tag, [name])) for name in listed.take("Name")]
        names[key] = tuple(entry.text("Name") for entry in entries)
        always = key in ("fet_tags", "fet_buildings")
        kept = (e.element for e in entries if always or e.unread())
        if text := "".join(flat(node(tag, (c for c in item if c.text))) for item in kept):
            extras.append((key, text))
    week = in_mode(Week(names["fet_days"], names["fet_hours"]), file, version)
    school = School(
        week,
        name=file.text("Institution_Name", ""),
        teachers=_each(file, "Teachers_List", "Teacher", faults, lambda e: _teacher(e, week)),
        classes=_classes(file.within("Students_List"), faults),
        subjects=tuple(dict.fromkeys(names["fet_subjects"])),
        rooms=_each(file, "Rooms_List", "Room", faults, _room),
        extras=tuple(extras),
    )
    faults.check()
    return school


def _teacher(entry: Entry, week: Week) -> Teacher:
    if week.halves:
        entry.take(BEHAVIOUR)
    return Teacher(
        entry.text("Name"),
        subjects=entry.within("Qualified_Subjects").texts("Qualified_Subject"),
        contract=entry.number("Target_Number_of_Hours", 0) or None,
        note=entry.text("Comments", ""),
        extras=entry.extras(),
    )


def _classes(students: Entry, faults: Faults) -> tuple[SchoolClass, ...]:
    """One name is one set of students, wherever it appears."""
    found: dict[str, SchoolClass] = {}

    def walk(parent: Entry, depth: int) -> Iterator[str]:
        for entry in parent.entries(LEVELS[depth]) if depth < len(LEVELS) else ():
            with faults.at(place(entry.element)):
                name, size = entry.text("Name"), entry.number("Number_of_Students", 0)
                first, note = name not in found, entry.text("Comments", "")
                found.setdefault(name, SchoolClass(name, size=size, note=note))
                parts = tuple(dict.fromkeys((*found[name].parts, *walk(entry, depth + 1))))
                if first or parts != found[name].parts:
                    extras = entry.extras() if first else found[name].extras
                    found[name] = replace(found[name], parts=parts, extras=extras)
                yield name

    list(walk(students, 0))
    return tuple(found.values())


def _room(entry: Entry) -> Room:
    entry.take("Number_of_Sets_of_Real_Rooms")
    sets = tuple(each.texts("Real_Room") for each in entry.entries("Set_of_Real_Rooms"))
    return Room(
        entry.text("Name"),
        seats=entry.number("Capacity") if entry.take("Capacity") else None,
        building=entry.text("Building", ""),
        sets=sets if entry.flag("Virtual", False) else (),
        note=entry.text("Comments", ""),
        extras=entry.extras(),
    )


def _course(entry: Entry, school: School) -> Course:
    def names(tag: str) -> tuple[str, ...]:
        return tuple(known_name(entry, tag, text, school) for text in entry.texts(tag) if text)

    duration, group = entry.number("Duration"), entry.number("Activity_Group_Id", 0)
    subject = entry.text("Subject", "")
    entry.take("Total_Duration")
    return Course(
        f"{ACTIVITY}{entry.number('Id')}",
        teachers=names("Teacher"),
        classes=names("Students"),
        subject=subject and known_name(entry, "Subject", subject, school),
        load=duration,
        lengths=(duration,),
        tags=names("Activity_Tag"),
        size=entry.number("Number_of_Students") if entry.take("Number_of_Students") else None,
        on=entry.flag("Active", True),
        note=entry.text("Comments", ""),
        extras=(*([("fet_group", str(group))] if group else ()), *entry.extras()),
    )


def _with_constraints(school: School, file: Entry) -> School:
    """A constraint that no rule stands for is kept as it is, under its source."""
    rules, extras, faults = list(school.rules), list(school.extras), Faults()
    hard: list[Remark] = []
    soft: list[Remark] = []
    for part, tag in LISTS.items():
        for position, element in enumerate(file.within(tag).element, 1):
            entry, source, made = Entry(element), f"{part} {position}", []
            with faults.at(place(element)):
                active = entry.flag("Active", True)
                try:
                    made = [] if element.tag in BASIC.values() else rules_of(entry, source, school)
                except UnmodelledError as error:
                    if active:
                        wish = entry.take(WEIGHT) and percentage(entry) < 100
                        (soft if wish else hard).append(Remark(source, str(error)))
                except InputError:
                    if active:
                        raise
            rules += made
            if not made:
                extras.append((f"fet {source}", flat(element)))
    faults.check()
    return replace(
        school,
        rules=tuple(rules),
        unsupported=tuple(hard),
        unsupported_wishes=tuple(soft),
        extras=tuple(extras),
    )
