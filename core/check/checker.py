"""The independent checker: plain Python on a finished timetable, apart from the engine."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from operator import itemgetter

from core.frozen import frozen
from core.i18n import and_list, later, tr
from core.rules import Rule
from core.rules.in_force import in_force
from core.rules.phrases import in_weeks
from core.rules.view import View
from core.school import Course, Lesson, Remark, School, Timetable, Who, words
from core.text import printable


@frozen
class Check:
    broken: tuple[Remark, ...]
    """Clashes, misplaced lessons, and essential or required rules that are not kept."""
    unmet: tuple[tuple[Rule, int], ...]
    """Wishes that are not met, each with its cost."""

    @property
    def valid(self) -> bool:
        return not self.broken

    @property
    def cost(self) -> int:
        return sum(cost for _, cost in self.unmet)


class WrongTimetableError(Exception):
    """The engine made a timetable that the checker refuses. That is a bug in Folga."""


def check_timetable(
    school: School, timetable: Timetable, rules: Iterable[Rule] | None = None
) -> Check:
    """Check `timetable` against `rules`; by default, against all that are in force."""
    broken, fitting = [], []
    for lesson in timetable:
        if fault := _fault(school, lesson):
            course = school.course.get(lesson.course)
            broken.append(Remark(course.source if course else lesson.course, printable(fault)))
        else:
            fitting.append(lesson)
    rules = None if rules is None else list(rules)
    view = View(school, fitting, rules)
    courses = [school.course[name] for name in school.in_order({x.course for x in fitting})]
    broken += _clashes(view, courses)
    broken += _surplus(view, courses)
    unmet = []
    for rule in in_force(school) if rules is None else rules:
        if deviation := rule.violation(view):
            if rule.hard:
                broken.append(Remark(rule.source, rule.text(school)))
            elif rule.weight:
                unmet.append((rule, rule.cost(deviation)))
    return Check(tuple(broken), tuple(unmet))


def checked(school: School, timetable: Timetable, rules: Iterable[Rule] | None = None) -> Timetable:
    """`timetable`, once it has passed. Everything that the engine finds goes through here."""
    if broken := check_timetable(school, timetable, rules).broken:
        raise WrongTimetableError("; ".join(f"{source}: {text}" for source, text in broken[:5]))
    return timetable


def _fault(school: School, lesson: Lesson) -> str | None:
    """Why the lesson cannot stand, whatever the rest of the timetable holds."""
    week, course = school.week, school.taught.get(lesson.course)
    if course is None and lesson.course in school.choices.keys() & school.offered:
        name = words.course_name(school, school.course[lesson.course])
        return tr("{course} has a lesson whose teacher or week is not chosen", course=name)
    if course is None:
        return tr("{course} is not taught, but has a lesson", course=lesson.course)
    if lesson.time not in week.slot:
        name = words.course_name(school, course)
        return tr("{course} has a lesson at a time that is not in the week", course=name)
    first = week.slot[lesson.time]
    times = week.times[first : first + lesson.length]
    shifts = (school.shift_periods(leaf) for c in course.classes for leaf in school.leaves(c))
    if not 0 < lesson.length == len(times) or not (week.continuous or times[-1].day == lesson.day):
        message = later("{course} runs past the end of the day {when}")
    elif week.shifts and any(shift and t.period not in shift for shift in shifts for t in times):
        message = later("{course} is outside its shift {when}")
    elif not _room_suits(school, lesson):
        message = later("{course} has no suitable room {when}")
    else:
        return None
    return tr(
        message, course=words.course_name(school, course), when=words.when(week, [lesson.time])
    )


def _room_suits(school: School, lesson: Lesson) -> bool:
    course = school.course[lesson.course]
    if lesson.room is None:
        return not course.rooms
    if lesson.room not in (course.rooms or school.room) or not school.seats(lesson.room, course):
        return False
    sets = school.room[lesson.room].sets
    return len(set(lesson.real_rooms)) == len(lesson.real_rooms) == len(sets) and all(
        room in options for room, options in zip(lesson.real_rooms, sets, strict=True)
    )


def _clashes(view: View, courses: list[Course]) -> Iterator[Remark]:
    school = view.school
    weeks: dict[tuple[int, tuple[str, ...], tuple[Who, ...]], list[str]] = defaultdict(list)
    for week in school.real_weeks:
        crowded = _crowded(view, [course for course in courses if course.id in week.taught])
        for (slot, names), clashing in crowded.items():
            weeks[slot, names, tuple(clashing)].append(week.only_week)
    for (slot, names, people), held in sorted(weeks.items()):
        when = words.when(school.week, [school.week.times[slot]])
        text = tr(
            "Clash for {who} {when}: {courses}",
            who=and_list((words.label(school, who) for who in people), 3),
            when=in_weeks(when, held) if len(held) < len(school.week.weeks) else when,
            courses=and_list(words.course_name(school, school.course[name]) for name in names),
        )
        yield Remark("clash", printable(text))


def _crowded(view: View, courses: list[Course]) -> dict[tuple[int, tuple[str, ...]], list[Who]]:
    """For each slot and the courses that meet in it, those who would have to be in all of them."""
    school = view.school
    stays: dict[Who, list[tuple[str, range]]] = defaultdict(list)
    for course in courses:
        people = school.attending(course)
        for lesson in view.placed(course.id):
            stay = course.id, lesson.slots
            for who in (*people, *(Who("room", room) for room in lesson.rooms)):
                stays[who].append(stay)
    crowded = defaultdict(list)
    for who, theirs in stays.items():
        busy = list(chain.from_iterable(map(itemgetter(1), theirs)))
        if len(set(busy)) < len(busy) and who not in school.may_clash:
            for slot in (slot for slot, lessons in Counter(busy).items() if lessons > 1):
                crowded[slot, tuple(name for name, slots in theirs if slot in slots)].append(who)
    return crowded


def _surplus(view: View, courses: list[Course]) -> Iterator[Remark]:
    """Courses given in more than one way, or cut into other lessons than their given ones."""
    school = view.school
    for name, given in school.by_source(course.id for course in courses).items():
        course = school.course[name]
        chosen = [way for way in school.choices.get(name, ()) if any(c.id in given for c in way)]
        lengths = tuple(len(lesson.slots) for each in given for lesson in view.placed(each))
        if len(chosen) > 1:
            message = later("{course} must have one teacher for all its lessons")
            if len({way[0].teachers for way in chosen}) == 1:
                message = later("{course} must have all its lessons in one week")
        elif course.lengths not in ((), lengths) and Counter(lengths) - Counter(course.lengths):
            message = later("{course} must be given in lessons of these lengths: {lengths}")
        else:
            continue
        listed = ", ".join(map(str, course.lengths))
        text = tr(message, course=words.course_name(school, course), lengths=listed)
        yield Remark(name, printable(text))
