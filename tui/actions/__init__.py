"""The one table of actions. It drives the keys, the footer, the palette and the help.

A pane names the contexts that it is in; an action of theirs runs the nearest `do_NAME`.
"""

from tui.actions.action import Action, key_name
from tui.actions.table import CONTEXTS, VIEWS

__all__ = ["CONTEXTS", "VIEWS", "Action", "key_name"]
