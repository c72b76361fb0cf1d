"""The command line. Nothing heavy is imported here, so that Ctrl+C is answered from the start."""

import gc
import os
import signal
import sys
import time
from collections.abc import Sequence

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command line, by default the process's own, and return its exit code."""
    started = time.monotonic()
    own_process = arguments is None
    try:
        if own_process:
            started -= time.process_time()  # The time limit covers Python's start-up too.
            signal.signal(signal.SIGINT, signal.default_int_handler)
            # Start-up only allocates, and nothing here needs numpy's pool of threads.
            gc.set_threshold(100_000, 20, 100)
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        from tui.cli.dispatch import dispatch

        return dispatch(sys.argv[1:] if arguments is None else list(arguments), started)
    except KeyboardInterrupt:
        return INTERRUPTED
    finally:
        if own_process:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            gc.freeze()  # Collecting a large school on the way out only delays the exit.
