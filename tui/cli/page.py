"""Text for a terminal. Styles are given apart from it, so no name is ever read as markup."""

import shutil
from collections.abc import Iterable
from typing import TextIO

from core.reports.wrapping import wrap
from core.school import Remark
from core.text import printable
from tui.cli import streams

_PROSE = 80
_WIDEST = 110


class Page:
    """Styled lines, written all at once."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.width = max(40, min(shutil.get_terminal_size().columns, _WIDEST))
        self.lines: list[tuple[str, str]] = []

    def say(self, text: str = "", style: str = "", bullet: str = "") -> None:
        for number, part in enumerate(wrap(text, min(self.width, _PROSE) - len(bullet))):
            self.lines.append(((" " * len(bullet) if number else bullet) + part, style))

    def heading(self, text: str, style: str = "bold") -> None:
        if self.lines:
            self.say()
        self.say(text, style)

    def remarks(self, title: str, remarks: Iterable[Remark]) -> None:
        self.heading(title)
        self.bullets(map(sourced, remarks))

    def bullets(self, texts: Iterable[str], indent: int = 2) -> None:
        for text in texts:
            self.say(text, bullet=" " * indent + "• ")

    def draw(self, lines: Iterable[str]) -> None:
        self.lines += [(printable(line), "") for line in lines]

    def write(self) -> None:
        if self.lines and streams.is_terminal(self.stream):
            from rich.console import Console
            from rich.text import Text

            text = Text("\n").join(Text(*line) for line in self.lines)
            Console(file=self.stream).print(text, soft_wrap=True)
        else:
            streams.write(self.stream, "".join(f"{text}\n" for text, _ in self.lines))
        self.lines = []


def sourced(remark: Remark) -> str:
    return f"{remark.source}: {remark.text}" if remark.source else remark.text
