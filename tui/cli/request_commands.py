"""`folga requests`: the form, its answers, granting, and the letters."""

from functools import partial

from core.errors import Fault, InputError
from core.formats.faults import refusal
from core.i18n import later, or_list, tr
from core.reports.writing import write_sheets
from core.school import Remark, School, words
from core.search.effort import Status
from core.text import quoted
from relax.answers import Answer, Conflict
from relax.year.naming import person_named
from relax.year.requests.form import write_form
from relax.year.requests.granting import Granted, grant
from relax.year.requests.letters import letters
from relax.year.requests.reading import Responses, doubts, read_responses, take_in
from relax.year.requests.standing import (
    Standing,
    State,
    asker,
    by_state,
    requests,
    review,
    standings,
)
from tui.cli import year_files
from tui.cli.flags import Parser
from tui.cli.outcome import Exit
from tui.cli.page import Page
from tui.cli.run import Run

_NO_REQUESTS = later("There are no requests. --form writes a form, and --read reads it.")


def _flags(parser: Parser) -> None:
    parser.school()
    parser.file("--form", tr("write a form for the staff to fill in: .xlsx or .csv"))
    help = tr("read the answers: that form, or an export of Google Forms or Microsoft Forms")
    parser.file("--read", help)
    help = tr("whose answer this is; with no teacher, leave it out; may be repeated")
    parser.repeated("--name", tr("TYPED=TEACHER"), help)
    parser.switch("--skip-unclear", tr("go on without the cells that are not understood"))
    parser.switch("--grant", tr("grant as many requests as possible, fairly"))
    parser.file("--letters", tr("write each teacher a letter: .pdf, .html, .xlsx or .txt"))
    year_files.school_flags(parser, tr("the school file to write (.toml)"))
    parser.search()


def _requests(run: Run) -> None:
    options, school = run.options, year_files.read(run)
    if options.form:
        write_form(school, options.form)
        run.written.append(options.form)
        if not (options.read or options.grant or options.letters or options.output):
            return
    if options.read:
        school = _taken_in(run, school)
    if not requests(school) and (options.grant or options.letters):
        raise refusal(tr(_NO_REQUESTS))
    if options.grant:
        school = _granted(run, school)
        if run.code is not Exit.DONE:
            return
    events = run.events(partial(review, school))
    listed = standings(school, (event for event in events if isinstance(event, Standing)))
    if any(standing.state is State.UNDECIDED for standing in listed) and not options.grant:
        run.code = Exit.UNDECIDED
    run.fields["requests"] = [_as_json(school, standing) for standing in listed]
    run.show = partial(_show, school, listed)
    run.write(school)
    if path := options.letters:
        run.wrote(path, *write_sheets(school, letters(school, listed), path))
    if (options.read or options.grant) and not options.output:
        run.notes.append(tr("This is a preview. -o writes the school with these requests."))


def _taken_in(run: Run, school: School) -> School:
    path = run.options.read
    responses = read_responses(path, school)
    meant, faults = _meant(run, school, responses)
    intake = take_in(school, responses, meant)
    if intake.unclear and not run.options.skip_unclear:
        faults += [Fault(text, str(path), place) for place, text in intake.unclear]
        faults.append(Fault(tr("Correct these cells, or go on without them with --skip-unclear.")))
    if faults:
        raise InputError(*faults)
    run.warnings += [*intake.unclear, *intake.remarks]
    gone = [
        Remark(r.source, tr("Withdrawn: {rule}", rule=r.text(school))) for r in intake.withdrawn
    ]
    new = [Remark(r.source, tr("New: {rule}", rule=r.text(school))) for r in intake.new]
    run.fields["differences"] = (*new, *gone)
    run.notes += [remark.text for remark in gone]
    return intake.applied(school)


def _meant(run: Run, school: School, responses: Responses) -> tuple[dict[str, str], list[Fault]]:
    """Whose each doubtful name is, and a question for each that `--name` does not settle."""
    meant, faults = {}, []
    for given in run.options.name:
        typed, _, teacher = (part.strip() for part in given.rpartition("="))
        if typed not in {row.name for row in responses.rows}:
            message = later("No answer has the name {name}. Write TYPED=TEACHER.")
            raise refusal(tr(message, name=quoted(typed or given)), "--name")
        meant[typed] = teacher and person_named(school, teacher, classes=False).id
    for name, place, near in doubts(school, responses):
        if name not in meant:
            cause = tr("There is no teacher {name}.", name=quoted(name))
            if near:
                names = or_list(words.teacher_names(school, [teacher]) for teacher in near)
                cause = tr("Is {name} the same as {teachers}?", name=quoted(name), teachers=names)
            how = tr(
                "Say so with --name “{name}=TEACHER”, or leave it out with --name “{name}=”.",
                name=name,
            )
            faults.append(Fault(f"{cause} {how}", str(run.options.read), place))
    return meant, faults


def _granted(run: Run, school: School) -> School:
    """A third of the time is kept for saying why the rest cannot be granted."""
    limit, best = run.limit, None
    run.limit = limit * 2 / 3
    run.conclude(None, Answer())
    for event in run.events(partial(grant, school)):
        if isinstance(event, Conflict):
            run.conclude(school, Answer(Status.INFEASIBLE, conflicts=(event,)))
        best = event if isinstance(event, Granted) else best
    run.limit = limit
    if best:
        school = best.applied(school)
        run.conclude(school, Answer(Status.FEASIBLE, (best.timetable,)))
        run.fields["optimal"] = best.most
        run.notes.append(best.text)
    return school


def _as_json(school: School, standing: Standing) -> dict[str, object]:
    rule = standing.rule
    return {
        "source": rule.source,
        "teacher": asker(school, rule),
        "text": rule.text(school),
        "state": standing.state,
        "reason": standing.reason,
        "costs": standing.costs,
    }


def _show(school: School, listed: list[Standing], page: Page) -> None:
    if not listed:
        page.say(tr(_NO_REQUESTS))
    for state, some in by_state(listed):
        page.heading(state.text)
        for standing in some:
            page.bullets([standing.rule.text(school)])
            for text in filter(None, (standing.reason, *standing.costs)):
                page.say(text, "dim", bullet="      ")


COMMANDS = {"requests": (_flags, _requests)}
