"""What the UI gives to its work, in seconds. Esc stops a search sooner, and F5 has no limit."""

AFTER_AN_EDIT = 300
"""Nobody asked for this search, so it must not hold the machine all night."""

ON_REQUEST = 60
"""Another timetable, or a partial one: the operator is waiting for it."""

REFINING = 20
"""Moving fewer lessons, or finding further conflicts, once there is an answer to show."""

IMPROVING = 60
"""Meeting more wishes in the background. Most of the gain comes early, and `o` goes on from it."""

FILTER_SLICE = 0.02
"""A filter reads a long list for this long between keys, well within a key's 100 ms."""
FILTER_AT_ONCE = 200
"""So many items are always filtered at once, so that keys typed ahead find them all."""

READ_AT_ONCE = 300_000
"""Bytes. A file up to this size is read before the first screen, in a few tenths of a second."""

PAST_STATE = 5
"""The verdict of each older state in the log. There may be many, and they only mark a row."""
