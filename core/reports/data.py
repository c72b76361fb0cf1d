"""All that reports are made from. What the assistant found comes in as plain data."""

from typing import NamedTuple

from core.school import Remark, School, Timetable


class Cause(NamedTuple):
    headline: str
    paragraphs: tuple[str, ...]


class Supply(NamedTuple):
    """Teachers at one time. `state` is short, tight or fine."""

    needed: int
    available: int
    state: str


class Offer(NamedTuple):
    """One change: who gives way, how (move, loosen or drop), and the rule as it stands."""

    teachers: tuple[str, ...]
    action: str
    text: str
    rule: str


class ReportData(NamedTuple):
    school: School
    timetable: Timetable | None = None
    impossible: bool = False
    broken: tuple[Remark, ...] = ()
    """This and `warnings` are the critique of the school's data."""
    warnings: tuple[Remark, ...] = ()
    causes: tuple[Cause, ...] = ()
    heat: tuple[Supply, ...] = ()
    """By slot."""
    options: tuple[tuple[Offer, ...], ...] = ()
    """Each mends the whole school."""
    confirmed: bool = True
    """Whether a timetable stands behind each option."""
    hopeless: bool = False
    """Whether it is proved that there is no option."""
    notes: tuple[str, ...] = ()
