"""What is answered unasked: the days that a teacher could have off, and the requests."""

import asyncio
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from core.budgets.year import CURSOR_AT_REST
from core.i18n import tr
from core.school import Who, words
from relax.year.requests.standing import Standing, review
from relax.year.what_if import Reply, days_off
from tui.state.history import Verdict
from tui.state.session import Session, Shade


class Background:
    """One question at a time, for what is on the screen, about a school that is possible."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._findings = session.findings
        self._reviewed: dict[str, Standing] = {}
        self._topic: object = None
        self._timer: asyncio.TimerHandle | None = None

    @property
    def reviewed(self) -> dict[str, Standing]:
        """What is known of the requests that are not granted, by identifier."""
        self._forget_if_edited()
        return self._reviewed

    @property
    def busy(self) -> bool:
        return bool(self._timer) or self._session.background.busy

    def review_requests(self) -> None:
        def receive(standing: Standing) -> None:
            self._reviewed[standing.rule.id] = standing

        self._turn_to("requests", partial(review, known=set(self.reviewed)), receive)

    def shade(self, who: Who | None) -> None:
        session = self._session

        def receive(found: tuple[str, Reply]) -> None:
            assert who
            day, reply = found
            sign, style = ("✓", "good tint1") if reply.yes else ("?", "soft")
            sign, style = ("✗", "bad tint5") if reply.no else (sign, style)
            hint = tr(
                "{day} off? {answer}",
                day=words.day_name(session.school.week, day),
                answer=reply.headline,
            )
            session.findings.shading[who, day] = Shade(sign, style, hint)

        if who is None or all(
            (who, d) in session.findings.shading for d in session.school.week.days
        ):
            self._turn_to(None)
        else:
            self._turn_to(who, partial(days_off, who=who), receive)

    def _forget_if_edited(self) -> None:
        if self._findings is not self._session.findings:
            self._findings, self._reviewed = self._session.findings, {}
            self._stop()

    def _stop(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._session.background.abandon()
        self._topic = self._timer = None

    def _turn_to(
        self,
        topic: object,
        job: Callable[..., Iterable[Any]] | None = None,
        receive: Callable[[Any], None] | None = None,
    ) -> None:
        session = self._session
        self._forget_if_edited()
        if session.verdict is not Verdict.POSSIBLE or session.task.busy:
            topic = None
        if topic == self._topic:
            return
        self._stop()

        def start() -> None:
            assert job and receive
            self._timer, effort = None, replace(session.effort(), jobs=1)
            session.background.start(partial(job, session.school, effort), receive)

        if topic:
            self._topic = topic
            self._timer = asyncio.get_running_loop().call_later(CURSOR_AT_REST, start)
