"""A form is one kind of FET constraint, as fields of one of Folga's kinds of rule. Those of FET's
official mode are listed here."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from core.formats.fet import fields
from core.formats.fet.fields import Field, Filter, Flag, Listed, Named, Number, Slots, Values
from core.rules import Rule
from core.rules.availability import KeptTo, Unavailable
from core.rules.daily import DailyLimit, DailyMinimum, Gaps, InARow
from core.rules.day_edges import EarlyStart, EdgeOfDay, Rest, Span
from core.rules.days_off import WorkingDays
from core.rules.distance import DaysInARow, DaysWithin, PauseAfter, PeriodsApart
from core.rules.occupancy import Occupies, OccupiesSets, Quorum, Touches, Variety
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
PERMANENT = "Permanently_Locked"
SIDE_BY_SIDE, DAYS_WITH_TAG = "Consecutive_If_Same_Day", "Minimum_Days_With_Tag"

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
    filter: Filter | None
    """How it chooses activities, if it has no field for them."""


def part_of(name: str) -> str:
    """The list that a constraint of this name belongs in."""
    return "space" if "Room" in name or "Building" in name else "time"


def form(
    name: str,
    kind: type[Rule],
    *fields: Field,
    soft: bool = False,
    since: Version = (),
    filter: Filter | None = None,
    **fixed: Any,
) -> Form:
    return Form(name, kind, fields, fixed, soft, since, filter)


def one(key: str, tag: str) -> Named:
    return Named(key, (tag,))


most, least = partial(Number, "most"), partial(Number, "least")
ACTIVITIES = Listed("courses", "Number_of_Activities", "Activity_Id")
AMONG = Listed("among", "Number_of_Activity_Tags", "Activity_Tag")
INTERVAL = fields.Interval("periods")
DAYS, GAPS, SPAN = most("Max_Days_Per_Week"), most("Max_Gaps"), most("Max_Span")
DAILY, FEWEST = most("Maximum_Hours_Daily"), least("Minimum_Hours_Daily")
LATE, REST = most("Max_Beginnings_At_Second_Hour"), least("Minimum_Resting_Hours")
TAGS = most("Maximum_Allowed_Activity_Tags"), AMONG
_TEACHER, _STUDENTS = one("teachers", "Teacher"), one("classes", "Students")
_ACTIVITY, _TAG = one("courses", "Activity_Id"), one("tags", "Activity_Tag")
_ROOM, _AWAY = one("rooms", "Room"), Slots("times", "Not_Available_Time")
_NTH = ("First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")


def teachers(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    """For one teacher, and for all. Only FET's older constraints of time say `Teacher_Name`."""
    newer = "since" in rest or "MinGapsBetween" in name or "Beginnings" in name
    who = _TEACHER if newer or part_of(name) == "space" else one("teachers", "Teacher_Name")
    yield form(f"Teacher{name}", kind, who, *fields, **rest)
    yield form(f"Teachers{name}", kind, *fields, **rest, each="teacher")


