"""The commands whose result is a file."""

import datetime
from argparse import ArgumentTypeError
from dataclasses import replace
from functools import partial
from pathlib import Path

from core import formats, reports
from core.budgets.commands import DRAWING
from core.check.checker import check_timetable
from core.formats.faults import refusal
from core.formats.files import write_atomically
from core.i18n import tr, trn
from core.school import School
from core.search.effort import Status
from relax.answers import Answer
from tui.cli.flags import Parser, whole
from tui.cli.run import Run

_SHEETS = (".xlsx", ".csv")


def _convert_flags(parser: Parser) -> None:
    parser.school(nargs="?")
    help = tr("the file to write: a school's format, or the model as .mps, .lp or .cnf")
    parser.value("output", tr("OUT"), help, type=Path)
    parser.switch("--template", tr("without SCHOOL: write a spreadsheet to fill in (.xlsx, .csv)"))
    parser.switch("--matrix", tr("write the spreadsheet as a matrix, teacher by class"))
    parser.file("--into", tr("give this school the loads of SCHOOL, and keep its rules"))


def convert(run: Run) -> None:
    options = run.options
    if options.template == bool(options.school):
        raise refusal(tr("Give a school and the file to write, or --template and that file."))
    run.check_output(_SHEETS if options.template or options.matrix else formats.WRITERS)
    if options.template:
        from core.formats.sheets import template

        school = template()
    else:
        school = run.read()
    if options.into:
        from core.formats.sheets.merging import merge

        school, run.differences = merge(run.read(options.into), school)
    run.school = school
    run.write(school, options.into, options.matrix)


def _report_flags(parser: Parser) -> None:
    parser.school()
    parser.file("--timetable", tr("default: the one saved in the school, or a new one"))
    parser.output(tr("the file to write: .pdf, .html, .xlsx, .txt or .ics"), required=True)
    help = tr("only these reports, joined by commas: {names}", names=", ".join(reports.KINDS))
    parser.repeated("--only", tr("REPORTS"), help)
    help = tr("only the timetable of this teacher, class or room; may be repeated")
    parser.repeated("--for", tr("NAME"), help, dest="who")
    help = tr("the date from which the timetable holds (default: the start of term)")
    parser.value("--valid-from", tr("YYYY-MM-DD"), help)
    parser.value("--copies", "N", tr("copies of each page (NCOP)"), type=whole(1, 99))
    parser.search()


def report(run: Run) -> None:
    from core.reports.writing import Request, write_report
    from relax.review.report_data import report_data

    options, path = run.options, run.options.output
    run.check_output(reports.EXTENSIONS)
    kinds = tuple(name.strip().lower() for names in options.only for name in names.split(","))
    try:
        valid_from = None if options.valid_from is None else read_date(options.valid_from)
    except ArgumentTypeError as error:
        raise refusal(str(error), "--valid-from") from None
    school = run.school = run.read()
    request = Request(kinds, tuple(options.who), valid_from, run.settings(school).copies)
    request.check(school, path)
    answer = Answer()
    if options.timetable:
        timetable = run.read_timetable(options.timetable, school)
        run.check = check_timetable(school, timetable)
        answer = Answer(Status.FEASIBLE if run.check.valid else Status.UNKNOWN, (timetable,))
        if n := len(run.check.broken):
            text = trn("The timetable breaks {n} rule.", "The timetable breaks {n} rules.", n)
            run.warn(options.timetable, text)
    elif request.needs_search(path):
        answer = _search(run, school)
        undecided = answer.status is Status.UNKNOWN and not answer.repairs
        if undecided or (request.needs_timetable(path) and not answer.timetables):
            run.conclude(school, answer)
            return
        if answer.timetables and set(answer.timetable) != set(school.timetable):
            text = tr(
                "No timetable was given, so this is a new one. “solve -o” keeps one for later."
            )
            run.warn(path, text)
    if answer.status is not Status.UNKNOWN:
        run.answer = replace(answer, timetables=())
    run.wrote(path, *write_report(report_data(school, answer), path, request))


def _search(run: Run, school: School) -> Answer:
    from relax.repairs.plan import find_repairs

    run.leave(DRAWING)
    return run.last_answer(partial(find_repairs, run.as_asked(school), near=school.timetable))


def read_date(word: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(word)
    except ValueError:
        cause = tr("“{value}” is not a date such as 2027-02-15.", value=word)
        raise ArgumentTypeError(cause) from None


def _samples_flags(parser: Parser) -> None:
    help = tr("copy them into this folder; files already there are kept")
    parser.value("folder", tr("FOLDER"), help, type=Path, nargs="?")


def samples(run: Run) -> None:
    import sample_inputs

    if not (folder := run.options.folder):
        run.notes += [f"{path.name}: {title}" for path, title in sample_inputs.samples()]
        run.notes += ["", tr("“folga samples FOLDER” copies them; “folga” offers them too.")]
        return
    folder.mkdir(parents=True, exist_ok=True)
    for path, _ in sample_inputs.samples():
        if (copy := folder / path.name).exists():
            run.warn(copy, tr("It is already there, and was kept."))
        else:
            write_atomically(copy, path.read_bytes())
            run.written.append(copy)


COMMANDS = {
    "convert": (_convert_flags, convert),
    "report": (_report_flags, report),
    "samples": (_samples_flags, samples),
}
