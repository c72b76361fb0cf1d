"""Compiled local search over the lowered rules. It finds timetables, and proves nothing.

`lowering` turns bounds into a `network` of counters; `kernel` moves lessons and keeps it current.
"""
