"""Starting, opening and recovering a school, without losing the one that is open."""

import gc
import signal
from datetime import datetime
from functools import partial
from pathlib import Path

from core.budgets import ui as budgets
from core.formats import SPREADSHEETS, extension
from core.formats.exports import exported_from
from core.formats.faults import Summary
from core.i18n import later, tr, trn
from tui.forms.school import wizard
from tui.screens.keyboard import KeyboardApp
from tui.screens.saving import columns_for
from tui.screens.usual_rules import offer_usual_rules
from tui.screens.workbench import Workbench
from tui.state import recovery
from tui.state.document import Document, Opened, open_document
from tui.state.history import History, State
from tui.state.preferences import Preferences
from tui.state.session import Session
from tui.widgets.dialog import ask, notice
from tui.widgets.flow import Flow, reading
from tui.widgets.note import bullets
from tui.widgets.picking import FilePicker

_LEFT_OUT = later(
    "Folga cannot model some of this file's constraints. Its verdicts leave them out."
)


def open_at_once(path: Path) -> Opened | None:
    """Nothing, for a file that is opened on the screen, with its progress or its questions."""
    if path.is_file() and path.stat().st_size > budgets.READ_AT_ONCE:
        return None
    if extension(path) not in SPREADSHEETS:
        return open_document(path, {})
    from tui.screens.sheet_preview import look

    columns, _, unclear = look(path)
    return None if unclear else open_document(path, columns)


class Opening(KeyboardApp):
    preferences: Preferences
    session: Session | None = None

    def begin(self, opened: Opened | None) -> Flow:
        path = opened.document.path if opened else None
        if opened:
            yield from self._show(opened)
        if orphans := sorted(recovery.orphans(), key=lambda each: each.document.path != path):
            yield from self._offer(orphans[0])
        elif opened:
            yield from self._remarks(opened)

    def do_new(self) -> Flow:
        yield from self._save_or_discard()
        school = yield wizard()
        yield from self._work_on(Document(), History([State(school, tr("Started a new school"))]))

    def do_open(self, path: Path | None = None, ask_columns: bool = False) -> Flow:
        if path is None:
            folder = self.session.document.folder if self.session else Path.cwd()
            path = yield FilePicker(tr("Open a file"), folder)
        columns = yield from columns_for(path, ask_columns)
        work = reading(path, partial(open_document, path, columns))
        opened = yield work  # First, so that a bad file leaves the open school alone.
        path = opened.document.path
        yield from self._save_or_discard()
        if self.session and self.session.document.path == path:
            opened = yield work
        yield from self._show(opened)
        orphan = next((each for each in recovery.orphans() if each.document.path == path), None)
        yield from self._offer(orphan) if orphan else self._remarks(opened)

    def do_leave(self, key: str) -> Flow:
        yield from self._save_or_discard()
        self._close_school()
        self.exit(return_code=128 + signal.SIGINT if key == "ctrl+c" else 0)

    def _save_or_discard(self) -> Flow:
        """Ends only when the open school is saved, or the operator has agreed to lose it."""
        while self.session and self.session.unsaved:
            text = tr("This school has changes that are not saved.")
            answers = {"enter": tr("Save them first"), "d": tr("Discard them")}
            if (yield ask(tr("Unsaved work"), [text], **answers)) == "d":
                return
            yield from self._workbench.do_save(modal=True)

    def _close_school(self) -> None:
        if self.session:
            self.session.close()
            self.session.journal.discard()

    def _show(self, opened: Opened) -> Flow:
        document, school, _ = opened
        assert document.path
        if not document.sample:
            self.preferences.remember(document.path)
        first = State(school, tr("Opened {file}", file=document.path.name))
        return self._work_on(document, History([first]))

    def _work_on(self, document: Document, history: History) -> Flow:
        self._close_school()
        self.session = Session(self, document, history)
        self.session.write_journal()
        gc.freeze()  # So that no collection walks the school while a key waits.
        self.session.follow()
        self._workbench = Workbench()
        yield self._workbench

    def _remarks(self, opened: Opened) -> Flow:
        document, school, warnings = opened
        summary = " ".join(remark.text for remark in warnings if isinstance(remark, Summary))
        others = [remark for remark in warnings if not isinstance(remark, Summary)]
        if remarks := (*school.unsupported, *school.unsupported_wishes, *others):
            head = [(summary, "bold"), (tr(_LEFT_OUT) * bool(school.unsupported), "warn")]
            lines = bullets(
                text if at in ("", "clash") else f"{at}: {text}" for at, text in remarks
            )
            yield notice(tr("About this file"), [*(line for line in head if line[0]), *lines])
        elif summary:
            self.say(summary)
        if self.session and exported_from(school) and not document.own:
            yield from offer_usual_rules(self.session, school)

    def _offer(self, orphan: recovery.Orphan) -> Flow:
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
            yield from self._work_on(orphan.document, history)
        orphan.file.unlink(missing_ok=True)
