"""All that a widget or a screen may know of the application."""

from functools import cached_property
from typing import Protocol, cast

from textual.widget import Widget

from core.school import School
from tui.actions import Action
from tui.state.preferences import Preferences
from tui.state.session import Findings, Host, Session
from tui.widgets.flow import Flow


class Shell(Host, Protocol):
    preferences: Preferences
    session: Session | None
    news: tuple[str, str] | None
    """What was last said, and its style."""

    def available(self) -> list[Action]:
        """The actions that work now, the nearest to the cursor first."""

    def command(self, name: str, *arguments: object) -> Flow | None:
        """Call the nearest `do_NAME`, from the pane with the cursor up to the app.

        It is not posted to Textual's queue, where a key that was typed ahead would overtake it.
        """

    def working(self) -> str:
        """The slow work that is going on, in words; empty if there is none."""

    def press_later(self, key: str) -> None:
        """Act as if the key were typed. An empty one only redraws."""


class ShellWidget(Widget):
    """A widget that reaches the application, and the open school."""

    @property
    def shell(self) -> Shell:
        return cast(Shell, self.app)

    @cached_property
    def session(self) -> Session:
        """It stays the same, though another school may be opened before the widget is gone."""
        assert self.shell.session
        return self.shell.session

    @property
    def school(self) -> School:
        return self.session.school

    @property
    def findings(self) -> Findings:
        return self.session.findings
