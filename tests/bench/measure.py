"""Time a whole process, and watch the memory of it and its children (Linux)."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

FOLGA = str(Path(sys.executable).with_name("folga"))


class Run(NamedTuple):
    code: int | None
    """None if it was killed at the timeout."""
    seconds: float
    megabytes: float
    """The peak of the summed proportional set sizes, sampled every 50 ms."""
    output: str

    @property
    def json(self):
        return json.loads(self.output) if self.output.strip() else {}


def megabytes(pid):
    """The memory of a process and its descendants; shared pages count once."""
    try:
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        own = sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024
        lists = [path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/children")]
    except OSError:
        return 0
    return own + sum(megabytes(child) for text in lists for child in text.split())


def measure(command, timeout=None):
    peak, done = 0, threading.Event()

    def watch():
        nonlocal peak
        while not done.wait(0.05):
            peak = max(peak, megabytes(process.pid))

    with tempfile.TemporaryFile("w+") as output:
        began = time.monotonic()
        process = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL, process_group=0
        )
        threading.Thread(target=watch, daemon=True).start()
        killer = threading.Timer(timeout or 86400, _kill, [process.pid])
        killer.start()
        try:
            code = process.wait()
        finally:
            seconds = time.monotonic() - began
            killer.cancel()
            done.set()
            _kill(process.pid)
        output.seek(0)
        return Run(None if code == -signal.SIGKILL else code, seconds, peak, output.read())


def _kill(group):
    with contextlib.suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)


def folga(*arguments, timeout=None):
    return measure([FOLGA, *arguments, "--json"], timeout)
