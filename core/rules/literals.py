"""Literals for where lessons begin and end, for the kinds that relate one lesson to another."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from core.logic.formula import FALSE, Count
from core.rules.facts import Courses, Facts, Start
from core.school.week import slots_in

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
    return _by_slot(facts, courses, lambda start: start.end - 1)


def _by_slot(facts: Facts, courses: Courses, slot: Callable[[Start], int]) -> list[int]:
    found = any_by(facts, ((slot(start), start.lit) for start in facts.starts(courses)))
    return [found.get(number, FALSE) for number in range(len(facts.week.times))]


def onwards(facts: Facts, lits: list[int]) -> list[int]:
    """For each of `lits`, whether it or a later one is true."""
    return facts.formula.up_to(reversed(lits))[::-1]


def overreach(facts: Facts, early: list[int], late: list[int], distance: int) -> list[int]:
    """True literals count how far the last of `late` lies `distance` or more past the first of
    `early`: one at exactly that distance, and one more for each further step."""
    pairs = zip(facts.formula.up_to(early), onwards(facts, late)[distance:], strict=False)
    return [facts.formula.all(pair) for pair in pairs]


def rest_between(
    courses: Courses, pairs: Iterable[tuple[range, range]], least: int, facts: Facts
) -> Iterator[Count]:
    """The end of one part and the start of the next have `least` free periods together."""
    for earlier, after in pairs:
        late = facts.so_far(courses, earlier[::-1][:least])
        early = facts.so_far(courses, after[:least])
        for free in range(least):
            yield Count(late[: free + 1][-1:] + early[: least - free][-1:], 0, 1)


def same_periods(parts: Sequence[Courses], facts: Facts) -> Iterator[Count]:
    for slot in slots_in(facts.week.whole):
        lits = [facts.busy(part, slot) for part in parts]
        differing = [facts.formula.all((a, -b)) for a, b in pairwise([*lits, *lits[:1]])]
        yield Count([facts.formula.any(differing)], 0, 0)