def students(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    """For one set of students, and for all."""
    yield form(f"StudentsSet{name}", kind, _STUDENTS, *fields, **rest)
    yield form(f"Students{name}", kind, *fields, **rest, each="class")


def people(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    yield from teachers(name, kind, *fields, **rest)
    yield from students(name, kind, *fields, **rest)


def tagged(name: str, kind: type[Rule], *fields: Field, **rest: Any) -> Iterator[Form]:
    yield from teachers(name, kind, one("tags", "Activity_Tag_Name"), *fields, **rest)
    yield from students(name, kind, _TAG, *fields, **rest)


def _of_people() -> Iterator[Form]:
    yield form("BreakTimes", Unavailable, Slots("times", "Break_Time"))
    yield form("TeacherNotAvailableTimes", Unavailable, _TEACHER, _AWAY)
    yield form("StudentsSetNotAvailableTimes", Unavailable, _STUDENTS, _AWAY)
    yield from people("MaxDaysPerWeek", WorkingDays, DAYS)
    yield from people("IntervalMaxDaysPerWeek", WorkingDays, INTERVAL, DAYS)
    yield from teachers("MinDaysPerWeek", WorkingDays, least("Minimum_Days_Per_Week"))
    yield from teachers("NoTwoConsecutiveDays", DaysInARow, since=LATE_6, most=1)
    yield from people("MaxGapsPerWeek", Gaps, GAPS, per="week")
    yield from people("MaxGapsPerDay", Gaps, GAPS, per="day")
    yield from people("MaxHoursDaily", DailyLimit, DAILY, soft=True)
    yield from people("MaxHoursDailyInInterval", DailyLimit, INTERVAL, DAILY, since=LATE_6)
    yield from tagged("ActivityTagMaxHoursDaily", DailyLimit, DAILY, soft=True)
    in_a_row = most("Maximum_Hours_Continuously")
    yield from people("MaxHoursContinuously", InARow, in_a_row, soft=True)
    yield from tagged("ActivityTagMaxHoursContinuously", InARow, in_a_row, soft=True)
    not_empty = Flag("every_day", "Allow_Empty_Days", default=True, inverted=True)
    yield from teachers("MinHoursDaily", DailyMinimum, FEWEST, not_empty)
    unless_said = Flag("every_day", "Allow_Empty_Days", inverted=True)
    yield from students("MinHoursDaily", DailyMinimum, FEWEST, unless_said)
    yield from tagged("ActivityTagMinHoursDaily", DailyMinimum, FEWEST, not_empty)
    longer = Flag("one_longer", "Allow_One_Day_Exception_of_Plus_One")
    yield from teachers("MaxSpanPerDay", Span, SPAN, longer)
    yield from students("MaxSpanPerDay", Span, SPAN)
    yield from people("MinRestingHours", Rest, REST, Flag("wrap", "Circular", default=True))
    yield from students("EarlyMaxBeginningsAtSecondHour", EarlyStart, LATE)
    pair = one("first", "First_Activity_Tag"), one("then", "Second_Activity_Tag")
    yield from people(
        "MinGapsBetweenOrderedPairOfActivityTags", PauseAfter, *pair, least("MinGaps")
    )
    yield from people("MinGapsBetweenActivityTag", PeriodsApart, _TAG, least("MinGaps"))
    yield from people("MaxActivityTagsPerDayFromSet", Variety, *TAGS, since=LATE_6)


def _of_chosen_slots() -> Iterator[Form]:
    for name, kind, pair in (
        ("PairOfMutuallyExclusiveTimeSlots", Occupies, fields.SlotPair("times")),
        ("PairOfMutuallyExclusiveSetsOfTimeSlots", OccupiesSets, fields.SlotSetPair("sets")),
    ):
        yield form(f"Activities{name}", kind, ACTIVITIES, pair, since=FET_7, most=1)
        yield from people(name, kind, pair, since=FET_7, most=1)
    name = "OccupyMaxSetsOfTimeSlotsFromSelection"
    sets = fields.SlotSets("sets"), most("Maximum_Number_of_Occupied_Sets")
    yield form(f"Activities{name}", OccupiesSets, ACTIVITIES, *sets, since=FET_7)
    for each in people(name, OccupiesSets, *sets, since=FET_7):
        verb = "Occupy" if "each" in each.fixed else "Occupies"
        yield each._replace(name=each.name.replace("Occupy", verb))


def _of_activities() -> Iterator[Form]:
    start = _ACTIVITY, fields.StartingTime("times")
    yield form("ActivityPreferredStartingTime", KeptTo, *start, soft=True, starts=True)
    for name, slots, starts in (
        ("StartingTimes", Slots("times", "Preferred_Starting_Time", "Preferred_Starting_"), True),
        ("TimeSlots", Slots("times", "Preferred_Time_Slot", "Preferred_"), False),
    ):
        yield form(f"ActivityPreferred{name}", KeptTo, _ACTIVITY, slots, soft=True, starts=starts)
        for who, some in (
            ("Activities", Filter(("Duration",))),
            ("Subactivities", Filter(("Component_Number", "Duration"))),
        ):
            yield form(
                f"{who}Preferred{name}", KeptTo, slots, filter=some, soft=True, starts=starts
            )
    yield form("ActivityPreferredDay", KeptTo, *start, soft=True, starts=True)
    for verb, edge in (("End", "last"), ("Begin", "first")):
        for whose, of in (("Students", "class"), ("Teachers", "teacher")):
            yield form(f"Activity{verb}s{whose}Day", EdgeOfDay, _ACTIVITY, edge=edge, of=of)
            yield form(f"Activities{verb}{whose}Day", EdgeOfDay, filter=Filter(), edge=edge, of=of)
    for name, same in (("Time", "time"), ("Day", "day"), ("Hour", "period")):
        yield form(f"ActivitiesSameStarting{name}", SameStart, ACTIVITIES, soft=True, same=same)
    yield form("MinDaysBetweenActivities", DaysApart, ACTIVITIES, least("MinDays"), soft=True)
    yield form("MaxDaysBetweenActivities", DaysWithin, ACTIVITIES, most("MaxDays"), soft=True)
    yield form("MinGapsBetweenActivities", PeriodsApart, ACTIVITIES, least("MinGaps"), soft=True)
    widest = most("MaxGaps")
    yield form("MaxGapsBetweenActivities", PeriodsApart, ACTIVITIES, widest, soft=True, since=FET_7)
    two = one("first", _NTH[0]), one("then", _NTH[1])
    yield form("TwoActivitiesConsecutive", Order, *two, soft=True, how="directly")
    yield form("TwoActivitiesOrdered", Order, *two, soft=True, how="week")
    yield form("TwoActivitiesOrderedIfSameDay", Order, *two, soft=True, how="day")
    first = Listed("first", ACTIVITIES.count, ACTIVITIES.tag, "First_Activities_Ids_Set")
    then = Listed("then", ACTIVITIES.count, ACTIVITIES.tag, "Second_Activities_Ids_Set")
    yield form("TwoSetsOfActivitiesOrdered", Order, first, then, soft=True, how="week")
    yield form("TwoActivitiesGrouped", Grouped, Named("courses", _NTH[:2]), soft=True)
    yield form("ThreeActivitiesGrouped", Grouped, Named("courses", _NTH), soft=True)
    yield form("ActivitiesNotOverlapping", Capacity, ACTIVITIES, soft=True, most=1)
    yield form("ActivityTagsNotOverlapping", Variety, AMONG, soft=True, per="period")
    chosen = ACTIVITIES, Slots("times", "Selected_Time_Slot", "Selected_")
    for word, limit in (("Max", most), ("Min", least)):
        amount = limit(f"{word}_Number_of_Occupied_Time_Slots")
        yield form(f"ActivitiesOccupy{word}TimeSlotsFromSelection", Occupies, *chosen, amount)
    at_once = most("Max_Number_of_Simultaneous_Activities")
    yield form("ActivitiesMaxSimultaneousInSelectedTimeSlots", Capacity, *chosen, at_once)
    total = most("Max_Total_Number_of_Activities")
    yield form("MaxTotalActivitiesFromSetInSelectedTimeSlots", Touches, *chosen, total, since=FET_7)
    quorum = least("Min_Number_of_Simultaneous_Activities"), Flag("or_none", "Allow_Empty_Slots")
    yield form("ActivitiesMinSimultaneousInSelectedTimeSlots", Quorum, *chosen, *quorum)


def _of_rooms() -> Iterator[Form]:
    yield form("RoomNotAvailableTimes", RoomClosed, _ROOM, _AWAY, soft=True)
    yield form("TeacherRoomNotAvailableTimes", RoomBarred, _TEACHER, _ROOM, _AWAY, soft=True)
    subject = one("subjects", "Subject")
    rooms = Listed("rooms", "Number_of_Preferred_Rooms", "Preferred_Room")
    for name, kind, who in (
        ("ActivityPreferred", HeldIn, (_ACTIVITY,)),
        ("SubjectPreferred", HeldIn, (subject,)),
        ("ActivityTagPreferred", HeldIn, (_TAG,)),
        ("SubjectActivityTagPreferred", HeldIn, (subject, _TAG)),
        ("TeacherHome", HomeRoom, (_TEACHER,)),
        ("StudentsSetHome", HomeRoom, (_STUDENTS,)),
    ):
        yield form(f"{name}Room", kind, *who, _ROOM, soft=True)
        yield form(f"{name}Rooms", kind, *who, rooms, soft=True)
    different = most("Max_Number_of_Different_Rooms")
    yield form("ActivitiesOccupyMaxDifferentRooms", FewRooms, ACTIVITIES, different)
    yield form("ActivitiesSameRoomIfConsecutive", StayPut, ACTIVITIES)
    for place, of in (("Building", "building"), ("Room", "room")):
        for per in ("Week", "Day"):
            changes = most(f"Max_{place}_Changes_Per_{per}")
            yield from people(f"Max{place}ChangesPer{per}", Moves, changes, of=of, per=per.lower())
        name = f"Max{place}ChangesPerDayInInterval"
        yield from people(name, Moves, INTERVAL, changes, since=LATE_6, of=of)
        pause = least(f"Min_Gaps_Between_{place}_Changes")
        yield from people(f"MinGapsBetween{place}Changes", TravelTime, pause, of=of)


FORMS = {
    each.name: each
    for each in (*_of_people(), *_of_activities(), *_of_chosen_slots(), *_of_rooms())
}
WITH_REAL_ROOMS = FORMS["ActivityPreferredRoom"]._replace(
    kind=HeldInVirtual,
    fields=(_ACTIVITY, _ROOM, Listed("real", "Number_of_Real_Rooms", "Real_Room")),
)
