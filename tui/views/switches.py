"""A list of things that can be switched off and given a priority: rules, or courses."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar, TypeVar

from core.i18n import tr
from core.rules import Rule
from core.school import Course, Priority
from core.school.editing import LISTS, put
from tui.forms.names import PRIORITIES
from tui.state.errors import CannotError
from tui.state.session import Session
from tui.views.view import Listing, conflict_mark
from tui.widgets.lines import Line, spread

S = TypeVar("S", Rule, Course)


class Switches(Listing[S]):
    context = ("switches", "list", "moving")
    kind: ClassVar[str]
    usual: ClassVar[Priority]
    """The priority that goes without saying."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.only: frozenset[str] | None = None
        """What was in the conflict. It stays in the list while it is being mended."""

    def text(self, item: S) -> str:
        return item.id

    def names(self, items: Sequence[S]) -> str:
        return self.text(items[0])

    def everything(self) -> Sequence[S]:
        items: Sequence[S] = getattr(self.session.school, LISTS[self.kind])
        return items if self.only is None else [item for item in items if item.id in self.only]

    def contexts(self) -> tuple[str, ...]:
        narrowed = self.only is not None and not self.filtering
        return ("narrowed",) * narrowed + super().contexts()

    def corner(self) -> Line:
        only = tr("only the conflict") + " ·" if self.only is not None else ""
        return [(only, "bad"), *super().corner()]

    def lines(self, item: S, width: int) -> list[Line]:
        tag = "" if item.priority is self.usual else tr(PRIORITIES[item.priority])
        tag += f" {item.weight}" if item.priority is Priority.WISH else ""
        left = [
            ("[x] ", "good") if item.on else ("[ ] ", "soft"),
            conflict_mark(item.id in self.session.findings.in_conflict),
            (self.text(item), "" if item.on else "soft"),
        ]
        return [spread(left, [(f" {tag if item.on else tr('off')}", "warn")], width)]

    def do_widen(self) -> None:
        super().do_widen()
        self.only = None

    def do_only_conflict(self) -> None:
        if self.only is None and not self.session.findings.in_conflict:
            raise CannotError(tr("There is no conflict."))
        self.only = self.session.findings.in_conflict if self.only is None else None

    def do_switch(self) -> None:
        chosen = self.chosen
        on = not any(item.on for item in chosen)
        after = put(self.session.school, self.kind, (replace(item, on=on) for item in chosen))
        names = self.names(chosen)
        done = (
            tr("Switched on: {what}", what=names) if on else tr("Switched off: {what}", what=names)
        )
        self.session.edit(after, done)

    def do_priority(self) -> None:
        chosen, order = self.chosen, list(PRIORITIES)
        new = order[(order.index(chosen[0].priority) + 1) % len(order)]
        after = put(self.session.school, self.kind, (replace(it, priority=new) for it in chosen))
        done = tr("Now {priority}: {what}", priority=tr(PRIORITIES[new]), what=self.names(chosen))
        self.session.edit(after, done)
