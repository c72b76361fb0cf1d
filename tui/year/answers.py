"""Reading the answers to a form: doubtful names are asked about, and the rest is previewed."""

from functools import partial
from pathlib import Path

from core.i18n import tr, trn
from core.school import School
from core.text import quoted
from relax.year.requests import reading
from relax.year.requests.reading import Doubt, Intake, Responses
from tui.forms.names import options
from tui.state.errors import CannotError
from tui.state.session import Session
from tui.widgets.dialog import ask, notice
from tui.widgets.flow import Flow, Work
from tui.widgets.note import Paragraph, headed
from tui.widgets.picking import FilePicker, Picker


def read_answers(session: Session) -> Flow:
    title = tr("Read the answers to a form")
    path = yield FilePicker(title, session.document.folder, reading.ENDINGS)
    doing = tr("Reading {file}", file=path.name)
    responses, doubts = yield Work(doing, partial(_read, path, session.school))
    if not responses.rows:
        raise CannotError(tr("Nobody has answered in {file}.", file=path.name))
    meant = {}
    for number, doubt in enumerate(doubts, 1):
        meant[doubt.name] = yield _who_is(session.school, doubt, f"{number}/{len(doubts)}")
    intake, lines = yield Work(doing, partial(_previewed, session.school, responses, meant))
    if not intake.new and not intake.withdrawn:
        yield notice(tr("No new request"), lines or [tr("The school has all of these already.")])
        return
    title = trn("{n} new request", "{n} new requests", len(intake.new))
    yield ask(title, lines, enter=tr("Take them in; none is granted yet"))
    session.edit(intake.applied(session.school), tr("Read the requests in {file}", file=path.name))


def _read(path: Path, school: School) -> tuple[Responses, list[Doubt]]:
    responses = reading.read_responses(path, school)
    return responses, reading.doubts(school, responses)


def _previewed(
    school: School, responses: Responses, meant: dict[str, str]
) -> tuple[Intake, list[Paragraph]]:
    """What needs a second look comes first."""
    intake = reading.take_in(school, responses, meant)
    unclear = (f"{at}: {text}" for at, text in intake.unclear)
    remarks = (f"{at}: {text}" for at, text in intake.remarks)
    return intake, [
        *headed(tr("Not understood, and not taken"), unclear, "bold bad"),
        *headed(tr("Remarks"), remarks, "bold warn"),
        *headed(tr("No longer asked for"), (r.text(school) for r in intake.withdrawn), "bold warn"),
        *headed(tr("Asked for"), (rule.text(school) for rule in intake.new)),
    ]


def _who_is(school: School, doubt: Doubt, count: str) -> Picker:
    everyone = options(school, "teachers")
    like = "\t" + tr("a like name")
    near = {name: everyone[name].partition("\t")[0] + like for name in doubt.near}
    choices = near | {"": tr("Nobody: leave this answer out")}
    choices |= {name: text for name, text in everyone.items() if name not in near}
    return Picker(f"{tr('Who is {name}?', name=quoted(doubt.name))} {count}", choices)
