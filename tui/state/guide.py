"""The operator's walk through the seven steps."""

from functools import partial

from core.i18n import tr
from core.rules.in_force import wishes
from core.search.timetable import Status
from relax.strategy import Finding, Option, Strategy
from tui.state.errors import CannotError
from tui.state.session import Session


class Guide:
    """Nothing is changed until the last step. It holds for one state of the history only."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._findings = session.findings
        self._trail = [Strategy.start(session.school, session.school.options.fix_days_off)]
        self._finding: Finding | None = None
        session.searcher.stop()
        self._run()

    @property
    def stale(self) -> bool:
        return self._findings is not self._session.findings

    @property
    def finding(self) -> Finding | None:
        """A step first says what would stand if time ran out; that is no news while it runs."""
        answer = self._finding.answer if self._finding else None
        fallback = answer is not None and answer.status is Status.UNKNOWN
        return None if fallback and self._session.task.busy else self._finding

    @property
    def strategy(self) -> Strategy:
        return self._trail[-1]

    def choose(self, option: Option) -> None:
        session = self._session
        if not option.next.done:
            self._trail.append(option.next)
            self._run()
        elif option.next.school == session.school:
            session.follow()
        else:
            # Moving fewer lessons would undo what the last step did for the wishes.
            origin = option.next.school if wishes(session.school) else session.school
            session.edit(option.next.school, tr("Went through the seven steps"), origin.timetable)

    def toggle(self, rule_id: str) -> None:
        self._trail[-1] = self.strategy.toggled(rule_id)
        self._run()

    def back(self) -> None:
        if len(self._trail) == 1:
            raise CannotError(tr("This is the first step."))
        self._trail.pop()
        self._run()

    def _run(self) -> None:
        self._finding = None
        job = partial(self.strategy.run, self._session.effort())
        self._session.task.start(job, self._receive)

    def _receive(self, finding: Finding) -> None:
        self._finding = finding
