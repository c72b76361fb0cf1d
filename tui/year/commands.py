"""What the workbench asks of the timetabler's year."""

from collections.abc import Iterator

from tui.state.session import Session
from tui.views.view import View
from tui.widgets.pane import Selection


class Year:
    """It has a `do_NAME` for each action of the contexts that it owns."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.selection = Selection()
        self.views: dict[str, View] = {}

    def owners(self) -> Iterator[tuple[str, object]]:
        """The contexts that apply now. The keys of the pane with the cursor come first."""
        yield from ()

    def follow(self, selection: Selection) -> None:
        """Called after every key, and whenever a search has news."""
        self.selection = selection
