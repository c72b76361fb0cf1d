"""The forms of the constraints of FET's official mode."""

from collections.abc import Iterator

from core.formats.fet.fields import (
    Filter,
    Flag,
    Listed,
    Named,
    Number,
    SlotPair,
    Slots,
    SlotSetPair,
    SlotSets,
    StartingTime,
)
from core.formats.fet.form import (
    ACTIVITIES,
    AMONG,
    FET_7,
    INTERVAL,
    LATE_6,
    SELECTED,
    STUDENTS,
    TAG,
    TEACHER,
    Form,
    form,
    one,
    people,
    students,
    tagged,
    teachers,
)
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

_SUBJECT = one("subjects", "subject", "Subject")
_ACTIVITY = one("courses", "course", "Activity_Id")
_ROOM = one("rooms", "room", "Room")
_ROOMS = Listed("rooms", "room", "Number_of_Preferred_Rooms", "Preferred_Room")
_AWAY = Slots("times", "Not_Available_Time")
_NTH = ("First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")


def _of_people() -> Iterator[Form]:
    daily, in_a_row = (
        Number("most", "Maximum_Hours_Daily"),
        Number("most", "Maximum_Hours_Continuously"),
    )
    days, gaps = Number("most", "Max_Days_Per_Week"), Number("most", "Max_Gaps")
    fewest, pause = Number("least", "Minimum_Hours_Daily"), Number("least", "MinGaps")
    not_empty = Flag("every_day", "Allow_Empty_Days", default=True, inverted=True)
    yield form("BreakTimes", Unavailable, Slots("times", "Break_Time"))
    yield form("TeacherNotAvailableTimes", Unavailable, TEACHER, _AWAY)
    yield form("StudentsSetNotAvailableTimes", Unavailable, STUDENTS, _AWAY)
    yield from people("MaxDaysPerWeek", WorkingDays, days)
    yield from people("IntervalMaxDaysPerWeek", WorkingDays, INTERVAL, days)
    yield from teachers("MinDaysPerWeek", WorkingDays, Number("least", "Minimum_Days_Per_Week"))
    yield from teachers("NoTwoConsecutiveDays", DaysInARow, since=LATE_6, most=1)
    yield from people("MaxGapsPerWeek", Gaps, gaps, per="week")
    yield from people("MaxGapsPerDay", Gaps, gaps, per="day")
    yield from people("MaxHoursDaily", DailyLimit, daily, soft=True)
    yield from people("MaxHoursDailyInInterval", DailyLimit, INTERVAL, daily, since=LATE_6)
    yield from tagged("ActivityTagMaxHoursDaily", DailyLimit, daily, soft=True)
    yield from people("MaxHoursContinuously", InARow, in_a_row, soft=True)
    yield from tagged("ActivityTagMaxHoursContinuously", InARow, in_a_row, soft=True)
    yield from teachers("MinHoursDaily", DailyMinimum, fewest, not_empty)
    unless_said = Flag("every_day", "Allow_Empty_Days", inverted=True)
    yield from students("MinHoursDaily", DailyMinimum, fewest, unless_said)
    yield from tagged("ActivityTagMinHoursDaily", DailyMinimum, fewest, not_empty)
    span, longer = (
        Number("most", "Max_Span"),
        Flag("one_longer", "Allow_One_Day_Exception_of_Plus_One"),
    )
    yield from teachers("MaxSpanPerDay", Span, span, longer)
    yield from students("MaxSpanPerDay", Span, span)
    rest = Number("least", "Minimum_Resting_Hours"), Flag("wrap", "Circular", default=True)
    yield from people("MinRestingHours", Rest, *rest)
    late = Number("most", "Max_Beginnings_At_Second_Hour")
    yield from students("EarlyMaxBeginningsAtSecondHour", EarlyStart, late)
    pair = one("first", "tag", "First_Activity_Tag"), one("then", "tag", "Second_Activity_Tag")
    for name, kind, fields in (
        ("MinGapsBetweenOrderedPairOfActivityTags", PauseAfter, (*pair, pause)),
        ("MinGapsBetweenActivityTag", PeriodsApart, (TAG, pause)),
    ):
        yield form(f"Teacher{name}", kind, TEACHER, *fields)
        yield from list(people(name, kind, *fields))[1:]
    tags = Number("most", "Maximum_Allowed_Activity_Tags"), AMONG
    yield from people("MaxActivityTagsPerDayFromSet", Variety, *tags, since=LATE_6)


def _of_chosen_slots() -> Iterator[Form]:
    sets = SlotSets("sets"), Number("most", "Maximum_Number_of_Occupied_Sets")
    for who, verb, fields, fixed in (
        ("Activities", "Occupy", (ACTIVITIES,), {}),
        ("Teacher", "Occupies", (TEACHER,), {}),
        ("Teachers", "Occupy", (), {"each": "teacher"}),
        ("StudentsSet", "Occupies", (STUDENTS,), {}),
        ("Students", "Occupy", (), {"each": "class"}),
    ):
        name, once = f"{who}PairOfMutuallyExclusive", {**fixed, "most": 1}
        yield Form(f"{name}TimeSlots", Occupies, (*fields, SlotPair("times")), once, False, FET_7)
        pair = (*fields, SlotSetPair("sets"))
        yield Form(f"{name}SetsOfTimeSlots", OccupiesSets, pair, once, False, FET_7)
        name = f"{who}{verb}MaxSetsOfTimeSlotsFromSelection"
        yield Form(name, OccupiesSets, (*fields, *sets), dict(fixed), False, FET_7)


