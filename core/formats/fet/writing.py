"""A school as a .fet file."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from xml.etree.ElementTree import Element

from core.errors import InputError
from core.formats import Saving
from core.formats.faults import Faults
from core.formats.fet.activities import Activities
from core.formats.fet.behaviours import behaviour_nodes
from core.formats.fet.entries import Entry, counted, fet_version, leaves, node
from core.formats.fet.fields import ACTIVITY, group_of
from core.formats.fet.forms import LISTS
from core.formats.fet.lists import constraint_lists
from core.formats.fet.locks import locks
from core.formats.fet.modes import dialect_of, in_blocks, mode_nodes
from core.formats.fet.patching import patched, serialised
from core.formats.fet.reading import LEVELS, NAME_LISTS, school_in
from core.formats.fet.refusals import refusals
from core.formats.xml_input import parse_xml
from core.i18n import and_list, tr
from core.rules.availability import Unavailable
from core.school import Priority, Remark, Room, School, Teacher, Timetable, words
from core.text import quoted

_SEATS = 30_000
"""FET's capacity for a room that has no limit."""
_NO_SUBJECT = "-"


def write(school: School, saving: Saving) -> bytes:
    """Whatever is as it was in the original stays exactly as it was written there."""
    saving.warnings.extend(refusals(school))
    root = document(school, saving.timetable, saving.warnings)
    if saving.original:
        with suppress(InputError):
            original = parse_xml(saving.original, "fet")
            before = school_in(original)
            if before == school and not saving.timetable:
                return saving.original
            return patched(saving.original, original, document(before, (), [], False), root)
    return serialised(root)


def document(
    school: School, timetable: Timetable, warnings: list[Remark], merging: bool = True
) -> Element:
    school, faults = _on_a_grid(school), Faults()
    activities = Activities(school)
    for course in school.taught.values():
        if course.priority is Priority.WISH or len(course.uses) + bool(course.rooms) > 1:
            name = words.course_name(school, course)
            cause = tr("FET cannot have {course} as a wish, or in two rooms at once.", course=name)
            faults.add(cause, course.id)
    extra = [*activities.implicit(), *(locks(activities, school, timetable) if timetable else ())]
    constraints = constraint_lists(school, activities, extra, faults, warnings, merging)
    behaviours, exceptions = behaviour_nodes(school)
    kept = Entry.kept_in(school.extras)
    mode, version = [*mode_nodes(school, kept)], dialect_of(school).version
    school = activities.school
    *names, buildings = _name_lists(school, constraints)
    children = (
        *mode,
        node("Institution_Name", school.name),
        node("Comments", kept.text("Comments", school.title)),
        *names,
        node("Teachers_List", (node("Teacher", _teacher(t, behaviours)) for t in school.teachers)),
        *exceptions,
        node("Students_List", _students(school, faults)),
        node("Activities_List", _activities(school)),
        buildings,
        node("Rooms_List", (node("Room", _room(room)) for room in school.rooms)),
        *(node(LISTS[part], items) for part, items in constraints.items()),
        *kept.unread(),
    )
    faults.check()
    root = node("fet", children)
    root.set("version", version)
    return root


def _on_a_grid(school: School) -> School:
    """FET's days all have the same hours; those that a day lacks become a break."""
    week, faults = school.week, Faults()
    if week.continuous or school.may_clash:
        cause = tr("In FET, nobody has two lessons at once, and no lesson runs into the next day.")
        faults.add(cause)
    if week.weeks:
        faults.add(tr("FET has no cycle of weeks, such as {weeks}.", weeks=and_list(week.weeks)))
    if week.halves + (week.terms > 1) + in_blocks(school) > 1:
        faults.add(tr("FET has half days, terms or blocks, but only one of them at a time."))
    for course in (course for course in school.courses if course.on and course.is_open):
        name = words.course_name(school, course)
        faults.add(tr("FET cannot choose the teacher of {course}.", course=name), course.id)
    if week.own_periods:
        longest = max(map(week.periods_of, week.days), key=len)
        for own in map(week.periods_of, week.days):
            if all(longest[n : n + len(own)] != own for n in range(len(longest))):
                faults.add(tr("FET needs every day to have the same periods, or a part of them."))
        grid = replace(week, periods=longest, own_periods=())
        missing = Unavailable(id="", times=tuple(t for t in grid.times if t not in week.slot))
        school = replace(school, week=grid, rules=(missing, *school.rules))
    faults.check()
    return school


