"""A form: one kind of FET constraint, as fields of one of Folga's kinds of rule."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from core.formats.fet.fields import Field, Interval, Listed, Named, Slots, Values
from core.rules import Rule

BASIC = {"time": "ConstraintBasicCompulsoryTime", "space": "ConstraintBasicCompulsorySpace"}
LISTS = {"time": "Time_Constraints_List", "space": "Space_Constraints_List"}
ONE_EACH = ("BreakTimes", "TeacherNotAvailableTimes", "StudentsSetNotAvailableTimes")
"""FET reads only the first of these for the school, a teacher or a set, active or not."""
LOCKS = ("ActivityPreferredStartingTime", "ActivityPreferredRoom")

Version = tuple[int, ...]
LATE_6, FET_7 = (6, 25), (7, 5)


class Form(NamedTuple):
    name: str
    """FET's name for it, less `Constraint`."""
    kind: type[Rule]
    fields: tuple[Field, ...]
    fixed: Values
    """The values that every constraint of this form has."""
    soft: bool
    """Whether FET takes a weight below 100."""
    since: Version
    """A version of FET that has it, if FET 6.8 does not."""

    @property
    def part(self) -> str:
        return part_of(self.name)


def part_of(name: str) -> str:
    """The list that a constraint of this name belongs in."""
    return "space" if "Room" in name or "Building" in name else "time"


def form(
    name: str,
    kind: type[Rule],
    *fields: Field,
    soft: bool = False,
    since: Version = (),
    **fixed: Any,
) -> Form:
    return Form(name, kind, fields, fixed, soft, since)


def one(key: str, what: str, tag: str) -> Named:
    return Named(key, what, (tag,))


TEACHER = one("teachers", "teacher", "Teacher")
TEACHER_NAME = one("teachers", "teacher", "Teacher_Name")
STUDENTS = one("classes", "class", "Students")
TAG = one("tags", "tag", "Activity_Tag")
ACTIVITIES = Listed("courses", "course", "Number_of_Activities", "Activity_Id")
AMONG = Listed("among", "tag", "Number_of_Activity_Tags", "Activity_Tag")
SELECTED = Slots("times", "Selected_Time_Slot", "Selected_")
INTERVAL = Interval("periods")


def teachers(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    """For one teacher, and for all."""
    long = TEACHER_NAME if part_of(name) == "time" and "since" not in rest else TEACHER
    yield form(f"Teacher{name}", kind, long, *fields, **rest)
    yield form(f"Teachers{name}", kind, *fields, **rest, each="teacher")


def students(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    """For one set of students, and for all."""
    yield form(f"StudentsSet{name}", kind, STUDENTS, *fields, **rest)
    yield form(f"Students{name}", kind, *fields, **rest, each="class")


def people(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    yield from teachers(name, kind, *fields, **rest)
    yield from students(name, kind, *fields, **rest)


def tagged(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    yield from teachers(name, kind, one("tags", "tag", "Activity_Tag_Name"), *fields, **rest)
    yield from students(name, kind, TAG, *fields, **rest)
