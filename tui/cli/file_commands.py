"""The commands whose result is a file."""

import datetime
from dataclasses import replace
from functools import partial

from core import formats, reports
from core.check.checker import check_timetable
from core.errors import Fault, InputError
from core.formats.files import write_atomically
from core.i18n import tr, trn
from core.school import Remark, School
from core.search.timetable import Status
from relax.answers import Answer
from tui.cli.commands import exit_of, last_answer
from tui.cli.outcome import Outcome
from tui.cli.run import Run

_SHEETS = (".xlsx", ".csv")
_DRAWING = 5
"""Seconds of the time limit that a search leaves for its report."""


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


def report(run: Run) -> Outcome:
    from core.reports.writing import Request, write_report
    from relax.review.report_data import dossier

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
        if answer.status is Status.UNKNOWN or (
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
    outcome.written, remarks = write_report(dossier(school, answer), path, request)
    outcome.warnings += [Remark(str(path), text) for text in remarks]
    return outcome


def _search(run: Run, school: School) -> Answer:
    from relax.repairs.plan import find_repairs

    run.limit -= min(_DRAWING, run.limit / 4)
    return last_answer(run, partial(find_repairs, run.as_asked(school), near=school.timetable))


def _date(given: str | None) -> datetime.date | None:
    try:
        return None if given is None else datetime.date.fromisoformat(given)
    except ValueError:
        cause = tr("“{value}” is not a date such as 2027-02-15.", value=given)
        raise InputError(Fault(cause, place="--valid-from")) from None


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
