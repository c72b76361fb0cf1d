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
from core.formats.fet.entries import Entry, counted, fet_version, node
from core.formats.fet.fields import ACTIVITY, group_of
from core.formats.fet.form import LISTS
from core.formats.fet.lists import constraint_lists
from core.formats.fet.locks import locks
from core.formats.fet.modes import dialect_of, in_blocks, mode_nodes
from core.formats.fet.patching import patched, serialised
from core.formats.fet.reading import LEVELS, NAME_LISTS, school_in
from core.formats.fet.refusals import refusals
from core.formats.xml_input import parse_xml
from core.i18n import and_list, tr
from core.rules.availability import Unavailable
from core.school import Course, Remark, Room, School, Teacher, Timetable, Week, words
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
    faults = Faults()
    school = _on_a_grid(school, faults)
    activities = Activities(school)
    for course in activities.inexpressible():
        name = words.course_name(school, course)
        faults.add(
            tr("FET cannot have {course} as a wish, or in two rooms at once.", course=name),
            course.id,
        )
    extra = [*activities.implicit(), *(locks(activities, school, timetable) if timetable else ())]
    constraints = constraint_lists(school, activities, extra, faults, warnings, merging)
    behaviours, exceptions = behaviour_nodes(school)
    kept = Entry.kept_in(school.extras)
    mode, version = [*mode_nodes(school, kept)], dialect_of(school).version
    school = activities.school
    names = dict(_name_lists(school, constraints))
    totals = Counter[int]()
    for course in school.courses:
        totals[group_of(course)] += course.load
    children = (
        *mode,
        node("Institution_Name", school.name),
        node("Comments", kept.text("Comments", school.title)),
        *(names[key] for key in ("fet_days", "fet_hours", "fet_subjects", "fet_tags")),
        node("Teachers_List", (_teacher(t, behaviours.get(t.id, [])) for t in school.teachers)),
        *exceptions,
        node("Students_List", _students(school, faults)),
        node("Activities_List", (_activity(course, school, totals) for course in school.courses)),
        names["fet_buildings"],
        node("Rooms_List", map(_room, school.rooms)),
        *(node(LISTS[part], items) for part, items in constraints.items()),
        *kept.unread(),
    )
    faults.check()
    root = node("fet", children)
    root.set("version", version)
    return root


def _on_a_grid(school: School, faults: Faults) -> School:
    """FET's days all have the same hours; those that a day lacks become a break."""
    week, grid = school.week, replace(school.week, own_periods=())
    if week.continuous or school.may_clash:
        faults.add(
            tr("In FET, nobody has two lessons at once, and no lesson runs into the next day.")
        )
    if week.weeks:
        faults.add(tr("FET has no cycle of weeks, such as {weeks}.", weeks=and_list(week.weeks)))
    if week.halves + (week.terms > 1) + in_blocks(school) > 1:
        faults.add(tr("FET has half days, terms or blocks, but only one of them at a time."))
    for course in (course for course in school.courses if course.on and course.is_open):
        name = words.course_name(school, course)
        faults.add(tr("FET cannot choose the teacher of {course}.", course=name), course.id)
    if week.own_periods:
        grid = _common_grid(week, faults)
        missing = Unavailable(id="", times=tuple(t for t in grid.times if t not in week.slot))
        school = replace(school, week=grid, rules=(missing, *school.rules))
    faults.check()
    return school


def _common_grid(week: Week, faults: Faults) -> Week:
    longest = max(map(week.periods_of, week.days), key=len)
    for day in week.days:
        if not any(
            longest[n:][: len(week.periods_of(day))] == week.periods_of(day)
            for n in range(len(longest))
        ):
            faults.add(tr("FET needs every day to have the same periods, or a part of them."))
    return replace(week, periods=longest, own_periods=())


def _name_lists(
    school: School, constraints: dict[str, list[Element]]
) -> Iterator[tuple[str, Element]]:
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
        kept = {
            entry.text("Name", ""): entry.element
            for entry in Entry.kept_in(school.extras, key).entries(tag)
        }
        names = dict.fromkeys((*(kept if key in ("fet_tags", "fet_buildings") else ()), *used[key]))
        items = [kept[name] if name in kept else node(tag, [node("Name", name)]) for name in names]
        yield (
            key,
            node(within, counted(f"Number_of_{tag}s", items) if tag in ("Day", "Hour") else items),
        )


def _teacher(teacher: Teacher, behaviour: list[Element]) -> Element:
    return node(
        "Teacher",
        (
            node("Name", teacher.id),
            *behaviour,
            *Entry.kept_in(teacher.extras).unread(),
            node("Target_Number_of_Hours", teacher.contract or 0),
            node("Qualified_Subjects", (node("Qualified_Subject", s) for s in teacher.subjects)),
            node("Comments", teacher.note or teacher.name),
        ),
    )


def _students(school: School, faults: Faults) -> list[Element]:
    levels: dict[str, int] = {}

    def element(name: str, level: int) -> Element:
        group = school.school_class[name]
        if levels.setdefault(name, level) != level or (group.parts and level == len(LEVELS) - 1):
            cause = tr(
                "In FET, {name} must be just one of a year, a group and a subgroup.",
                name=quoted(name),
            )
            faults.add(cause)
            return node("")
        own = node("Name", name), node("Number_of_Students", group.size)
        about = node("Comments", group.note or group.name), *Entry.kept_in(group.extras).unread()
        return node(LEVELS[level], (*own, *about, *(element(p, level + 1) for p in group.parts)))

    return [element(name, 0) for name in school.outermost]


def _activity(course: Course, school: School, totals: Counter[int]) -> Element:
    first = school.course.get(f"{ACTIVITY}{group_of(course)}")
    group = group_of(course) if first and group_of(first) == group_of(course) else 0
    return node(
        "Activity",
        (
            *(node("Teacher", name) for name in course.teachers),
            node("Subject", course.subject or _NO_SUBJECT),
            *(node("Activity_Tag", name) for name in course.tags),
            *(node("Students", name) for name in course.classes),
            node("Duration", course.load),
            node("Total_Duration", totals[group] if group else course.load),
            node("Id", course.id.removeprefix(ACTIVITY)),
            node("Activity_Group_Id", group),
            *([] if course.size is None else [node(_size_tag(school), course.size)]),
            *Entry.kept_in(course.extras).unread(),
            node("Active", course.on),
            node("Comments", course.note),
        ),
    )


def _size_tag(school: School) -> str:
    return "Number_of_Students" if fet_version(school) >= (7, 10) else "Number_Of_Students"


def _room(room: Room) -> Element:
    sets = (
        node(
            "Set_of_Real_Rooms",
            counted("Number_of_Real_Rooms", (node("Real_Room", r) for r in real)),
        )
        for real in room.sets
    )
    return node(
        "Room",
        (
            node("Name", room.id),
            *Entry.kept_in(room.extras).unread(),
            node("Building", room.building),
            node("Capacity", _SEATS if room.seats is None else room.seats),
            node("Virtual", bool(room.sets)),
            *(counted("Number_of_Sets_of_Real_Rooms", sets) if room.sets else ()),
            node("Comments", room.note or room.name),
        ),
    )
