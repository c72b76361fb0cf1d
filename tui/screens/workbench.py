"""The screen of an open school: the verdict, the views, and the actions common to them."""

from collections.abc import Iterator
from typing import cast

from textual.app import ComposeResult
from textual.containers import Container

from core.formats import SPREADSHEETS, extension
from core.i18n import tr
from core.rules import Rule
from core.rules.in_force import entry_of
from tui.screens import saving
from tui.screens.usual_rules import offer_usual_rules
from tui.state import tasks
from tui.state.errors import CannotError
from tui.state.history import Verdict
from tui.state.session import Session
from tui.views.assistant import AssistantView
from tui.views.lessons import LessonsView
from tui.views.log import LogView
from tui.views.members import PeopleView
from tui.views.rules import RulesView
from tui.views.school import SchoolView
from tui.views.timetable import TimetableView
from tui.views.view import View
from tui.widgets.bars import Keys, Status
from tui.widgets.dialog import Page
from tui.widgets.flow import Command, Flow
from tui.widgets.header import Header, Tabs
from tui.widgets.pane import Pane
from tui.year.commands import Year


class Workbench(Page):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.lessons, self.rules = LessonsView(session), RulesView(session)
        self.year = Year(session)
        self.views: dict[str, View] = {
            "1": PeopleView(session, "teacher"),
            "2": PeopleView(session, "class"),
            "3": self.lessons,
            "4": self.rules,
            "5": TimetableView(session),
            "6": AssistantView(session),
            "7": SchoolView(session),
            "8": LogView(session),
            **self.year.views,
        }
        self._untouched = True
        session.view = "5" if session.school.courses else "1"
        self.views[session.view].add_class("shown")

    def compose(self) -> ComposeResult:
        yield Header(self.session)
        yield Tabs(self.session)
        yield Container(*self.views.values(), id="body")
        yield Status()
        yield Keys()

    def owners(self) -> Iterator[tuple[str, object]]:
        session, own = self.session, list(super().owners())
        modal = bool(own) and own[0][0] in ("filtering", "holding")
        waited_for = session.task.busy or session.verdict is Verdict.SEARCHING
        stop = [("searching", self)] if session.busy else []
        yield from (*stop, *own) if waited_for and not modal else (*own, *stop)
        if not modal:
            yield from self.year.owners()
        yield from (("school", self), ("app", self.app))

    def typed(self, key: str) -> bool:
        self._untouched = False
        return super().typed(key)

    def update(self) -> None:
        if self._untouched and self.session.verdict is Verdict.IMPOSSIBLE:
            self.do_show("6")
        self.views[self.session.view].arrange_panes()
        super().update()
        if isinstance(self.focused, Pane):
            self.year.follow(self.focused.selection())

    def do_show(self, key: str) -> None:
        old, new = self.views[self.session.view], self.views[key]
        if old is not new:
            old.last_focused = cast(Pane, self.focused)
            old.remove_class("shown")
            new.add_class("shown")
            self.session.view = key
            self.set_focus(new.last_focused)

    def do_show_rule(self, rule: Rule) -> None:
        entry = entry_of(self.session.school, rule)
        editor = self.rules.rules if entry else self.lessons.courses
        self.do_show("4" if entry else "3")
        self.set_focus(editor)
        editor.show((entry or rule).id)

    def do_undo(self) -> None:
        history = self.session.history
        if not history.position:
            raise CannotError(tr("There is nothing to undo."))
        self.shell.say(tr("Undone: {edit}", edit=history.now.edit))
        self._travel(history.position - 1, history.now.view)

    def do_redo(self) -> None:
        history = self.session.history
        if history.position + 1 == len(history.states):
            raise CannotError(tr("There is nothing to redo."))
        state = history.states[history.position + 1]
        self.shell.say(tr("Redone: {edit}", edit=state.edit))
        self._travel(history.position + 1, state.view)

    def _travel(self, position: int, view: str) -> None:
        self.session.go(position)
        if self.session.view != "8" and view in self.views:
            self.do_show(view)

    def do_save(self) -> Flow:
        return saving.save(self.shell, self.session)

    def do_save_as(self) -> Flow:
        return saving.save_as(self.shell, self.session)

    def do_import(self) -> Flow:
        return saving.import_loads(self.session)

    def do_usual_rules(self) -> Flow:
        return offer_usual_rules(self.session, self.session.school)

    def do_columns(self) -> Flow:
        path = self.session.document.path
        if path is None or extension(path) not in SPREADSHEETS:
            raise CannotError(tr("This school was not opened from a spreadsheet."))
        yield Command("open", path, True)

    def do_export(self) -> Flow:
        return saving.export_timetable(self.shell, self.session)

    def do_report(self) -> Flow:
        return saving.report(self.shell, self.session)

    def do_optimise(self) -> None:
        tasks.optimise(self.session, fair=False)
        self.do_show("6")

    def do_optimise_fairly(self) -> None:
        tasks.optimise(self.session, fair=True)
        self.do_show("6")

    def do_search(self) -> None:
        self.session.reseed()
        self.session.task.stop()
        self.session.search(0)

    def do_stop(self) -> None:
        self.session.stop()
