"""From a command line to an exit code. Every failure is worded here."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable

from core.errors import Fault, InputError
from core.i18n import tr
from tui.cli import streams
from tui.cli.arguments import complete, parse

_BAD_INPUT = 2


def dispatch(words: list[str], started: float, loaded: Callable[[], object] = lambda: None) -> int:
    """`loaded` is called once the command's code is, and before it does anything."""
    if "_ARGCOMPLETE" in os.environ:
        complete()
    streams.prepare()
    try:
        options = parse(words)
        loaded()
        return _command(options, started) if options.command else _interactive(options)
    except SystemExit:  # After --help.
        return 0
    except InputError as error:
        return _refuse(error, "--json" in words)
    except OSError as error:
        fault = Fault(error.strerror or str(error), str(error.filename or ""))
        return _refuse(InputError(fault), "--json" in words)
    except Exception as error:  # Left to Python it would be exit 1, which says "impossible".
        if isinstance(error.__cause__, KeyboardInterrupt):  # While a class was being defined.
            raise error.__cause__ from None
        if "--trace" in words:
            import traceback

            streams.tell(traceback.format_exc())
        cause = tr("Folga itself failed ({error}). --trace shows where.", error=repr(error))
        return _refuse(InputError(Fault(cause)), "--json" in words)


def _command(options: Namespace, started: float) -> int:
    from tui.cli.run import Run

    run = Run(options, started)
    run.carry_out()
    if options.json:
        from tui.cli.as_json import outcome_json

        _print_json(outcome_json(run))
    else:
        from tui.cli.as_text import print_outcome

        print_outcome(run)
    return int(run.code)


def _interactive(options: Namespace) -> int:
    if options.version:
        from importlib.metadata import version

        streams.write(sys.stdout, f"folga {version('folga')}\n")
        return 0
    if options.completion:
        from argcomplete.shell_integration import shellcode

        streams.write(sys.stdout, shellcode(["folga"], shell=options.completion))
        return 0
    if options.school and not options.school.exists():
        raise InputError(Fault(tr("There is no such school file."), str(options.school)))
    if options.json or not streams.is_terminal(sys.stdin):
        raise InputError(Fault(tr("The UI needs a terminal. folga --help lists the commands.")))
    from tui.app import run

    return run(options.school, options.lang)


def _refuse(error: InputError, as_json: bool) -> int:
    from core.text import printable

    message = "\n".join(printable(str(fault)) for fault in error.faults)
    streams.tell(tr("Error: {message}", message=message))
    if as_json:
        found: dict[str, object] = {"status": "error", "message": message}
        if remarks := getattr(error, "remarks", ()):
            found["unsupported"] = [remark._asdict() for remark in remarks]
        _print_json(found)
    return _BAD_INPUT


def _print_json(found: dict[str, object]) -> None:
    import json

    indent = 2 if streams.is_terminal(sys.stdout) else None
    streams.write(sys.stdout, json.dumps(found, indent=indent) + "\n")
