"""What the jobs hand back.

A job is a generator of `Progress` and `Answer`. Each answer replaces the one before, so whoever
stops the job, at any moment, keeps the last.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from core.frozen import frozen
from core.rules import Rule
from core.school import Course, Remark, Times, Timetable
from core.search.effort import Progress, Status

Action = Literal["move", "loosen", "drop", "reassign"]


@frozen
class Reason:
    """With its headline, a reason fits 12 lines of 80 columns; with a drawing, 20."""

    form: Literal["count", "chain", "list"]
    headline: str
    paragraphs: tuple[str, ...]
    """Plain text, for the screen to wrap."""
    summary: str
    """The reason in at most 400 characters."""
    times: Times = ()
    """The part of the week where it jams, if that is not all of it."""
    drawing: tuple[str, ...] = ()
    """Lines to show as they are, under the paragraphs: a week, drawn."""
    shortfall: int = 0
    """By how much the count fails; 0 if there is no count."""
    topic: str = ""
    """Conflicts with the same topic are folded together in the inventory."""
    row: str = ""
    """The reason in one line, for the inventory."""


@frozen
class Conflict:
    """`rules` are single rules that cannot all hold; what can be changed first, loads last."""

    rules: tuple[Rule, ...]
    minimal: bool
    reason: Reason


class Handover(NamedTuple):
    """These courses pass from one teacher to another."""

    courses: tuple[str, ...]
    old: str
    new: str


@frozen
class Change:
    """`rule` becomes `new`. A dropped rule's `new` is itself, switched off.

    A change to a course, or of its teacher, has the course's load as its `rule`.
    """

    rule: Rule
    new: Rule
    action: Action
    text: str
    pain: float
    teachers: tuple[str, ...]
    """Who gives way."""
    course: Course | None = None
    """The course as it becomes, if a lesson is split or dropped, or gets another room."""
    handover: Handover | None = None

    @property
    def to_course(self) -> bool:
        return self.course is not None

    @property
    def outcome(self) -> tuple[Rule, Course | None, Handover | None]:
        """What tells one change from another, whatever its wording."""
        return self.new, self.course, self.handover


@frozen
class Repair:
    """`timetable` has passed the checker on the school with these changes."""

    changes: tuple[Change, ...]
    timetable: Timetable
    optimal: bool

    @property
    def pain(self) -> float:
        return sum(change.pain for change in self.changes)


@frozen
class Answer:
    status: Status = Status.UNKNOWN
    timetables: tuple[Timetable, ...] = ()
    conflicts: tuple[Conflict, ...] = ()
    repairs: tuple[Repair, ...] = ()
    leads: tuple[tuple[Change, ...], ...] = ()
    """Changes that clear every known conflict, but that no timetable has confirmed."""
    hopeless: bool = False
    """Whether it is proved that no allowed repair exists."""
    notes: tuple[str, ...] = ()
    """Further sentences for the operator, such as what would have to give."""
    cost: int | None = None
    bound: int | None = None
    moved: int | None = None
    moves: tuple[Remark, ...] = ()
    """A sentence for each lesson that moved."""
    proved: bool = False
    """Whether no timetable moves fewer lessons, places more, or is fairer, as was asked."""
    unplaced: tuple[Remark, ...] | None = None
    further: int = 0
    """How many more conflicts counting knows of, besides those given."""
    pain_bound: float | None = None
    """No allowed repair is less painful."""
    change_bound: int | None = None
    """No allowed repair has fewer changes."""
    broken: tuple[Remark, ...] | None = None
    """For the nearest timetable: the required rules that it breaks."""

    @property
    def timetable(self) -> Timetable:
        return self.timetables[0] if self.timetables else ()


Events = Iterator[Progress | Answer]
