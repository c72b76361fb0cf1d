"""Dialogs that choose: from a list, among the periods of the week, or a file."""

import os
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from core.formats import extension, is_school
from core.i18n import later, tr
from core.school import Time, Times
from core.text import fold
from tui.state.errors import CannotError
from tui.widgets.entry import Entry
from tui.widgets.flow import Asking, T
from tui.widgets.grid import Cell, WeekGrid
from tui.widgets.lines import Line, fit, spread
from tui.widgets.rows import Rows

_EDITING = ("backspace", "ctrl+u", "ctrl+w")


class Picker(Rows[Any]):
    """Typing filters it. Each option has a text, and perhaps a remark after a tab."""

    empty_text = later("There is nothing in this list.")

    def __init__(self, title: str, options: Mapping[Any, str], start: Any = None) -> None:
        super().__init__(title)
        self._options, self.filtering = options, True
        self.cursor = list(options).index(start) if start in options else 0

    def contexts(self) -> tuple[str, ...]:
        return ("picking", "moving")

    def everything(self) -> Sequence[Any]:
        return list(self._options)

    def words(self, item: Any) -> str:
        return fold(self._options[item])

    def lines(self, item: Any, width: int) -> list[Line]:
        text, _, remark = self._options[item].partition("\t")
        return [spread([(text, "")], [(" " + remark[:30], "soft")], width)]

    def wanted_height(self, width: int) -> int:
        return min(len(self._options), 24) + 2

    def typed(self, key: str) -> bool:
        return (len(key) == 1 or key in (*_EDITING, "space")) and super().typed(key)

    def do_accept(self) -> None:
        self.accept(self.chosen[0])


class Ticker(Picker):
    """Chooses several, in the order of ticking. Enter alone takes the row that was sought."""

    def __init__(self, title: str, options: Mapping[Any, str], ticked: Sequence[Any]) -> None:
        super().__init__(title, options)
        self.marks, self._order = set(ticked), list(ticked)
        self._sought, self._ticked = False, False

    def contexts(self) -> tuple[str, ...]:
        return ("ticking", *super().contexts())

    def typed(self, key: str) -> bool:
        self._sought |= len(key) == 1 or key in ("up", "down")
        return key != "space" and super().typed(key)

    def point(self, x: int, y: int) -> None:
        super().point(x, y)
        if self.items:
            self.do_tick()

    def do_tick(self) -> None:
        if self.current is not None:
            self.marks ^= {self.current}
            self._order.append(self.current)
            self._sought, self._ticked = False, True
            self.filter.select()

    def do_accept(self) -> None:
        if self._sought and self.items and (self.filter.text or not self._ticked):
            self.marks.add(self.current)
        order = dict.fromkeys((*self._order, *self._options))
        self.accept(tuple(item for item in order if item in self.marks))


class TimesPicker(WeekGrid):
    """Chooses sets of times. With `several`, a cell shows the numbers of the sets that hold it."""

    context = ("times", "moving")
    tallest = 1

    def __init__(self, title: str, sets: Sequence[Times], several: bool) -> None:
        super().__init__(title)
        self._several = several
        self._sets = [set(times) for times in sets] or [set()]
        self._set = 0

    def corner(self) -> Line:
        number = tr("set {n} · n: the next", n=self._set + 1) if self._several else ""
        return [(number, "accent"), *super().corner()]

    def time_cell(self, time: Time) -> Cell:
        numbers = " ".join(str(n + 1) for n, times in enumerate(self._sets) if time in times)
        text = numbers if self._several or not numbers else "●"
        return Cell([text or "·"], "bold good tint1" if time in self._sets[self._set] else "soft")

    def paint(self, times: list[Time]) -> None:
        chosen = self._sets[self._set]
        self._sets[self._set] = chosen - {*times} if chosen >= {*times} else chosen | {*times}

    def point(self, x: int, y: int) -> None:
        super().point(x, y)
        self.do_paint()

    def do_set(self) -> None:
        if not self._several:
            raise CannotError(tr("This field holds one set of periods."))
        if self._sets[-1]:
            self._sets.append(set())
        self._set = (self._set + 1) % len(self._sets)

    def do_accept(self) -> None:
        self.accept(tuple(self.week().in_order(times) for times in self._sets if times))


class FilePicker(Picker):
    """Walks the folders. A path that is typed or pasted whole is taken as it is.

    Without endings, any school; an Untis export is opened by any file in its folder.
    """

    def __init__(self, title: str, folder: Path, endings: Collection[str] | None = None) -> None:
        super().__init__(title, {})
        self._endings = endings
        self._enter(folder)

    def _wanted(self, path: Path) -> bool:
        return is_school(path) if self._endings is None else extension(path) in self._endings

    def _enter(self, folder: Path) -> None:
        try:
            paths = [path for path in folder.iterdir() if not path.name.startswith(".")]
            folders = sorted((path for path in paths if path.is_dir()), key=lambda p: fold(p.name))
        except OSError as error:
            raise CannotError(f"{folder}: {error.strerror}") from error
        files = sorted(filter(self._wanted, set(paths) - set(folders)), key=lambda p: fold(p.name))
        self._options = {path: path.name for path in files} | {p: f"{p.name}/" for p in folders}
        self._options |= {folder.parent: "../"}
        self._folder, self.filter, self.cursor = folder, Entry(), 0

    def heading(self, width: int) -> list[Line]:
        return [[(fit(str(self._folder)[-width:], width), "soft")], *super().heading(width)]

    def wanted_height(self, width: int) -> int:
        return 18

    def do_accept(self) -> None:
        text = self.filter.text.strip().strip("'\"")
        path = self._folder / os.path.expanduser(text)  # noqa: PTH111 (pathlib's may raise)
        if not text or not os.path.exists(path):  # noqa: PTH110
            if not self.items:
                raise CannotError(tr("There is no such file or folder."))
            path = self.chosen[0]
        if path.is_dir():
            self._enter(path.resolve())
        else:
            self.accept(path)


def one_of(title: str, items: Sequence[T], text: Callable[[T], str]) -> Asking[T]:
    """The operator is asked only where there are several."""
    if len(items) == 1:
        return items[0]
    number: int = yield Picker(title, dict(enumerate(map(text, items))))
    return items[number]
