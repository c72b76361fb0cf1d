"""The forms of the constraints that FET's other modes add, or give another meaning."""

import re
from collections.abc import Iterator

from core.formats.fet import forms
from core.formats.fet.fields import Afternoons, Flag
from core.formats.fet.forms import ACTIVITIES, FORMS, Form, form, least, most, people, teachers
from core.rules.half_days import HalvesInARow, MiddayRest
from core.rules.occupancy import Occupies, Variety
from core.rules.part_loads import PartLoad, PartsInARow, PartStarts, PartsWorked
from core.rules.part_shapes import PartEarlyStart, PartGaps, PartMoves, PartSpan
from core.rules.part_spread import PartsApart, PartsWithin
from core.rules.parts import AFTERNOON, MORNING, REAL_DAY, TERM


def _of_real_days() -> Iterator[Form]:
    for old, new in (("Min", "MinHalf"), ("Max", "MaxHalf")):
        yield FORMS[f"{old}DaysBetweenActivities"]._replace(name=f"{new}DaysBetweenActivities")
    yield FORMS["MinDaysBetweenActivities"]._replace(kind=PartsApart)
    yield FORMS["MaxDaysBetweenActivities"]._replace(kind=PartsWithin)
    for name, each in FORMS.items():
        if name.endswith("TagMaxHoursDaily") or re.fullmatch("Students.*MaxSpanPerDay", name):
            yield each._replace(since=forms.FET_7)
    yield from people("MaxRealDaysPerWeek", PartsWorked, forms.DAYS)
    yield from teachers("MinRealDaysPerWeek", PartsWorked, least("Minimum_Days_Per_Week"))
    yield from people("MaxHoursDailyRealDays", PartLoad, forms.DAILY, soft=True)
    yield from forms.tagged("ActivityTagMaxHoursDailyRealDays", PartLoad, forms.DAILY, soft=True)
    or_none = Flag("or_none", "Allow_Empty_Days", True)
    yield from teachers("MinHoursDailyRealDays", PartLoad, forms.FEWEST, or_none)
    one_more = Flag("one_more", "Allow_One_Day_Exception_of_Plus_One")
    for name, kind, limit in (("Gaps", PartGaps, forms.GAPS), ("Span", PartSpan, forms.SPAN)):
        yield from teachers(f"Max{name}PerRealDay", kind, limit, one_more)
        yield from forms.students(f"Max{name}PerRealDay", kind, limit)
    yield from people("MaxGapsPerWeekForRealDays", PartGaps, forms.GAPS, summed=True)
    yield from teachers("MaxGapsPerMorningAndAfternoon", PartGaps, forms.GAPS, within_days=True)
    for name, per in (("Day", "day"), ("RealDay", REAL_DAY)):
        name = f"MaxTwoActivityTagsPer{name}FromN1N2N3"
        yield from people(name, Variety, among=("N1", "N2", "N3"), most=2, per=per)
    yield from people(
        "MaxActivityTagsPerRealDayFromSet", Variety, *forms.TAGS, since=forms.LATE_6, per=REAL_DAY
    )
    for place in ("Building", "Room"):
        changes = most(f"Max_{place}_Changes_Per_Day")
        yield from people(f"Max{place}ChangesPerRealDay", PartMoves, changes, of=place.lower())


def _of_half_days() -> Iterator[Form]:
    for half, per in (("Morning", MORNING), ("Afternoon", AFTERNOON)):
        name, tag = f"{half}sPerWeek", f"{half}s_Per_Week"
        yield from people(f"Max{name}", PartsWorked, most(f"Max_{tag}"), per=per)
        yield from teachers(f"Min{name}", PartsWorked, least(f"Minimum_{tag}"), per=per)
        yield from forms.students(f"Min{name}", PartsWorked, least(f"Min_{tag}"), per=per)
        yield from people(
            f"{half}IntervalMaxDaysPerWeek", PartsWorked, forms.INTERVAL, forms.DAYS, per=per
        )
        fewest = least(f"Minimum_Hours_Per_{half}"), Flag("or_none", f"Allow_Empty_{half}s", True)
        yield from people(f"MinHoursPer{half}", PartLoad, *fewest, per=per)
        yield from teachers(f"MaxTwoConsecutive{half}s", PartsInARow, per=per, most=2)
        yield from people(
            f"{half}sEarlyMaxBeginningsAtSecondHour", PartEarlyStart, forms.LATE, per=per
        )
    yield from teachers("MaxZeroGapsPerAfternoon", PartGaps, per=AFTERNOON, most=0)
    hours = most("Maximum_Hours_Per_All_Afternoons")
    yield from people("MaxHoursPerAllAfternoons", Occupies, Afternoons("times"), hours)
    yield from people("MinRestingHoursBetweenMorningAndAfternoon", MiddayRest, forms.REST)
    longer = Flag("from_afternoon", "Allow_Afternoon_Morning_Afternoon_Morning_Exception", True)
    yield from people("MaxThreeConsecutiveDays", HalvesInARow, longer, most=3)


def _of_terms() -> Iterator[Form]:
    in_one = most("Max_Number_of_Activities_in_A_Term")
    yield form("ActivitiesMaxInATerm", PartStarts, ACTIVITIES, in_one, per=TERM)
    fewest = least("Min_Number_of_Activities_in_A_Term"), Flag("or_none", "Allow_Empty_Terms")
    yield form("ActivitiesMinInATerm", PartStarts, ACTIVITIES, *fewest, per=TERM)
    occupied = most("Max_Number_of_Occupied_Terms")
    yield form("ActivitiesOccupyMaxTerms", PartsWorked, ACTIVITIES, occupied, per=TERM)
    apart = most("MaxTerms")
    yield form("MaxTermsBetweenActivities", PartsWithin, ACTIVITIES, apart, soft=True, per=TERM)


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
        ("Terms", FORMS, _of_terms()),
        ("Block_Planning", FORMS, _of_blocks()),
    )
}
