"""What the workbench asks of the timetabler's year."""

from collections.abc import Iterator

from tui.state.session import Session
from tui.views.view import View
from tui.widgets.flow import Flow
from tui.widgets.pane import Selection
from tui.year import replacing, what_if
from tui.year.background import Background
from tui.year.requests import RequestsView
from tui.year.versions import versions_dialog


class Year:
    """It has a `do_NAME` for each action of the contexts that it owns."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.selection = Selection()
        self._background = Background(session)
        self.views: dict[str, View] = {"9": RequestsView(session, self._background)}

    def owners(self) -> Iterator[tuple[str, object]]:
        """The contexts that apply now. The keys of the pane with the cursor come first."""
        if self.selection.rule or what_if.person(self.selection):
            yield "asking", self
        yield "year", self

    def follow(self, selection: Selection) -> None:
        """Called after every key, and whenever a search has news."""
        self.selection = selection
        if self.session.view == "9":
            self._background.review_requests()
        else:
            who = selection.who
            self._background.shade(who if who and who.kind == "teacher" else None)

    def do_what_if(self) -> Flow:
        return what_if.at_cursor(self.session, self.selection)

    def do_what_if_day(self) -> Flow:
        return what_if.about_day(self.session, self.selection)

    def do_replace_teacher(self) -> Flow:
        return replacing.replace_teacher(self.session, self.selection.who)

    def do_versions(self) -> Flow:
        yield versions_dialog(self.session)