def _name_lists(school: School, constraints: dict[str, list[Element]]) -> Iterator[Element]:
    def mentioned(tag: str) -> Iterator[str]:
        children = (child for items in constraints.values() for item in items for child in item)
        return (c.text for c in children if c.text and c.tag.removesuffix("_Name").endswith(tag))

    qualified = (subject for teacher in school.teachers for subject in teacher.subjects)
    taught = (course.subject or _NO_SUBJECT for course in school.courses)
    used = {
        "fet_days": school.week.days,
        "fet_hours": school.week.periods,
        "fet_subjects": (*school.subjects, *taught, *qualified, *mentioned("Subject")),
        "fet_tags": (*(tag for c in school.courses for tag in c.tags), *mentioned("Activity_Tag")),
        "fet_buildings": tuple(room.building for room in school.rooms if room.building),
    }
    for key, (within, tag) in NAME_LISTS.items():
        entries = Entry.kept_in(school.extras, key).entries(tag)
        kept = {entry.text("Name", ""): entry.element for entry in entries}
        names = dict.fromkeys((*(kept if key in ("fet_tags", "fet_buildings") else ()), *used[key]))
        items = [kept.get(name, node(tag, [node("Name", name)])) for name in names]
        yield node(within, counted(f"Number_of_{tag}s", items) if tag in ("Day", "Hour") else items)


def _teacher(teacher: Teacher, behaviours: dict[str, Element]) -> Iterator[Element]:
    yield node("Name", teacher.id)
    if teacher.id in behaviours:
        yield behaviours[teacher.id]
    yield from Entry.kept_in(teacher.extras).unread()
    yield node("Target_Number_of_Hours", teacher.contract or 0)
    yield node("Qualified_Subjects", leaves("Qualified_Subject", teacher.subjects))
    yield node("Comments", teacher.note or teacher.name)


def _students(school: School, faults: Faults) -> list[Element]:
    levels: dict[str, int] = {}

    def element(name: str, level: int) -> Element:
        group = school.school_class[name]
        if levels.setdefault(name, level) != level or (group.parts and level == len(LEVELS) - 1):
            who = quoted(name)
            cause = tr(
                "In FET, {name} must be just one of a year, a group and a subgroup.", name=who
            )
            faults.add(cause)
            return node("")
        own = node("Name", name), node("Number_of_Students", group.size)
        about = node("Comments", group.note or group.name), *Entry.kept_in(group.extras).unread()
        return node(LEVELS[level], (*own, *about, *(element(p, level + 1) for p in group.parts)))

    return [element(name, 0) for name in school.outermost]


def _activities(school: School) -> Iterator[Element]:
    totals = Counter[int]()
    for course in school.courses:
        totals[group_of(course)] += course.load
    size = "Number_of_Students" if fet_version(school) >= (7, 10) else "Number_Of_Students"
    for course in school.courses:
        first = school.course.get(f"{ACTIVITY}{group_of(course)}")
        group = group_of(course) if first and group_of(first) == group_of(course) else 0
        children = (
            *leaves("Teacher", course.teachers),
            node("Subject", course.subject or _NO_SUBJECT),
            *leaves("Activity_Tag", course.tags),
            *leaves("Students", course.classes),
            node("Duration", course.load),
            node("Total_Duration", totals[group] if group else course.load),
            node("Id", course.id.removeprefix(ACTIVITY)),
            node("Activity_Group_Id", group),
            *([] if course.size is None else [node(size, course.size)]),
            *Entry.kept_in(course.extras).unread(),
            node("Active", course.on),
            node("Comments", course.note),
        )
        yield node("Activity", children)


def _room(room: Room) -> Iterator[Element]:
    yield node("Name", room.id)
    yield from Entry.kept_in(room.extras).unread()
    yield node("Building", room.building)
    yield node("Capacity", _SEATS if room.seats is None else room.seats)
    yield node("Virtual", bool(room.sets))
    if room.sets:
        yield node("Number_of_Sets_of_Real_Rooms", len(room.sets))
    for real in room.sets:
        yield node("Set_of_Real_Rooms", counted("Number_of_Real_Rooms", leaves("Real_Room", real)))
    yield node("Comments", room.note or room.name)
