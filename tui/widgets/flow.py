"""How an action talks to the operator, and to the screens above it.

An action that needs answers is a generator, a flow. What it yields says what happens next:

- A dialog opens, and the flow is sent its result. If it is cancelled, the flow ends there.
- Any other screen replaces the present one.
- `Work` is done in a child process, and the flow is sent its result. Esc ends the flow.
- A `Command` is carried out before the flow goes on.
"""

from collections.abc import Callable, Generator
from typing import Any, NamedTuple

from textual.screen import Screen


class Command:
    """A message for the nearest `do_NAME`, from the pane with the cursor up to the app.

    It is not posted to Textual's queue, where a key that was typed ahead would overtake it.
    """

    def __init__(self, name: str, *arguments: Any) -> None:
        self.name, self.arguments = name, arguments


class Work(NamedTuple):
    """A step that may be slow, such as reading a file. `text` is on the status line meanwhile."""

    text: str
    job: Callable[[], Any]
    modal: bool = True
    """Whether keys are kept until it is done, because they are meant for what comes after."""


Flow = Generator[Screen[None] | Command | Work, Any, None]
