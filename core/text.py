"""Comparing names as people type them, and showing them safely."""

import re
import unicodedata

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def fold(text: str) -> str:
    """`text` without letter case, accents or extra spaces."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def printable(text: str) -> str:
    """`text` on one line, with nothing left that a terminal would obey."""
    return _CONTROLS.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def quoted(text: str, most: int = 60) -> str:
    """`text` in quotation marks for a message, cut short if it is long."""
    return f"“{printable(text[:most])}{'…' if len(text) > most else ''}”"
