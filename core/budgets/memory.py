"""How much memory a job may take, with all of its processes. Sizes are in megabytes."""

MOST = 4000
"""Twice what FET's largest example needs under SAT alone."""
SHARE_OF_MACHINE = 0.5
"""On a small machine, the other half is for the system and the operator's other programs."""
LEAST_FREE = 200
"""With less than this left, a machine starts to swap or to kill programs."""
FASTEST_GROWTH = 2000
"""A second. A job is looked at again before it could reach its limit at this rate."""
LEAST_PAUSE = 0.05
"""Seconds between looks, each of which takes a few milliseconds."""
FIRST_PAUSE = 0.25
"""Seconds. A small school is settled by then, and never pays for a look."""
