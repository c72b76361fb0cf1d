"""The forms of the constraints that FET's other modes add, or give another meaning."""

import re
from collections.abc import Iterator

from core.formats.fet.fields import Afternoons, Flag, Number
from core.formats.fet.form import (
    ACTIVITIES,
    AMONG,
    FET_7,
    INTERVAL,
    LATE_6,
    TEACHER,
    Form,
    form,
    people,
    students,
    tagged,
    teachers,
)
from core.formats.fet.official_forms import FORMS
from core.rules.half_days import HalvesInARow, MiddayRest
from core.rules.occupancy import Occupies, Variety
from core.rules.part_loads import PartLoad, PartsInARow, PartStarts, PartsWorked
from core.rules.part_shapes import PartEarlyStart, PartGaps, PartMoves, PartSpan
from core.rules.part_spread import PartsApart, PartsWithin
from core.rules.parts import AFTERNOON, MORNING, REAL_DAY, TERM

_DAYS = Number("most", "Max_Days_Per_Week")


def _of_real_days() -> Iterator[Form]:
    for old, new in (("Min", "MinHalf"), ("Max", "MaxHalf")):
        yield FORMS[f"{old}DaysBetweenActivities"]._replace(name=f"{new}DaysBetweenActivities")
    apart, within = Number("least", "MinDays"), Number("most", "MaxDays")
    yield form("MinDaysBetweenActivities", PartsApart, ACTIVITIES, apart, soft=True)
    yield form("MaxDaysBetweenActivities", PartsWithin, ACTIVITIES, within, soft=True)
    for name, each in FORMS.items():
        if name.endswith("TagMaxHoursDaily") or re.fullmatch("Students.*MaxSpanPerDay", name):
            yield each._replace(since=FET_7)
    yield from people("MaxRealDaysPerWeek", PartsWorked, _DAYS)
    yield from teachers("MinRealDaysPerWeek", PartsWorked, Number("least", "Minimum_Days_Per_Week"))
    daily = Number("most", "Maximum_Hours_Daily")
    yield from people("MaxHoursDailyRealDays", PartLoad, daily, soft=True)
    yield from tagged("ActivityTagMaxHoursDailyRealDays", PartLoad, daily, soft=True)
    fewest = Number("least", "Minimum_Hours_Daily"), Flag("or_none", "Allow_Empty_Days", True)
    yield from teachers("MinHoursDailyRealDays", PartLoad, *fewest)
    gaps, span = Number("most", "Max_Gaps"), Number("most", "Max_Span")
    one_more = Flag("one_more", "Allow_One_Day_Exception_of_Plus_One")
    for name, kind, most in (("Gaps", PartGaps, gaps), ("Span", PartSpan, span)):
        yield from teachers(f"Max{name}PerRealDay", kind, most, one_more)
        yield from students(f"Max{name}PerRealDay", kind, most)
    yield from people("MaxGapsPerWeekForRealDays", PartGaps, gaps, summed=True)
    yield from teachers("MaxGapsPerMorningAndAfternoon", PartGaps, gaps, within_days=True)
    for name, per in (("Day", "day"), ("RealDay", REAL_DAY)):
        name = f"MaxTwoActivityTagsPer{name}FromN1N2N3"
        yield from people(name, Variety, among=("N1", "N2", "N3"), most=2, per=per)
    tags = Number("most", "Maximum_Allowed_Activity_Tags"), AMONG
    yield from people(
        "MaxActivityTagsPerRealDayFromSet", Variety, *tags, since=LATE_6, per=REAL_DAY
    )
    for place in ("Building", "Room"):
        most = Number("most", f"Max_{place}_Changes_Per_Day")
        yield from people(f"Max{place}ChangesPerRealDay", PartMoves, most, of=place.lower())


def _of_half_days() -> Iterator[Form]:
    for half, per in (("Morning", MORNING), ("Afternoon", AFTERNOON)):
        most = Number("most", f"Max_{half}s_Per_Week")
        yield from people(f"Max{half}sPerWeek", PartsWorked, most, per=per)
        for who, word in ((teachers, "Minimum"), (students, "Min")):
            least = Number("least", f"{word}_{half}s_Per_Week")
            yield from who(f"Min{half}sPerWeek", PartsWorked, least, per=per)
        yield from people(f"{half}IntervalMaxDaysPerWeek", PartsWorked, INTERVAL, _DAYS, per=per)
        least = Number("least", f"Minimum_Hours_Per_{half}")
        or_none = Flag("or_none", f"Allow_Empty_{half}s", True)
        yield from people(f"MinHoursPer{half}", PartLoad, least, or_none, per=per)
        yield from teachers(f"MaxTwoConsecutive{half}s", PartsInARow, per=per, most=2)
        name = f"{half}sEarlyMaxBeginningsAtSecondHour"
        late = Number("most", "Max_Beginnings_At_Second_Hour")
        yield form(f"Teacher{name}", PartEarlyStart, TEACHER, late, per=per)
        yield from list(people(name, PartEarlyStart, late, per=per))[1:]
    yield from teachers("MaxZeroGapsPerAfternoon", PartGaps, per=AFTERNOON, most=0)
    most = Number("most", "Maximum_Hours_Per_All_Afternoons")
    yield from people("MaxHoursPerAllAfternoons", Occupies, Afternoons("times"), most)
    rest = Number("least", "Minimum_Resting_Hours")
    yield from people("MinRestingHoursBetweenMorningAndAfternoon", MiddayRest, rest)
    longer = Flag("from_afternoon", "Allow_Afternoon_Morning_Afternoon_Morning_Exception", True)
    yield from people("MaxThreeConsecutiveDays", HalvesInARow, longer, most=3)


def _of_terms() -> Iterator[Form]:
    most = Number("most", "Max_Number_of_Activities_in_A_Term")
    yield form("ActivitiesMaxInATerm", PartStarts, ACTIVITIES, most, per=TERM)
    least = Number("least", "Min_Number_of_Activities_in_A_Term")
    or_none = Flag("or_none", "Allow_Empty_Terms")
    yield form("ActivitiesMinInATerm", PartStarts, ACTIVITIES, least, or_none, per=TERM)
    most = Number("most", "Max_Number_of_Occupied_Terms")
    yield form("ActivitiesOccupyMaxTerms", PartsWorked, ACTIVITIES, most, per=TERM)
    most = Number("most", "MaxTerms")
    yield form("MaxTermsBetweenActivities", PartsWithin, ACTIVITIES, most, soft=True, per=TERM)


def _of_blocks() -> Iterator[Form]:
    for name in ("MaxGapsBetweenActivities", "MaxTotalActivitiesFromSetInSelectedTimeSlots"):
        yield FORMS[name]._replace(since=())


_ANY_DAYS = {
    name: each
    for name, each in FORMS.items()
    if not name.endswith(("MinRestingHours", "NoTwoConsecutiveDays"))
}
BY_MODE = {
    mode: shared | {each.name: each for each in own}
    for mode, shared, own in (
        ("Mornings_Afternoons", _ANY_DAYS, (*_of_real_days(), *_of_half_days())),
        ("Terms", FORMS, tuple(_of_terms())),
        ("Block_Planning", FORMS, tuple(_of_blocks())),
    )
}
