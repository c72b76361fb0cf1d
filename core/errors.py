"""The one error that bad input raises."""

from collections.abc import Iterable
from typing import NamedTuple

from core.i18n import tr


class Fault(NamedTuple):
    """One thing wrong with the input. `place` is a line, a cell or an element, in words."""

    cause: str
    file: str = ""
    place: str = ""

    def __str__(self) -> str:
        where = ", ".join(filter(None, (self.file, self.place)))
        return f"{where}: {self.cause}" if where else self.cause


class InputError(Exception):
    """The input cannot be used. The message is ready to show, one fault a line."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint to append to a cause, with its leading space; empty if nothing is close."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), by_folded, n=1)
    return " " + tr("Did you mean “{name}”?", name=by_folded[close[0]]) if close else ""
