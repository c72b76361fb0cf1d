"""Processes that outlive this one. They share no terminal and no pipe with it."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

_BACKGROUND = """
import os, sys
if hasattr(os, "fork"):
    if os.fork():
        os._exit(0)
    os.nice(5)
from pkgutil import resolve_name
resolve_name(sys.argv[1])(*sys.argv[2:])
"""
_WATCHDOG = "import os, sys; os.read(0, 1) or os.kill(int(sys.argv[1]), 9)"


def run_in_background(function: str, *arguments: str) -> None:
    """Call "module:function" in a new Python at a low priority. Failure is silent.

    At the lowest, it would starve while a search has every core.
    """
    path = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
    with suppress(OSError):
        process = _python(
            ["-P", "-c", _BACKGROUND, function, *arguments],
            subprocess.DEVNULL,
            os.environ | {"PYTHONPATH": path},
            getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
        if hasattr(os, "fork"):
            process.wait()  # It forks and ends, so the work is no descendant of ours.


class Watchdog:
    """Kills the process `pid` if this one ends first, however it ends.

    A thread of that process could not: it would wait for the GIL, which its solver holds.
    """

    def __init__(self, pid: int) -> None:
        self._process = _python(["-I", "-S", "-c", _WATCHDOG, str(pid)], subprocess.PIPE)

    def dismiss(self) -> None:
        if self._process.returncode is None:
            self._process.communicate(b".")


def _python(
    words: list[str], stdin: int, environment: dict[str, str] | None = None, priority: int = 0
) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, *words],
        stdin=stdin,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=Path(sys.executable).parent,
        env=environment,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0) | priority,
    )
