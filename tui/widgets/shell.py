"""All that a widget or a screen may know of the application."""

from collections.abc import Iterator
from typing import Protocol

from tui.actions import Action
from tui.state.preferences import Preferences
from tui.state.session import Host, Session


class Shell(Host, Protocol):
    preferences: Preferences
    session: Session | None
    news: tuple[str, str] | None
    """What was last said, and its style."""

    def available(self) -> Iterator[tuple[Action, object]]:
        """The actions that work now, the nearest to the cursor first, each with its owner."""

    def working(self) -> str:
        """The slow work that is going on, in words; empty if there is none."""

    def press_later(self, key: str) -> None:
        """Act as if the key were typed. An empty one only redraws."""
