"""`folga requests`: the form, its answers, granting, and the letters."""

from argparse import ArgumentParser
from functools import partial

from core.errors import Fault, InputError
from core.i18n import or_list, tr
from core.school import Remark, School, words
from core.search.timetable import Status
from core.text import quoted
from relax.answers import Answer, Conflict
from relax.year.naming import person_named
from relax.year.requests.form import write_form
from relax.year.requests.granting import Granted, grant
from relax.year.requests.letters import letters
from relax.year.requests.reading import Responses, doubts, read_responses, take_in
from relax.year.requests.standing import Standing, State, asker, requests, review, standings
from tui.cli import flags, year_files
from tui.cli.as_json import remarks_json
from tui.cli.outcome import Exit, Outcome
from tui.cli.page import Page
from tui.cli.run import Run


def _flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    flags.file(parser, "--form", help=tr("write a form for the staff to fill in: .xlsx or .csv"))
    help = tr("read the answers: that form, or an export of Google Forms or Microsoft Forms")
    flags.file(parser, "--read", help=help)
    help = tr("whose answer this is; with no teacher, leave it out; may be repeated")
    parser.add_argument(
        "--name", action="append", default=[], metavar=tr("TYPED=TEACHER"), help=help
    )
    flags.switch(parser, "--skip-unclear", tr("go on without the cells that are not understood"))
    flags.switch(parser, "--grant", tr("grant as many requests as possible, fairly"))
    flags.file(
        parser, "--letters", help=tr("write each teacher a letter: .pdf, .html, .xlsx or .txt")
    )
    year_files.timetable_flag(parser)
    flags.file(parser, "-o", "--output", help=tr("the school file to write (.toml)"))
    flags.search(parser)


def _requests(run: Run) -> Outcome:
    options, school, outcome = run.options, year_files.read(run), Outcome()
    if options.form:
        write_form(school, options.form)
        outcome.written.append(options.form)
        if not (options.read or options.grant or options.letters or options.output):
            return outcome
    if options.read:
        school = _taken_in(run, school, outcome)
    if not requests(school) and (options.grant or options.letters):
        raise InputError(
            Fault(tr("There are no requests. --form writes a form, and --read reads it."))
        )
    if options.grant:
        school = _granted(run, school, outcome)
        if outcome.code is not Exit.DONE:
            return outcome
    listed = _standings(run, school)
    if any(standing.state is State.UNDECIDED for standing in listed) and not options.grant:
        outcome.code = Exit.UNDECIDED
    outcome.fields["requests"] = [_as_json(school, standing) for standing in listed]
    outcome.show = partial(_show, school, listed)
    year_files.write_school(run, school, outcome)
    if options.letters:
        year_files.write_sheets(school, letters(school, listed), options.letters, outcome)
    if (options.read or options.grant) and not options.output:
        outcome.notes.append(tr("This is a preview. -o writes the school with these requests."))
    return outcome


def _taken_in(run: Run, school: School, outcome: Outcome) -> School:
    path = run.options.read
    responses = read_responses(path, school)
    meant, faults = _meant(run, school, responses)
    intake = take_in(school, responses, meant)
    if intake.unclear and not run.options.skip_unclear:
        faults += [Fault(text, str(path), place) for place, text in intake.unclear]
        faults.append(Fault(tr("Correct these cells, or go on without them with --skip-unclear.")))
    if faults:
        raise InputError(*faults)
    outcome.warnings += [*intake.unclear, *intake.remarks]
    gone = [
        Remark(r.source, tr("Withdrawn: {rule}", rule=r.text(school))) for r in intake.withdrawn
    ]
    new = [Remark(r.source, tr("New: {rule}", rule=r.text(school))) for r in intake.new]
    outcome.fields["differences"] = remarks_json((*new, *gone))
    outcome.notes += [remark.text for remark in gone]
    return intake.applied(school)


def _meant(run: Run, school: School, responses: Responses) -> tuple[dict[str, str], list[Fault]]:
    """Whose each doubtful name is, and a question for each that `--name` does not settle."""
    meant, faults = {}, []
    for given in run.options.name:
        typed, _, teacher = (part.strip() for part in given.rpartition("="))
        if typed not in {row.name for row in responses.rows}:
            cause = tr(
                "No answer has the name {name}. Write TYPED=TEACHER.", name=quoted(typed or given)
            )
            raise InputError(Fault(cause, place="--name"))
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


def _granted(run: Run, school: School, outcome: Outcome) -> School:
    """A third of the time is kept for saying why the rest cannot be granted."""
    limit, best = run.limit, None
    run.limit, outcome.code, outcome.answer = limit * 2 / 3, Exit.UNDECIDED, Answer()
    for event in run.events(partial(grant, school)):
        if isinstance(event, Conflict):
            outcome.code = Exit.IMPOSSIBLE
            outcome.answer, outcome.school = Answer(Status.INFEASIBLE, conflicts=(event,)), school
        best = event if isinstance(event, Granted) else best
    run.limit = limit
    if best is None:
        return school
    outcome.code, outcome.school = Exit.DONE, best.applied(school)
    outcome.answer = Answer(Status.FEASIBLE, (best.timetable,))
    outcome.fields["optimal"] = best.most
    outcome.notes.append(best.text)
    return outcome.school


def _standings(run: Run, school: School) -> list[Standing]:
    events = run.events(partial(review, school))
    return standings(school, [event for event in events if isinstance(event, Standing)])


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
        page.say(tr("There are no requests. --form writes a form, and --read reads it."))
    for state in (state for state in State if any(each.state is state for each in listed)):
        page.heading(state.text)
        for standing in (each for each in listed if each.state is state):
            page.say(standing.rule.text(school), bullet="  • ")
            for text in filter(None, (standing.reason, *standing.costs)):
                page.say(text, "dim", bullet="      ")


REQUESTS = (_flags, _requests)
