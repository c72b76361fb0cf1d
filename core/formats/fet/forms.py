"""Every kind of FET constraint that Folga models, as a form of one of its own kinds of rule."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from core.formats.fet.fields import (
    Field,
    Filter,
    Flag,
    Interval,
    Listed,
    Named,
    Number,
    SlotPair,
    Slots,
    SlotSetPair,
    SlotSets,
    StartingTime,
    Values,
)
from core.rules import Rule
from core.rules.availability import KeptTo, Unavailable
from core.rules.daily import DailyLimit, DailyMinimum, Gaps, InARow
from core.rules.day_edges import EarlyStart, EdgeOfDay, Rest, Span
from core.rules.days_off import WorkingDays
from core.rules.distance import DaysInARow, DaysWithin, PauseAfter, PeriodsApart
from core.rules.occupancy import Occupies, OccupiesSets, Quorum, Variety
from core.rules.order import Grouped, Order, SameStart
from core.rules.room_changes import Moves, StayPut, TravelTime
from core.rules.room_choice import FewRooms, HeldInVirtual, HomeRoom, RoomBarred
from core.rules.rooms import HeldIn, RoomClosed
from core.rules.sharing import Capacity
from core.rules.spread import DaysApart

BASIC = {"time": "ConstraintBasicCompulsoryTime", "space": "ConstraintBasicCompulsorySpace"}
LISTS = {"time": "Time_Constraints_List", "space": "Space_Constraints_List"}
ONE_EACH = ("BreakTimes", "TeacherNotAvailableTimes", "StudentsSetNotAvailableTimes")
"""FET reads only the first of these for the school, a teacher or a set, active or not."""
LOCKS = ("ActivityPreferredStartingTime", "ActivityPreferredRoom")

Version = tuple[int, ...]
_LATE_6, _7 = (6, 25), (7, 5)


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
        return "space" if "Room" in self.name or "Building" in self.name else "time"


def _form(
    name: str,
    kind: type[Rule],
    *fields: Field,
    soft: bool = False,
    since: Version = (),
    **fixed: Any,
) -> Form:
    return Form(name, kind, fields, fixed, soft, since)


def _one(key: str, what: str, tag: str) -> Named:
    return Named(key, what, (tag,))


_TEACHER = _one("teachers", "teacher", "Teacher")
_TEACHER_NAME = _one("teachers", "teacher", "Teacher_Name")
_STUDENTS = _one("classes", "class", "Students")
_SUBJECT = _one("subjects", "subject", "Subject")
_TAG = _one("tags", "tag", "Activity_Tag")
_ACTIVITY = _one("courses", "course", "Activity_Id")
_ACTIVITIES = Listed("courses", "course", "Number_of_Activities", "Activity_Id")
_ROOM = _one("rooms", "room", "Room")
_ROOMS = Listed("rooms", "room", "Number_of_Preferred_Rooms", "Preferred_Room")
_AMONG = Listed("among", "tag", "Number_of_Activity_Tags", "Activity_Tag")
_AWAY = Slots("times", "Not_Available_Time")
_SELECTED = Slots("times", "Selected_Time_Slot", "Selected_")
_INTERVAL = Interval("periods")
_NTH = ("First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")


def _teachers(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    """For one teacher, and for all."""
    long = _TEACHER_NAME if _form(name, kind).part == "time" and "since" not in rest else _TEACHER
    yield _form(f"Teacher{name}", kind, long, *fields, **rest)
    yield _form(f"Teachers{name}", kind, *fields, **rest, each="teacher")


def _students(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    """For one set of students, and for all."""
    yield _form(f"StudentsSet{name}", kind, _STUDENTS, *fields, **rest)
    yield _form(f"Students{name}", kind, *fields, **rest, each="class")


def _people(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    yield from _teachers(name, kind, *fields, **rest)
    yield from _students(name, kind, *fields, **rest)


def _tagged(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    yield from _teachers(name, kind, _one("tags", "tag", "Activity_Tag_Name"), *fields, **rest)
    yield from _students(name, kind, _TAG, *fields, **rest)


def _of_people() -> Iterator[Form]:
    daily, in_a_row = (
        Number("most", "Maximum_Hours_Daily"),
        Number("most", "Maximum_Hours_Continuously"),
    )
    days, gaps = Number("most", "Max_Days_Per_Week"), Number("most", "Max_Gaps")
    fewest, pause = Number("least", "Minimum_Hours_Daily"), Number("least", "MinGaps")
    not_empty = Flag("every_day", "Allow_Empty_Days", default=True, inverted=True)
    yield _form("BreakTimes", Unavailable, Slots("times", "Break_Time"))
    yield _form("TeacherNotAvailableTimes", Unavailable, _TEACHER, _AWAY)
    yield _form("StudentsSetNotAvailableTimes", Unavailable, _STUDENTS, _AWAY)
    yield from _people("MaxDaysPerWeek", WorkingDays, days)
    yield from _people("IntervalMaxDaysPerWeek", WorkingDays, _INTERVAL, days)
    yield from _teachers("MinDaysPerWeek", WorkingDays, Number("least", "Minimum_Days_Per_Week"))
    yield from _teachers("NoTwoConsecutiveDays", DaysInARow, since=_LATE_6, most=1)
    yield from _people("MaxGapsPerWeek", Gaps, gaps, per="week")
    yield from _people("MaxGapsPerDay", Gaps, gaps, per="day")
    yield from _people("MaxHoursDaily", DailyLimit, daily, soft=True)
    yield from _people("MaxHoursDailyInInterval", DailyLimit, _INTERVAL, daily, since=_LATE_6)
    yield from _tagged("ActivityTagMaxHoursDaily", DailyLimit, daily, soft=True)
    yield from _people("MaxHoursContinuously", InARow, in_a_row, soft=True)
    yield from _tagged("ActivityTagMaxHoursContinuously", InARow, in_a_row, soft=True)
    yield from _teachers("MinHoursDaily", DailyMinimum, fewest, not_empty)
    unless_said = Flag("every_day", "Allow_Empty_Days", inverted=True)
    yield from _students("MinHoursDaily", DailyMinimum, fewest, unless_said)
    yield from _tagged("ActivityTagMinHoursDaily", DailyMinimum, fewest, not_empty)
    span, longer = (
        Number("most", "Max_Span"),
        Flag("one_longer", "Allow_One_Day_Exception_of_Plus_One"),
    )
    yield from _teachers("MaxSpanPerDay", Span, span, longer)
    yield from _students("MaxSpanPerDay", Span, span)
    rest = Number("least", "Minimum_Resting_Hours"), Flag("wrap", "Circular", default=True)
    yield from _people("MinRestingHours", Rest, *rest)
    late = Number("most", "Max_Beginnings_At_Second_Hour")
    yield from _students("EarlyMaxBeginningsAtSecondHour", EarlyStart, late)
    pair = _one("first", "tag", "First_Activity_Tag"), _one("then", "tag", "Second_Activity_Tag")
    for name, kind, fields in (
        ("MinGapsBetweenOrderedPairOfActivityTags", PauseAfter, (*pair, pause)),
        ("MinGapsBetweenActivityTag", PeriodsApart, (_TAG, pause)),
    ):
        yield _form(f"Teacher{name}", kind, _TEACHER, *fields)
        yield from list(_people(name, kind, *fields))[1:]
    tags = Number("most", "Maximum_Allowed_Activity_Tags"), _AMONG
    yield from _people("MaxActivityTagsPerDayFromSet", Variety, *tags, since=_LATE_6)


def _of_chosen_slots() -> Iterator[Form]:
    sets = SlotSets("sets"), Number("most", "Maximum_Number_of_Occupied_Sets")
    for who, verb, fields, fixed in (
        ("Activities", "Occupy", (_ACTIVITIES,), {}),
        ("Teacher", "Occupies", (_TEACHER,), {}),
        ("Teachers", "Occupy", (), {"each": "teacher"}),
        ("StudentsSet", "Occupies", (_STUDENTS,), {}),
        ("Students", "Occupy", (), {"each": "class"}),
    ):
        name, one = f"{who}PairOfMutuallyExclusive", {**fixed, "most": 1}
        yield Form(f"{name}TimeSlots", Occupies, (*fields, SlotPair("times")), one, False, _7)
        pair = (*fields, SlotSetPair("sets"))
        yield Form(f"{name}SetsOfTimeSlots", OccupiesSets, pair, one, False, _7)
        name = f"{who}{verb}MaxSetsOfTimeSlotsFromSelection"
        yield Form(name, OccupiesSets, (*fields, *sets), dict(fixed), False, _7)


def _of_activities() -> Iterator[Form]:
    yield _form(
        "ActivityPreferredStartingTime",
        KeptTo,
        _ACTIVITY,
        StartingTime("times"),
        soft=True,
        starts=True,
    )
    for name, slots, starts in (
        ("StartingTimes", Slots("times", "Preferred_Starting_Time", "Preferred_Starting_"), True),
        ("TimeSlots", Slots("times", "Preferred_Time_Slot", "Preferred_"), False),
    ):
        for who, field in (
            ("Activity", _ACTIVITY),
            ("Activities", Filter("courses", ("Duration",))),
            ("Subactivities", Filter("courses", ("Component_Number", "Duration"))),
        ):
            yield _form(f"{who}Preferred{name}", KeptTo, field, slots, soft=True, starts=starts)
    yield _form(
        "ActivityPreferredDay",
        KeptTo,
        _ACTIVITY,
        StartingTime("times"),
        soft=True,
        since=_7,
        starts=True,
    )
    for verb, edge in (("End", "last"), ("Begin", "first")):
        for people, of in (("Students", "class"), ("Teachers", "teacher")):
            yield _form(f"Activity{verb}s{people}Day", EdgeOfDay, _ACTIVITY, edge=edge, of=of)
            yield _form(
                f"Activities{verb}{people}Day", EdgeOfDay, Filter("courses"), edge=edge, of=of
            )
    for name, same in (("Time", "time"), ("Day", "day"), ("Hour", "period")):
        yield _form(f"ActivitiesSameStarting{name}", SameStart, _ACTIVITIES, soft=True, same=same)
    for name, kind, key in (
        ("MinDays", DaysApart, "least"),
        ("MaxDays", DaysWithin, "most"),
        ("MinGaps", PeriodsApart, "least"),
    ):
        yield _form(f"{name}BetweenActivities", kind, _ACTIVITIES, Number(key, name), soft=True)
    two = _one("first", "course", _NTH[0]), _one("then", "course", _NTH[1])
    for name, how in (
        ("Consecutive", "directly"),
        ("Ordered", "week"),
        ("OrderedIfSameDay", "day"),
    ):
        yield _form(f"TwoActivities{name}", Order, *two, soft=True, how=how)
    sets = (
        Listed(key, "course", _ACTIVITIES.count, _ACTIVITIES.tag, f"{which}_Activities_Ids_Set")
        for key, which in (("first", "First"), ("then", "Second"))
    )
    yield _form("TwoSetsOfActivitiesOrdered", Order, *sets, soft=True, how="week")
    yield _form("TwoActivitiesGrouped", Grouped, Named("courses", "course", _NTH[:2]), soft=True)
    yield _form("ThreeActivitiesGrouped", Grouped, Named("courses", "course", _NTH), soft=True)
    yield _form("ActivitiesNotOverlapping", Capacity, _ACTIVITIES, soft=True, most=1)
    yield _form("ActivityTagsNotOverlapping", Variety, _AMONG, soft=True, per="period")
    chosen = _ACTIVITIES, _SELECTED
    for word, key in (("Max", "most"), ("Min", "least")):
        amount = Number(key, f"{word}_Number_of_Occupied_Time_Slots")
        yield _form(f"ActivitiesOccupy{word}TimeSlotsFromSelection", Occupies, *chosen, amount)
    most = Number("most", "Max_Number_of_Simultaneous_Activities")
    yield _form("ActivitiesMaxSimultaneousInSelectedTimeSlots", Capacity, *chosen, most)
    least = Number("least", "Min_Number_of_Simultaneous_Activities")
    or_none = Flag("or_none", "Allow_Empty_Slots")
    yield _form("ActivitiesMinSimultaneousInSelectedTimeSlots", Quorum, *chosen, least, or_none)


def _of_rooms() -> Iterator[Form]:
    yield _form("RoomNotAvailableTimes", RoomClosed, _ROOM, _AWAY, soft=True)
    yield _form("TeacherRoomNotAvailableTimes", RoomBarred, _TEACHER, _ROOM, _AWAY, soft=True)
    for name, kind, who in (
        ("ActivityPreferred", HeldIn, (_ACTIVITY,)),
        ("SubjectPreferred", HeldIn, (_SUBJECT,)),
        ("ActivityTagPreferred", HeldIn, (_TAG,)),
        ("SubjectActivityTagPreferred", HeldIn, (_SUBJECT, _TAG)),
        ("TeacherHome", HomeRoom, (_TEACHER,)),
        ("StudentsSetHome", HomeRoom, (_STUDENTS,)),
    ):
        yield _form(f"{name}Room", kind, *who, _ROOM, soft=True)
        yield _form(f"{name}Rooms", kind, *who, _ROOMS, soft=True)
    most = Number("most", "Max_Number_of_Different_Rooms")
    yield _form("ActivitiesOccupyMaxDifferentRooms", FewRooms, _ACTIVITIES, most)
    yield _form("ActivitiesSameRoomIfConsecutive", StayPut, _ACTIVITIES)
    for place in ("Building", "Room"):
        of = place.lower()
        for per in ("Week", "Day"):
            most = Number("most", f"Max_{place}_Changes_Per_{per}")
            yield from _people(f"Max{place}ChangesPer{per}", Moves, most, of=of, per=per.lower())
        name = f"Max{place}ChangesPerDayInInterval"
        yield from _people(name, Moves, _INTERVAL, most, since=_LATE_6, of=of)
        least = Number("least", f"Min_Gaps_Between_{place}_Changes")
        yield from _people(f"MinGapsBetween{place}Changes", TravelTime, least, of=of)


FORMS = {
    form.name: form
    for form in (*_of_people(), *_of_activities(), *_of_chosen_slots(), *_of_rooms())
}
WITH_REAL_ROOMS = FORMS["ActivityPreferredRoom"]._replace(
    kind=HeldInVirtual,
    fields=(_ACTIVITY, _ROOM, Listed("real", "room", "Number_of_Real_Rooms", "Real_Room")),
)
