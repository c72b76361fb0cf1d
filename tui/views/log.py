"""What was changed: the history of edits, and the concessions that were made."""

from collections.abc import Sequence

from textual.app import ComposeResult

from core.i18n import tr
from core.school import Concession
from tui.state import tasks
from tui.state.history import Verdict
from tui.views.view import Listing, View
from tui.widgets.lines import Line, fit, widest, wrap


class History(Listing[int]):
    """The newest edit is on top."""

    context = ("history", "moving")
    _now = -1
    _decided: object = None

    def caption(self) -> str:
        return tr("History of edits")

    def everything(self) -> Sequence[int]:
        return range(len(self.session.history.states) - 1, -1, -1)

    def load(self) -> None:
        super().load()
        if self._now != self.session.history.position:
            self._now = self.session.history.position
            self.seek(self._now)
        if not self.session.busy and self._decided is not self.session.findings:
            self._decided, states = self.session.findings, self.session.history.states
            undecided = [n for n in self.items if states[n].verdict is Verdict.UNDECIDED]
            if past := [number for number in undecided if number != self._now]:
                tasks.decide_past_states(self.session, past)

    def hint(self) -> str:
        return self.session.history.states[self.chosen[0]].edit

    def lines(self, item: int, width: int) -> list[Line]:
        history = self.session.history
        state, now = history.states[item], item == history.position
        verdict = self.session.verdict if now else state.verdict
        undone = item > history.position
        tag = tr("now") if now else tr("undone") if undone else ""
        return [
            [
                (fit(str(item), len(str(len(history.states))), ">") + " ", "soft"),
                (fit(verdict.text, widest(each.text for each in Verdict) + 1), verdict.style),
                (f"[{tag}] " if tag else "", "accent"),
                (state.edit, "soft" if undone else ""),
            ]
        ]

    def do_return(self) -> None:
        self.session.go(self.chosen[0])


class Concessions(Listing[Concession]):
    context = ("concessions", "moving")

    def caption(self) -> str:
        return tr("Concessions")

    def when_empty(self) -> str:
        return tr("Nobody has given way. Each repair that you apply is noted here.")

    def everything(self) -> Sequence[Concession]:
        return self.session.school.concessions

    def lines(self, item: Concession, width: int) -> list[Line]:
        parts = ((tr("Asked"), item.asked), (tr("Granted"), item.granted), (tr("Why"), item.why))
        margin = widest(label for label, _ in parts) + 2
        shown = parts if item is self.current else parts[:2]
        leads = ((text, (fit(label, margin), "soft")) for label, text in shown if text)
        return [line for text, lead in leads for line in wrap(text, width, "", lead)]

    def do_win_back(self) -> None:
        tasks.try_to_win_back(self.session, self.chosen[0])

    def do_win_all(self) -> None:
        tasks.try_to_win_back(self.session, None)


class LogView(View):
    def compose(self) -> ComposeResult:
        yield History(self.session)
        yield Concessions(self.session)
