"""Asking without changing the school, and adopting the answer."""

from collections.abc import Iterable
from functools import partial

from core.i18n import tr
from core.school import words
from relax.year import what_if as asking
from relax.year.comparing import Comparison
from relax.year.what_if import Question, Reply
from tui.state.errors import CannotError, NotYetError
from tui.state.session import Session
from tui.views.inquiry import reason, rules_in
from tui.widgets.dialog import TaskDialog
from tui.widgets.flow import Flow
from tui.widgets.note import Note, Paragraph, headed
from tui.widgets.pane import Selection
from tui.widgets.picking import Picker


def at_cursor(session: Session, selection: Selection) -> Flow:
    who, time = selection.person, selection.time
    if selection.rule:
        return ask(session, asking.about_rules(session.school, selection.rule))
    if who and time:
        return ask(session, asking.about_times(session.school, who, [time]))
    return about_day(session, selection)


def about_day(session: Session, selection: Selection) -> Flow:
    if not (who := selection.person):
        raise CannotError(tr("Put the cursor on a teacher, a class or a rule first."))
    if selection.time:
        day = selection.time.day
    else:
        week, shading = session.school.week, session.findings.shading
        signs = {day: shading[who, day].sign if (who, day) in shading else " " for day in week.days}
        title = tr("What if {who} had this day off?", who=words.label(session.school, who))
        day = yield Picker(title, {d: f"{words.day_name(week, d)} {signs[d]}" for d in week.days})
    yield from ask(session, asking.about_day(session.school, who, day))


def ask(session: Session, question: Question) -> Flow:
    asked, reply = yield TaskDialog(Answer(question))
    adopt(session, asked, reply)


def adopt(session: Session, question: Question, reply: Reply) -> None:
    """With just the timetable that was shown."""
    school = question.adopted(reply)
    session.edit(school, question.text, school.timetable)


def sections(comparison: Comparison) -> Iterable[Paragraph]:
    for title, texts in comparison.sections():
        yield from ("", *headed(title, texts))


class Answer(Note):
    """Its result is the question that was last asked, and its reply.

    With `regardless`, Enter adopts the change even after a no.
    """

    def __init__(self, question: Question, regardless: bool = False) -> None:
        super().__init__(tr("What if?"), self._told)
        self.session.keep_timetable()
        self._asked_of, self._regardless = self.school, regardless
        self._ask(question)

    def _ask(self, question: Question) -> None:
        self._question, self._reply = question, Reply()
        self._instead = asking.instead(self._asked_of, question)
        job = partial(asking.what_if, self._asked_of, self.session.effort(), question)
        self.session.task.start(job, self._receive)

    def _receive(self, reply: Reply) -> None:
        self._reply = reply

    def contexts(self) -> tuple[str, ...]:
        other = ("refusal",) if self._reply.no and self._instead else ()
        return (*other, "reply", "moving")

    def _told(self) -> Iterable[Paragraph]:
        reply, busy = self._reply, self.session.task.busy
        yield self._question.text, "bold"
        if reply.no:
            yield reply.headline, "bold bad", ("✗ ", "bold bad")
            if self._regardless:
                yield tr("Enter makes the change all the same, and shows the ways out."), "accent"
            elif self._instead:
                other = self._instead.text
                yield tr("Press i to ask instead: {question}", question=other), "accent"
            yield from self._why_not()
        elif reply.yes:
            yield reply.headline, "bold good", ("✓ ", "bold good")
            if busy and reply.moved:
                yield tr("Looking for fewer moves. Enter takes these."), "accent", ("… ", "accent")
            yield from sections(Comparison((), reply.moves, reply.effects))
        else:
            yield (f"… {tr('Searching')}", "accent") if busy else (reply.headline, "warn")

    def _why_not(self) -> Iterable[Paragraph]:
        reply = self._reply
        if reply.conflict:
            yield from ("", *reason(reply.conflict), "")
            yield from rules_in(self._question.school, reply.conflict)
        elif self.session.task.busy:
            yield from ("", (f"… {tr('Impossible; finding the rules to blame')}", "accent"))

    def do_instead(self) -> None:
        assert self._instead
        self._ask(self._instead)

    def do_adopt(self) -> None:
        reply = self._reply
        if reply.yes or (self._regardless and (reply.no or not self.session.task.busy)):
            self.accept((self._question, reply))
        elif reply.no:
            self.shell.command("cancel")
        else:
            raise NotYetError(tr("There is no answer yet."))
