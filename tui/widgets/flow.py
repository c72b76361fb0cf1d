"""How an action talks to the operator, and to the screens above it.

An action that needs answers is a generator, a flow. What it yields says what happens next:

- A dialog opens, and the flow is sent its result. If it is cancelled, the flow ends there.
- Any other screen replaces the present one.
- A string is on the status line during the slow step that follows; keys wait for it.
- A `Command` is carried out before the flow goes on.
"""

from collections.abc import Generator
from typing import Any

from textual.screen import Screen


class Command:
    """A message for the nearest `do_NAME`, from the pane with the cursor up to the app.

    It is not posted to Textual's queue, where a key that was typed ahead would overtake it.
    """

    def __init__(self, name: str, *arguments: Any) -> None:
        self.name, self.arguments = name, arguments


Flow = Generator[Screen[None] | Command | str, Any, None]
