"""What FET's CSV of activities adds to a list: lessons that differ, and days between lessons."""

from collections.abc import Iterator

from core.formats.faults import refusal
from core.formats.fet.weights import weight_of
from core.formats.names import flag, number
from core.formats.sheets.entries import Entry
from core.formats.tables import Row, heading
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.distance import TwoADay
from core.rules.spread import DaysApart
from core.school import Course, Priority
from core.text import quoted

_VARYING = ("teacher", "class", "subject", "tags")


def is_fets(header: Row) -> bool:
    return {"students sets", "total duration"} <= set(map(heading, header.cells))


def components(entry: Entry) -> Iterator[Entry]:
    """An entry for each set of names, where `T1|T2` gives the lessons of a row their own."""
    lengths = entry("lengths").text.split("+")
    names = {key: entry(key).text.split("|") for key in _VARYING if "|" in entry(key).text}
    if not names or len(lengths) < 2:
        yield entry
        return
    for key, parts in names.items():
        if len(parts) != len(lengths):
            cause = tr("This needs a name for each of the {n} lessons.", n=len(lengths))
            raise refusal(cause, entry(key).place)
    shared: dict[tuple[str, ...], list[str]] = {}
    for length, *own in zip(lengths, *names.values(), strict=True):
        shared.setdefault(tuple(own), []).append(length)
    for key_names, parts in shared.items():
        texts = dict(zip(names, key_names, strict=True))
        texts |= dict.fromkeys(("lessons", "lengths"), "+".join(parts))
        yield entry.with_cells({key: entry(key)._replace(text=text) for key, text in texts.items()})


def spread_rules(entry: Entry, courses: list[Course]) -> Iterator[Rule]:
    """The days between all the lessons of one row."""
    days = entry("min days").read(lambda text: number(text.strip() or "0", 1000))
    if not days or sum(len(course.lengths) for course in courses) < 2:
        return
    percentage = entry("weight").read(_percentage)
    name = f"{DaysApart.kind} {courses[0].id}"
    scope = Scope(courses=tuple(course.id for course in courses))
    if percentage == 100:
        yield DaysApart(id=name, scope=scope, least=days)
        return
    weight = weight_of(percentage)
    yield DaysApart(id=name, scope=scope, least=days, priority=Priority.WISH, weight=weight)
    # FET keeps this much whatever the weight.
    touching = entry("consecutive").read(lambda text: flag(text.strip() or "0"))
    yield TwoADay(id=f"{TwoADay.kind} {courses[0].id}", scope=scope, side_by_side=touching)


def _percentage(text: str) -> float:
    try:
        value = float(text.strip().replace(",", ".") or 100)
    except ValueError:
        value = -1
    if not 0 <= value <= 100:
        raise refusal(tr("{text} is not a percentage.", text=quoted(text)))
    return value
