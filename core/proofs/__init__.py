"""Proofs by counting: most impossible schools are pigeonholes, on which SAT stalls.
`shortages` gives those of the simplest count that fails; `separate` finds many at once."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import chain, islice

from core.proofs.capacity import Capacity
from core.proofs.choices import overloaded_cycles, unstaffed
from core.proofs.cliques import clique_counts
from core.proofs.days import day_counts
from core.proofs.gaps import gap_counts
from core.proofs.openings import Openings, each_week
from core.proofs.pools import pool_flows
from core.proofs.propagation import Propagation, placeless
from core.proofs.shapes import Shapes
from core.proofs.shortage import Shortage
from core.proofs.weeks import week_flows, week_sums
from core.proofs.windows import Transport, edge_counts, named_windows, transports, wider_windows
from core.rules import Rule
from core.school import School

Round = Iterable[Shortage]


class Depth(IntEnum):
    SUMS = 1
    """Only sums over one person, one period or one day."""
    FLOWS = 2
    THOROUGH = 3
    """Also windows of several days, which cost more than all the rest."""


def shortages(
    school: School, rules: Sequence[Rule], depth: Depth = Depth.FLOWS, first: int = 0
) -> list[Shortage]:
    """What the simplest count that fails has found, shortest to tell first."""
    return next(filter(None, rounds(school, rules, depth, first)), [])


def rounds(
    school: School, rules: Sequence[Rule], depth: Depth, first: int = 0
) -> Iterator[list[Shortage]]:
    """What each count finds in any week of the cycle, from round `first` on."""
    weeks, number = each_week(school, rules), first
    counts = zip(*(_counts(openings, depth) for openings in weeks), strict=True)
    for found in islice(counts, first, None):
        yield _proved(chain(*map(_in_week, found, weeks)), number)
        number += 1
    if len(weeks) > 1:
        yield _proved(overloaded_cycles(list(map(Capacity, weeks))), number)


def _proved(found: Round, number: int) -> list[Shortage]:
    proved = (replace(each, round=number) for each in found if each.need > each.have)
    return sorted(proved, key=lambda shortage: len(shortage.rules))


def _in_week(found: Round, openings: Openings) -> Round:
    week = openings.this_week.only_week
    return (replace(shortage, week=week) for shortage in found) if week else found


def _counts(openings: Openings, depth: Depth) -> Iterator[Round]:
    """A round costs nothing until it is read, which must be before the next is taken."""
    week = openings.week
    yield placeless(openings)
    capacity = Capacity(openings)
    yield week_sums(capacity)
    yield unstaffed(capacity)
    capacity = yield from _propagated(capacity, groups=False)
    yield day_counts(capacity)
    yield gap_counts(capacity, shapes := Shapes(capacity))
    sides = transports(capacity)
    periods_and_days = [1 << slot for slot in range(len(week.times))], week.day_masks
    for windows in periods_and_days:
        yield (found for times in windows for side in sides for found in side.sums(times))
    if depth < Depth.FLOWS:
        return
    for windows in periods_and_days:
        yield _flows(sides, windows)
    yield week_flows(capacity)
    yield pool_flows(openings)
    yield clique_counts(openings)
    yield _flows(sides, named_windows(capacity))
    yield edge_counts(sides[0], shapes)
    if depth >= Depth.THOROUGH:
        yield _flows(sides, wider_windows(week))
    narrower = yield from _propagated(capacity, groups=True)
    yield gap_counts(narrower, Shapes(narrower)) if narrower is not capacity else ()


def _propagated(capacity: Capacity, groups: bool) -> Generator[Round, None, Capacity]:
    """Propagate, and redo the sums if that has ruled out any start."""
    openings = capacity.openings
    bans = openings.ban_count
    yield list(Propagation(openings).run(groups))
    narrowed = openings.ban_count > bans
    capacity = Capacity(openings) if narrowed else capacity
    yield week_sums(capacity) if narrowed else ()
    return capacity


def _flows(sides: list[Transport], windows: Sequence[int]) -> Round:
    return (found for times in windows for side in sides for found in side.shortages(times))
