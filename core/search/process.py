"""Run a generator in a child process, so that it can be stopped at once.

The solvers hold the GIL and cannot be interrupted, so killing the process is the only stop.
"""

import contextlib
import ctypes
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, NamedTuple, Self, TypeVar

from core import i18n
from core.errors import InputError
from core.search.memory import MemoryWatch

T = TypeVar("T")
_PR_SET_PDEATHSIG = 1
_in_child = False


class SolverDiedError(Exception):
    """The child process failed, or was killed by someone else."""


class OutOfMemoryError(SolverDiedError):
    """The child was stopped for the memory that it took. The message is ready to show."""


class _Ended(NamedTuple):
    error: Exception | None = None


class Child(Generic[T]):
    """What `job(*args)` yields, computed in a process of its own.

    On Linux the child is forked, and dies with the thread that made it. Elsewhere `job` and `args`
    are pickled, and a watchdog ends it with this process.

    While its events are read, it and its own children may take `memory` megabytes in all (see
    `MemoryWatch`). The child of a child is under its ancestor's limit, and may have its own too.
    """

    def __init__(
        self, job: Callable[..., Iterable[T]], *args: Any, memory: float | None = None
    ) -> None:
        forked = sys.platform == "linux"
        context: Any = multiprocessing.get_context("fork" if forked else "spawn")
        self.connection, theirs = context.Pipe(duplex=False)
        self._process = context.Process(
            target=_serve, args=(theirs, forked, i18n.language(), job, args)
        )
        self._stopped = False
        self._watchdog = None
        try:
            # Textual's stand-in for stderr has no descriptor, which spawning needs.
            with theirs, _without_interrupts(forked), contextlib.redirect_stderr(sys.__stderr__):
                self._process.start()
                if not forked:
                    from core.search.detached import Watchdog

                    self._watchdog = Watchdog(self.pid)
        except BaseException:
            if self._process.pid:
                self.__exit__()
            raise
        self.watch = MemoryWatch(self.pid, memory) if memory or not _in_child else None

    @property
    def pid(self) -> int:
        return int(self._process.pid)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._dismiss_watchdog()
        self._process.join()
        self.connection.close()

    def stop(self) -> None:
        """Kill the child. Safe from any thread; whoever reads it sees it end."""
        self._stopped = True
        self._process.kill()

    def events(self) -> Iterator[T]:
        return events([self], float("inf"))

    def receive(self) -> T | _Ended:
        try:
            event: T | _Ended = self.connection.recv()
        except (EOFError, OSError):
            died = SolverDiedError(i18n.tr("The solver's process ended unexpectedly."))
            event = _Ended(None if self._stopped else died)
        if isinstance(event, _Ended):
            self._dismiss_watchdog()
        return event

    def _dismiss_watchdog(self) -> None:
        """Before the child's id is free for another process to take."""
        if self._watchdog:
            self._watchdog.dismiss()


def events(children: Sequence[Child[T]], deadline: float) -> Iterator[T]:
    """What the children yield, as it comes, until all have ended or the deadline has passed.

    A child's failure is raised. The others go on, and can be read by another call.
    """
    running = {child.connection: child for child in children}
    while running and (left := deadline - time.monotonic()) > 0:
        for child in running.values():
            if child.watch:
                if shortage := child.watch.shortage():
                    child.stop()
                    raise OutOfMemoryError(shortage)
                left = min(left, child.watch.due - time.monotonic())
        for connection in wait(list(running), min(max(left, 0), 0.25)):
            event = running[connection].receive()
            if not isinstance(event, _Ended):
                yield event
            elif event.error:
                raise event.error
            else:
                del running[connection]


def stream(
    job: Callable[..., Iterable[T]], *args: Any, deadline: float, memory: float | None = None
) -> Iterator[T]:
    """Run one job until it ends, the deadline passes or the caller stops reading."""
    with Child(job, *args, memory=memory) as child:
        yield from events([child], deadline)


@contextlib.contextmanager
def _without_interrupts(forked: bool) -> Iterator[None]:
    """A child that is started in here never hears Ctrl+C, which its parent answers.

    Ignoring it later would not do: starting takes time, and PySAT installs a handler of its own.
    """
    if os.name == "nt":
        ignore = vars(ctypes)["windll"].kernel32.SetConsoleCtrlHandler
        ignore(None, True)
        restore = partial(ignore, None, _in_child)
    else:
        if not forked:
            _start_resource_tracker()  # Its own start unblocks the signal.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        restore = partial(signal.pthread_sigmask, signal.SIG_SETMASK, before)
    try:
        yield
    finally:
        restore()


def _start_resource_tracker() -> None:
    """It frees the locks of a child that was killed, and must not warn of each as a leak."""
    from multiprocessing import resource_tracker

    sys.warnoptions.append("ignore:resource_tracker")
    try:
        resource_tracker.ensure_running()
    finally:
        sys.warnoptions.pop()


def _serve(
    connection: "Connection[Any, Any]",
    forked: bool,
    language: str,
    job: Callable[..., Iterable[Any]],
    args: tuple[Any, ...],
) -> None:
    global _in_child
    _in_child = True
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if forked:
        _die_with_parent()
    else:  # A child of ours that is orphaned while it starts would print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    i18n.set_language(language)
    try:
        for event in job(*args):
            connection.send(event)
        connection.send(_Ended())
    except Exception as error:
        with contextlib.suppress(OSError):
            connection.send(_Ended(_for_parent(error)))
    finally:
        os._exit(0)  # Freeing a large formula takes longer than solving a small one.


def _for_parent(error: Exception) -> Exception:
    if isinstance(error, InputError | SolverDiedError):
        return error
    if isinstance(error, MemoryError):
        return OutOfMemoryError(i18n.tr("The computer was running out of memory."))
    import traceback

    return SolverDiedError(traceback.format_exc())


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if parent is None or os.getppid() != parent.pid:
        os._exit(0)
