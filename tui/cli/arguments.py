"""Reads a command line. Each command brings its own flags, and only its module gets loaded."""

import argparse
import os
from argparse import Namespace
from importlib import import_module

from core.errors import did_you_mean
from core.i18n import LANGUAGES, later, set_language, system_language, tr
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
_SHELLS = ("bash", "zsh", "fish", "powershell")

# argparse's own sentences, which it looks up through its `_`.
_ARGPARSE_MESSAGES = (
    later("usage: "),
    later("options"),
    later("positional arguments"),
    later("show this help message and exit"),
    later("argument %(argument_name)s: %(message)s"),
    later("expected one argument"),
    later("ignored explicit argument %r"),
    later("invalid choice: %(value)r (choose from %(choices)s)"),
    later("the following arguments are required: %s"),
    later("unrecognized arguments: %s"),
)


def parse(words: list[str]) -> Namespace:
    """Read a command line, and choose the language. `command` is None for the terminal UI."""
    vars(argparse)["_"] = tr
    set_language(system_language())
    options, words = _with_common(Parser(prog="folga", add_help=False)).parse_known_args(words)
    set_language(options.lang or system_language())
    command = options.command = words.pop(0) if words and words[0] in COMMANDS else None
    if command:
        parser = Parser(prog=f"folga {command}", description=tr(COMMANDS[command][1]))
        _load(command, parser)
    else:
        parser = _main_parser()
    options, unknown = _with_common(parser).parse_known_args(words, options)
    if not command and (path := options.school) and str(path).isalpha() and not path.exists():
        cause = tr("“{name}” is neither a command nor a file.", name=path)
        parser.error(cause + did_you_mean(str(path), COMMANDS))
    if unknown:
        parser.refuse(unknown)
    return options


def _load(name: str, parser: Parser) -> None:
    """A module's own `COMMANDS` has two functions for each: to add its flags, and to run it."""
    add_flags, carry_out = import_module(f"tui.cli.{COMMANDS[name][0]}_commands").COMMANDS[name]
    add_flags(parser)
    parser.set_defaults(carry_out=carry_out)


def _main_parser() -> Parser:
    listed = "".join(f"\n  {name:10}{tr(summary)}" for name, (_, summary) in COMMANDS.items())
    parser = Parser(
        prog="folga",
        usage=tr("folga [SCHOOL]\n       folga COMMAND ... (each has its own --help)"),
        description=tr(
            "Folga makes school timetables. If a school is impossible, it says why, and finds\n"
            "the least painful way out. Without a command, it opens the terminal UI."
        )
        + f"\n\n{tr('commands')}:{listed}",
        epilog=tr(
            "exit codes:\n"
            "  0 done   1 impossible, or a rule is broken   2 bad input\n"
            "  3 undecided when time ran out   130 interrupted"
        ),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.school_file(nargs="?")
    parser.switch("--version", tr("show the version and exit"))
    help = tr("print the script that makes Tab complete commands and flags in this shell")
    parser.add_argument("--completion", choices=_SHELLS, help=help)
    return parser


def _with_common(parser: Parser) -> Parser:
    parser.switch("--json", tr("give the result as one JSON object"))
    help = tr("the language (default: the system's)")
    parser.add_argument("--lang", type=_language, choices=LANGUAGES, help=help)
    return parser


def _language(word: str) -> str:
    return "pt-BR" if word.lower() in ("pt", "pt-br", "pt_br") else word


def complete() -> None:
    """Answer a shell that asks how the line goes on, and end the process."""
    import argcomplete

    set_language(system_language())
    typed = os.environ["COMP_LINE"][: int(os.environ["COMP_POINT"])].split()[1:]
    possible = [name for name in COMMANDS if not typed or name.startswith(typed[0])]
    if possible:
        parser = Parser(prog="folga")
        commands = parser.add_subparsers()
        for name in possible:
            command = commands.add_parser(name, help=tr(COMMANDS[name][1]))
            if name in typed:
                _load(name, command)
                _with_common(command)
    else:
        parser = _with_common(_main_parser())
    argcomplete.autocomplete(parser, always_complete_options=False)
