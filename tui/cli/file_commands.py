"""The commands whose result is a file."""

import datetime
from dataclasses import replace
from functools import partial

from core import formats, reports
from core.checker import check_timetable
from core.engine.search import Status
from core.errors import Fault, InputError, did_you_mean
from core.formats.files import write_atomically
from core.i18n import tr, trn
from core.school import Remark, School
from relax.answers import Answer
from tui.cli.commands import last_answer
from tui.cli.outcome import Exit, Outcome
from tui.cli.run import Run

_SHEETS = (".xlsx", ".csv")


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
        **({"matrix": True} if options.matrix else {}),
    )
    return replace(outcome, school=school, written=[options.output])


def report(run: Run) -> Outcome:
    from core.reports.writing import Request, write_report
    from relax.dossier import dossier

    options = run.options
    run.output(reports.EXTENSIONS)
    kinds, date = _kinds(options.only), _date(options.valid_from)
    school = run.read()
    request = Request(kinds, tuple(options.who), date, run.settings(school).copies)
    request.check(school, options.output)
    outcome = Outcome(school=school)
    if options.timetable:
        timetable = formats.read_timetable(options.timetable, school, warnings=run.warnings)
        outcome.check = check_timetable(school, timetable)
        answer = Answer(Status.FEASIBLE if outcome.check.valid else Status.UNKNOWN, (timetable,))
        if n := len(outcome.check.broken):
            text = trn("The timetable breaks {n} rule.", "The timetable breaks {n} rules.", n)
            outcome.warnings.append(Remark(str(options.timetable), text))
    elif request.needs_verdict:
        answer = _verdict(run, school)
    else:
        answer = Answer()
    outcome.answer = replace(answer, timetables=()) if answer.status != Status.UNKNOWN else None
    if request.needs_verdict and not answer.timetables:
        if answer.status is Status.UNKNOWN:
            return Outcome(Exit.UNDECIDED, school, answer)
        if request.needs_timetable(options.output):
            return Outcome(Exit.IMPOSSIBLE, school, answer)
    remarks = write_report(dossier(school, answer), options.output, request)
    outcome.warnings += [Remark(str(options.output), text) for text in remarks]
    outcome.written.append(options.output)
    return outcome


def _verdict(run: Run, school: School) -> Answer:
    from relax.repairs import find_repairs

    return last_answer(run, partial(find_repairs, run.as_asked(school), near=school.timetable))


def _kinds(given: list[str]) -> tuple[str, ...]:
    kinds = tuple(name.strip().lower() for names in given for name in names.split(","))
    for name in kinds:
        if name not in reports.KINDS:
            cause = tr(
                "There is no report “{name}”; there are {names}.",
                name=name,
                names=", ".join(reports.KINDS),
            )
            raise InputError(Fault(cause + did_you_mean(name, reports.KINDS), place="--only"))
    return kinds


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
