"""The files that the year's commands read and write."""

import os
from dataclasses import replace
from pathlib import Path

from core.formats.faults import refusal
from core.i18n import tr
from core.reports import PAPER
from core.reports.writing import write_sheets
from core.school import School
from relax.year.comparing import no_notice, notices
from relax.year.requests import form
from tui.cli.file_commands import read_date
from tui.cli.flags import Parser
from tui.cli.run import Run

_OUTPUTS = {"output": (".toml",), "form": form.ENDINGS, "letters": PAPER, "notice": PAPER}


def school_flags(parser: Parser, output_help: str) -> None:
    parser.file("--timetable", tr("the timetable in force (default: the one saved in the school)"))
    parser.output(output_help)


def notice_flags(parser: Parser) -> None:
    help = tr("write a notice for those whose week changes: .pdf, .html, .xlsx or .txt")
    parser.file("--notice", help)
    help = tr("the date from which the changes hold")
    parser.value("--valid-from", tr("YYYY-MM-DD"), help, type=read_date)


def check_outputs(run: Run) -> None:
    """Refuse now each file that could only be refused after the search."""
    for flag, endings in _OUTPUTS.items():
        run.check_output(endings, flag)
    given = vars(run.options)
    paths = [os.path.realpath(given[flag]) for flag in _OUTPUTS if given.get(flag)]
    if len(set(paths)) < len(paths):
        raise refusal(tr("Two of the files to write have the same name."))


def read(run: Run) -> School:
    check_outputs(run)
    return with_timetable(run, run.read(), run.options.timetable)


def with_timetable(run: Run, school: School, path: Path | None) -> School:
    """In place of its own, if a file is given."""
    return replace(school, timetable=run.read_timetable(path, school)) if path else school


def write_notice(run: Run, old: School, new: School) -> None:
    if not (path := run.options.notice):
        return
    if sheets := notices(old, new):
        run.wrote(path, *write_sheets(new, sheets, path, run.options.valid_from))
    else:
        run.warn(path, no_notice(old, new))
