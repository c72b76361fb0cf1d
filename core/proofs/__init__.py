"""Proofs by counting. Most impossible schools are pigeonholes, on which SAT stalls."""

from collections.abc import Iterator, Sequence
from enum import IntEnum

from core.proofs.capacity import Capacity
from core.proofs.days import day_counts
from core.proofs.openings import Openings
from core.proofs.propagation import propagate
from core.proofs.shortage import Shortage
from core.proofs.weeks import pool_flows, week_flows, week_sums
from core.proofs.windows import Market, markets, wider_windows
from core.rules import Rule
from core.school import School


class Depth(IntEnum):
    SUMS = 1
    """No flows, so networkx is not even loaded."""
    FLOWS = 2
    THOROUGH = 3
    """Also windows of several days, which cost more than all the rest."""


def shortages(school: School, rules: Sequence[Rule], depth: Depth = Depth.FLOWS) -> list[Shortage]:
    """What the simplest count that fails has found, shortest to tell first."""
    for found in rounds(school, rules, depth):
        if proved := [shortage for shortage in found if shortage.need > shortage.have]:
            return sorted(proved, key=lambda shortage: len(shortage.rules))
    return []


def rounds(school: School, rules: Sequence[Rule], depth: Depth) -> Iterator[Iterator[Shortage]]:
    """The counts, from the simplest to tell. Each is read to its end before the next is taken."""
    openings = Openings(school, rules)
    capacity = Capacity(openings)
    yield week_sums(capacity)
    bans = openings.ban_count
    yield propagate(openings)
    narrowed = openings.ban_count > bans
    capacity = Capacity(openings) if narrowed else capacity
    yield week_sums(capacity) if narrowed else iter(())
    yield day_counts(capacity)
    sides, week = markets(capacity), school.week
    periods_and_days = [1 << slot for slot in range(len(week.times))], week.day_masks
    for windows in periods_and_days:
        yield (found for times in windows for side in sides for found in side.sums(times))
    if depth >= Depth.FLOWS:
        for windows in periods_and_days:
            yield _flows(sides, windows)
        yield week_flows(capacity)
        yield pool_flows(capacity)
    if depth >= Depth.THOROUGH:
        yield _flows(sides, wider_windows(capacity))


def _flows(sides: list[Market], windows: Sequence[int]) -> Iterator[Shortage]:
    return (found for times in windows for side in sides for found in side.shortages(times))
