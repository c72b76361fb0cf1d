"""What is answered unasked: the days that a teacher could have off, and the requests."""

from dataclasses import replace
from functools import partial

from core.budgets.year import CURSOR_AT_REST
from core.i18n import tr
from core.school import Who, words
from relax.year.requests.standing import Standing, review
from relax.year.what_if import Reply, days_off
from tui.state.session import Session, Shade


class Background:
    """One question at a time, for what is on the screen, about a school that is possible."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._findings = session.findings
        self._topic: Who | str = ""

    def follow(self, who: Who | None) -> None:
        """Called after every key, and whenever a search has news, with whom the cursor is on."""
        session, topic = self._session, self._topic_for(who)
        if topic == self._topic and session.findings is self._findings:
            return
        self._topic, self._findings = topic, session.findings
        session.background.abandon()
        if topic:
            session.background.after(CURSOR_AT_REST, self._start)

    def _topic_for(self, who: Who | None) -> Who | str:
        session = self._session
        if not session.possible or session.task.busy:
            return ""
        if session.view == "9":
            return "requests"
        shaded = all((who, day) in session.findings.shading for day in session.school.week.days)
        return who if who and who.kind == "teacher" and not shaded else ""

    def _start(self) -> None:
        session, who = self._session, self._topic
        school, effort = session.school, replace(session.effort(), jobs=1)
        if isinstance(who, Who):
            job = partial(days_off, school, effort, who)
            session.background.start(job, partial(self._shade, who))
        else:
            known = set(session.findings.reviewed)
            session.background.start(partial(review, school, effort, known), self._reviewed)

    def _reviewed(self, standing: Standing) -> None:
        self._findings.reviewed[standing.rule.id] = standing

    def _shade(self, who: Who, found: tuple[str, Reply]) -> None:
        day, reply = found
        sign, style = ("✓", "good tint1") if reply.yes else ("?", "soft")
        sign, style = ("✗", "bad tint5") if reply.no else (sign, style)
        name = words.day_name(self._session.school.week, day)
        hint = tr("{day} off? {answer}", day=name, answer=reply.headline)
        self._findings.shading[who, day] = Shade(sign, style, hint)
