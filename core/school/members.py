"""Who and what takes part in lessons."""

from typing import Literal, NamedTuple

from core.frozen import frozen

Extras = tuple[tuple[str, str], ...]
"""Keys and texts that another format needs to get back, and that mean nothing to the engine."""


class Who(NamedTuple):
    """Someone or something that has one lesson at a time."""

    kind: Literal["teacher", "class", "room"]
    id: str


@frozen
class Teacher:
    id: str
    name: str = ""
    subjects: tuple[str, ...] = ()
    registration: str = ""
    contract: int | None = None
    """Hours a week. Shown in reports and warnings; never a rule."""
    to_hire: bool = False
    note: str = ""
    extras: Extras = ()


@frozen
class SchoolClass:
    """A year, class or subgroup. Two lessons clash when their classes share a leaf."""

    id: str
    name: str = ""
    parts: tuple[str, ...] = ()
    size: int = 0
    shift: str = ""
    note: str = ""
    extras: Extras = ()


@frozen
class Room:
    id: str
    name: str = ""
    seats: int | None = None
    building: str = ""
    sets: tuple[tuple[str, ...], ...] = ()
    """A virtual room takes one real room from each of these sets, all different."""
    note: str = ""
    extras: Extras = ()


@frozen
class Resource:
    """Something shared, such as projectors. An `at_once` rule gives its capacity."""

    id: str
    name: str = ""
    note: str = ""
    extras: Extras = ()
