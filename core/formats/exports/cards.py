"""An export's own timetable comes as cards, each a period of one course, and becomes lessons."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from core.check.checker import check_timetable
from core.formats.exports import size
from core.formats.faults import Caveat, Faults, Summary, refusal, refuse_huge
from core.i18n import tr, trn
from core.rules import Rule, Scope
from core.rules.availability import Pin
from core.rules.rooms import HeldIn
from core.school import Course, Lesson, Priority, Remark, Room, School, Time, Timetable, Who, words
from core.school.periods import placed_periods
from core.text import printable, quoted

Rooms = tuple[str, ...]
"""Rooms that one lesson takes together."""


class Card(NamedTuple):
    time: Time
    weeks: tuple[str, ...] = ()
    """All of the course's weeks, if none is named."""
    rooms: Rooms = ()


class Export(NamedTuple):
    school: School
    cards: Mapping[str, Sequence[Card]]
    """By course."""
    lasting_ids: bool = False
    """Whether a lesson keeps its id from one export to the next. aSc may number them anew."""


class RoomPlan:
    """Gives courses their rooms, and makes a virtual room for each set that is taken together."""

    def __init__(self, rooms: Iterable[Room]) -> None:
        self.rooms = {room.id: room for room in rooms}
        self.wishes: list[Rule] = []

    def with_rooms(self, course: Course, choices: Iterable[Rooms], needed: bool) -> Course:
        """The course in one of `choices`; unless that is `needed`, it is only a wish."""
        choices = list(dict.fromkeys(filter(None, choices)))
        if needed and len(choices) == 1 and choices[0][1:]:
            return replace(course, uses=choices[0])
        names = tuple(map(self._one_room, choices))
        if names and not needed:
            scope, source = Scope(courses=(course.id,)), f"room of {course.id}"
            self.wishes.append(HeldIn(id=source, scope=scope, rooms=names, priority=Priority.WISH))
        return replace(course, rooms=names if needed else ())

    def _one_room(self, rooms: Rooms) -> str:
        name = " + ".join(rooms)
        if name not in self.rooms:
            shown = " + ".join(self.rooms[room].name or room for room in rooms)
            self.rooms[name] = Room(name, shown, sets=tuple((room,) for room in rooms))
        return name


def pins(course: str, times: Iterable[Time]) -> Iterator[Rule]:
    for time in dict.fromkeys(times):
        name = f"locked {course} {' '.join(time)}"
        yield Pin(id=name, origin=f"locked {course}", scope=Scope(courses=(course,)), time=time)


def opened(export: Export, caveat: str, warnings: list[Remark]) -> School:
    """The school with its own timetable. `warnings` gets a summary, each clash and the `caveat`."""
    school = export.school
    counts = size(school)
    if not school.offered:
        raise refusal(tr("The export holds no lessons."))
    refuse_huge({"placings": len(school.courses) * len(school.week.times)})
    timetable = timetable_of(export, school, False, warnings)
    text = tr(
        "Read {teachers}, {classes} and {periods}; its timetable places {placed}.",
        teachers=trn("{n} teacher", "{n} teachers", counts["teachers"]),
        classes=trn("{n} class", "{n} classes", counts["classes"]),
        periods=trn("{n} period", "{n} periods", counts["periods"]),
        placed=placed_periods(school, timetable),
    )
    warnings.insert(0, Summary("", text))
    warnings += (r for r in check_timetable(school, timetable, ()).broken if r.source == "clash")
    warnings.append(Caveat("", caveat))
    # A course of several subjects has them under one name, which is a subject too.
    subjects = (*school.subjects, *(course.subject for course in school.courses if course.subject))
    return replace(school, subjects=tuple(dict.fromkeys(subjects)), timetable=timetable)


def timetable_of(
    export: Export, school: School, lenient: bool, warnings: list[Remark]
) -> Timetable:
    """The export's cards as lessons of `school`, which may have been edited since."""
    faults, lessons = Faults(), list[Lesson]()
    alike = defaultdict(list)
    for course in school.courses:
        alike[_identity(school, course)].append(course)
    given = Counter[str]()
    for name, cards in export.cards.items():
        theirs = export.school.course[name]
        same = alike[_identity(export.school, theirs)]
        ours = school.course.get(name)
        by_id = ours and _related(ours, theirs) and (export.lasting_ids or not same)
        if not by_id and ours not in same:
            ours = max(same, key=lambda course: course.load - given[course.id], default=None)
        known = [card for card in cards if card.time in school.week.slot]
        if ours is None or len(known) < len(cards):
            shown = quoted(words.course_name(export.school, theirs))
            cause = tr("{name} has a lesson that the school has no place for.", name=shown)
            if lenient:
                warnings.append(Remark(name, printable(cause)))
            elif cards:
                faults.add(cause, name)
        if ours:
            given[ours.id] += len(known)
            lessons += _lessons(school, ours, theirs.teachers, known)
    faults.check()
    return tuple(lessons)


def _identity(school: School, course: Course) -> tuple[object, ...]:
    people = [Who("teacher", name) for name in course.teachers]
    people += (Who("class", name) for name in course.classes)
    return course.subject, frozenset(words.label(school, who) for who in people), course.weeks


def _related(ours: Course, theirs: Course) -> bool:
    return ours.subject == theirs.subject or bool(set(ours.teachers) & set(theirs.teachers))


def _lessons(
    school: School, course: Course, teachers: Sequence[str], cards: Sequence[Card]
) -> Iterator[Lesson]:
    """Adjacent cards in the same rooms are joined as far as the course's lengths ask for it."""
    week, wanted = school.week, Counter(course.lengths)
    taken: dict[tuple[str, str], dict[int, Rooms]] = defaultdict(dict)
    for card in cards:
        for name in card.weeks or school.weeks_of(course):
            variant = school.variant(course.id, teachers, name) or course
            taken[variant.id, card.time.day].setdefault(week.slot[card.time], card.rooms)
    for (name, _), rooms in taken.items():
        slots = sorted(rooms)
        for _, run in groupby(enumerate(slots), lambda pair: pair[1] - pair[0]):
            left = [slot for _, slot in run]
            while left:
                length = max((n for n in +wanted if n <= len(left)), default=1)
                wanted[length] -= 1
                room = _room(school, course, rooms[left[0]])
                yield Lesson(name, *week.times[left[0]], length, *room)
                del left[:length]


def _room(school: School, course: Course, rooms: Rooms) -> tuple[str | None, Rooms]:
    own = tuple(room for room in rooms if room in school.room and room not in course.uses)
    if (virtual := " + ".join(own)) in school.room and own[1:]:
        return virtual, own
    return next(iter(own), None), ()


def cards_of(school: School, timetable: Timetable) -> Iterator[tuple[Course, list[Card]]]:
    """The other way round: each lesson's course, and a card for each of its periods."""
    week = school.week
    for lesson in sorted(timetable, key=lambda x: (school.position[x.course], week.slot[x.time])):
        course, first = school.course[lesson.course], week.slot[lesson.time]
        weeks, rooms = school.weeks_of(course), school.rooms_of(lesson)
        yield course, [Card(t, weeks, rooms) for t in week.times[first : first + lesson.length]]
