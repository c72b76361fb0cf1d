"""What a command has to say, before it is worded as text or JSON."""

from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path

from core.check.checker import Check
from core.school import Remark, School
from relax.answers import Answer


class Exit(IntEnum):
    """Bad input has no outcome: it is raised, and `dispatch` gives 2."""

    DONE = 0
    IMPOSSIBLE = 1
    UNDECIDED = 3


@dataclass
class Outcome:
    code: Exit = Exit.DONE
    school: School | None = None
    answer: Answer | None = None
    """From the commands that search."""
    check: Check | None = None
    """Of a timetable that was given."""
    broken: tuple[Remark, ...] | None = None
    """From `check`, whose status this decides."""
    differences: tuple[Remark, ...] | None = None
    """From `convert --into`."""
    warnings: list[Remark] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
