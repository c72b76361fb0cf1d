"""Budgets for questions asked while someone waits: what-ifs, requests and exchanges."""

FEWER_MOVES = 5.0
"""Seconds in a round of moving fewer lessons after a yes. A round with no gain is the last."""
FEWER_MOVES_ROUNDS = 6
"""A school of 500 activities is still gaining after one round; nobody waits for more than six."""
SHORTER_REASON = 3.0
"""Seconds spent on shortening the reason for one refused request; there may be dozens."""
TRY_SECONDS = (2.0, 20.0)
"""For each of a series of questions, in two rounds, so that a hard one holds up no other."""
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
