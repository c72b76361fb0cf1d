"""The actions of the timetabler's year. `tui/year` carries them out."""

from tui.actions.action import Context

VIEWS: dict[str, str] = {}
CONTEXTS: dict[str, Context] = {}
