"""The screen of an open school: the verdict, the views, and the actions common to them."""

from typing import cast

from textual.app import ComposeResult
from textual.containers import Container

from core.i18n import tr
from core.rules import Rule
from core.rules.in_force import entry_of
from tui.screens.saving import Saving
from tui.screens.usual_rules import offer_usual_rules
from tui.state import tasks
from tui.state.errors import CannotError
from tui.state.history import Verdict
from tui.views.assistant import AssistantView
from tui.views.courses import Courses
from tui.views.lessons import LessonsView
from tui.views.log import LogView
from tui.views.members import PeopleView
from tui.views.rules import Rules, RulesView
from tui.views.school import SchoolView
from tui.views.timetable import TimetableView
from tui.views.view import View
from tui.widgets.bars import Header, Keys, Status, Tabs
from tui.widgets.flow import Flow
from tui.widgets.pane import Pane, Selection
from tui.year import what_if
from tui.year.background import Background
from tui.year.requests import RequestsView


class Workbench(Saving):
    def __init__(self) -> None:
        super().__init__()
        self.views: dict[str, View] = {
            "1": PeopleView("teacher"),
            "2": PeopleView("class"),
            "3": LessonsView(),
            "4": RulesView(),
            "5": TimetableView(),
            "6": AssistantView(),
            "7": SchoolView(),
            "8": LogView(),
            "9": RequestsView(),
        }
        self._background, self._selection = Background(self.session), Selection()
        self._untouched = True
        self.session.view = "5" if self.school.courses else "1"
        self.views[self.session.view].add_class("shown")

    def compose(self) -> ComposeResult:
        yield Header()
        yield Tabs()
        yield Container(*self.views.values(), id="body")
        yield Status()
        yield Keys()

    def contexts(self) -> tuple[str, ...]:
        session, own = self.session, super().contexts()
        stop = ("searching",) if session.busy else ()
        if own and own[0] in ("filtering", "holding"):
            return (*own, *stop, "school", "app")
        waited_for = session.task.busy or session.verdict is Verdict.SEARCHING
        nearest = (*stop, *own) if waited_for else (*own, *stop)
        asking = ("asking",) if self._selection.rule or self._selection.person else ()
        return (*nearest, *asking, "year", "school", "app")

    def typed(self, key: str) -> bool:
        self._untouched = False
        return super().typed(key)

    def update(self) -> None:
        if self._untouched and self.session.impossible:
            self.do_show("6")
        self.views[self.session.view].arrange_panes()
        super().update()
        if isinstance(self.focused, Pane):
            self._selection = self.focused.selection()
            self._background.follow(self._selection.who)

    def do_show(self, key: str) -> None:
        old, new = self.views[self.session.view], self.views[key]
        if old is not new:
            old.last_focused = cast(Pane, self.focused)
            old.remove_class("shown")
            new.add_class("shown")
            self.session.view = key
            self.set_focus(new.last_focused)

    def do_show_rule(self, rule: Rule) -> None:
        entry = entry_of(self.school, rule)
        editor = self.query_one(Rules) if entry else self.query_one(Courses)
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

    def do_usual_rules(self) -> Flow:
        return offer_usual_rules(self.session, self.school)

    def do_optimise(self, fair: bool = False) -> None:
        tasks.optimise(self.session, fair)
        self.do_show("6")

    def do_optimise_fairly(self) -> None:
        self.do_optimise(fair=True)

    def do_search(self) -> None:
        self.session.reseed()
        self.session.task.stop()
        self.session.search(0)

    def do_stop(self) -> None:
        self.session.stop()

    def do_what_if(self) -> Flow:
        return what_if.at_cursor(self.session, self._selection)

    def do_what_if_day(self) -> Flow:
        return what_if.about_day(self.session, self._selection)

    def do_replace_teacher(self) -> Flow:
        from tui.year.replacing import replace_teacher

        return replace_teacher(self, self._selection.who)

    def do_versions(self) -> Flow:
        from tui.year.versions import Versions

        yield Versions()
