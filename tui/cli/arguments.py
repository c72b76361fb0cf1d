"""Reads a command line. Each command brings its own flags."""

import argparse
import os
from argparse import Namespace

from core.errors import did_you_mean
from core.i18n import LANGUAGES, later, set_language, system_language, tr
from tui.cli.commands import COMMANDS, load
from tui.cli.flags import Parser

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
        load(command, parser)
    else:
        parser = _main_parser()
    options, unknown = _with_common(parser).parse_known_args(words, options)
    word = "" if command else str(options.school or "")
    if word.isalpha() and not options.school.exists():
        cause = tr("“{name}” is neither a command nor a file.", name=word)
        parser.error(cause + did_you_mean(word, COMMANDS))
    if unknown:
        parser.refuse(unknown)
    return options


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
                load(name, command)
                _with_common(command)
    else:
        parser = _with_common(_main_parser())
    argcomplete.autocomplete(parser, always_complete_options=False)
