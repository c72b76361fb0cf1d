"""What FET's CSV of activities adds to a list of courses: days between a course's lessons."""

from collections.abc import Iterator

from core.formats.faults import refusal
from core.formats.fet.weights import weight_of
from core.formats.names import flag, number
from core.formats.sheets.layout import Block
from core.formats.tables import Row, heading
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.distance import TwoADay
from core.rules.spread import DaysApart
from core.school import Course, Priority
from core.text import quoted


def is_fets(block: Block) -> bool:
    return {"students sets", "total duration"} <= set(map(heading, block.header.cells))


def spread_rules(block: Block, row: Row, course: Course) -> Iterator[Rule]:
    column, scope = block.column, Scope(courses=(course.id,))
    days = row.read(column.get("min days"), lambda text: number(text.strip() or "0", 1000))
    if not days or len(course.lengths) < 2:
        return
    percentage = row.read(column.get("weight"), _percentage)
    name = f"{DaysApart.kind} {course.id}"
    if percentage == 100:
        yield DaysApart(id=name, scope=scope, least=days)
        return
    weight = weight_of(percentage)
    yield DaysApart(id=name, scope=scope, least=days, priority=Priority.WISH, weight=weight)
    # FET keeps this much whatever the weight.
    touching = row.read(column.get("consecutive"), lambda text: flag(text.strip() or "0"))
    yield TwoADay(id=f"{TwoADay.kind} {course.id}", scope=scope, side_by_side=touching)


def _percentage(text: str) -> float:
    try:
        value = float(text.strip().replace(",", ".") or 100)
    except ValueError:
        value = -1
    if not 0 <= value <= 100:
        raise refusal(tr("{text} is not a percentage.", text=quoted(text)))
    return value
