"""Printed reports. The `*_sheets` build a `document` once, and each format has its renderer.
`writing.write_report` is the way in."""

KINDS = (
    "classes",
    "teachers",
    "rooms",
    "school",
    "free",
    "loads",
    "wishes",
    "rules",
    "critique",
    "negotiation",
)
"""The reports, in the order in which they are printed."""
NEED_TIMETABLE = frozenset(("classes", "teachers", "rooms", "school", "free", "wishes"))
PAPER = (".pdf", ".html", ".xlsx", ".txt")
EXTENSIONS = (*PAPER, ".ics")
