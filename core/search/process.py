"""Run a generator in a child process, so that it can be stopped at once.

The solvers hold the GIL and cannot be interrupted, so killing the process is the only stop.
"""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, NamedTuple, Self, TypeVar

from core import i18n
from core.errors import InputError

T = TypeVar("T")
_PR_SET_PDEATHSIG = 1


class SolverDiedError(Exception):
    """The child process failed, or was killed by someone else."""


class _Ended(NamedTuple):
    error: Exception | None = None


class Child(Generic[T]):
    """What `job(*args)` yields, computed in a process of its own.

    On Linux the child dies with the thread that made it. Elsewhere `job` and `args` are pickled.
    """

    def __init__(self, job: Callable[..., Iterable[T]], *args: Any) -> None:
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.connection, theirs = context.Pipe(duplex=False)
        self._process = context.Process(target=_serve, args=(theirs, i18n.language(), job, args))
        self._stopped = False
        # Textual's stand-in for stderr has no descriptor, which spawning needs.
        with contextlib.redirect_stderr(sys.__stderr__):
            self._process.start()
        theirs.close()

    @property
    def pid(self) -> int:
        return int(self._process.pid)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._process.join()
        self.connection.close()

    def stop(self) -> None:
        """Kill the child. Safe from any thread; whoever reads it sees it end."""
        self._stopped = True
        self._process.kill()

    def events(self, deadline: float = float("inf")) -> Iterator[T]:
        return (event for _, event in events([self], deadline))

    def receive(self) -> T | _Ended:
        try:
            return self.connection.recv()  # type: ignore[no-any-return]
        except (EOFError, OSError):
            died = SolverDiedError(i18n.tr("The solver's process ended unexpectedly."))
            return _Ended(None if self._stopped else died)


def events(children: Sequence[Child[T]], deadline: float) -> Iterator[tuple[Child[T], T]]:
    """What the children yield, as it comes, until all have ended or the deadline has passed."""
    running = {child.connection: child for child in children}
    while running and (left := deadline - time.monotonic()) > 0:
        for connection in wait(list(running), min(left, 0.25)):
            child = running[connection]
            event = child.receive()
            if not isinstance(event, _Ended):
                yield child, event
            elif event.error:
                raise event.error
            else:
                del running[connection]


def stream(job: Callable[..., Iterable[T]], *args: Any, deadline: float) -> Iterator[T]:
    """Run one job until it ends, the deadline passes or the caller stops reading."""
    with Child(job, *args) as child:
        yield from child.events(deadline)


def _serve(
    connection: "Connection[Any, Any]",
    language: str,
    job: Callable[..., Iterable[Any]],
    args: tuple[Any, ...],
) -> None:
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        # PySAT installs a handler of its own while it solves; the parent answers Ctrl+C.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    _die_with_parent()
    i18n.set_language(language)
    try:
        for event in job(*args):
            connection.send(event)
        connection.send(_Ended())
    except InputError as error:
        connection.send(_Ended(error))
    except Exception:
        with contextlib.suppress(OSError):
            connection.send(_Ended(SolverDiedError(traceback.format_exc())))
    finally:
        os._exit(0)  # Freeing a large formula takes longer than solving a small one.


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent.pid:
            os._exit(0)
    else:

        def watch() -> None:
            parent.join()
            os._exit(0)

        threading.Thread(target=watch, daemon=True).start()
