"""Lesson periods, counted over the whole cycle of weeks."""

from core.school.course import Course
from core.school.school import School
from core.school.timetable import Timetable


def cycle_load(school: School, course: Course) -> int:
    return course.load * (len(school.weeks_of(course)) if course.cycle == "every" else 1)


def cycle_periods(school: School) -> int:
    """The periods that the school's courses need."""
    return sum(cycle_load(school, course) for course in school.offered.values())


def placed_periods(school: School, timetable: Timetable) -> int:
    """The periods that the timetable gives them."""
    known = (lesson for lesson in timetable if lesson.course in school.course)
    return sum(x.length * len(school.weeks_of(school.course[x.course])) for x in known)
