"""A school as frozen data. Everything refers to everything else by identifier."""

from core.school.course import Course, Priority
from core.school.members import Extras, Resource, Room, SchoolClass, Teacher, Who
from core.school.school import Concession, Remark, School, ThesisOptions, Version
from core.school.timetable import Lesson, Timetable
from core.school.week import Bell, Shift, Time, Times, Week

__all__ = [
    "Bell",
    "Concession",
    "Course",
    "Extras",
    "Lesson",
    "Priority",
    "Remark",
    "Resource",
    "Room",
    "School",
    "SchoolClass",
    "Shift",
    "Teacher",
    "ThesisOptions",
    "Time",
    "Times",
    "Timetable",
    "Version",
    "Week",
    "Who",
]
