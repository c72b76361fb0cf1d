"""What a command has to say, before it is worded as text or JSON."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path
from typing import Any

from core.check.checker import Check
from core.formats.faults import Caveat, Summary
from core.school import Remark, School
from core.search.effort import Status
from relax.answers import Answer
from tui.cli.page import Page


class Exit(IntEnum):
    """Bad input has no outcome: it is raised, and `dispatch` gives 2."""

    DONE = 0
    IMPOSSIBLE = 1
    UNDECIDED = 3
    INTERRUPTED = 130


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
    stopped: str = ""
    """Why the search ended before its time, if it did."""
    lists: dict[str, list[Remark]] = field(default_factory=dict)
    """By title, what only this command's text has."""
    fields: dict[str, Any] = field(default_factory=dict)
    """The JSON fields that only this command has."""
    show: Callable[[Page], None] | None = None
    """Words the result, in place of the verdict and the answer."""

    @property
    def read(self) -> list[str]:
        """What the readers say that they read."""
        return [remark.text for remark in self.warnings if isinstance(remark, Summary)]

    @property
    def caveats(self) -> list[str]:
        """What the verdict rests on, that the input did not say."""
        return [remark.text for remark in self.warnings if isinstance(remark, Caveat)]


def exit_of(answer: Answer) -> Exit:
    exits = {Status.INFEASIBLE: Exit.IMPOSSIBLE, Status.UNKNOWN: Exit.UNDECIDED}
    return exits.get(answer.status, Exit.DONE)
