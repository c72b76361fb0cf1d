"""Every state that the school has been in, for undo and redo."""

from dataclasses import dataclass, replace
from enum import Enum

from core.i18n import later, tr
from core.school import School
from core.search.effort import Status


class Verdict(Enum):
    POSSIBLE = ("✓", later("Possible"), "good")
    IMPOSSIBLE = ("✗", later("Impossible"), "bad")
    SEARCHING = ("…", later("Searching"), "accent")
    UNDECIDED = ("?", later("Undecided"), "warn")

    def __init__(self, sign: str, word: str, style: str) -> None:
        self._sign, self._word, self.style = sign, word, style

    @classmethod
    def of(cls, status: Status) -> "Verdict":
        others = {Status.INFEASIBLE: cls.IMPOSSIBLE, Status.UNKNOWN: cls.UNDECIDED}
        return others.get(status, cls.POSSIBLE)

    @property
    def text(self) -> str:
        return f"{self._sign} {tr(self._word)}"


@dataclass(frozen=True)
class State:
    school: School
    edit: str
    """What led to it, in words."""
    view: str = ""
    """Where that was done, and so where undoing it should show."""
    verdict: Verdict = Verdict.UNDECIDED


@dataclass
class History:
    states: list[State]
    position: int = 0

    @property
    def now(self) -> State:
        return self.states[self.position]

    def push(self, state: State) -> None:
        self.position += 1
        self.states[self.position :] = [state]

    def amend(self, school: School, verdict: Verdict) -> None:
        """Record what a search found. That is no edit, so it is no step to undo."""
        if school is not self.now.school or verdict is not self.now.verdict:
            self.states[self.position] = replace(self.now, school=school, verdict=verdict)