def _of_activities() -> Iterator[Form]:
    yield form(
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
            yield form(f"{who}Preferred{name}", KeptTo, field, slots, soft=True, starts=starts)
    yield form(
        "ActivityPreferredDay",
        KeptTo,
        _ACTIVITY,
        StartingTime("times"),
        soft=True,
        starts=True,
    )
    for verb, edge in (("End", "last"), ("Begin", "first")):
        for whose, of in (("Students", "class"), ("Teachers", "teacher")):
            yield form(f"Activity{verb}s{whose}Day", EdgeOfDay, _ACTIVITY, edge=edge, of=of)
            yield form(
                f"Activities{verb}{whose}Day", EdgeOfDay, Filter("courses"), edge=edge, of=of
            )
    for name, same in (("Time", "time"), ("Day", "day"), ("Hour", "period")):
        yield form(f"ActivitiesSameStarting{name}", SameStart, ACTIVITIES, soft=True, same=same)
    for name, kind, key in (
        ("MinDays", DaysApart, "least"),
        ("MaxDays", DaysWithin, "most"),
        ("MinGaps", PeriodsApart, "least"),
    ):
        yield form(f"{name}BetweenActivities", kind, ACTIVITIES, Number(key, name), soft=True)
    widest = Number("most", "MaxGaps")
    yield form("MaxGapsBetweenActivities", PeriodsApart, ACTIVITIES, widest, soft=True, since=FET_7)
    two = one("first", "course", _NTH[0]), one("then", "course", _NTH[1])
    for name, how in (
        ("Consecutive", "directly"),
        ("Ordered", "week"),
        ("OrderedIfSameDay", "day"),
    ):
        yield form(f"TwoActivities{name}", Order, *two, soft=True, how=how)
    sets = (
        Listed(key, "course", ACTIVITIES.count, ACTIVITIES.tag, f"{which}_Activities_Ids_Set")
        for key, which in (("first", "First"), ("then", "Second"))
    )
    yield form("TwoSetsOfActivitiesOrdered", Order, *sets, soft=True, how="week")
    yield form("TwoActivitiesGrouped", Grouped, Named("courses", "course", _NTH[:2]), soft=True)
    yield form("ThreeActivitiesGrouped", Grouped, Named("courses", "course", _NTH), soft=True)
    yield form("ActivitiesNotOverlapping", Capacity, ACTIVITIES, soft=True, most=1)
    yield form("ActivityTagsNotOverlapping", Variety, AMONG, soft=True, per="period")
    chosen = ACTIVITIES, SELECTED
    for word, key in (("Max", "most"), ("Min", "least")):
        amount = Number(key, f"{word}_Number_of_Occupied_Time_Slots")
        yield form(f"ActivitiesOccupy{word}TimeSlotsFromSelection", Occupies, *chosen, amount)
    most = Number("most", "Max_Number_of_Simultaneous_Activities")
    yield form("ActivitiesMaxSimultaneousInSelectedTimeSlots", Capacity, *chosen, most)
    most = Number("most", "Max_Total_Number_of_Activities")
    yield form("MaxTotalActivitiesFromSetInSelectedTimeSlots", Touches, *chosen, most, since=FET_7)
    least = Number("least", "Min_Number_of_Simultaneous_Activities")
    or_none = Flag("or_none", "Allow_Empty_Slots")
    yield form("ActivitiesMinSimultaneousInSelectedTimeSlots", Quorum, *chosen, least, or_none)


def _of_rooms() -> Iterator[Form]:
    yield form("RoomNotAvailableTimes", RoomClosed, _ROOM, _AWAY, soft=True)
    yield form("TeacherRoomNotAvailableTimes", RoomBarred, TEACHER, _ROOM, _AWAY, soft=True)
    for name, kind, who in (
        ("ActivityPreferred", HeldIn, (_ACTIVITY,)),
        ("SubjectPreferred", HeldIn, (_SUBJECT,)),
        ("ActivityTagPreferred", HeldIn, (TAG,)),
        ("SubjectActivityTagPreferred", HeldIn, (_SUBJECT, TAG)),
        ("TeacherHome", HomeRoom, (TEACHER,)),
        ("StudentsSetHome", HomeRoom, (STUDENTS,)),
    ):
        yield form(f"{name}Room", kind, *who, _ROOM, soft=True)
        yield form(f"{name}Rooms", kind, *who, _ROOMS, soft=True)
    most = Number("most", "Max_Number_of_Different_Rooms")
    yield form("ActivitiesOccupyMaxDifferentRooms", FewRooms, ACTIVITIES, most)
    yield form("ActivitiesSameRoomIfConsecutive", StayPut, ACTIVITIES)
    for place in ("Building", "Room"):
        of = place.lower()
        for per in ("Week", "Day"):
            most = Number("most", f"Max_{place}_Changes_Per_{per}")
            yield from people(f"Max{place}ChangesPer{per}", Moves, most, of=of, per=per.lower())
        name = f"Max{place}ChangesPerDayInInterval"
        yield from people(name, Moves, INTERVAL, most, since=LATE_6, of=of)
        least = Number("least", f"Min_Gaps_Between_{place}_Changes")
        yield from people(f"MinGapsBetween{place}Changes", TravelTime, least, of=of)


FORMS = {
    each.name: each
    for each in (*_of_people(), *_of_activities(), *_of_chosen_slots(), *_of_rooms())
}
WITH_REAL_ROOMS = FORMS["ActivityPreferredRoom"]._replace(
    kind=HeldInVirtual,
    fields=(_ACTIVITY, _ROOM, Listed("real", "room", "Number_of_Real_Rooms", "Real_Room")),
)
