"""The operator's walk through the seven steps. Nothing is changed until the last."""

from collections.abc import Hashable, Sequence
from functools import partial

from core.i18n import later, tr
from core.rules import Rule
from core.rules.in_force import in_force, wishes
from core.school import Priority
from core.search.effort import Status
from relax.strategy import Finding, Option, Stage, Strategy
from tui.state.errors import CannotError, NotYetError
from tui.state.session import Session
from tui.widgets.bars import Bar
from tui.widgets.lines import Line, wrap
from tui.widgets.pane import Pane
from tui.widgets.rows import Rows


def stage_of(session: Session) -> Stage:
    """Outside the walk: the step whose work the assistant is doing by itself."""
    if walk := session.findings.walk:
        return walk[-1].stage
    if session.impossible:
        return Stage.IMPOSSIBLE if session.findings.answer.hopeless else Stage.EQUIPOTENT
    return Stage.PREFERENCES if session.possible else Stage.EXACT


def finding_of(session: Session) -> Finding | None:
    """A step first says what would stand if time ran out; that is no news while it runs."""
    finding = session.findings.step
    fallback = finding and finding.answer and finding.answer.status is Status.UNKNOWN
    return None if fallback and session.task.busy else finding


class Steps(Rows[Option | Rule]):
    """The options of a step. In the first, the rules follow, to be marked as needed or not."""

    context = ("steps", "moving")
    title = later("What next?")
    _stage: Stage | None = None

    def when_empty(self) -> str:
        return f"… {tr('Searching')}" if self.session.task.busy else tr("b goes one step back.")

    def everything(self) -> Sequence[Option | Rule]:
        finding = finding_of(self.session)
        options = finding.options if finding else ()
        if stage_of(self.session) is not Stage.BASIC:
            return options
        rules = (r for r in in_force(self.school) if r.priority is Priority.REQUIRED)
        return [*options, *rules]

    def load(self) -> None:
        """The cursor waits on top for the default option, unless rules are being marked."""
        stage = stage_of(self.session)
        if stage is not self._stage:
            self._stage, self.keeps_top, self.cursor = stage, True, 0
            self.do_widen()
        super().load()

    def identity(self, item: Option | Rule) -> Hashable:
        return item.id if isinstance(item, Rule) else item.text

    def lines(self, item: Option | Rule, width: int) -> list[Line]:
        if not isinstance(item, Rule):
            return wrap(item.text, width, "bold")
        needed = item.id not in self.findings.walk[-1].aside
        box = ("[x] ", "good") if needed else ("[ ] ", "soft")
        return [[box, (item.text(self.school), "" if needed else "soft")]]

    def do_choose(self) -> None:
        finding = finding_of(self.session)
        if not finding or not finding.options:
            raise NotYetError(tr("There is no answer yet."))
        after = (self.current if isinstance(self.current, Option) else finding.options[0]).next
        self.cursor = 0
        if not after.done:
            self.walk(*self.findings.walk, after)
            return
        if after.school == self.school:
            self.session.follow()
        else:
            # Moving fewer lessons would undo what the last step did for the wishes.
            origin = after.school if wishes(self.school) else self.school
            self.session.edit(after.school, tr("Went through the seven steps"), origin.timetable)
        self.shell.command("show", "5")

    def do_need(self) -> None:
        if not isinstance(self.current, Rule):
            raise CannotError(tr("Rules are marked in step 1, in the list under the options."))
        self.keeps_top = False
        *before, now = self.findings.walk
        self.walk(*before, now.toggled(self.current.id))

    def do_back(self) -> None:
        if len(self.findings.walk) == 1:
            raise CannotError(tr("This is the first step."))
        self.walk(*self.findings.walk[:-1])

    def walk(self, *steps: Strategy) -> None:
        """Make these the steps so far, and run the last."""
        self.findings.walk, self.findings.step = steps, None
        self.session.task.start(partial(steps[-1].run, self.session.effort()), self._receive)

    def _receive(self, finding: Finding) -> None:
        self.findings.step = finding


class Stages(Pane, can_focus=False):
    title = later("The seven steps")

    def draw(self, width: int, height: int) -> list[Line]:
        now, lines = stage_of(self.session), []
        for stage in Stage:
            sign, style = ("▸", "bold accent") if stage is now else (" ", "soft")
            lines.append([(f"{sign} {stage.value} {stage.label}", style)])
        return lines


class Trail(Bar):
    """The seven steps on one line, for a short terminal."""

    def draw(self, width: int, height: int) -> list[Line]:
        now = stage_of(self.session)
        dots = [(" ●", "accent") if s is now else (" ○", "soft") for s in Stage]
        step = tr("Step {n} of 7: {label}", n=now.value, label=now.label)
        return [[*dots, (f"  {step}", "accent")]]
