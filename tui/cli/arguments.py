"""Reads a command line. Each command brings its own flags."""

import argparse
import os
from argparse import ArgumentParser, Namespace
from typing import Any, NoReturn

from core.errors import Fault, InputError, did_you_mean
from core.i18n import LANGUAGES, later, set_language, system_language, tr
from tui.cli import flags
from tui.cli.commands import COMMANDS, load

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


class Finished(Exception):
    """`--help` or `--version` has said all there is to say."""

    def __init__(self, text: str) -> None:
        self.text = text


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(
            Fault(tr("{error} (see {command} --help)", error=message, command=self.prog))
        )

    def print_help(self, file: Any = None) -> NoReturn:
        raise Finished(self.format_help())

    def refuse(self, unknown: list[str]) -> NoReturn:
        hint = did_you_mean(unknown[0], self._option_string_actions)
        self.error(tr("unrecognized arguments: %s") % " ".join(unknown) + (hint and f".{hint}"))


def parse(words: list[str]) -> Namespace:
    """Read a command line, and choose the language. `command` is None for the terminal UI."""
    vars(argparse)["_"] = tr
    set_language(system_language())
    common = _Parser(prog="folga", add_help=False)
    _common(common)
    options, words = common.parse_known_args(words)
    set_language(options.lang or system_language())
    options.command = words.pop(0) if words and words[0] in COMMANDS else None
    parser = _command_parser(options.command) if options.command else _main_parser()
    _common(parser)
    options, unknown = parser.parse_known_args(words, options)
    if not options.command and options.school and not options.school.exists():
        _refuse_command(parser, str(options.school))
    if unknown:
        parser.refuse(unknown)
    return options


def _refuse_command(parser: _Parser, word: str) -> None:
    if word.isalpha():
        cause = tr("“{name}” is neither a command nor a file.", name=word)
        parser.error(cause + did_you_mean(word, COMMANDS))


def _main_parser() -> _Parser:
    listed = "".join(f"\n  {name:10}{tr(summary)}" for name, (_, summary) in COMMANDS.items())
    parser = _Parser(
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
    flags.school_file(parser, nargs="?")
    flags.switch(parser, "--version", tr("show the version and exit"))
    help = tr("print the script that makes Tab complete commands and flags in this shell")
    parser.add_argument("--completion", choices=_SHELLS, help=help)
    return parser


def _command_parser(name: str) -> _Parser:
    parser = _Parser(prog=f"folga {name}", description=tr(COMMANDS[name][1]))
    load(name).add_flags(parser)
    return parser


def _common(parser: ArgumentParser) -> None:
    flags.switch(parser, "--json", tr("give the result as one JSON object"))
    parser.add_argument(
        "--lang",
        type=lambda word: {"pt": "pt-BR", "pt-br": "pt-BR"}.get(
            word.lower().replace("_", "-"), word
        ),
        choices=LANGUAGES,
        help=tr("the language (default: the system's)"),
    )


def complete() -> None:
    """Answer a shell that asks how the line goes on, and end the process."""
    import argcomplete

    set_language(system_language())
    typed = os.environ["COMP_LINE"][: int(os.environ["COMP_POINT"])].split()[1:]
    possible = [name for name in COMMANDS if not typed or name.startswith(typed[0])]
    if possible:
        parser = _Parser(prog="folga")
        commands = parser.add_subparsers()
        for name in possible:
            command = commands.add_parser(name, help=tr(COMMANDS[name][1]))
            if name in typed:
                load(name).add_flags(command)
                _common(command)
    else:
        parser = _main_parser()
        _common(parser)
    argcomplete.autocomplete(parser, always_complete_options=False)
