"""Several searches side by side, which share the best timetable that any of them has found."""

import multiprocessing
import pickle
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from typing import Any, NamedTuple, TypeVar

from core.school import School, Timetable
from core.search.effort import Effort
from core.search.prices import NO_CAP
from core.search.process import Child, events

T = TypeVar("T")
Search = Callable[[], Iterator[T | None]]
"""It yields what it finds, and None wherever it can pause for another."""


class Best(NamedTuple):
    """No timetable that keeps the hard rules costs less than `bound`."""

    timetable: Timetable
    cost: int
    bound: int = 0

    @property
    def proved(self) -> bool:
        return self.bound >= self.cost


class Incumbent:
    """The best timetable so far, in shared memory. The parent writes it; the searches read it."""

    def __init__(self, school: School, start: Timetable = ()) -> None:
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self._lock = context.Lock()
        periods = sum(course.load for course in school.taught.values())
        self._bytes = context.RawArray("c", 100_000 + 1000 * periods)
        self._numbers = context.RawArray("q", 3)
        self.write(start, NO_CAP)

    @property
    def version(self) -> int:
        return int(self._numbers[0])

    @property
    def cost(self) -> int:
        return int(self._numbers[1])

    def read(self) -> Timetable:
        with self._lock:
            return pickle.loads(self._bytes[: self._numbers[2]])  # type: ignore[no-any-return]

    def write(self, timetable: Timetable, cost: int) -> None:
        if len(data := pickle.dumps(timetable)) <= len(self._bytes):
            with self._lock:
                self._bytes[: len(data)] = data
                self._numbers[:] = self.version + 1, cost, len(data)


def side_by_side(searches: Sequence[Search[T]], effort: Effort) -> Iterator[T | None]:
    """What the searches find, until all have ended or the time is up; None now and then.

    With one job they take turns, so that every run is the same. Otherwise each has a process.
    """
    if effort.jobs == 1 or len(searches) == 1:
        waiting = deque(search() for search in searches)
        while waiting and effort.left:
            for event in waiting[0]:
                yield event
                if event is None:
                    waiting.rotate(-1)
                    break
            else:
                waiting.popleft()
        return
    with ExitStack() as stack:
        children = [stack.enter_context(Child(search)) for search in searches]
        yield from events(children, effort.deadline)


def best_of(
    searches: Sequence[Search[Best]], incumbent: Incumbent, effort: Effort
) -> Iterator[Best]:
    """Ever better timetables and bounds, until they meet. The searches must agree on costs."""
    best = Best((), NO_CAP)
    for found in filter(None, side_by_side(searches, effort)):
        if found.cost < best.cost:
            incumbent.write(found.timetable, found.cost)
            best = found._replace(bound=min(found.cost, max(best.bound, found.bound)))
            yield best
        # A bound above a known timetable's cost is a solver's slip, and proves nothing.
        elif best.bound < found.bound <= best.cost:
            best = best._replace(bound=found.bound)
            yield best
        if best.proved:
            return
