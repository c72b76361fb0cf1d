"""TOML keeps only a number's value, but an unquoted name such as 1.10 or 5_1 is its spelling."""

import re

from core.formats.toml.outline import STRING

_ODD = r"(?<![\w.:+-])(?:\+[0-9][0-9_]*+|-0|0[xob]\w++|-?[0-9]++_[0-9_]++)(?![\w.:+-])"
_MAYBE_ODD = re.compile(rf"[=,\[\s]{_ODD}")


class Decimal(float):
    def __init__(self, typed: str) -> None:
        self.typed = typed


def quote_odd_integers(text: str) -> str:
    """The text with quotes around each integer that is not spelt in plain digits."""
    if not _MAYBE_ODD.search(text):
        return text
    tokens = re.compile(rf"{STRING}|#[^\n]*|({_ODD})", re.DOTALL)
    return tokens.sub(lambda found: f'"{found[1]}"' if found[1] else found[0], text)
