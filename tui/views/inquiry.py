"""A question put to the solver: “why not here?”, or “why is this wish unmet?”."""

from collections.abc import Callable, Iterable

from core.i18n import tr, trn
from core.rules.load import Load
from core.school import School
from relax.answers import Answer, Conflict, Events
from tui.forms.names import sentence
from tui.state.errors import NotYetError
from tui.widgets.bars import moved
from tui.widgets.dialog import Dialog, TaskDialog
from tui.widgets.note import DRAWING, Note, Paragraph, bullets


def reason(conflict: Conflict) -> Iterable[Paragraph]:
    yield conflict.reason.headline, "bold bad"
    yield from conflict.reason.paragraphs
    yield from ((line, DRAWING) for line in conflict.reason.drawing)


def rules_in(school: School, conflict: Conflict, most: int = 500) -> Iterable[Paragraph]:
    """Loads are background, so they stay folded."""
    rules = [rule for rule in conflict.rules if not isinstance(rule, Load)]
    yield tr("These cannot all hold:"), "bold"
    yield from bullets((sentence(school, rule) for rule in rules), most)
    if loads := len(conflict.rules) - len(rules):
        yield from bullets([trn("The load of {n} course", "The loads of {n} courses", loads)])


class Reply(Note):
    context = ("picking", "moving")

    def __init__(self, title: str, job: Callable[[], Events], yes: str) -> None:
        super().__init__(title, self._told)
        self._yes, self.answer = yes, Answer()
        self.session.task.start(job, self.receive)

    def _told(self) -> Iterable[Paragraph]:
        answer, task = self.answer, self.session.task
        if answer.conflicts:
            yield from (*reason(answer.conflicts[0]), "")
            yield from rules_in(self.school, answer.conflicts[0])
        elif answer.timetable:
            yield f"{self._yes} {tr('Enter takes that timetable.')}", "bold good"
            yield from answer.notes
            if answer.moved:
                yield moved(answer.moved) + ":", "bold"
            yield from bullets(move.text for move in answer.moves)
        elif not task.busy:
            yield tr("Undecided: the search ended without an answer."), "warn"
        if task.busy:
            yield f"… {tr('Searching')}", "accent"

    def receive(self, answer: Answer) -> None:
        self.answer = answer

    def do_accept(self) -> None:
        if self.answer.conflicts:
            self.shell.command("cancel")
        elif self.answer.timetable:
            self.accept(self.answer.timetable)
        else:
            raise NotYetError(tr("There is no answer yet."))


def inquiry(title: str, job: Callable[[], Events], yes: str) -> Dialog:
    """The result is the timetable that grants what was asked."""
    return TaskDialog(Reply(title, job, yes))
