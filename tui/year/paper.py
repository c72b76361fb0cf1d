"""Writing the year's letters and notices."""

from functools import partial
from pathlib import Path

from core.i18n import tr, trn
from core.reports import PAPER
from core.reports.writing import write_sheets
from core.school import School
from core.search.effort import Effort
from relax.year.comparing import no_notice, notices
from relax.year.requests.letters import letters
from relax.year.requests.standing import Standing, review, standings
from tui.forms import fields
from tui.forms.files import file_to_write, say_written, writing
from tui.state.errors import CannotError
from tui.state.session import Session
from tui.widgets.flow import Flow, Work


def write_letters(session: Session) -> Flow:
    session.need_timetable()
    title = tr("Write a letter for each teacher")
    path, _ = yield from file_to_write(session, title, f"-{tr('letters')}.pdf", PAPER)
    job = partial(_letters, session.school, session.effort(), dict(session.findings.reviewed), path)
    say_written(session, path, (yield writing(path, job)))


def _letters(school: School, effort: Effort, known: dict[str, Standing], path: Path) -> list[str]:
    rest = (event for event in review(school, effort, known) if isinstance(event, Standing))
    sheets = letters(school, standings(school, [*known.values(), *rest]))
    return write_sheets(school, sheets, path).warnings


def write_notice(session: Session, old: School, new: School) -> Flow:
    sheets = yield Work(tr("Comparing"), partial(notices, old, new))
    if not sheets:
        raise CannotError(no_notice(old, new))
    title = trn(
        "Notice for {n} teacher or class", "Notice for {n} teachers and classes", len(sheets)
    )
    since = [fields.date("from", tr("Holds from"), None)]
    path, values = yield from file_to_write(session, title, f"-{tr('notice')}.pdf", PAPER, since)
    written = yield writing(path, partial(write_sheets, new, sheets, path, values["from"]))
    say_written(session, path, written.warnings)
