"""What a command has to say, before it is worded as text or JSON."""

from collections.abc import Callable
from enum import IntEnum
from pathlib import Path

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


_EXITS = {Status.INFEASIBLE: Exit.IMPOSSIBLE, Status.UNKNOWN: Exit.UNDECIDED}


class Outcome:
    """A command fills it in as it goes."""

    def __init__(self) -> None:
        self.code = Exit.DONE
        self.school: School | None = None
        self.answer: Answer | None = None
        """From the commands that search."""
        self.check: Check | None = None
        """Of a timetable that was given."""
        self.broken: tuple[Remark, ...] | None = None
        """From `check`, whose status this decides."""
        self.differences: tuple[Remark, ...] | None = None
        """From `convert --into`."""
        self.warnings: list[Remark] = []
        self.written: list[Path] = []
        self.notes: list[str] = []
        self.stopped = ""
        """Why a search ended before its time, if one did."""
        self.lists: dict[str, list[str]] = {}
        """By title, what only this command's text has."""
        self.fields: dict[str, object] = {}
        """The JSON fields that only this command has."""
        self.show: Callable[[Page], None] | None = None
        """Words the result, in place of the verdict and the answer."""

    def conclude(self, school: School | None, answer: Answer) -> None:
        self.school, self.answer = school, answer
        self.code = _EXITS.get(answer.status, Exit.DONE)

    def warn(self, source: Path | str, text: str) -> None:
        self.warnings.append(Remark(str(source), text))

    def wrote(self, asked: Path, paths: list[Path], warnings: list[str]) -> None:
        self.written += paths
        self.warnings += [Remark(str(asked), text) for text in warnings]

    def said(self, kind: type[Summary | Caveat]) -> list[str]:
        """What the readers say that they read, or that the verdict rests on."""
        return [remark.text for remark in self.warnings if isinstance(remark, kind)]
