"""A school, and its timetable, as an XHSTT archive."""

from core.school import Time, Week


def time_ids(week: Week) -> dict[Time, str]:
    """A period's own name where no other day has it, as in a school that came from XHSTT."""
    distinct = len({time.period for time in week.times}) == len(week.times)
    return {time: time.period if distinct else "_".join(time) for time in week.times}
