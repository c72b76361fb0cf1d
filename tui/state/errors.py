"""Why an action cannot be done."""


class CannotError(Exception):
    """Why an action is not available now, for the status line."""


class NotYetError(CannotError):
    """The action waits on a search, so this stops being true when the search has news."""
