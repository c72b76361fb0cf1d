"""How an action talks to the operator.

An action that needs answers is a generator. It yields a dialog and is sent the result; if the
dialog is cancelled, the action ends there. Any other page that it yields replaces the screen.
A string that it yields is on the status line during the slow step that follows; keys wait for it.
"""

from collections.abc import Generator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tui.screens.dialog import Page

Flow = Generator["Page | str", Any, None]


class CannotError(Exception):
    """Why an action is not available now, for the status line."""


class NotYetError(CannotError):
    """The action waits on a search, so this stops being true when the search has news."""
