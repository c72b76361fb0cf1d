"""How much a job may spend, and what it says while it works."""

import os
import time
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple


def _cores() -> int:
    return min(2, os.cpu_count() or 1)


@dataclass(frozen=True)
class Effort:
    """`deadline` is a reading of `time.monotonic()`, which all processes of a machine share."""

    deadline: float = float("inf")
    seed: int = 0
    jobs: int = field(default_factory=_cores)

    @classmethod
    def within(cls, seconds: float, seed: int = 0, jobs: int | None = None) -> "Effort":
        """From now; 0 seconds is no limit."""
        return cls(time.monotonic() + (seconds or float("inf")), seed, jobs or _cores())

    @property
    def left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def share(self, seconds: float) -> "Effort":
        """The same effort, ending after `seconds` if that is sooner."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def part(self, fraction: float) -> "Effort":
        """The same effort, ending after this fraction of the time that is left."""
        return self.share(self.left * fraction)


class Status(StrEnum):
    FEASIBLE = "feasible"
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Progress(NamedTuple):
    """What a job is trying now, in the operator's words."""

    text: str
