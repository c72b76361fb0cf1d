"""Values worked out from part of a school, which outlive an edit to any other part."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import fields, replace
from typing import Any, TypeVar, cast

from core import i18n
from core.school import School

T = TypeVar("T")
NAMES = ("week", "teachers", "classes", "subjects", "rooms", "resources", "courses")
"""All that a sentence may name."""
_ENTERED = tuple(field.name for field in fields(School) if field.name != "timetable")
_latest: dict[Hashable, tuple[list[object], Any]] = {}


def derived(school: School, key: Hashable, parts: Iterable[str], compute: Callable[[], T]) -> T:
    """Like `School.memo`, but kept for as long as these fields are the very same objects."""
    key, basis = (key, i18n.language()), [getattr(school, name) for name in parts]
    kept = _latest.get(key)
    if kept is None or any(old is not new for old, new in zip(kept[0], basis, strict=True)):
        kept = _latest[key] = basis, compute()
    return cast(T, kept[1])


def as_entered(school: School) -> School:
    """The school without its timetable, to draw from: a search's news keeps what it memoised."""
    return derived(school, "entered", _ENTERED, lambda: replace(school, timetable=()))


def as_named(school: School) -> School:
    """The school's people and courses alone: an edit to a rule keeps what it memoised."""
    return derived(school, "named", NAMES, lambda: replace(school, rules=(), timetable=()))
