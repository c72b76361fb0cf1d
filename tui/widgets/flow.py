"""How an action talks to the operator.

An action that needs answers is a generator, a flow. What it yields says what happens next:

- A dialog opens, and the flow is sent its result. If it is cancelled, the flow ends there.
- A pane does the same, in a small dialog of its own.
- Any other screen replaces the present one.
- `Work` is done in a child process, and the flow is sent its result. Esc ends the flow.
"""

from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from textual.widget import Widget

from core.i18n import tr

T = TypeVar("T")


class Work(NamedTuple):
    """A step that may be slow, such as reading a file. `text` is on the status line meanwhile."""

    text: str
    job: Callable[[], Any]
    modal: bool = True
    """Whether keys are kept until it is done, because they are meant for what comes after."""


Asking = Generator[Widget | Work, Any, T]
"""A part of a flow that has a result."""
Flow = Asking[None]


def reading(path: Path, job: Callable[[], Any]) -> Work:
    return Work(tr("Reading {file}", file=path.name), job)
