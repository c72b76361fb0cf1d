"""The commands and their flags."""

import argparse
import math
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from core.errors import Fault, InputError, did_you_mean
from core.i18n import LANGUAGES, later, set_language, system_language, tr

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
    listed = "".join(f"\n  {name:9}{tr(summary)}" for name, (summary, _) in COMMANDS.items())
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
    _school(parser, nargs="?")
    parser.add_argument("--version", action="store_true", help=tr("show the version and exit"))
    return parser


def _command_parser(name: str) -> _Parser:
    summary, add_arguments = COMMANDS[name]
    parser = _Parser(prog=f"folga {name}", description=tr(summary))
    add_arguments(parser)
    if name != "samples":
        _flag(parser, "--ignore-unsupported", tr("go on without rules that Folga cannot model"))
    return parser


def _flag(parser: Any, name: str, help: str) -> None:
    parser.add_argument(name, action="store_true", help=help)


def _deck_flag(parser: ArgumentParser, name: str, help: str) -> None:
    """A flag whose default is the deck's card."""
    parser.add_argument(name, action=BooleanOptionalAction, help=help)


def _file(parser: ArgumentParser, *names: str, **options: Any) -> None:
    parser.add_argument(*names, type=Path, metavar=tr("FILE"), **options)


def _whole(least: int, most: int) -> Callable[[str], int]:
    def read(word: str) -> int:
        if not (word.isdecimal() and len(word) < 20 and least <= int(word) <= most):
            message = later("“{value}” is not a whole number from {least} to {most}")
            raise argparse.ArgumentTypeError(tr(message, value=word, least=least, most=most))
        return int(word)

    return read


