"""The command line. Nothing heavy is imported here, so that Ctrl+C is answered from the start."""

import gc
import os
import sys
import time

INTERRUPTED = 130
_ECHO = 1.0
"""Seconds in which another Ctrl+C is the same one, passed on by a wrapper such as `timeout`."""


def main(arguments: list[str] | tuple[str, ...] | None = None) -> int:
    """Run one command line, by default the process's own, and return its exit code."""
    started = time.monotonic()
    try:
        if arguments is None:
            return _own_process(started - time.process_time())  # Python's start-up counts too.
        from tui.cli.dispatch import dispatch

        return dispatch(list(arguments), started)
    except KeyboardInterrupt:
        return INTERRUPTED


def _own_process(started: float) -> int:
    import signal

    # An import can swallow a KeyboardInterrupt, or print it. So far there is nothing to save.
    signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    # Start-up only allocates, and nothing here needs numpy's pool of threads.
    gc.set_threshold(200_000, 20, 100)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from tui.cli.dispatch import dispatch

    heard = -_ECHO

    def interrupt(*_: object) -> None:
        nonlocal heard
        if time.monotonic() > heard + _ECHO:
            heard = time.monotonic()
            raise KeyboardInterrupt

    try:
        return dispatch(sys.argv[1:], started, lambda: signal.signal(signal.SIGINT, interrupt))
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        gc.freeze()  # Collecting a large school on the way out only delays the exit.
