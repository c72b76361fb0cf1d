"""The parser, the flags that several commands share, and the readers of their values."""

import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from core.errors import Fault, InputError, did_you_mean
from core.i18n import later, tr
from tui.cli import streams


class Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        cause = tr("{error} (see {command} --help)", error=message, command=self.prog)
        raise InputError(Fault(cause))

    def print_help(self, file: Any = None) -> None:
        streams.write(sys.stdout, self.format_help())

    def refuse(self, unknown: list[str]) -> NoReturn:
        hint = did_you_mean(unknown[0], self._option_string_actions)
        self.error(tr("unrecognized arguments: %s") % " ".join(unknown) + (hint and f".{hint}"))

    def switch(self, name: str, help: str) -> None:
        self.add_argument(name, action="store_true", help=help)

    def card(self, name: str, help: str) -> None:
        """A switch whose default is the deck's card."""
        self.add_argument(name, action=BooleanOptionalAction, help=help)

    def value(self, name: str, metavar: str, help: str, **options: Any) -> None:
        self.add_argument(name, metavar=metavar, help=help, **options)

    def repeated(self, name: str, metavar: str, help: str, **options: Any) -> None:
        self.value(name, metavar, help, action="append", default=[], **options)

    def file(self, name: str, help: str, **options: Any) -> None:
        self.value(name, tr("FILE"), help, type=Path, **options)

    def output(self, help: str, **options: Any) -> None:
        self.add_argument("-o", "--output", metavar=tr("FILE"), help=help, type=Path, **options)

    def school_file(self, **options: Any) -> None:
        help = tr("a school: .toml, .deck, .fet, aSc or XHSTT .xml, Untis files, or a spreadsheet")
        self.value("school", tr("SCHOOL"), help, type=Path, **options)

    def school(self, **options: Any) -> None:
        self.school_file(**options)
        self.reading()

    def reading(self) -> None:
        """What `Run.read` needs."""
        add = self.add_argument_group(tr("reading the school")).add_argument
        help = tr("go on without rules that Folga cannot model")
        add("--ignore-unsupported", action="store_true", help=help)
        help = tr("what a sheet's column holds, such as B=teacher or Notes=ignore; may be repeated")
        add("--column", type=_column, action="append", metavar=tr("HEADING=MEANING"), help=help)
        help = tr(
            "add the rules that most schools have: all, or those that its own timetable keeps"
        )
        add("--usual-rules", choices=("all", "kept"), help=help)

    def search(self) -> None:
        """What `Run.events` needs."""
        add = self.add_argument_group(tr("search")).add_argument
        help = tr("for the whole command (default: 60; 0 for no limit)")
        add("--time-limit", type=_seconds, default=60, metavar=tr("SECONDS"), help=help)
        help = tr("for the search (default: 4000, or half the computer's; 0 for all that is free)")
        add("--memory-limit", type=whole(0, 10**9), metavar="MB", help=help)
        help = tr("another seed gives another search (default: 0)")
        add("--seed", type=whole(0, 2**32 - 1), default=0, metavar="N", help=help)
        help = tr("processes to search with; with 1, the same seed gives the same answer")
        add("--jobs", type=whole(1, 256), metavar="N", help=help)
        help = tr(
            "free days off: 0 sweeps all days, 1 first tries the day with most teachers (ALOC)"
        )
        add("--aloc", choices=("0", "1"), help=help)
        help = tr("log the search on standard error (TRAC)")
        add("--trace", action=BooleanOptionalAction, help=help)

    def conflict_detail(self) -> None:
        self.switch("--rules", tr("list the rules of each conflict, with the loads folded"))
        self.switch("--loads", tr("list the rules of each conflict, and each load too"))


def whole(least: int, most: int) -> Callable[[str], int]:
    def read(word: str) -> int:
        if not (word.isdecimal() and len(word) < 20 and least <= int(word) <= most):
            message = later("“{value}” is not a whole number from {least} to {most}")
            raise ArgumentTypeError(tr(message, value=word, least=least, most=most))
        return int(word)

    return read


def _seconds(word: str) -> float:
    try:
        seconds = float(word.replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise ArgumentTypeError(tr("“{value}” is not a number of seconds", value=word))
    return seconds


def _column(word: str) -> tuple[str, str]:
    heading, _, meaning = word.rpartition("=")
    return heading, meaning
