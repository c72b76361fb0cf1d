"""The real `folga` in a terminal of 80x24: from a key's byte to the text that answers it."""

import fcntl
import os
import pty
import random
import re
import select
import statistics
import struct
import subprocess
import tempfile
import termios
import threading
import time

from tests.bench.measure import FOLGA, megabytes
from tests.support import SHARED

DOWN, RIGHT, HOME, ESCAPE = "\x1b[B", "\x1b[C", "\x1b[H", "\x1b"
ROUNDS = 6
VERDICT = "Possible|Impossible"
VIEWS = {"1": "Availability", "3": "teacher by class", "5": "By class", "4": "on/off"}


class Terminal:
    def __init__(self, school, state):
        self.fd, theirs = pty.openpty()
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
        settings = {"XDG_STATE_HOME": state, "LC_ALL": "C.UTF-8", "TERM": "xterm-256color"}
        self.began, self.peak = time.monotonic(), 0
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
        self.process = subprocess.Popen([FOLGA, school], env=os.environ | settings, **streams)
        os.close(theirs)
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self):
        while self.process.poll() is None:
            self.peak = max(self.peak, megabytes(self.process.pid))
            time.sleep(0.25)

    def wait(self, pattern, since, limit=60):
        seen, self.found = b"", re.search(pattern, "")
        while not self.found:
            if not select.select([self.fd], [], [], max(0, since + limit - time.monotonic()))[0]:
                raise TimeoutError(pattern)
            seen += os.read(self.fd, 1 << 16)
            self.found = re.search(
                pattern, re.sub(r"\x1b\[[\d;?]*\w", "", seen.decode(errors="ignore"))
            )
        return time.monotonic() - since

    def rest(self, seconds=0.05):
        end = time.monotonic() + seconds
        while select.select([self.fd], [], [], max(0, end - time.monotonic()))[0]:
            os.read(self.fd, 1 << 16)

    def press(self, keys, pattern=""):
        self.rest()
        since = time.monotonic()
        os.write(self.fd, keys.encode())
        return self.wait(pattern, since)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.fd)


def browse(terminal):
    """Four changes of view, nine steps in a list, a form opened and a step in it."""
    yield from (terminal.press(key, text) for key, text in VIEWS.items())
    yield from (terminal.press(DOWN, f" {row}/") for row in range(2, 10))
    yield terminal.press(HOME, " 1/")
    yield terminal.press("\r", "Holds for")
    yield terminal.press("\t", "Space opens")
    terminal.press(ESCAPE, "on/off")


def edit(terminal, count):
    """Make a random period of a random teacher unavailable, and undo that."""
    rng = random.Random(0)
    for _ in range(count):
        place = DOWN * rng.randrange(5) + RIGHT * rng.randrange(5)
        terminal.press("1" + HOME + DOWN * rng.randrange(16) + "\t" + HOME + place)
        terminal.rest(0.5)
        yield terminal.press(" ", VERDICT)
        terminal.press("u", "Possible")
        terminal.press("\t\t")


def searching(terminal):
    """Browse while the optimiser works on everyone's gaps, stop it, and undo what it found."""
    terminal.press("4amost gaps\r\rp", "cost")
    terminal.press(HOME)
    keys, stops = [], []
    for _ in range(ROUNDS):
        os.write(terminal.fd, ESCAPE.encode())  # The wishes are being improved unasked.
        terminal.rest(1)
        terminal.press("o", "Esc stop")
        keys += browse(terminal)
        stops.append(terminal.press(ESCAPE, r"The cost went from (\d+) to (\d+)\."))
        if terminal.found[1] != terminal.found[2]:
            terminal.press("u", "Possible")
        terminal.press("4")
    return keys, stops


def spread(seconds):
    slow = sorted(seconds)[int(0.95 * (len(seconds) - 1))]
    return f"median {statistics.median(seconds) * 1000:.0f} ms, 95% under {slow * 1000:.0f} ms"


def figures(school, state):
    terminal = Terminal(school, state)
    try:
        yield "start to first screen", f"{terminal.wait('Assistant', terminal.began):.2f} s"
        yield "start to verdict", f"{terminal.wait(VERDICT, terminal.began):.2f} s"
        terminal.rest(1)
        terminal.press("4bb", "on/off")  # The flat list, in which Enter opens a rule.
        yield "key to redraw", spread([key for _ in range(ROUNDS) for key in browse(terminal)])
        yield "edit to verdict", spread(list(edit(terminal, 15)))
        keys, stops = searching(terminal)
        yield "key to redraw, during a search", spread(keys)
        yield "Esc to stopped", spread(stops)
        yield "memory, with the solver", f"{terminal.peak:.0f} MB"
    finally:
        terminal.close()


def run():
    for name in ("thesis/polivalente.deck", "cases/large-feasible.deck"):
        with tempfile.TemporaryDirectory() as state:
            for what, value in figures(SHARED / name, state):
                print(f"{name:28} {what:32} {value}", flush=True)
