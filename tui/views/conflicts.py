"""The inventory of conflicts, and one conflict with its own ways out."""

from collections.abc import Hashable, Sequence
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
from tui.widgets.dialog import TaskDialog
from tui.widgets.flow import Flow
from tui.widgets.lines import Line, wrap
from tui.widgets.note import Note
from tui.widgets.rows import Rows


class Row(NamedTuple):
    conflict: Conflict
    text: str
    section: str


class Conflicts(Rows[Row]):
    """Worst first, with like ones under one heading."""

    context = ("conflicts", "moving")

    def caption(self) -> str:
        return tr("Why: {n} separate conflicts", n=len(self.findings.conflicts))

    def everything(self) -> Sequence[Row]:
        conflicts, rows = self.findings.conflicts, []
        for fold in folded(conflicts):
            for index, text in fold.rows:
                heading = fold.title if fold.rows[1:] else conflicts[index].reason.headline
                rows.append(Row(conflicts[index], text, heading))
        return rows

    def identity(self, item: Row) -> Hashable:
        return item.text

    def lines(self, item: Row, width: int) -> list[Line]:
        return wrap(item.text, width, "", ("✗ ", "bad"))

    def hint(self) -> str:
        return self.current.conflict.reason.headline if self.current else ""

    def do_open_conflict(self) -> Flow:
        return opened(self.session, self.chosen[0].conflict)


class WaysOut(Rows[tuple[Change, ...]]):
    """Each clears this conflict. What the best repair does about it comes first."""

    context = ("picking", "moving")

    def __init__(self, conflict: Conflict) -> None:
        super().__init__(tr("Ways out of this conflict"))
        rules = {rule.id for rule in conflict.rules}
        best = (change for each in self.findings.answer.repairs[:1] for change in each.changes)
        self._planned = tuple(change for change in best if change.rule.id in rules)
        self._found: list[tuple[Change, ...]] = []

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
        self.accept(self.current)


def opened(session: Session, conflict: Conflict) -> Flow:
    told = [*reason(conflict), "", *rules_in(session.school, conflict)]
    ways = WaysOut(conflict)
    effort = session.effort(budgets.ON_REQUEST)
    job = partial(jobs.ways_out, session.school, effort, conflict, session.wanted)
    session.task.start(job, ways.receive)
    why = Note(tr("Why"), lambda: told, id="conflict")
    changes = yield TaskDialog(why, ways)
    done = "; ".join(change.text for change in changes)
    session.edit(conceded(session.school, changes, [conflict]), done)
