"""One line of text being typed."""

from rich.cells import cell_len

from core.text import printable
from tui.widgets.lines import Line


class Entry:
    """It starts selected, as in a spreadsheet: typing replaces it, and an arrow keeps it."""

    def __init__(self, text: str = "") -> None:
        self.text = text
        self.select()

    def select(self) -> None:
        self.at, self.selected = len(self.text), bool(self.text)

    def insert(self, text: str) -> None:
        if self.selected:
            self.text, self.at, self.selected = "", 0, False
        self.text = self.text[: self.at] + printable(text) + self.text[self.at :]
        self.at += len(text)

    def typed(self, key: str) -> bool:
        places = {"left": self.at - 1, "right": self.at + 1, "home": 0, "end": len(self.text)}
        cuts = {
            "backspace": (self.at - 1, self.at),
            "delete": (self.at, self.at + 1),
            "ctrl+u": (0, self.at),
            "ctrl+w": (self.text[: self.at].rstrip().rfind(" ") + 1, self.at),
        }
        if len(key) == 1 or key == "space":
            self.insert(" " if key == "space" else key)
        elif key in places:
            self.at = max(0, min(places[key], len(self.text)))
        elif key in cuts:
            start, end = (0, len(self.text)) if self.selected else cuts[key]
            self.at = max(0, start)
            self.text = self.text[: self.at] + self.text[end:]
        else:
            return False
        self.selected = False
        return True

    def line(self, width: int) -> Line:
        before, after = self.text[: self.at][-width:], self.text[self.at :]
        while before and cell_len(before) > width - 2:
            before = before[1:]
        if self.selected:
            return [(before, "cursor")]
        return [(before, ""), (after[:1] or " ", "cursor"), (after[1:], "")]
