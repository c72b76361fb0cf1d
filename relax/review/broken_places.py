"""Where in a repair's timetable the rules, as they were asked for, are broken."""

from collections.abc import Collection, Iterable

from core.rules import Rule
from core.rules.view import View
from core.school import Lesson, School
from relax.answers import Change, Repair
from relax.repairs.changes import changed


def with_courses_of(school: School, repair: Repair) -> School:
    """The school's own rules, with the courses that the repair's timetable is made of."""
    return changed(school, (change for change in repair.changes if _of_courses(change)))


def broken_places(school: School, repair: Repair) -> dict[Lesson, tuple[str, ...]]:
    """Each lesson at fault, with the rules that it breaks or the change to its course, in words."""
    school, found = with_courses_of(school, repair), dict[Lesson, tuple[str, ...]]()
    for change in repair.changes:
        if _of_courses(change):
            courses = change.handover.courses if change.handover else change.rule.scope.courses
            lessons = [x for x in repair.timetable if school.course[x.course].source in courses]
            text = change.text
        else:
            lessons = _at_fault(school, change.rule, repair.timetable)
            text = change.rule.text(school)
        for lesson in lessons:
            found[lesson] = (*found.get(lesson, ()), text)
    return found


def _of_courses(change: Change) -> bool:
    return change.to_course or change.handover is not None


def _at_fault(school: School, rule: Rule, timetable: Collection[Lesson]) -> list[Lesson]:
    """The lessons without which the rule is less broken; else the lightest such days; else all."""
    seen, view = rule.sees(school), View(school, timetable)
    lessons = [lesson for lesson in timetable if lesson.course in seen]
    missed = rule.violation(view)

    def helps(removed: Iterable[Lesson]) -> bool:
        gone = set(removed)
        courses = {lesson.course for lesson in gone}
        theirs = [lesson for lesson in lessons if lesson.course in courses]
        view.update(courses, (lesson for lesson in theirs if lesson not in gone))
        less = rule.violation(view) < missed
        view.update(courses, theirs)
        return less

    days = ([lesson for lesson in lessons if lesson.day == day] for day in school.week.days)
    bad_days = sorted(filter(helps, filter(None, days)), key=len)
    alone = [lesson for day in bad_days for lesson in day if helps([lesson])]
    return alone or [lesson for day in bad_days[:missed] for lesson in day] or lessons
