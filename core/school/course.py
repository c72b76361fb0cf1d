"""What is taught."""

from enum import StrEnum
from typing import Literal

from core.frozen import frozen
from core.school.members import Extras


class Priority(StrEnum):
    ESSENTIAL = "essential"
    """Must hold, and is never offered for change."""
    REQUIRED = "required"
    """Must hold; the assistant may offer to change it."""
    WISH = "wish"
    """Costs its weight when unmet, and never makes a school impossible."""


Cycle = Literal["every", "one", "spread"]


@frozen
class Course:
    """`load` periods a week that these teachers give to these classes.

    The load is cut into lessons in one of three ways: into the given `lengths`; freely, with
    adjacent periods forming one lesson (the default); or freely into `pieces`, where two adjacent
    singles stay two lessons.
    """

    id: str
    teachers: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    subject: str = ""
    load: int = 0
    lengths: tuple[int, ...] = ()
    pieces: bool = False
    tags: tuple[str, ...] = ()
    rooms: tuple[str, ...] = ()
    """If any are given, each lesson takes one of them."""
    uses: tuple[str, ...] = ()
    """Rooms that every lesson occupies besides its own, as XHSTT's preassigned rooms do."""
    resources: tuple[str, ...] = ()
    size: int | None = None
    """The number of students; by default, the sum of its classes' sizes."""
    on: bool = True
    priority: Priority = Priority.ESSENTIAL
    weight: int = 1
    note: str = ""
    extras: Extras = ()
    weeks: tuple[str, ...] = ()
    """The weeks of the cycle that it may be in; by default, all."""
    cycle: Cycle = "every"
    """Whether the load is in `every` one of those weeks, at the same times; in any `one` of them;
    or `spread` over them."""
    open: bool = False
    """Whether Folga chooses one teacher, besides any in `teachers`, among the qualified."""
    candidates: tuple[str, ...] = ()
    """If any are given, the course is open, and its teacher is one of these."""
    variant_of: str = ""
    """For a variant, the course that it stands for. Files never hold variants."""

    @property
    def source(self) -> str:
        """The identifier by which the input knows the course."""
        return self.variant_of or self.id

    @property
    def is_open(self) -> bool:
        return self.open or bool(self.candidates)

    @property
    def joined(self) -> bool:
        """Whether each run of adjacent periods is one lesson."""
        return not self.lengths and not self.pieces
