"""The files that the year's commands read and write."""

import datetime
import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from core import formats
from core.errors import Fault, InputError
from core.formats.phrases import Phrases
from core.i18n import tr
from core.reports import writing
from core.reports.document import Sheet
from core.school import Remark, School, Times
from relax.year.comparing import no_notice, notices
from tui.cli import flags
from tui.cli.outcome import Outcome
from tui.cli.run import Run

_PAPER = (".pdf", ".html", ".xlsx", ".txt")
_OUTPUTS = {"output": (".toml",), "form": (".xlsx", ".csv"), "letters": _PAPER, "notice": _PAPER}


def timetable_flag(parser: ArgumentParser) -> None:
    help = tr("the timetable in force (default: the one saved in the school)")
    flags.file(parser, "--timetable", help=help)


def notice_flags(parser: ArgumentParser) -> None:
    help = tr("write a notice for those whose week changes: .pdf, .html, .xlsx or .txt")
    flags.file(parser, "--notice", help=help)
    help = tr("the date from which the changes hold")
    parser.add_argument("--valid-from", type=_date, metavar=tr("YYYY-MM-DD"), help=help)


def _date(word: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(word)
    except ValueError:
        cause = tr("“{value}” is not a date such as 2027-02-15.", value=word)
        raise ArgumentTypeError(cause) from None


def check_outputs(run: Run, *inputs: Path) -> None:
    """Refuse now each file that could only be refused after the search."""
    given = vars(run.options) | {str(n): path for n, path in enumerate(inputs)}
    for name, endings in _OUTPUTS.items():
        others = {f"other {key}": value for key, value in given.items() if key != name}
        Run(Namespace(output=given.get(name), **others), run.started).output(endings)
    paths = [os.path.realpath(given[name]) for name in _OUTPUTS if given.get(name)]
    if len(set(paths)) < len(paths):
        raise InputError(Fault(tr("Two of the files to write have the same name.")))


def read(run: Run) -> School:
    """The school, with the timetable of `--timetable` if that is given."""
    check_outputs(run)
    school = run.read()
    if path := run.options.timetable:
        return replace(
            school, timetable=formats.read_timetable(path, school, warnings=run.warnings)
        )
    return school


def times(school: School, text: str, flag: str) -> Times:
    try:
        return Phrases(school.week).some_times(text)
    except InputError as error:
        raise InputError(Fault(error.faults[0].cause, place=flag)) from None


def write_school(run: Run, school: School, outcome: Outcome) -> None:
    if path := run.options.output:
        formats.write_school(school, path, original=run.options.school, warnings=run.warnings)
        outcome.written.append(path)


def write_notice(run: Run, old: School, new: School, outcome: Outcome) -> None:
    if not (path := run.options.notice):
        return
    if sheets := notices(old, new):
        write_sheets(new, sheets, path, outcome, run.options.valid_from)
    else:
        outcome.warnings.append(Remark(str(path), no_notice(old, new)))


def write_sheets(
    school: School,
    sheets: Sequence[Sheet],
    path: Path,
    outcome: Outcome,
    date: datetime.date | None = None,
) -> None:
    paths, remarks = writing.write_sheets(school, sheets, path, date)
    outcome.written += paths
    outcome.warnings += [Remark(str(path), text) for text in remarks]
