"""Reading the answers to a form: doubtful names are asked about, and the rest is previewed."""

from collections.abc import Iterable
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
from tui.widgets.dialog import Dialog, ask, bullets, notice
from tui.widgets.flow import Flow, Work
from tui.widgets.note import Paragraph
from tui.widgets.picking import pick, pick_file

_MOST_LINES = 2000


def read_answers(session: Session) -> Flow:
    folder = session.document.suggestion(session.school, "").parent
    path = yield pick_file(tr("Read the answers to a form"), folder, reading.ENDINGS)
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
    intake = reading.take_in(school, responses, meant)
    return intake, list(_preview(school, intake))


def _who_is(school: School, doubt: Doubt, count: str) -> Dialog:
    everyone = options(school, "teachers")
    near = {
        name: everyone[name].partition("\t")[0] + "\t" + tr("a like name") for name in doubt.near
    }
    choices = near | {"": tr("Nobody: leave this answer out")}
    choices |= {name: text for name, text in everyone.items() if name not in near}
    return pick(f"{tr('Who is {name}?', name=quoted(doubt.name))} {count}", choices)


def _preview(school: School, intake: Intake) -> Iterable[Paragraph]:
    """What needs a second look comes first."""
    parts = (
        (
            tr("Not understood, and not taken"),
            "bold bad",
            [f"{at}: {text}" for at, text in intake.unclear],
        ),
        (tr("Remarks"), "bold warn", [f"{at}: {text}" for at, text in intake.remarks]),
        (tr("No longer asked for"), "bold warn", [rule.text(school) for rule in intake.withdrawn]),
        (tr("Asked for"), "bold", [rule.text(school) for rule in intake.new]),
    )
    for title, style, texts in parts:
        if texts:
            yield from ((title, style), *bullets(texts, _MOST_LINES))
