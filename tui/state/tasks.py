"""Searches that the operator asks for, and that end in another timetable."""

from dataclasses import replace
from functools import partial

from core.budgets import ui as budgets
from core.i18n import tr
from core.school import Concession, School, Timetable
from core.search.timetable import Status
from relax.answers import Answer
from relax.repairs.concessions import WonBack, win_back
from relax.solving.solve import solve
from relax.solving.wishes import Breakdown
from tui.state import jobs
from tui.state.errors import CannotError
from tui.state.history import Verdict
from tui.state.session import Session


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
                session.record(
                    replace(start, timetable=event.timetable), tr("Optimised the timetable")
                )
            event = replace(event, moved=None)
        if isinstance(event, Breakdown) and [event.cost] != costs[-1:]:
            costs.append(event.cost)
        session.receive(event)

    def ended() -> None:
        answer = session.findings.answer
        if costs:
            text = tr("The cost went from {first} to {last}.", first=costs[0], last=costs[-1])
            best = " " + tr("No timetable costs less.") if answer.bound == costs[-1] else ""
            session.host.say(text + best, "good")

    job = partial(jobs.optimise, start, session.effort(0), fair)
    session.task.start(job, receive, ended, tr("Optimising"))


def place_most(session: Session) -> None:
    if session.verdict is not Verdict.IMPOSSIBLE:
        raise CannotError(tr("That is for an impossible school."))
    answers: list[Answer] = []

    def ended() -> None:
        best = next((each for each in reversed(answers) if each.timetable), None)
        if best is None:
            session.host.say(tr("No lesson was placed."), "warn")
            return
        left = "; ".join(remark.text for remark in best.unplaced or ())
        school = replace(session.school, timetable=best.timetable)
        session.findings.partial = True
        session.record(school, tr("Placed all but: {lessons}", lessons=left), Verdict.IMPOSSIBLE)

    job = partial(solve, session.school, session.effort(budgets.ON_REQUEST), partial=True)
    session.task.start(job, answers.append, ended, tr("Placing as many lessons as possible"))


def try_to_win_back(session: Session, only: Concession | None) -> None:
    if not session.school.concessions:
        raise CannotError(tr("There is nothing in this list."))
    session.need_timetable()
    won: list[WonBack] = []

    def ended() -> None:
        if not won or not won[-1].regained:
            session.host.say(tr("Nothing was won back: no timetable was found without it."), "warn")
            return
        asked = "; ".join(each.asked for each in won[-1].regained)
        session.edit(won[-1].school, tr("Won back: {what}", what=asked), session.school.timetable)

    job = partial(win_back, session.school, session.effort(), only)
    session.task.start(job, won.append, ended, tr("Trying to win it back"))


def decide_past_states(session: Session, numbers: list[int]) -> None:
    """Give a verdict to states that were edited again before they had one."""
    states = session.history.states

    def receive(found: tuple[int, Status]) -> None:
        number, status = found
        states[number] = replace(states[number], verdict=Verdict.of(status))

    session.task.start(partial(jobs.verdicts, {n: states[n].school for n in numbers}), receive)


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
        job = partial(
            solve, session.school, session.effort(budgets.ON_REQUEST), count=len(self._found) + 1
        )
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
            self._session.host.say(tr("No other timetable was found."), "warn")

    def _show(self, place: int) -> None:
        self._place = place
        self._school = replace(self._session.school, timetable=self._found[place])
        self._session.edit(self._school, tr("Timetable number {n}", n=place + 1))
