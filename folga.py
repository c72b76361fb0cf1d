"""Folga's Python API: the jobs of the command line, on frozen data.

    school = folga.read_school("school.toml")
    answer = folga.relax(school)
    for repair in answer.repairs:
        print([change.text for change in repair.changes])

Searches run in a child process, which ends at `time_limit` seconds (0 for none) and leaves the
best answer so far. Bad input raises `InputError`. Nothing here prints or exits.
"""

if __name__ == "__main__":  # Before the imports, so that Ctrl+C is answered from the start.
    from tui.cli import main

    raise SystemExit(main())

from relax.api import *  # noqa: F403
from relax.api import __all__ as __all__
