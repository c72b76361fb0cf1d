"""Watches the memory of a job's processes from outside, since a solver cannot be asked."""

import math
import time
from contextlib import suppress
from pathlib import Path

from core.budgets import memory as budget
from core.i18n import tr

_MEGABYTE = 2**20
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


class MemoryWatch:
    """`limit` is in megabytes: None for the default, 0 for as much as the machine has free."""

    def __init__(self, pid: int, limit: float | None) -> None:
        self._pid, self._limit = pid, limit
        self.due = time.monotonic() + min(budget.FIRST_PAUSE, _pause(limit or math.inf))

    def shortage(self) -> str:
        """Why the job must stop now, if it must. It costs nothing before `due`."""
        if time.monotonic() < self.due:
            return ""
        import psutil

        limit = default_limit() if self._limit is None else self._limit or math.inf
        used = _used(self._pid, "rss")
        if used > limit and psutil.LINUX:  # Forked processes share pages, which count once.
            used = _used(self._pid, "pss")
        free = psutil.virtual_memory().available / _MEGABYTE - budget.LEAST_FREE
        self.due = time.monotonic() + _pause(min(limit - used, free))
        if used > limit:
            return tr("It needed more than its memory limit of {n} MB.", n=round(limit))
        if free < 0 and used > budget.LEAST_FREE:
            return tr("The computer was running out of memory.")
        return ""


def default_limit() -> float:
    """In megabytes."""
    import psutil

    sizes = [psutil.virtual_memory().total]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_bytes()))
    return min(budget.MOST, budget.SHARE_OF_MACHINE * min(sizes) / _MEGABYTE)


def _pause(room: float) -> float:
    return max(budget.LEAST_PAUSE, room / budget.FASTEST_GROWTH)


def _used(pid: int, measure: str) -> float:
    """Megabytes, of a process and its descendants. Any of them may end meanwhile."""
    import psutil

    total = 0
    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.Error):
                sizes = process.memory_info() if measure == "rss" else process.memory_full_info()
                total += getattr(sizes, measure)
    return total / _MEGABYTE
