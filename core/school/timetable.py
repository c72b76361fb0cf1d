"""A timetable is its lessons."""

from typing import NamedTuple

from core.school.week import Time


class Lesson(NamedTuple):
    course: str
    day: str
    period: str
    """The lesson's first period."""
    length: int = 1
    room: str | None = None
    real_rooms: tuple[str, ...] = ()
    """For a virtual room, the real room taken from each of its sets."""

    @property
    def time(self) -> Time:
        return Time(self.day, self.period)

    def at(self, time: Time) -> "Lesson":
        return self._replace(day=time.day, period=time.period)


Timetable = tuple[Lesson, ...]
