"""A list with a cursor, a filter and marks."""

import time
from collections.abc import Hashable, Sequence
from functools import partial
from typing import Generic

from core.budgets import ui as budgets
from core.i18n import tr, trn
from core.text import fold
from tui.state.errors import CannotError, NotYetError
from tui.widgets.entry import Entry
from tui.widgets.flow import T
from tui.widgets.lines import Line, fit_line, wrap
from tui.widgets.pane import Pane, clamp, scrolled, step


class Rows(Pane, Generic[T]):
    """Subclasses give `everything` and `lines`."""

    context: tuple[str, ...] = ("moving",)
    empty_text = ""
    """Before translation."""
    keeps_top = False
    """Whether a cursor on top stays there as rows arrive. Elsewhere it follows its item."""

    def __init__(self, caption: str = "") -> None:
        super().__init__(caption)
        self.items: Sequence[T] = ()
        self.cursor = 0
        self.marks: set[Hashable] = set()
        self.filter = Entry()
        self.filtering = False
        self._first = self._unread = 0
        self._item_at: list[int] = []
        self._cut = False

    def everything(self) -> Sequence[T]:
        return ()

    def lines(self, item: T, width: int) -> list[Line]:
        return [[(str(item), "")]]

    def identity(self, item: T) -> Hashable:
        """What stays the same while the item is edited."""
        return getattr(item, "id", item)

    def words(self, item: T) -> str:
        """What the filter looks in, folded."""
        return fold(" ".join(text for line in self.lines(item, 400) for text, _ in line))

    def when_empty(self) -> str:
        return tr(self.empty_text)

    def wanted_height(self, width: int) -> int:
        return sum(len(self.lines(item, width - 2)) for item in self.everything())

    @property
    def current(self) -> T | None:
        return self.items[self.cursor] if self.items else None

    @property
    def chosen(self) -> list[T]:
        """The marked items that are in the list, or else the one at the cursor."""
        if self._unread:
            raise NotYetError(tr("The filter is still at work."))
        if not self.items:
            raise CannotError(tr("There is nothing in this list."))
        marked = [item for item in self.items if self.marks and self.identity(item) in self.marks]
        return marked or [self.items[self.cursor]]

    def contexts(self) -> tuple[str, ...]:
        if self.filtering:
            return ("filtering", "moving")
        return ("narrowed", *self.context) if self.filter.text or self.marks else self.context

    def load(self) -> None:
        was = self.current if self.cursor or not self.keeps_top else None
        self._unread = 0
        self.items = self.everything()
        if wanted := fold(self.filter.text).split():
            self.items = self._matching(wanted)
        self.cursor = clamp(self.cursor, len(self.items))
        if was is None or self.current is None or self.filtering:
            return
        if self.identity(self.current) != self.identity(was):
            self.seek(self.identity(was))

    def known_words(self) -> dict[Hashable, tuple[T, str]] | None:
        """Where a long list keeps its items' `words`. It is filled in slices, between keys."""
        return None

    def _matching(self, wanted: list[str]) -> list[T]:
        found, kept = [], self.known_words()
        known = {} if kept is None else kept
        deadline = time.thread_time() + budgets.FILTER_SLICE
        for read, item in enumerate(self.items, 1):
            seen = known.get(self.identity(item))
            if fresh := seen is None or seen[0] is not item:
                known[self.identity(item)] = item, self.words(item)
            text = known[self.identity(item)][1]
            if all(word in text for word in wanted):
                found.append((text, item))
            may_pause = fresh and kept is not None and read > budgets.FILTER_AT_ONCE
            if may_pause and time.thread_time() > deadline:
                self._unread = len(self.items) - read
                self.set_timer(budgets.FILTER_SLICE, partial(self._read_on, self._unread))
                break
        return [item for _, item in sorted(found, key=lambda each: -_nearness(each[0], wanted))]

    def _read_on(self, unread: int) -> None:
        if unread == self._unread:
            self.shell.post(lambda: None)

    def go_to(self, identity: Hashable) -> None:
        self.load()
        if not self.seek(identity):
            self.do_widen()
            self.load()
            self.seek(identity)

    def seek(self, identity: Hashable) -> bool:
        found = (n for n, item in enumerate(self.items) if self.identity(item) == identity)
        index = next(found, None)
        self.cursor = self.cursor if index is None else index
        return index is not None

    def corner(self) -> Line:
        marked = trn("{n} marked", "{n} marked", len(self.marks)) + " ·" if self.marks else ""
        place = f"{self.cursor + 1}/{len(self.items)}" if len(self.items) > 1 else ""
        place = tr("{n} still to filter", n=self._unread) if self._unread else place
        return [(marked, "warn"), (place, "soft"), ("↓" if self._cut else "", "warn")]

    def heading(self, width: int) -> list[Line]:
        if self.filtering:
            return [[("/ ", "accent"), *self.filter.line(width - 2)]]
        return [[("/ ", "accent"), (self.filter.text, "warn")]] if self.filter.text else []

    def draw(self, width: int, height: int) -> list[Line]:
        lines = self.heading(width)
        self._item_at, self._cut = [self.cursor] * len(lines), False
        if not self.items:
            text = tr("Nothing matches.") if self.filter.text else self.when_empty()
            return lines + wrap("" if self._unread else text, width, "soft")
        room = max(1, height - len(lines))
        self._first = scrolled(self._first, self.cursor, room, len(self.items) + room)
        last = min(len(self.items), self._first + room)
        start = max(0, min(self._first, last - room))
        drawn = {index: self._row(index, width) for index in range(start, last)}

        def used(first: int, end: int) -> int:
            return sum(len(drawn[index]) for index in range(first, end))

        while self._first < self.cursor and used(self._first, self.cursor + 1) > room:
            self._first += 1
        while self._first > start and used(self._first - 1, last) <= room:
            self._first -= 1
        for index in range(self._first, last):
            lines += drawn[index]
            self._item_at += [index] * len(drawn[index])
        self._cut = len(lines) > height or last < len(self.items)
        return lines

    def _row(self, index: int, width: int) -> list[Line]:
        item, here = self.items[index], index == self.cursor
        mark = "●" if self.identity(item) in self.marks else " "
        style = ("cursor" if self.active else "resting") if here else ""
        lines = self._section_heading(index, width)
        lead = [("▸" if here else " ", ""), (mark, "warn")]
        for line in self.lines(item, width - 2):
            lines.append(fit_line(lead + line, width, style))
            lead = [(" ", ""), (" ", "warn")]
        return lines

    def _section_heading(self, index: int, width: int) -> list[Line]:
        """An item may name its `section`. One that cannot belongs to the item above it."""
        section = getattr(self.items[index], "section", "")
        above = (self.items[n] for n in reversed(range(index)))
        sections = (getattr(item, "section", None) for item in above)
        if not section or section == next((each for each in sections if each is not None), ""):
            return []
        return wrap(section, width, "bold")

    def point(self, x: int, y: int) -> None:
        if 0 <= y < len(self._item_at):
            self.cursor = self._item_at[y]

    def typed(self, key: str) -> bool:
        taken = self.filtering and self.filter.typed(key)
        self.cursor = 0 if taken else self.cursor
        return taken

    def pasted(self, text: str) -> None:
        if self.filtering:
            self.filter.insert(text.strip())

    def do_move(self, key: str) -> None:
        self.cursor = clamp(self.cursor + step(key, self.size.height - 3)[0], len(self.items))

    def do_filter(self) -> None:
        self.filtering = True
        self.filter.select()

    def do_keep_filter(self) -> None:
        self.filtering = False

    def do_widen(self) -> None:
        self.filter, self.filtering, self.marks = Entry(), False, set()

    def do_mark(self) -> None:
        if self.current is not None:
            self.marks ^= {self.identity(self.current)}
            self.do_move("down")

    def do_mark_all(self) -> None:
        shown = set(map(self.identity, self.items))
        self.marks = self.marks - shown if shown <= self.marks else self.marks | shown


def _nearness(text: str, wanted: list[str]) -> int:
    """`Ana` finds Ana before Anabela, and her before Mariana."""
    padded = f" {text} "
    words = sum((f" {word}" in padded) + (f" {word} " in padded) for word in wanted)
    return words + text.startswith(" ".join(wanted))
