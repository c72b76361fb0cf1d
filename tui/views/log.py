"""What was changed: the history of edits, and the concessions that were made."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from core.i18n import later, tr
from core.school import Concession
from core.search.effort import Status
from relax.repairs.concessions import WonBack, win_back
from tui.state import jobs
from tui.state.errors import CannotError
from tui.state.history import Verdict
from tui.views.view import View
from tui.widgets.lines import Line, fit, widest, wrap
from tui.widgets.rows import Rows


class History(Rows[int]):
    """The newest edit is on top."""

    context = ("history", "moving")
    title = later("History of edits")
    _now = -1
    _decided: object = None

    def everything(self) -> Sequence[int]:
        return range(len(self.session.history.states) - 1, -1, -1)

    def load(self) -> None:
        super().load()
        if self._now != self.session.history.position:
            self._now = self.session.history.position
            self.seek(self._now)
        if not self.session.busy and self._decided is not self.findings:
            self._decided = self.findings
            self._decide_past_states()

    def _decide_past_states(self) -> None:
        """Give a verdict to states that were edited again before they had one."""
        states = self.session.history.states

        def receive(found: tuple[int, Status]) -> None:
            number, status = found
            states[number] = replace(states[number], verdict=Verdict.of(status))

        undecided = (n for n in self.items if states[n].verdict is Verdict.UNDECIDED)
        if past := {n: states[n].school for n in undecided if n != self._now}:
            self.session.task.start(partial(jobs.verdicts, past), receive)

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


class Concessions(Rows[Concession]):
    context = ("concessions", "moving")
    title = later("Concessions")
    empty_text = later("Nobody has given way. Each repair that you apply is noted here.")

    def everything(self) -> Sequence[Concession]:
        return self.school.concessions

    def lines(self, item: Concession, width: int) -> list[Line]:
        parts = ((tr("Asked"), item.asked), (tr("Granted"), item.granted), (tr("Why"), item.why))
        margin = widest(label for label, _ in parts) + 2
        shown = parts if item is self.current else parts[:2]
        leads = ((text, (fit(label, margin), "soft")) for label, text in shown if text)
        return [line for text, lead in leads for line in wrap(text, width, "", lead)]

    def do_win_back(self) -> None:
        self.do_win_all(only=self.chosen[0])

    def do_win_all(self, only: Concession | None = None) -> None:
        session, won = self.session, list[WonBack]()
        if not self.items:
            raise CannotError(tr("There is nothing in this list."))
        session.need_timetable()

        def ended() -> None:
            if not won or not won[-1].regained:
                session.say(tr("Nothing was won back: no timetable was found without it."), "warn")
                return
            asked = "; ".join(each.asked for each in won[-1].regained)
            session.edit(won[-1].school, tr("Won back: {what}", what=asked), self.school.timetable)

        job = partial(win_back, self.school, session.effort(), only)
        session.task.start(job, won.append, ended, tr("Trying to win it back"))


class LogView(View):
    def __init__(self) -> None:
        super().__init__(History(), Concessions())
