"""Runs one job at a time in a child process, and hands its events to the UI's own loop."""

import asyncio
import gc
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any

from core.errors import InputError
from core.i18n import tr
from core.search.effort import Progress
from core.search.process import Child, SolverDiedError

Job = Callable[[], Iterable[Any]]
Receiver = Callable[[Any], object]
_AFTER_THE_REDRAW = 0.02
_HEAVY = ("core.search.optimise.anytime",)
"""What the engine imports only when it needs it. Each child would pay for that afresh."""
_SHORT_COLLECTIONS, _RARE_COLLECTIONS = (4_000, 3, 1000), (100_000, 20, 100)
"""A rare garbage collection would hold a key for 100 ms; a frequent one slows a search."""


def _load() -> None:
    for name in _HEAVY:
        with suppress(ImportError):  # The job that needs it will say so.
            import_module(name)
    gc.freeze()  # So that no collection walks the libraries while a key waits.
    gc.set_threshold(*_SHORT_COLLECTIONS)


_loader = threading.Thread(target=_load, daemon=True)


def load_engine() -> None:
    """Loads the rest of the engine behind the first screen, once."""
    if not _loader.ident:
        _loader.start()


def _at_low_priority(job: Job) -> Iterable[Any]:
    """A search takes every core, so it must give way to the keyboard."""
    if sys.platform != "win32":
        os.nice(5)
    gc.set_threshold(*_RARE_COLLECTIONS)
    return job()


class Worker:
    """Whatever a stopped or replaced job still sends is thrown away, so no answer is ever late."""

    def __init__(
        self, post: Callable[[Callable[[], None]], object], failed: Callable[[str], None]
    ) -> None:
        """`post` may be called from any thread, and has its argument called in the UI's."""
        self._post, self._failed = post, failed
        self.idle = asyncio.Event()
        self.idle.set()
        self._task = self._step = ""
        self.child: Child[Any] | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._run = 0
        self._began = 0.0
        self._ended: Callable[[], None] | None = None

    @property
    def busy(self) -> bool:
        return not self.idle.is_set()

    @property
    def doing(self) -> str:
        return self._step or self._task

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    def start(
        self, job: Job, receive: Receiver, ended: Callable[[], None] | None = None, doing: str = ""
    ) -> None:
        """`ended` is called however the job ends, unless it is abandoned."""
        # Before the first screen no key waits, and the job can run while that is built.
        self.after(_AFTER_THE_REDRAW if _loader.ident else 0, partial(self._fork, job, receive))
        self._task, self._began, self._ended = doing, time.monotonic(), ended

    def after(self, seconds: float, begin: Callable[[], None]) -> None:
        """Give up the present job, and count as busy until `begin` has started the next."""
        self.abandon()
        self.idle.clear()
        self._timer = asyncio.get_running_loop().call_later(seconds, begin)

    def stop(self) -> None:
        ended = self._ended
        self.abandon()
        if ended:
            ended()

    def abandon(self) -> None:
        self._run += 1
        if self._timer:
            self._timer.cancel()
        if self.child:
            self.child.stop()
        self.child, self._ended, self._step = None, None, ""
        self.idle.set()

    def _fork(self, job: Job, receive: Receiver) -> None:
        loop, run = asyncio.get_running_loop(), self._run
        if _loader.is_alive():  # A child would inherit an import that nobody finishes.
            self._timer = loop.call_later(_AFTER_THE_REDRAW, self._fork, job, receive)
            return
        try:
            self.child = child = Child(_at_low_priority, job)
        except OSError as error:
            self._send(run, self._end, tr("The solver could not start: {why}", why=error.strerror))
        else:
            threading.Thread(target=self._read, args=(run, child, receive), daemon=True).start()

    def _read(self, run: int, child: Child[Any], receive: Receiver) -> None:
        failure = ""
        with child:
            try:
                for event in child.events():
                    if run == self._run:
                        self._step = event.text if isinstance(event, Progress) else ""
                    if not isinstance(event, Progress):
                        self._send(run, receive, event)
            except InputError as error:
                failure = str(error)
            except SolverDiedError as error:
                failure = tr("The solver stopped: {why}", why=str(error).strip().splitlines()[-1])
        self._send(run, self._end, failure)

    def _send(self, run: int, handler: Receiver, event: Any) -> None:
        def deliver() -> None:
            if run == self._run:
                handler(event)

        if run == self._run:
            self._post(deliver)

    def _end(self, failure: str) -> None:
        self.stop()
        if failure:
            self._failed(failure)
