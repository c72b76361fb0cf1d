"""Standard output and error, whatever they are connected to and whatever they can encode."""

import codecs
import io
import os
import sys
import unicodedata
from typing import TextIO

from core.text import printable

_LOOKALIKES = dict(
    zip("─│┌┬┐├┼┤└┴┘✓✗·•–−“”’…×›", '-|+++++++++vx-*--""\'.x>', strict=True),
)


def prepare() -> None:
    """Make a character that a stream cannot encode come out as its nearest ASCII."""
    codecs.register_error("nearest", _nearest)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def _nearest(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lost = error.object[error.start : error.end]
    bare = (_LOOKALIKES.get(c) or unicodedata.normalize("NFKD", c)[0] for c in lost)
    return "".join(c if c.isascii() else "?" for c in bare), error.end


def write(stream: TextIO | None, text: str) -> None:
    """Write at once. A reader who has gone away is no fault, and hears nothing more."""
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if not isinstance(error, BrokenPipeError) and sys.platform != "win32":
            raise


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def tell(text: str) -> None:
    """Lines for standard error."""
    show_progress("")
    write(sys.stderr, "".join(f"{printable(line)}\n" for line in text.split("\n")))


def show_progress(text: str) -> None:
    """One line that replaces the one before, on a terminal only."""
    if is_terminal(sys.stderr) and os.environ.get("TERM") != "dumb":
        width = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
        write(sys.stderr, f"\r{printable(text)[:width]:{width}}\r")
