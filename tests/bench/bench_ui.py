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
VERDICT = "Possible|Impossible"
VIEWS = {"1": "Availability", "3": "teacher by class", "5": "By class", "4": "required"}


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

    def wait(self, pattern, since, limit=90):
        seen = b""
        while not re.search(pattern, re.sub(r"\x1b\[[\d;?]*\w", "", seen.decode(errors="ignore"))):
            if not select.select([self.fd], [], [], max(0, since + limit - time.monotonic()))[0]:
                raise TimeoutError(pattern)
            seen += os.read(self.fd, 1 << 16)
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
    """Each round: four changes of view, eight steps down a list, and a form opened and left."""
    for _ in range(8):
        yield from (terminal.press(key, text) for key, text in VIEWS.items())
        yield from (terminal.press(DOWN, f" {row}/") for row in range(2, 10))
        yield terminal.press("\r", "Holds for")
        yield terminal.press("\t", "Space opens")
        terminal.press(ESCAPE, "on/off")
        yield terminal.press(HOME, " 1/")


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


def search_on(terminal):
    """Start an optimiser that has work for minutes: no teacher wants gaps."""
    terminal.press("4amost gaps\r\rp", "cost")
    terminal.press("o", "Step 7")
    terminal.rest(1)
    terminal.press("4" + HOME)


def stops(terminal):
    for _ in range(5):
        terminal.press("o", "Esc stop")
        terminal.rest(1)
        yield terminal.press(ESCAPE, "The cost went")


def spread(seconds):
    slow = sorted(seconds)[int(0.95 * (len(seconds) - 1))]
    return f"median {statistics.median(seconds) * 1000:.0f} ms, 95% under {slow * 1000:.0f} ms"


def figures(school, state):
    terminal = Terminal(school, state)
    try:
        yield "start to first screen", f"{terminal.wait('Assistant', terminal.began):.2f} s"
        yield "start to verdict", f"{terminal.wait(VERDICT, terminal.began):.2f} s"
        terminal.rest(1)
        yield "key to redraw", spread(list(browse(terminal)))
        yield "edit to verdict", spread(list(edit(terminal, 15)))
        search_on(terminal)
        yield "key to redraw, during a search", spread(list(browse(terminal)))
        terminal.press(ESCAPE, "The cost went")
        yield "Esc to stopped", spread(list(stops(terminal)))
        yield "memory, with the solver", f"{terminal.peak:.0f} MB"
    finally:
        terminal.close()


def run():
    for name in ("thesis/polivalente.deck", "cases/large-feasible.deck"):
        with tempfile.TemporaryDirectory() as state:
            for what, value in figures(SHARED / name, state):
                print(f"{name:28} {what:32} {value}", flush=True)
