"""An action, and a context: the actions that work in one kind of place."""

from typing import NamedTuple

from core.i18n import tr

_KEY_NAMES = {"escape": "Esc", "delete": "Del", "up": "↑", "down": "↓", "left": "←", "right": "→"}
ARROWS = "up down left right k j h l pageup pagedown home end"


class Action(NamedTuple):
    name: str
    key_list: str
    label: str
    short: str = ""
    """Its word in the footer, if it belongs there."""
    keyed: bool = False
    """Whether its method is told which key was pressed."""

    @property
    def keys(self) -> list[str]:
        return self.key_list.split()

    @property
    def key_name(self) -> str:
        return key_name(self.keys[0])

    @property
    def key_names(self) -> str:
        return "↑↓←→ hjkl" if self.key_list == ARROWS else " ".join(map(key_name, self.keys))


class Context:
    def __init__(self, title: str, *actions: Action) -> None:
        self.title, self.actions = title, actions


def key_name(key: str) -> str:
    if key == "space":
        return tr("Space")
    return _KEY_NAMES.get(key, key if len(key) == 1 else key.title())
