"""What the exports of aSc Timetables and Untis share: groups of a class, and cards as lessons.

This file only tells where a school came from and how large it is, and so loads no reader.
"""

from core.school import School
from core.school.periods import cycle_periods

PROGRAM = "exported from"
"""The key under which a school's extras name the program."""
ASC, UNTIS = "aSc", "Untis"
GROUP = ("group", "yes")
"""Among the extras of a class that is only a part of a declared one."""


def exported_from(school: School) -> str:
    """`ASC`, `UNTIS` or nothing."""
    return dict(school.extras).get(PROGRAM, "")


def size(school: School) -> dict[str, int]:
    """An export counts the classes and rooms that it declares, not those made up to model it."""
    exported = exported_from(school)
    return {
        "teachers": len(school.teachers),
        "classes": sum(not exported or GROUP not in each.extras for each in school.classes),
        "rooms": sum(not exported or not room.sets for room in school.rooms),
        "courses": len(school.courses),
        "periods": cycle_periods(school),
        "weeks": len(school.week.weeks) or 1,
    }
