"""A timetable inside a .fet file: a constraint that locks each activity's time, and its room."""

from collections.abc import Iterator

from core.formats.faults import refusal
from core.formats.fet.activities import Activities
from core.formats.fet.reading import school_in
from core.formats.xml_input import read_xml
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.availability import KeptTo
from core.rules.in_force import hard_rules
from core.rules.room_choice import HeldInVirtual
from core.rules.rooms import HeldIn
from core.rules.view import Placed, View
from core.school import Course, Lesson, Remark, School, Timetable


def locks(activities: Activities, school: School, timetable: Timetable) -> Iterator[Rule]:
    """The locks for `timetable` that the school does not have yet."""
    view, known = View(school, timetable), _locked(school)
    for course in school.taught:
        for activity, slot, placed in _assigned(activities.of[course], view.lessons([course])):
            time, old = school.week.times[slot], known.get(activity.id)
            name, scope = activity.id, Scope(courses=(activity.id,))
            if not old or old.time != time:
                yield KeptTo(id=name, scope=scope, times=(time,), starts=True)
            if placed.room is None or (old and old[4:] == (placed.room, placed.real_rooms)):
                continue
            if real := placed.real_rooms:
                yield HeldInVirtual(id=name, scope=scope, rooms=(placed.room,), real=real)
            else:
                yield HeldIn(id=name, scope=scope, rooms=(placed.room,))


def _assigned(
    pieces: tuple[Course, ...], lessons: list[Placed]
) -> Iterator[tuple[Course, int, Placed]]:
    """Each activity with its first slot. A long lesson may hold several; the longest go first."""
    free = {slot: lesson for lesson in lessons for slot in lesson.slots}
    for activity in sorted(pieces, key=lambda piece: -piece.load):
        for first in sorted(free, key=lambda slot: (len(free[slot].slots) < activity.load, slot)):
            slots, lesson = range(first, first + activity.load), free[first]
            if all(slot in free and free[slot].day == lesson.day for slot in slots):
                yield activity, first, lesson
                for slot in slots:
                    del free[slot]
                break


def _locked(school: School) -> dict[str, Lesson]:
    """The lesson of each activity that is locked to one time."""
    lessons: dict[str, Lesson] = {}
    rooms = {}
    for rule in hard_rules(school):
        if rule.scope.filters == ("courses",) and len(rule.scope.courses) == 1:
            name = rule.scope.courses[0]
            if isinstance(rule, KeptTo) and rule.starts and len(rule.times) == 1:
                lessons[name] = Lesson(name, *rule.times[0], school.course[name].load)
            elif isinstance(rule, HeldIn) and len(rule.rooms) == 1:
                sets = school.room[rule.rooms[0]].sets
                real = _one_from_each(sets, getattr(rule, "real", ()))
                if real or name not in rooms:
                    rooms[name] = {"room": rule.rooms[0], "real_rooms": real}
    return {
        name: lesson._replace(**rooms.get(name, {}))  # type: ignore[arg-type]
        for name, lesson in lessons.items()
        if name in school.taught and len(school.course[name].lengths) == 1
    }


def _one_from_each(sets: tuple[tuple[str, ...], ...], rooms: tuple[str, ...]) -> tuple[str, ...]:
    """The real rooms in the order of their sets. FET lists them in any order."""
    if not (sets and rooms):
        return ()
    import networkx

    graph = networkx.Graph(
        (n, room) for n, each in enumerate(sets) for room in each if room in rooms
    )
    graph.add_nodes_from(range(len(sets)))
    matched = networkx.bipartite.maximum_matching(graph, range(len(sets)))
    return tuple(matched[n] for n in range(len(sets)) if n in matched)


def read(data: bytes, school: School, lenient: bool, warnings: list[Remark]) -> Timetable:
    """The timetable that is locked into a .fet file, such as FET's `data_and_timetable`."""
    locked = _locked(read_xml(data, "fet", school_in))
    course_of = {a.id: name for name, pieces in Activities(school).of.items() for a in pieces}
    timetable = []
    for name, lesson in locked.items():
        if name in course_of and lesson.time in school.week.slot:
            timetable.append(lesson._replace(course=course_of[name]))
            continue
        cause = tr("This locked activity, or its time, is not in the school.")
        if not lenient:
            raise refusal(cause, name)
        warnings.append(Remark(name, cause))
    if not locked:
        raise refusal(tr("No activity is locked to a time, so the file holds no timetable."))
    return tuple(timetable)
