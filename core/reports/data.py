"""All that reports are made from. What the assistant found comes in as plain data."""

from typing import Literal, NamedTuple

from core.school import Remark, School, Timetable


class Cause(NamedTuple):
    headline: str
    paragraphs: tuple[str, ...]


class Heat(NamedTuple):
    """The classes that must have a lesson, and the teachers who could give them one."""

    needed: int
    available: int
    state: Literal["short", "tight", "fine"]
    """`short` if a count of the period, or of its whole day, fails."""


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
    heat: tuple[Heat, ...] = ()
    """By slot."""
    options: tuple[tuple[Offer, ...], ...] = ()
    """Each mends the whole school."""
    confirmed: bool = True
    """Whether a timetable stands behind each option."""
    hopeless: bool = False
    """Whether it is proved that there is no option."""
    notes: tuple[str, ...] = ()
