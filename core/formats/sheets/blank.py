"""The school that a template shows, for the operator to type over."""

from core.formats.names import course_id
from core.i18n import language, tr
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.school import Course, School, SchoolClass, Teacher, Week

WEEKDAYS = {
    "en": ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"),
    "pt-BR": ("Seg", "Ter", "Qua", "Qui", "Sex", "Sáb", "Dom"),
}


def template() -> School:
    week = Week(WEEKDAYS[language()][:5], ("1", "2", "3", "4", "5"))
    subjects = {"Ana": tr("Maths"), "Bruno": tr("History")}
    courses = (
        Course(course_id([name], [group], subjects[name]), (name,), (group,), subjects[name], load)
        for name, load in (("Ana", 5), ("Bruno", 3))
        for group in ("6A", "6B")
    )
    return School(
        week,
        teachers=tuple(map(Teacher, subjects)),
        classes=(SchoolClass("6A"), SchoolClass("6B")),
        subjects=tuple(subjects.values()),
        courses=tuple(courses),
        rules=(
            DayOff(id="day off", scope=Scope(teachers=("Ana",)), days=week.days[2:3]),
            Unavailable(id="away", scope=Scope(teachers=("Bruno",)), times=week.times[:2]),
        ),
    )
