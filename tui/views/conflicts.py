"""The inventory of conflicts, and one conflict with its own ways out."""

from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from core.budgets import ui as budgets
from core.i18n import tr
from relax.answers import Answer, Change, Conflict
from relax.reasons.inventory import folded
from tui.state import jobs
from tui.state.errors import NotYetError
from tui.state.session import Session
from tui.views.inquiry import reason, rules_in
from tui.views.repairs import change_lines, conceded
from tui.views.view import Listing
from tui.widgets.dialog import Dialog, accept
from tui.widgets.flow import Flow
from tui.widgets.lines import Line, wrap
from tui.widgets.note import Note, Paragraph


class Row(NamedTuple):
    conflict: Conflict
    text: str
    heading: str


class Conflicts(Listing[Row]):
    """Worst first, with like ones under one heading."""

    context = ("conflicts", "moving")

    def caption(self) -> str:
        return tr("Why: {n} separate conflicts", n=len(self.session.findings.conflicts))

    def everything(self) -> Sequence[Row]:
        conflicts = self.session.findings.conflicts
        return [
            Row(
                conflicts[index],
                text,
                fold.title if fold.rows[1:] else conflicts[index].reason.headline,
            )
            for fold in folded(conflicts)
            for index, text in fold.rows
        ]

    def identity(self, item: Row) -> Hashable:
        return item.text

    def section(self, item: Row) -> str:
        return item.heading

    def lines(self, item: Row, width: int) -> list[Line]:
        return wrap(item.text, width, "", ("✗ ", "bad"))

    def hint(self) -> str:
        return self.current.conflict.reason.headline if self.current else ""

    def do_open_conflict(self) -> Flow:
        return opened(self.session, self.chosen[0].conflict)


class WaysOut(Listing[tuple[Change, ...]]):
    """Each clears this conflict. What the best repair does about it comes first."""

    context = ("picking", "moving")

    def __init__(self, session: Session, conflict: Conflict) -> None:
        super().__init__(session)
        self._rules = {rule.id for rule in conflict.rules}
        best = (change for each in session.findings.answer.repairs[:1] for change in each.changes)
        self._planned = tuple(change for change in best if change.rule.id in self._rules)
        self._found: list[tuple[Change, ...]] = []

    def caption(self) -> str:
        return tr("Ways out of this conflict")

    def when_empty(self) -> str:
        busy = self.session.task.busy
        return tr("Looking for a way out…") if busy else tr("None was found.")

    def corner(self) -> Line:
        searching = tr("searching for more…") * (self.session.task.busy and bool(self.items))
        return [(searching, "warn"), *super().corner()]

    def receive(self, answer: Answer) -> None:
        self._found = [repair.changes for repair in answer.repairs] or self._found

    def everything(self) -> Sequence[tuple[Change, ...]]:
        ways = filter(None, (self._planned, *self._found))
        return list({self.identity(changes): changes for changes in ways}.values())

    def identity(self, item: tuple[Change, ...]) -> Hashable:
        return frozenset(change.text for change in item)

    def lines(self, item: tuple[Change, ...], width: int) -> list[Line]:
        return change_lines(item, width)

    def hint(self) -> str:
        if self.current and self.identity(self.current) == self.identity(self._planned):
            return tr("This is part of the best repair of the whole school.")
        return tr("This clears this conflict; others may remain.") if self.items else ""

    def do_accept(self) -> None:
        if not self.items:
            raise NotYetError(tr("There is no repair yet."))
        accept(self, self.current)


def opened(session: Session, conflict: Conflict) -> Flow:
    def told() -> Iterable[Paragraph]:
        yield from (*reason(conflict), ("", ""))
        yield from rules_in(session.school, conflict)

    ways = WaysOut(session, conflict)
    effort = session.effort(budgets.ON_REQUEST)
    job = partial(jobs.ways_out, session.school, effort, conflict, session.wanted)
    session.task.start(job, ways.receive)
    why = Note(lambda: tr("Why"), told, id="conflict")
    changes = yield Dialog(why, ways, classes="large", cancelled=session.task.abandon)
    done = "; ".join(change.text for change in changes)
    session.edit(conceded(session.school, changes, [conflict]), done)
