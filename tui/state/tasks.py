"""Searches that the operator asks for, and that end in another timetable."""

from dataclasses import replace
from functools import partial

from core.budgets import ui as budgets
from core.i18n import tr
from core.school import School, Timetable
from relax.answers import Answer
from relax.solving.solve import solve
from relax.solving.wishes import Breakdown
from tui.state import jobs
from tui.state.errors import CannotError
from tui.state.history import Verdict
from tui.state.session import Session, note


def optimise(session: Session, fair: bool) -> None:
    """Each better timetable is kept as it comes, and all of them are one step to undo."""
    session.need_timetable()
    start, known = session.school, session.findings.breakdown
    if known and not known.cost:
        raise CannotError(tr("Every wish is met already."))
    session.searcher.abandon()
    costs = session.findings.costs = [known.cost] if known else []

    def receive(event: jobs.Event) -> None:
        if isinstance(event, Answer) and event.timetable:
            if event.timetable != start.timetable and session.school is start:
                better = replace(start, timetable=event.timetable)
                session.record(better, tr("Optimised the timetable"))
            event = replace(event, moved=None)
        if isinstance(event, Breakdown):
            note(costs, event.cost)
        session.receive(event)

    def ended() -> None:
        answer = session.findings.answer
        if costs:
            text = tr("The cost went from {first} to {last}.", first=costs[0], last=costs[-1])
            best = " " + tr("No timetable costs less.") if answer.bound == costs[-1] else ""
            session.say(text + best, "good")

    job = partial(jobs.optimise, start, session.effort(0), fair)
    session.task.start(job, receive, ended, tr("Optimising"))


def place_most(session: Session) -> None:
    if not session.impossible:
        raise CannotError(tr("That is for an impossible school."))
    answers: list[Answer] = []

    def ended() -> None:
        best = next((each for each in reversed(answers) if each.timetable), None)
        if best is None:
            session.say(tr("No lesson was placed."), "warn")
            return
        left = "; ".join(remark.text for remark in best.unplaced or ())
        school = replace(session.school, timetable=best.timetable)
        session.findings.partial = True
        session.record(school, tr("Placed all but: {lessons}", lessons=left), Verdict.IMPOSSIBLE)

    job = partial(solve, session.school, session.effort(budgets.ON_REQUEST), partial=True)
    session.task.start(job, answers.append, ended, tr("Placing as many lessons as possible"))


class Alternatives:
    """Different timetables for one school, found one at a time."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._school: School | None = None
        self._found: list[Timetable] = []
        self._place = 0

    def step(self, way: int) -> None:
        session = self._session
        session.need_timetable()
        if self._school is not session.school:
            self._school, self._found, self._place = session.school, [session.school.timetable], 0
        if self._place + way < 0:
            raise CannotError(tr("This is the first timetable."))
        if self._place + way < len(self._found):
            self._show(self._place + way)
            return
        session.reseed()
        effort = session.effort(budgets.ON_REQUEST)
        job = partial(solve, session.school, effort, count=len(self._found) + 1)
        session.task.start(job, self._receive, self._ended, tr("Looking for another timetable"))

    def _receive(self, answer: Answer) -> None:
        known = list(map(set, self._found))
        self._found += [each for each in answer.timetables if set(each) not in known]
        if len(self._found) > self._place + 1:
            self._session.task.stop()

    def _ended(self) -> None:
        if len(self._found) > self._place + 1:
            self._show(self._place + 1)
        else:
            self._session.say(tr("No other timetable was found."), "warn")

    def _show(self, place: int) -> None:
        self._place = place
        self._school = replace(self._session.school, timetable=self._found[place])
        self._session.edit(self._school, tr("Timetable number {n}", n=place + 1))
