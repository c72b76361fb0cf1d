"""What a command keeps of its time limit for the work around the search."""

LEAST_READING = 0.5
"""Seconds. However short the limit, a small file that is bad is still called bad."""
GRACE = 0.25
"""Seconds for a job whose time is up to hand over its last answer."""
DRAWING = 5
"""Seconds that a search leaves for its report."""
WRITING = 4
"""Writing a school and reading it back takes about this many times as long as reading it."""
