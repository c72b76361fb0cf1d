"""The table of commands. Only the module of the one that is run gets loaded."""

from argparse import ArgumentParser
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from core.i18n import later

COMMANDS = {
    "check": ("search", later("Critique a school without searching, or check a timetable.")),
    "solve": ("search", later("Find a timetable, or show a conflict.")),
    "explain": ("search", later("Say why there is no timetable.")),
    "relax": ("relax", later("List repairs, least painful first.")),
    "convert": ("file", later("Write a school in another format.")),
    "report": ("file", later("Write timetables for the wall, or a sheet for the negotiation.")),
    "samples": ("file", later("List the sample schools, or copy them to a folder.")),
    "requests": ("year", later("Collect, grant and answer the staff's requests.")),
    "what-if": ("year", later("Ask about a change without making it.")),
    "replace": ("year", later("Replace a teacher, moving as few lessons as possible.")),
    "versions": ("year", later("List, keep or restore the versions in a school's file.")),
    "diff": ("year", later("Compare two schools, or two versions.")),
}
"""Each one's module, `NAME_commands`, and its summary."""


class Command(NamedTuple):
    add_flags: Callable[[ArgumentParser], None]
    carry_out: Callable[[Any], Any]
    """From a `Run` to an `Outcome`."""


def load(name: str) -> Command:
    """A module's own `COMMANDS` has the pair of functions for each of its commands."""
    return Command(*import_module(f"tui.cli.{COMMANDS[name][0]}_commands").COMMANDS[name])
