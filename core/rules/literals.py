"""Literals for where lessons begin and end, for the kinds that relate one lesson to another."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from core.logic.formula import FALSE, Count
from core.rules.facts import Courses, Facts, Start

Key = TypeVar("Key", bound=Hashable)


def any_by(facts: Facts, keyed: Iterable[tuple[Key, int]]) -> dict[Key, int]:
    """For each key, a literal that is true if any of the key's literals is."""
    found: dict[Key, list[int]] = {}
    for key, lit in keyed:
        found.setdefault(key, []).append(lit)
    return {key: facts.formula.any(lits) for key, lits in found.items()}


def firsts(facts: Facts, courses: Courses) -> list[int]:
    """For each slot, whether it is the first period of a lesson."""
    return _by_slot(facts, courses, lambda start: start.slot)


def lasts(facts: Facts, courses: Courses) -> list[int]:
    """For each slot, whether it is the last period of a lesson."""
    return _by_slot(facts, courses, lambda start: start.slot + start.length - 1)


def _by_slot(facts: Facts, courses: Courses, slot: Callable[[Start], int]) -> list[int]:
    found = any_by(facts, ((slot(start), start.lit) for start in facts.starts(courses)))
    return [found.get(number, FALSE) for number in range(len(facts.week.times))]


def up_to(facts: Facts, lits: Iterable[int]) -> list[int]:
    """For each of `lits`, whether it or an earlier one is true."""
    found = [FALSE]
    for lit in lits:
        found.append(facts.formula.any((found[-1], lit)))
    return found[1:]


def onwards(facts: Facts, lits: list[int]) -> list[int]:
    """For each of `lits`, whether it or a later one is true."""
    return up_to(facts, reversed(lits))[::-1]


def overreach(facts: Facts, early: list[int], late: list[int], distance: int) -> list[int]:
    """True literals count how far the last of `late` lies `distance` or more past the first of
    `early`: one at exactly that distance, and one more for each further step."""
    pairs = zip(up_to(facts, early), onwards(facts, late)[distance:], strict=False)
    return [facts.formula.all(pair) for pair in pairs]


def rest_between(
    facts: Facts, courses: Courses, parts: Iterable[range], least: int
) -> Iterator[Count]:
    """The end of the first part and the start of the second have `least` free periods together."""
    earlier, after = parts
    late, early = facts.so_far(courses, earlier[::-1][:least]), facts.so_far(courses, after[:least])
    for free in range(least):
        yield Count(late[: free + 1][-1:] + early[: least - free][-1:], 0, 1)
