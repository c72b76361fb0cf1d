"""The week of an export that does not say what its week is."""

from math import ceil

from core.formats.faults import Caveat
from core.i18n import tr
from core.school import Week

USUAL_DAYS = 5
_USUAL_PERIODS = 8
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def day_names(count: int) -> tuple[str, ...]:
    return _WEEKDAYS[:count] if count <= len(_WEEKDAYS) else tuple(map(str, range(1, count + 1)))


def periods_needed(fullest: int) -> int:
    """The periods of a day in which a class with this load has room."""
    return max(_USUAL_PERIODS, ceil(fullest / USUAL_DAYS))


def assumed(week: Week) -> Caveat:
    message = tr(
        "The export does not give its week, so {days} days of {periods} periods are assumed.",
        days=len(week.days),
        periods=len(week.periods),
    )
    return Caveat("", message)
