"""An open school: its history, and the verdict that follows every edit."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple, Protocol

from core.budgets import ui as budgets
from core.check.checker import check_timetable
from core.i18n import later, tr
from core.rules import Rule
from core.rules.in_force import entry_ids
from core.rules.load import Load
from core.school import Remark, School, Time, Timetable, Who
from core.search.effort import Effort, Status
from relax.answers import Answer, Conflict
from relax.review.heat import Heat
from relax.solving.wishes import Breakdown
from relax.strategy import Finding, Strategy
from relax.year.requests.standing import Standing
from tui.state import jobs
from tui.state.derived import as_entered
from tui.state.document import Document
from tui.state.errors import CannotError, NotYetError
from tui.state.history import History, State, Verdict
from tui.state.recovery import Journal
from tui.state.rule_index import Subject, about
from tui.state.worker import Worker


class Host(Protocol):
    def post(self, callback: Callable[[], None]) -> None: ...

    def say(self, text: str, style: str = "") -> None: ...


class Shade(NamedTuple):
    sign: str
    style: str
    hint: str
    """The same in words, for the status line."""


@dataclass
class Findings:
    """What is known about the present state, and about no other."""

    answer: Answer = field(default_factory=Answer)
    seconds: float = 0
    heat: dict[Time, Heat] = field(default_factory=dict)
    breakdown: Breakdown | None = None
    costs: list[int] = field(default_factory=list)
    """The costs that the optimiser has passed through."""
    warnings: tuple[Remark, ...] = ()
    in_conflict: frozenset[str] = frozenset()
    """The entries and courses whose rules are in the conflict."""
    concerned: frozenset[Subject] = frozenset()
    """Those whom the rules in conflict are about."""
    shading: dict[tuple[Who, str], Shade] = field(default_factory=dict)
    """By person and day, for the headings of their week."""
    reviewed: dict[str, Standing] = field(default_factory=dict)
    """The requests that are not granted and have been tried, by identifier."""
    inventory: tuple[Conflict, ...] = ()
    nearest: jobs.Nearest | None = None
    partial: bool = False
    """Whether the operator asked for a timetable with lessons left out, instead of the nearest."""
    sizes: list[int] = field(default_factory=list)
    """The numbers of changes that the best repair has passed through."""
    walk: tuple[Strategy, ...] = ()
    """The steps so far, while the operator walks through the seven."""
    step: Finding | None = None
    """What the last of them has found."""

    @property
    def conflicts(self) -> tuple[Conflict, ...]:
        return max(self.inventory, self.answer.conflicts, key=len)

    @property
    def jammed(self) -> set[Time]:
        return {time for conflict in self.conflicts for time in conflict.reason.times}

    @property
    def conflict_rules(self) -> list[Rule]:
        """The single rules of every conflict, each once."""
        return [*{r.id: r for conflict in self.conflicts for r in conflict.rules}.values()]


class Session:
    def __init__(self, host: Host, document: Document, history: History) -> None:
        self.say, self.document, self.history = host.say, document, history
        self.view = ""
        self.wanted = jobs.Wanted()
        self.findings = Findings()
        self.workers = [Worker(host.post, partial(host.say, style="bad")) for _ in range(4)]
        # An edit abandons the search, and any task that the operator asked for; not a report.
        self.task, self.writer, self.searcher, self.explainer = self.workers
        self.background = Worker(host.post, partial(host.say, style="bad"))
        """For what nobody waits on, such as shading. An edit abandons it too."""
        self.journal = Journal(document, history.states[0])
        self._opened = history.now.school if document.saved else None
        self._seed = 0
        self._kept = bool(self.school.timetable)
        """Whether the timetable is the operator's: from their file, or saved, or worked on."""

    @property
    def school(self) -> School:
        return self.history.now.school

    @property
    def unsaved(self) -> bool:
        return self.school is not self.document.saved

    @property
    def busy(self) -> bool:
        return any(worker.busy for worker in self.workers)

    @property
    def verdict(self) -> Verdict:
        verdict = Verdict.of(self.findings.answer.status)
        return Verdict.SEARCHING if verdict is Verdict.UNDECIDED and self.searcher.busy else verdict

    @property
    def possible(self) -> bool:
        return self.verdict is Verdict.POSSIBLE

    @property
    def impossible(self) -> bool:
        return self.verdict is Verdict.IMPOSSIBLE

    def need_timetable(self) -> None:
        """A key may come before the search has said that the timetable still holds."""
        school = self.school
        if self.verdict is Verdict.SEARCHING and check_timetable(school, school.timetable).valid:
            self._answered(Answer(Status.FEASIBLE, (school.timetable,)))
        if not self.possible or not self.school.timetable:
            raise NotYetError(
                tr("That needs a timetable that keeps every rule; there is none yet.")
            )
        self.keep_timetable()

    def keep_timetable(self) -> None:
        """Keep the timetable as it is, though the search might yet find a better one."""
        self._kept |= bool(self.school.timetable) and not self.impossible
        if self.findings.answer.moved or self.findings.costs:
            self.searcher.abandon()

    def edit(self, school: School, text: str, origin: Timetable | None = None) -> None:
        """The new timetable stays as near as it can to `origin`, by default the school's own."""
        if school == self.school:
            raise CannotError(tr("Nothing was changed."))
        if self.possible and school.timetable is not self.school.timetable:
            self._kept |= not set(school.timetable) <= set(self.school.timetable)
        self.record(school, text)
        self.follow(origin)

    def record(self, school: School, text: str, verdict: Verdict = Verdict.UNDECIDED) -> None:
        self.school.forget()
        self.history.push(State(school, text, self.view, verdict))
        self.say(text)
        self.write_journal()

    def go(self, position: int) -> None:
        self.school.forget()
        self.history.position = position
        self.write_journal()
        self.follow()

    def follow(self, origin: Timetable | None = None) -> None:
        self.task.abandon()
        self.explainer.abandon()
        self.background.abandon()
        self.findings = Findings()
        self.search(origin=origin)

    def search(self, seconds: float | None = None, origin: Timetable | None = None) -> None:
        """Search again on the same school. What is known stands until there is better."""
        effort, school = self.effort(seconds), self.school
        origin = school.timetable if origin is None else origin
        job = partial(jobs.follow, school, effort, origin, self.wanted, not self._kept)
        self.wanted = self.wanted._replace(start=None)
        self.searcher.start(job, self.receive)

    def effort(self, seconds: float | None = None) -> Effort:
        return Effort.within(budgets.AFTER_AN_EDIT if seconds is None else seconds, self._seed)

    def reseed(self) -> None:
        self._seed += 1

    def receive(self, event: jobs.Event) -> None:
        findings = self.findings
        match event:
            case jobs.HeatMap(cells):
                findings.heat = cells
            case jobs.Warnings(remarks):
                findings.warnings = remarks
            case jobs.Inventory(conflicts):
                findings.inventory = conflicts
                self._mark_conflicts()
            case jobs.Nearest():
                findings.nearest = event
                note(findings.sizes, len(event.repair.changes))
            case jobs.Improved() if self._kept:
                self.searcher.abandon()
            case jobs.Improved(answer, costs):
                self._answered(answer)
                self.receive(costs)
                note(findings.costs, costs.cost)
            case Breakdown():
                findings.breakdown = event
            case Answer(status=Status.UNKNOWN):
                if event.repairs and not jobs.possible(known := findings.answer):
                    findings.answer = replace(event, status=known.status, conflicts=known.conflicts)
            case Answer(status=Status.INFEASIBLE, conflicts=()):
                self._answered(replace(event, conflicts=findings.answer.conflicts))
            case Answer():
                self._answered(event)

    def _mark_conflicts(self) -> None:
        findings, school = self.findings, as_entered(self.school)
        findings.in_conflict = entry_ids(school, findings.conflict_rules)
        rules = (rule for rule in findings.conflict_rules if not isinstance(rule, Load))
        findings.concerned = frozenset(each for rule in rules for each in about(school, rule))

    def _answered(self, answer: Answer) -> None:
        findings, school = self.findings, self.school
        if findings.answer.status is Status.UNKNOWN:
            findings.seconds = self.searcher.elapsed
        known, findings.answer = findings.answer, answer
        if answer.status is Status.INFEASIBLE is not known.status:
            effort = replace(self.effort(budgets.REFINING), jobs=1)
            self.explainer.start(partial(jobs.conflicts, school, effort), self.receive)
        if answer.conflicts != known.conflicts:
            self._mark_conflicts()
        if jobs.possible(answer) and answer.timetable != school.timetable:
            found = replace(school, timetable=answer.timetable)
            if school is self._opened is self.document.saved:  # Merely looking loses no work.
                self._opened = self.document.saved = found
            school = found
        before = self.history.now
        self.history.amend(school, self.verdict)
        if self.history.now is not before:
            self.write_journal()

    def saved(self) -> None:
        self._opened = None
        self.write_journal()

    def write_journal(self) -> None:
        try:
            if self.unsaved:
                self.journal.keep(self.document, self.history)
            else:
                self.journal.discard()
        except OSError as error:
            text = later("Edits cannot be kept against a crash ({why}). Save often.")
            self.say(tr(text, why=error.strerror), "bad")

    def stop(self) -> None:
        self.keep_timetable()
        for worker in self.workers:
            worker.stop()

    def close(self) -> None:
        """Leave the journal as it is: only the operator may give work up."""
        for worker in (*self.workers, self.background):
            worker.abandon()
        self.journal.close()


def note(figures: list[int], figure: int) -> None:
    if figures[-1:] != [figure]:
        figures.append(figure)
