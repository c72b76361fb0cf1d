"""A list of things that can be switched off and given a priority: rules, or courses."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Generic, TypeVar

from core.edit.editing import LISTS, put
from core.i18n import later, tr
from core.rules import Rule
from core.school import Course, Priority
from tui.forms.names import PRIORITIES
from tui.state.derived import NAMES, derived
from tui.state.errors import CannotError
from tui.views.view import Listing, conflict_mark
from tui.widgets.lines import Line, spread
from tui.widgets.pane import step

S = TypeVar("S", Rule, Course)


@dataclass(frozen=True, eq=False)
class Group(Generic[S]):
    """A row that folds its members away. Whatever is done to it is done to all of them."""

    id: Hashable
    members: Sequence[S]
    title: str = ""
    section: str = ""


class Switches(Listing[S | Group[S]]):
    context: tuple[str, ...] = ("switches", "list", "moving")
    kind: ClassVar[str]
    usual: ClassVar[Priority]
    """The priority that goes without saying."""

    def __init__(self) -> None:
        super().__init__()
        self.only: frozenset[str] | None = None
        """What was in the conflict. It stays in the list while it is being mended."""
        self._unfolded: set[Hashable] = set()
        self._nested: set[str] = set()

    def text(self, item: S | Group[S]) -> str:
        raise NotImplementedError

    def names(self, items: Sequence[S]) -> str:
        raise NotImplementedError

    def grouped(self, items: Sequence[S]) -> Sequence[S | Group[S]]:
        """The rows of the list when all of it is folded."""
        raise NotImplementedError

    def _folded(self) -> Sequence[S | Group[S]]:
        items: Sequence[S] = getattr(self.school, LISTS[self.kind])
        if self.only is not None:
            return [item for item in items if item.id in self.only]
        return self.grouped(items)

    def everything(self) -> Sequence[S | Group[S]]:
        rows: list[S | Group[S]] = []
        self._nested = set()
        for row in self._folded():
            rows.append(row)
            if isinstance(row, Group) and row.id in self._unfolded:
                rows += row.members
                self._nested |= {member.id for member in row.members}
        return rows

    def known_words(self) -> dict[Hashable, tuple[S | Group[S], str]]:
        return derived(self.school, ("words", self.kind), NAMES, dict)

    def members_of(self, row: S | Group[S]) -> Sequence[S]:
        return row.members if isinstance(row, Group) else (row,)

    @property
    def members(self) -> list[S]:
        """Those that are chosen, each once, with a group standing for its members."""
        found = {each.id: each for row in self.chosen for each in self.members_of(row)}
        return list(found.values())

    def show(self, name: str, unfold: bool = True) -> None:
        """Put the cursor on this rule or course, or on the folded group that holds it."""
        if self.filter.text or self.only is not None:
            self.load()
            if self.seek(name):
                return
            self.do_widen()
        row = next(row for row in self._folded() if any(m.id == name for m in self.members_of(row)))
        if unfold:
            self._unfolded.add(row.id)
        self.go_to(name if row.id in self._unfolded else row.id)

    def contexts(self) -> tuple[str, ...]:
        narrowed = self.only is not None and not self.filtering
        return ("narrowed",) * narrowed + super().contexts()

    def corner(self) -> Line:
        only = tr("only the conflict") + " ·" if self.only is not None else ""
        return [(only, "bad"), *super().corner()]

    def lines(self, item: S | Group[S], width: int) -> list[Line]:
        members = self.members_of(item)
        on = sum(member.on for member in members)
        box = ("[x] ", "good") if on == len(members) else ("[-] " if on else "[ ] ", "soft")
        in_conflict = sum(member.id in self.findings.in_conflict for member in members)
        left = [box, conflict_mark(bool(in_conflict)), (self.text(item), "" if on else "soft")]
        if isinstance(item, Group):
            left.append((" ▾" if item.id in self._unfolded else " ›", "accent"))
        elif item.id in self._nested:
            left.insert(0, ("    ", ""))
        return [spread(left, self.remarks(item, in_conflict), width)]

    def remarks(self, item: S | Group[S], in_conflict: int) -> Line:
        members = self.members_of(item)
        if not any(member.on for member in members):
            return [(f" {tr('off')}", "warn")]
        first = members[0]
        tag = "" if first.priority is self.usual else tr(PRIORITIES[first.priority])
        tag += f" {first.weight}" if first.priority is Priority.WISH else ""
        return [(f" {tag}", "warn")]

    def do_fold(self, key: str) -> None:
        """Right unfolds the group at the cursor; left folds the one that the cursor is in."""
        row = self.current
        if row is not None and not isinstance(row, Group) and row.id in self._nested:
            if step(key, 0)[1] > 0:
                return
            while not isinstance(row := self.items[self.cursor], Group):
                self.cursor -= 1
        if isinstance(row, Group):
            (self._unfolded.add if step(key, 0)[1] > 0 else self._unfolded.discard)(row.id)

    def do_widen(self) -> None:
        super().do_widen()
        self.only = None

    def do_only_conflict(self) -> None:
        if self.only is None and not self.findings.in_conflict:
            raise CannotError(tr("There is no conflict."))
        self.only = self.findings.in_conflict if self.only is None else None

    def do_switch(self) -> None:
        chosen = self.members
        on = not any(item.on for item in chosen)
        after = put(self.school, self.kind, (replace(item, on=on) for item in chosen))
        done = later("Switched on: {what}") if on else later("Switched off: {what}")
        self.session.edit(after, tr(done, what=self.names(chosen)))

    def do_priority(self) -> None:
        chosen, order = self.members, list(PRIORITIES)
        new = order[(order.index(chosen[0].priority) + 1) % len(order)]
        after = put(self.school, self.kind, (replace(it, priority=new) for it in chosen))
        done = tr("Now {priority}: {what}", priority=tr(PRIORITIES[new]), what=self.names(chosen))
        self.session.edit(after, done)
