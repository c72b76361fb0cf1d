"""The flags that several commands share, and the readers of their values."""

import math
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from core.errors import Fault, InputError
from core.i18n import later, tr


def switch(parser: ArgumentParser, name: str, help: str) -> None:
    parser.add_argument(name, action="store_true", help=help)


def refuse_together(options: Namespace, name: str, *others: str) -> None:
    """For flags that contradict each other, by their names without dashes."""
    for other in others:
        if getattr(options, name) and getattr(options, other):
            cause = tr("--{one} cannot be used with --{other}.", one=name, other=other)
            raise InputError(Fault(cause))


def card(parser: ArgumentParser, name: str, help: str) -> None:
    """A flag whose default is the deck's card."""
    parser.add_argument(name, action=BooleanOptionalAction, help=help)


def file(parser: ArgumentParser, *names: str, **options: Any) -> None:
    parser.add_argument(*names, type=Path, metavar=tr("FILE"), **options)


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


def reading(parser: ArgumentParser) -> None:
    """What `Run.read` needs."""
    add = parser.add_argument_group(tr("reading the school")).add_argument
    help = tr("go on without rules that Folga cannot model")
    add("--ignore-unsupported", action="store_true", help=help)
    help = tr("what a sheet's column holds, such as B=teacher or Notes=ignore; may be repeated")
    metavar = tr("HEADING=MEANING")
    add("--column", type=_column, action="append", metavar=metavar, help=help)
    help = tr("add the rules that most schools have: all, or those that its own timetable keeps")
    add("--usual-rules", choices=("all", "kept"), help=help)


def _column(word: str) -> tuple[str, str]:
    heading, _, meaning = word.rpartition("=")
    return heading, meaning


def school(parser: ArgumentParser, **options: Any) -> None:
    school_file(parser, **options)
    reading(parser)


def school_file(parser: ArgumentParser, **options: Any) -> None:
    help = tr("a school: .toml, .deck, .fet, aSc or XHSTT .xml, Untis files, or a spreadsheet")
    parser.add_argument("school", type=Path, metavar=tr("SCHOOL"), help=help, **options)


def search(parser: ArgumentParser) -> None:
    """What `Run.events` needs."""
    add = parser.add_argument_group(tr("search")).add_argument
    help = tr("for the whole command (default: 60; 0 for no limit)")
    add("--time-limit", type=_seconds, default=60, metavar=tr("SECONDS"), help=help)
    help = tr("for the search (default: 4000, or half the computer's; 0 for all that is free)")
    add("--memory-limit", type=whole(0, 10**9), metavar="MB", help=help)
    help = tr("another seed gives another search (default: 0)")
    add("--seed", type=whole(0, 2**32 - 1), default=0, metavar="N", help=help)
    help = tr("processes to search with; with 1, the same seed gives the same answer")
    add("--jobs", type=whole(1, 256), metavar="N", help=help)
    help = tr("free days off: 0 sweeps all days, 1 first tries the day with most teachers (ALOC)")
    add("--aloc", choices=("0", "1"), help=help)
    add("--trace", action=BooleanOptionalAction, help=tr("log the search on standard error (TRAC)"))


def conflict_detail(parser: ArgumentParser) -> None:
    switch(parser, "--rules", tr("list the rules of each conflict, with the loads folded"))
    switch(parser, "--loads", tr("list the rules of each conflict, and each load too"))
