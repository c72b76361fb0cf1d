"""Proofs by counting. Most impossible schools are pigeonholes, on which SAT stalls."""

from collections.abc import Iterator, Sequence

from core.counting.capacity import Capacity
from core.counting.days import day_counts
from core.counting.openings import Openings
from core.counting.propagation import propagate
from core.counting.shortage import Shortage
from core.counting.weeks import pool_flows, week_flows, week_sums
from core.counting.windows import markets, wider_windows, window_flows
from core.rules import Rule
from core.school import School


def shortages(school: School, rules: Sequence[Rule], thorough: bool = False) -> list[Shortage]:
    """What the simplest count that fails has found, shortest to tell first."""
    for found in rounds(school, rules, thorough):
        if proved := [shortage for shortage in found if shortage.need > shortage.have]:
            return sorted(proved, key=lambda shortage: len(shortage.rules))
    return []


def rounds(
    school: School, rules: Sequence[Rule], thorough: bool = False
) -> Iterator[Iterator[Shortage]]:
    """The counts, from the simplest to tell. Each is read to its end before the next is taken."""
    openings = Openings(school, rules)
    capacity = Capacity(openings)
    yield week_sums(capacity)
    bans = openings.ban_count
    yield propagate(openings)
    if openings.ban_count > bans:
        capacity = Capacity(openings)
        yield week_sums(capacity)
    yield day_counts(capacity)
    sides, week = markets(capacity), school.week
    yield window_flows(sides, (1 << slot for slot in range(len(week.times))))
    yield window_flows(sides, week.day_masks)
    yield week_flows(capacity)
    yield pool_flows(capacity)
    if thorough:
        yield window_flows(sides, wider_windows(capacity))
