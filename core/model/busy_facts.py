"""The facts that follow from who is busy when: working days, runs, blocks and gaps."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from core.logic.formula import FALSE, Formula
from core.rules.facts import Courses
from core.school import Week
from core.school.week import slots_in


class BusyFacts(ABC):
    week: Week
    formula: Formula

    @abstractmethod
    def busy(self, courses: Courses, slot: int) -> int: ...

    def works(self, courses: Courses, times: int) -> int:
        return self.formula.any(self.busy(courses, slot) for slot in slots_in(times))

    def run_starts(self, courses: Courses, times: int) -> list[int]:
        """A literal for each way that a stretch of busy periods can begin in `times`."""
        lits = []
        for slot in slots_in(times):
            first = slot == self.week.day_slots[self.week.day_of[slot]].start
            before = FALSE if first else self.busy(courses, slot - 1)
            lits.append(self.formula.all((self.busy(courses, slot), -before)))
        return lits

    def blocks(self, courses: Courses, size: int) -> list[int]:
        """A literal for each place where `size` adjacent periods can be busy."""
        return [
            self.formula.all(self.busy(courses, slot) for slot in range(first, first + size))
            for day in self.week.day_slots
            for first in day[: 1 - size]
        ]

    def so_far(self, courses: Courses, slots: Iterable[int]) -> list[int]:
        """For each of `slots`, whether it or one listed before it is busy."""
        return self.formula.up_to(self.busy(courses, slot) for slot in slots)

    def gaps(self, courses: Courses, window: int, skipped: int = 0) -> list[int]:
        """A literal for each slot of `window`, but the `skipped`: free between two busy ones."""
        slots = list(slots_in(window))
        before = self.so_far(courses, slots[:-2])
        after = self.so_far(courses, slots[:1:-1])[::-1]
        return [
            self.formula.all((earlier, later, -self.busy(courses, slot)))
            for slot, earlier, later in zip(slots[1:-1], before, after, strict=True)
            if not skipped >> slot & 1
        ]
