"""The table of commands. Only the module of the one that is run gets loaded."""

from importlib import import_module

from core.i18n import later
from tui.cli.flags import Parser

COMMANDS = {
    "check": ("search", later("Critique a school without searching, or check a timetable.")),
    "solve": ("search", later("Find a timetable, or show a conflict.")),
    "explain": ("search", later("Say why there is no timetable.")),
    "relax": ("relax", later("List repairs, least painful first.")),
    "convert": ("file", later("Write a school in another format.")),
    "report": ("file", later("Write timetables for the wall, or a sheet for the negotiation.")),
    "samples": ("file", later("List the sample schools, or copy them to a folder.")),
    "requests": ("request", later("Collect, grant and answer the staff's requests.")),
    "what-if": ("year", later("Ask about a change without making it.")),
    "replace": ("year", later("Replace a teacher, moving as few lessons as possible.")),
    "versions": ("year", later("List, keep or restore the versions in a school's file.")),
    "diff": ("year", later("Compare two schools, or two versions.")),
}
"""Each one's module, `NAME_commands`, and its summary."""


def load(name: str, parser: Parser) -> None:
    """A module's own `COMMANDS` has two functions for each: to add its flags, and to run it."""
    add_flags, carry_out = import_module(f"tui.cli.{COMMANDS[name][0]}_commands").COMMANDS[name]
    add_flags(parser)
    parser.set_defaults(carry_out=carry_out)