def _seconds(word: str) -> float:
    try:
        seconds = float(word.replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(tr("“{value}” is not a number of seconds", value=word))
    return seconds


def _common(parser: ArgumentParser) -> None:
    _flag(parser, "--json", tr("give the result as one JSON object"))
    parser.add_argument(
        "--lang",
        type=lambda word: {"pt": "pt-BR", "pt-br": "pt-BR"}.get(
            word.lower().replace("_", "-"), word
        ),
        choices=LANGUAGES,
        help=tr("the language (default: the system's)"),
    )


def _school(parser: ArgumentParser, **options: Any) -> None:
    help = tr("a school: .toml, .deck, .fet, XHSTT .xml, .csv or .xlsx")
    parser.add_argument("school", type=Path, metavar=tr("SCHOOL"), help=help, **options)


def _search(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(tr("search")).add_argument
    help = tr("for the whole command (default: 60; 0 for no limit)")
    add("--time-limit", type=_seconds, default=60, metavar=tr("SECONDS"), help=help)
    help = tr("another seed gives another search (default: 0)")
    add("--seed", type=_whole(0, 2**32 - 1), default=0, metavar="N", help=help)
    help = tr("processes to search with; with 1, the same seed gives the same answer")
    add("--jobs", type=_whole(1, 256), metavar="N", help=help)
    help = tr("free days off: 0 sweeps all days, 1 first tries the day with most teachers (ALOC)")
    add("--aloc", choices=("0", "1"), help=help)
    add("--trace", action=BooleanOptionalAction, help=tr("log the search on standard error (TRAC)"))


def _conflict_detail(parser: ArgumentParser) -> None:
    _flag(parser, "--rules", tr("list the rules of each conflict, with the loads folded"))
    _flag(parser, "--loads", tr("list the rules of each conflict, and each load too"))


def _check(parser: ArgumentParser) -> None:
    _school(parser)
    _file(parser, "--timetable", help=tr("list the rules that this timetable breaks, and its cost"))


def _solve(parser: ArgumentParser) -> None:
    _school(parser)
    help = tr("write the timetable (.csv, .xml), or the school with it (.toml, .fet)")
    _file(parser, "-o", "--output", help=help)
    help = tr("find K different timetables (NSOL)")
    parser.add_argument("-n", dest="solutions", type=_whole(1, 10_000), metavar="K", help=help)
    _flag(parser, "--optimize", tr("minimise the cost of unmet wishes"))
    _flag(parser, "--fair", tr("optimise, with the worst-off teacher first"))
    _file(
        parser,
        "--from",
        dest="origin",
        help=tr("move as few lessons of this timetable as possible"),
    )
    _flag(parser, "--partial", tr("if not all lessons fit, place as many as possible"))
    help = tr("mip solves the integer program with HiGHS (default: sat)")
    parser.add_argument("--engine", choices=("sat", "mip"), default="sat", help=help)
    _conflict_detail(parser)
    _search(parser)


def _explain(parser: ArgumentParser) -> None:
    _school(parser)
    _flag(parser, "--all", tr("list separate conflicts until the rest is possible"))
    _deck_flag(parser, "--step", tr("add one teacher's rules at a time (STEP)"))
    _conflict_detail(parser)
    _search(parser)


def _relax(parser: ArgumentParser) -> None:
    _school(parser)
    _file(parser, "-o", "--output", help=tr("write the school with the first repair applied"))
    help = tr("list at most K repairs (default: 5)")
    parser.add_argument(
        "-n", dest="count", type=_whole(1, 10_000), default=5, metavar="K", help=help
    )
    _flag(parser, "--fewest", tr("rank by the number of changed rules, not by pain"))
    _deck_flag(parser, "--flow", tr("relax only daily limits, doubles and unbroken runs (FLOW)"))
    _flag(parser, "--guided", tr("walk the seven steps, choosing at each; each has the time limit"))
    _conflict_detail(parser)
    _search(parser)


def _convert(parser: ArgumentParser) -> None:
    _school(parser, nargs="?")
    help = tr("the file to write: a school's format, or the model as .mps, .lp or .cnf")
    parser.add_argument("output", type=Path, metavar=tr("OUT"), help=help)
    _flag(parser, "--template", tr("without SCHOOL: write a spreadsheet to fill in (.xlsx, .csv)"))
    _flag(parser, "--matrix", tr("write the spreadsheet as a matrix, teacher by class"))
    _file(parser, "--into", help=tr("give this school the loads of SCHOOL, and keep its rules"))


def _report(parser: ArgumentParser) -> None:
    from core.reports import KINDS

    _school(parser)
    _file(parser, "--timetable", help=tr("default: the one saved in the school, or a new one"))
    help = tr("the file to write: .pdf, .html, .xlsx, .txt or .ics")
    _file(parser, "-o", "--output", required=True, help=help)
    help = tr("only these reports, joined by commas: {names}", names=", ".join(KINDS))
    parser.add_argument("--only", action="append", default=[], metavar=tr("REPORTS"), help=help)
    help = tr("only the timetable of this teacher, class or room; may be repeated")
    parser.add_argument(
        "--for", dest="who", action="append", default=[], metavar=tr("NAME"), help=help
    )
    help = tr("the date from which the timetable holds (default: the start of term)")
    parser.add_argument("--valid-from", metavar=tr("YYYY-MM-DD"), help=help)
    help = tr("copies of each page (NCOP)")
    parser.add_argument("--copies", type=_whole(1, 99), metavar="N", help=help)
    _search(parser)


def _samples(parser: ArgumentParser) -> None:
    help = tr("copy them into this folder; files already there are kept")
    parser.add_argument("folder", type=Path, nargs="?", metavar=tr("FOLDER"), help=help)


COMMANDS: dict[str, tuple[str, Callable[[ArgumentParser], None]]] = {
    "check": (later("Critique a school without searching, or check a timetable."), _check),
    "solve": (later("Find a timetable, or show a conflict."), _solve),
    "explain": (later("Say why there is no timetable."), _explain),
    "relax": (later("List repairs, least painful first."), _relax),
    "convert": (later("Write a school in another format."), _convert),
    "report": (later("Write timetables for the wall, or a sheet for the negotiation."), _report),
    "samples": (later("List the sample schools, or copy them to a folder."), _samples),
}
