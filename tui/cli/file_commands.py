"""The commands whose result is a file."""

import datetime
from argparse import ArgumentParser
from dataclasses import replace
from functools import partial
from pathlib import Path

from core import formats, reports
from core.check.checker import check_timetable
from core.errors import Fault, InputError
from core.formats.files import write_atomically
from core.i18n import tr, trn
from core.school import Remark, School
from core.search.effort import Status
from relax.answers import Answer
from tui.cli import flags
from tui.cli.outcome import Outcome, exit_of
from tui.cli.run import Run

_SHEETS = (".xlsx", ".csv")
_DRAWING = 5
"""Seconds of the time limit that a search leaves for its report."""


def _convert_flags(parser: ArgumentParser) -> None:
    flags.school(parser, nargs="?")
    help = tr("the file to write: a school's format, or the model as .mps, .lp or .cnf")
    parser.add_argument("output", type=Path, metavar=tr("OUT"), help=help)
    flags.switch(
        parser, "--template", tr("without SCHOOL: write a spreadsheet to fill in (.xlsx, .csv)")
    )
    flags.switch(parser, "--matrix", tr("write the spreadsheet as a matrix, teacher by class"))
    flags.file(
        parser, "--into", help=tr("give this school the loads of SCHOOL, and keep its rules")
    )


def convert(run: Run) -> Outcome:
    options, outcome = run.options, Outcome()
    if options.template == bool(options.school):
        raise InputError(
            Fault(tr("Give a school and the file to write, or --template and that file."))
        )
    run.output(_SHEETS if options.template or options.matrix else formats.WRITERS)
    if options.template:
        from core.formats.sheets import template

        school = template()
    else:
        school = run.read()
    if options.into:
        from core.formats.sheets.merging import merge

        school, outcome.differences = merge(run.read(options.into), school)
    formats.write_school(
        school,
        options.output,
        original=options.into or options.school,
        warnings=run.warnings,
        matrix=options.matrix,
    )
    return replace(outcome, school=school, written=[options.output])


def _report_flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    flags.file(parser, "--timetable", help=tr("default: the one saved in the school, or a new one"))
    help = tr("the file to write: .pdf, .html, .xlsx, .txt or .ics")
    flags.file(parser, "-o", "--output", required=True, help=help)
    help = tr("only these reports, joined by commas: {names}", names=", ".join(reports.KINDS))
    parser.add_argument("--only", action="append", default=[], metavar=tr("REPORTS"), help=help)
    help = tr("only the timetable of this teacher, class or room; may be repeated")
    parser.add_argument(
        "--for", dest="who", action="append", default=[], metavar=tr("NAME"), help=help
    )
    help = tr("the date from which the timetable holds (default: the start of term)")
    parser.add_argument("--valid-from", metavar=tr("YYYY-MM-DD"), help=help)
    help = tr("copies of each page (NCOP)")
    parser.add_argument("--copies", type=flags.whole(1, 99), metavar="N", help=help)
    flags.search(parser)


def report(run: Run) -> Outcome:
    from core.reports.writing import Request, write_report
    from relax.review.report_data import report_data

    options, path = run.options, run.options.output
    run.output(reports.EXTENSIONS)
    kinds = tuple(name.strip().lower() for names in options.only for name in names.split(","))
    date, school = _date(options.valid_from), run.read()
    request = Request(kinds, tuple(options.who), date, run.settings(school).copies)
    request.check(school, path)
    outcome, answer = Outcome(school=school), Answer()
    if options.timetable:
        timetable = formats.read_timetable(options.timetable, school, warnings=run.warnings)
        outcome.check = check_timetable(school, timetable)
        answer = Answer(Status.FEASIBLE if outcome.check.valid else Status.UNKNOWN, (timetable,))
        if n := len(outcome.check.broken):
            text = trn("The timetable breaks {n} rule.", "The timetable breaks {n} rules.", n)
            outcome.warnings.append(Remark(str(options.timetable), text))
    elif request.needs_search(path):
        answer = _search(run, school)
        if (answer.status is Status.UNKNOWN and not answer.repairs) or (
            request.needs_timetable(path) and not answer.timetables
        ):
            return Outcome(exit_of(answer), school, answer)
        if answer.timetables and set(answer.timetable) != set(school.timetable):
            text = tr(
                "No timetable was given, so this is a new one. “solve -o” keeps one for later."
            )
            outcome.warnings.append(Remark(str(path), text))
    if answer.status is not Status.UNKNOWN:
        outcome.answer = replace(answer, timetables=())
    outcome.written, remarks = write_report(report_data(school, answer), path, request)
    outcome.warnings += [Remark(str(path), text) for text in remarks]
    return outcome


def _search(run: Run, school: School) -> Answer:
    from relax.repairs.plan import find_repairs

    run.leave(_DRAWING)
    return run.last_answer(partial(find_repairs, run.as_asked(school), near=school.timetable))


def _date(given: str | None) -> datetime.date | None:
    try:
        return None if given is None else datetime.date.fromisoformat(given)
    except ValueError:
        cause = tr("“{value}” is not a date such as 2027-02-15.", value=given)
        raise InputError(Fault(cause, place="--valid-from")) from None


def _samples_flags(parser: ArgumentParser) -> None:
    help = tr("copy them into this folder; files already there are kept")
    parser.add_argument("folder", type=Path, nargs="?", metavar=tr("FOLDER"), help=help)


def samples(run: Run) -> Outcome:
    import sample_inputs

    outcome, folder = Outcome(), run.options.folder
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
    for path, title in sample_inputs.samples():
        if not folder:
            outcome.notes.append(f"{path.name}: {title}")
        elif (copy := folder / path.name).exists():
            outcome.warnings.append(Remark(str(copy), tr("It is already there, and was kept.")))
        else:
            write_atomically(copy, path.read_bytes())
            outcome.written.append(copy)
    if not folder:
        outcome.notes += ["", tr("“folga samples FOLDER” copies them; “folga” offers them too.")]
    return outcome


COMMANDS = {
    "convert": (_convert_flags, convert),
    "report": (_report_flags, report),
    "samples": (_samples_flags, samples),
}
