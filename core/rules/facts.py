"""What a rule may ask of the lowered model. Each fact is a literal; `core.model` makes them."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, Protocol

from core.logic.formula import Count, Formula
from core.school import School, Week

Courses = frozenset[str]
PlaceOf = Callable[[str], str | None]
"""From a room to what counts as its place, such as its building, if it has one."""


class Start(NamedTuple):
    """`lit` is true if a lesson of this length starts at this slot."""

    lit: int
    slot: int
    length: int
    mask: int
    rooms: dict[str, int]
    """For each room that it may take, the literal that is true if it starts there."""

    @property
    def end(self) -> int:
        """The slot after its last."""
        return self.slot + self.length


class RoomFacts(Protocol):
    real_rooms: dict[int, list[dict[str, int]]]
    """For the literal of a start in a virtual room: each set's rooms, with their literals."""

    def busy(self, room: str, slot: int) -> int: ...


class Facts(Protocol):
    school: School
    week: Week
    formula: Formula

    @property
    def rooms(self) -> RoomFacts: ...

    def starts(self, courses: Courses, times: int = -1) -> list[Start]: ...

    def lessons_at(self, courses: Courses, slot: int) -> list[int]: ...

    def busy(self, courses: Courses, slot: int) -> int: ...

    def works(self, courses: Courses, times: int) -> int: ...

    def present(self, course: str) -> int: ...

    def run_starts(self, courses: Courses, times: int) -> list[int]: ...

    def blocks(self, courses: Courses, size: int) -> list[int]: ...

    def so_far(self, courses: Courses, slots: Iterable[int]) -> list[int]: ...

    def gaps(self, courses: Courses, window: int, skipped: int = 0) -> list[int]: ...

    def whereabouts(self, courses: Courses, place_of: PlaceOf) -> list[dict[str, int]]:
        """For each slot, a literal for each place in which one of the lessons may then be.

        No place is listed where the lessons can only ever be in one.
        """

    def days_taken(self, bound: Any) -> list[int]: ...

    def load(self, course: str, periods: int) -> Iterable[Count]: ...
