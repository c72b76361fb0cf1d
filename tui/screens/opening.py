"""Starting, opening and recovering a school, without losing the one that is open."""

import gc
from datetime import datetime
from functools import partial
from pathlib import Path

from core.formats.exports import exported_from
from core.formats.faults import Summary
from core.i18n import tr, trn
from core.school import Remark, School
from tui.forms.school import wizard
from tui.screens import saving
from tui.screens.sheet_preview import columns_for
from tui.screens.usual_rules import offer_usual_rules
from tui.screens.workbench import Workbench
from tui.state import recovery
from tui.state.document import Document, open_document
from tui.state.history import History, State
from tui.state.session import Session
from tui.widgets.dialog import ask, bullets, notice
from tui.widgets.flow import Flow, Work
from tui.widgets.picking import pick_file
from tui.widgets.shell import Shell

Opened = tuple[Document, School, list[Remark]]


def begin(app: Shell, opened: Opened | None) -> Flow:
    path = opened[0].path if opened else None
    orphans = sorted(recovery.orphans(), key=lambda orphan: orphan.document.path != path)
    if opened:
        yield from _show(app, opened)
    if orphans:
        yield from _offer(app, orphans[0])
    elif opened:
        yield from _remarks(app, opened)


def new_school(app: Shell) -> Flow:
    yield from save_or_discard(app)
    school = yield wizard()
    yield from _work_on(app, Document(), History([State(school, tr("Started a new school"))]))


def open_file(app: Shell, path: Path | None, ask_columns: bool = False) -> Flow:
    if path is None:
        path = yield pick_file(tr("Open a file"), saving.folder(app.session))
    columns = yield from columns_for(path, ask_columns)
    reading = Work(tr("Reading {file}", file=path.name), partial(open_document, path, columns))
    opened = yield reading  # First, so that a bad file leaves the open school alone.
    yield from save_or_discard(app)
    if app.session and app.session.document.path == opened[0].path:
        opened = yield reading
    yield from _show(app, opened)
    orphan = next(
        (each for each in recovery.orphans() if each.document.path == opened[0].path), None
    )
    yield from _offer(app, orphan) if orphan else _remarks(app, opened)


def save_or_discard(app: Shell) -> Flow:
    """Ends only when the open school is saved, or the operator has agreed to lose it."""
    while app.session and app.session.unsaved:
        key = yield ask(
            tr("Unsaved work"),
            [tr("This school has changes that are not saved.")],
            enter=tr("Save them first"),
            d=tr("Discard them"),
        )
        if key == "d":
            return
        yield from saving.save(app, app.session, modal=True)


def close_school(app: Shell) -> None:
    if app.session:
        app.session.close()
        app.session.journal.discard()


def _show(app: Shell, opened: Opened) -> Flow:
    document, school, _ = opened
    assert document.path
    if not document.sample:
        app.preferences.remember(document.path)
    first = State(school, tr("Opened {file}", file=document.path.name))
    yield from _work_on(app, document, History([first]))


def _work_on(app: Shell, document: Document, history: History) -> Flow:
    close_school(app)
    app.session = session = Session(app, document, history)
    session.write_journal()
    gc.freeze()  # So that no collection walks the school while a key waits.
    session.follow()
    yield Workbench(session)


def _remarks(app: Shell, opened: Opened) -> Flow:
    _, school, warnings = opened
    summary = " ".join(remark.text for remark in warnings if isinstance(remark, Summary))
    others = [remark for remark in warnings if not isinstance(remark, Summary)]
    if remarks := (*school.unsupported, *school.unsupported_wishes, *others):
        text = tr(
            "Folga cannot model some of this file's constraints. Its verdicts leave them out."
        )
        head = [(summary, "bold"), (text * bool(school.unsupported), "warn")]
        lines = bullets(text if at in ("", "clash") else f"{at}: {text}" for at, text in remarks)
        yield notice(tr("About this file"), [*(line for line in head if line[0]), *lines])
    elif summary:
        app.say(summary)
    if app.session and exported_from(school) and not opened[0].own:
        yield from offer_usual_rules(app.session, school)


def _offer(app: Shell, orphan: recovery.Orphan) -> Flow:
    history, path = orphan.history, orphan.document.path
    text = trn(
        "Folga was closed with unsaved work on {school}: {n} edit, on {date}.",
        "Folga was closed with unsaved work on {school}: {n} edits, on {date}.",
        history.position,
        school=path.name if path else history.now.school.name or tr("a new school"),
        date=f"{datetime.fromtimestamp(orphan.modified):%Y-%m-%d %H:%M}",
    )
    latest = [state.edit for state in history.states[history.position : 0 : -1]]
    key = yield ask(
        tr("Recover unsaved work?"),
        [text, "", *bullets(latest, 10)],
        enter=tr("Recover every edit"),
        d=tr("Discard them"),
        escape=tr("Decide at the next start"),
    )
    if key == "enter":
        yield from _work_on(app, orphan.document, history)
    orphan.file.unlink(missing_ok=True)
