"""From what was typed for a field to the value that the model holds."""

import datetime
import math
from contextlib import suppress
from typing import Any

from core.formats.faults import refusal
from core.formats.names import Names, OpenNames, flag, number
from core.formats.times import WeekNames, listed
from core.formats.toml.outline import Decimal
from core.formats.toml.schema import MEMBERS, PART_OF, Field, plain, singular
from core.i18n import tr
from core.school import Priority, Times, Week
from core.school.limits import MOST_NUMBER, MOST_TIMES, out_of_range, too_many
from core.text import quoted

_PRIORITIES = Names("choice", map(str, Priority))


class Values:
    """Reads values. It learns the week and the names as the reader comes to them."""

    def __init__(self) -> None:
        self.week = WeekNames(Week((), ()))
        self.names: dict[str, Names] = {}
        self.open: dict[str, OpenNames] = {}

    def read(self, field: Field, raw: Any) -> Any:
        match field.type:
            case "text":
                return text(raw)
            case "texts":
                return tuple(map(text, several(raw)))
            case "number" | "optional number":
                return whole(raw)
            case "numbers":
                return tuple(map(whole, several(raw)))
            case "factor":
                return factor(field.key, raw)
            case "flag":
                return raw if isinstance(raw, bool) else flag(text(raw))
            case "choice":
                return Names("choice", field.choices).find(text(raw))
            case "priority":
                return Priority(_PRIORITIES.find(text(raw)))
            case "date":
                return _date(raw)
            case "pairs":
                return tuple(map(_pair, several(raw)))
            case "new names":
                return numbered(raw)
            case "time":
                times = self._times(raw)
                if len(times) != 1:
                    raise refusal(tr('One period is expected here, as in "Mon 2".'))
                return times[0]
            case "times":
                return self._times(raw)
            case "time sets":
                return tuple(map(self._times, several(raw)))
            case "days" | "periods":
                return all_listed(
                    self.week.days if field.type == "days" else self.week.periods, raw
                )
            case "room sets":
                return tuple(self.identifiers("room", rooms) for rooms in several(raw))
            case "subject" | "shift":
                return self.identifiers(field.type, text(raw))[0] if raw != "" else ""
        return self.identifiers(singular(field.type), raw)

    def identifiers(self, what: str, raw: Any) -> tuple[str, ...]:
        if raw and PART_OF.get(what) in MEMBERS and not self.names[what].known:
            raise refusal(tr("First list them at the top, as in {key} = [...].", key=PART_OF[what]))
        find = self.names[what].find if what in self.names else self.open[what].add
        return tuple(find(text(item)) for item in several(raw))

    def _times(self, raw: Any) -> Times:
        return tuple(time for item in several(raw) for time in self._phrase(item))

    def _phrase(self, raw: Any) -> Times:
        if not isinstance(raw, dict):
            return self.week.times(text(raw))
        parts = {singular(plain(key)): value for key, value in raw.items()}
        if len(raw) != 2 or set(parts) != {"day", "period"}:
            raise refusal(tr("Give a time as text, or as a table with a day and periods."))
        return tuple(self.week.time(text(parts["day"]), text(p)) for p in several(parts["period"]))


def several(raw: Any) -> list[Any]:
    return raw if isinstance(raw, list) else [raw]


def all_listed(names: Names, raw: Any) -> tuple[str, ...]:
    return tuple(name for item in several(raw) for name in listed(names, text(item)))


def text(raw: Any) -> str:
    """A name may be typed as a number: `class = 5`."""
    if isinstance(raw, str):
        return raw
    if isinstance(raw, Decimal):
        return raw.typed
    if type(raw) is not int or not abs(raw) < 10**18:
        raise refusal(tr("A single name, text or number is expected here."))
    return str(raw)


def whole(raw: Any) -> int:
    if isinstance(raw, Decimal) and raw.is_integer():
        raw = int(raw)
    elif isinstance(raw, str):
        with suppress(ValueError):
            raw = int(raw, 0)
    return raw if type(raw) is int and 0 <= raw <= MOST_NUMBER else number(text(raw))


def factor(name: str, raw: Any) -> float:
    value = math.nan
    with suppress(ValueError):
        value = float(text(raw).replace(",", "."))
    if not 0 <= value <= MOST_NUMBER:
        raise refusal(out_of_range(name, text(raw), 0, MOST_NUMBER))
    return int(value) if value.is_integer() else value


def numbered(raw: Any) -> tuple[str, ...]:
    """A list of names, or how many there are: 3 stands for 1, 2 and 3."""
    if isinstance(raw, list):
        return tuple(map(text, raw))
    if isinstance(raw, str) and not raw[:1].isdigit():
        raise refusal(tr('A list is expected here, as in ["Mon", "Tue"], or a number.'))
    count = whole(raw)
    if count > MOST_TIMES:
        raise refusal(too_many(count, MOST_TIMES, tr("periods")))
    return tuple(str(n) for n in range(1, count + 1))


def clock(raw: Any) -> datetime.time:
    if isinstance(raw, datetime.time):
        return raw
    typed = text(raw).strip().lower().replace("h", ":")
    for shape in ("%H:%M", "%H:", "%H:%M:%S"):
        with suppress(ValueError):
            return datetime.datetime.strptime(typed, shape).time()
    raise refusal(tr("{text} is not a time of day, such as 07:30.", text=quoted(text(raw))))


def _date(raw: Any) -> datetime.date:
    if isinstance(raw, datetime.date):
        return datetime.date(raw.year, raw.month, raw.day)
    try:
        return datetime.date.fromisoformat(text(raw).strip())
    except ValueError:
        cause = tr("Write the date {text} as year-month-day: 2027-02-01.", text=quoted(text(raw)))
        raise refusal(cause) from None


def _pair(raw: Any) -> tuple[str, str]:
    if not isinstance(raw, list) or len(raw) != 2:
        raise refusal(tr("A list of pairs of texts is expected here."))
    return text(raw[0]), text(raw[1])
