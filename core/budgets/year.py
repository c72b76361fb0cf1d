"""Budgets for questions asked while someone waits: what-ifs, requests and exchanges."""

GRANTING = 20.0
"""Seconds for granting requests together. Those left are then tried one by one."""
EXCHANGE_CONFLICTS = 10_000
"""SAT conflicts to confirm one exchange of teachers. Another exchange is likelier than more."""
EXCHANGE_BRANCHES = 2
"""Exchanges to build on for one conflict. If the next conflict has none, more do not help."""
MOST_EXCHANGES = 3
"""In one repair. A longer chain is a new staffing, for which courses can be left open."""
CURSOR_AT_REST = 0.2
"""Seconds before shading starts, so that walking down a list starts no process for each row."""


def try_seconds(courses: int) -> tuple[float, float]:
    """For each of a series of questions, in two rounds, so that a hard one holds up no other.

    The first is some four times what an easy question takes, which grows with the school.
    """
    first = max(2.0, courses / 80)
    return first, 5 * first
