"""The assistant: the reason and the ways out; the seven steps; and the wishes that are unmet."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from textual.containers import Horizontal, Vertical

from core.i18n import later, tr, trn
from core.rules import Rule
from core.school import words
from relax.answers import Answer
from relax.solving.wishes import why_unmet
from relax.strategy import Strategy
from tui.state.errors import CannotError
from tui.state.history import Verdict
from tui.views.conflicts import Conflicts, opened
from tui.views.gauges import Caveats, HeatGrid
from tui.views.inquiry import inquiry, reason, rules_in
from tui.views.repairs import Repairs
from tui.views.steps import Stages, Steps, Trail, finding_of, stage_of
from tui.views.view import View
from tui.widgets.bars import moved
from tui.widgets.flow import Flow
from tui.widgets.lines import Line, fit, wrap
from tui.widgets.note import Note, Paragraph, bullets
from tui.widgets.rows import Rows

_COSTS_SHOWN = 8
_RULES_SHOWN = 5


class Wishes(Rows[tuple[Rule, int]]):
    context = ("wishes", "moving")
    title = later("Unmet wishes, and what each costs")
    empty_text = later("None. Paint costs on a teacher's grid, or make any rule a wish.")

    def everything(self) -> Sequence[tuple[Rule, int]]:
        breakdown = self.findings.breakdown
        return breakdown.by_wish if breakdown else ()

    def identity(self, item: tuple[Rule, int]) -> Hashable:
        return item[0].id

    def lines(self, item: tuple[Rule, int], width: int) -> list[Line]:
        lead = (fit(str(item[1]), 5, ">") + "  ", "warn")
        return wrap(item[0].text(self.school), width, "", lead)

    def do_why_unmet(self) -> Flow:
        session, wish = self.session, self.chosen[0][0]
        session.task.stop()
        session.keep_timetable()
        school, text = session.school, wish.text(session.school)
        job = partial(why_unmet, school, session.effort(), wish, school.timetable)
        timetable = yield inquiry(text, job, tr("It can be granted."))
        granted = replace(school, timetable=timetable)
        session.edit(granted, tr("Granted: {what}", what=text), school.timetable)

    def do_go_to_rule(self) -> None:
        self.shell.command("show_rule", self.chosen[0][0])


class AssistantView(View):
    def __init__(self) -> None:
        self._lists = Repairs(), Steps(), Wishes()
        for each in self._lists:
            each.add_class("choices")
        self._reason, self._conflicts, self._heat = Reason(), Conflicts(), HeatGrid()
        self._gauges = Vertical(self._heat, Stages(), id="gauges")
        diagnosis = Horizontal(self._reason, self._conflicts, self._gauges, id="diagnosis")
        super().__init__(Caveats(), Trail(), diagnosis, *self._lists)

    def arrange_panes(self) -> None:
        walking = self.findings.walk
        (repairs, steps, wishes), conflicts = self._lists, self.findings.conflicts
        shown = steps if walking else wishes if self.session.possible else repairs
        for each in self._lists:
            each.display = each is shown
        # While the search after an edit has no news, whoever works down the list stays in it.
        waiting = self._conflicts.active and self.session.busy and shown is repairs
        waiting &= not self.findings.inventory
        self._conflicts.display = waiting or (len(conflicts) > 1 and not walking)
        self._reason.display = not self._conflicts.display
        if self.screen.focused in (None, *self._lists) or not self.screen.focused.display:
            self.screen.set_focus(shown)
        drawn = self._reason.display and any(each.reason.drawing for each in conflicts)
        self._gauges.display = not (self._conflicts.active or drawn)
        self._gauges.styles.min_width = self._gauges_width()
        self.set_class(self._conflicts.active or drawn, "reading")
        self.set_class(repairs.browsing, "browsing")

    def _gauges_width(self) -> int:
        usual = 42 if self.screen.has_class("-tall") else 27
        return min(max(usual, self._heat.narrowest()), self.app.size.width * 2 // 3)

    def do_conflict(self) -> Flow:
        if not (conflicts := self.findings.conflicts):
            raise CannotError(tr("There is no conflict."))
        if len(conflicts) == 1:
            yield from opened(self.session, conflicts[0])
        else:
            self.screen.set_focus(self._conflicts)

    def do_to_repairs(self) -> None:
        self.screen.set_focus(self._lists[0])

    def do_steps(self) -> None:
        self.session.task.stop()
        if self.findings.walk:
            self.findings.walk = ()
            self.session.search()
        else:
            self.session.searcher.stop()
            self._lists[1].walk(Strategy.start(self.school, self.school.options.fix_days_off))


class Reason(Note):
    """What the assistant says."""

    def __init__(self) -> None:
        super().__init__("", self._told, id="reason")

    def caption(self) -> str:
        if self.findings.walk:
            return stage_of(self.session).label
        return tr("Why") if self.session.impossible else tr("Assistant")

    def _told(self) -> Iterable[Paragraph]:
        answer, verdict = self.findings.answer, self.session.verdict
        if self.findings.walk:
            if finding := finding_of(self.session):
                answer = finding.answer or Answer()
                yield from ((finding.tried, "soft"), (finding.found, "bold"))
                yield from reason(answer.conflicts[0]) if answer.conflicts else ()
                yield from ((note, "warn") for note in answer.notes)
        elif verdict is Verdict.POSSIBLE:
            yield from self._outlook()
        elif verdict is Verdict.IMPOSSIBLE:
            conflicts = self.findings.conflicts
            for conflict in conflicts:
                yield from (*reason(conflict), "")
            if not conflicts and self.session.busy:
                yield f"… {tr('Searching')}", "accent"
            yield from ((note, "warn") for note in answer.notes)
            if conflicts and self.screen.has_class("-tall"):
                yield from rules_in(self.school, conflicts[0], _RULES_SHOWN)
        elif answer.repairs:
            text = trn(
                "Not shown to be impossible, but with this change here is a timetable.",
                "Not shown to be impossible, but with these {n} changes here is a timetable.",
                len(answer.repairs[0].changes),
            )
            yield text, "bold warn"
        elif verdict is Verdict.SEARCHING:
            yield tr("Looking for a timetable."), "accent"
        else:
            yield tr("Neither a timetable nor a proof was found. F5 searches again."), "warn"

    def _outlook(self) -> Iterable[Paragraph]:
        school, findings = self.school, self.findings
        yield tr("There is a timetable that keeps every rule."), "bold good"
        if findings.costs:
            costs = findings.costs[:1] + findings.costs[1:][-_COSTS_SHOWN:]
            yield tr("Cost: {costs}", costs=" → ".join(map(str, costs))), "bold accent"
        if findings.answer.bound:
            yield tr("No timetable costs less than {bound}.", bound=findings.answer.bound), "soft"
        if findings.breakdown and findings.breakdown.cost:
            shares = (
                f"{words.teacher_names(school, [name]) if name else tr('the school')} {cost}"
                for name, cost in findings.breakdown.by_teacher
            )
            yield tr("Who bears the cost: {shares}", shares=" · ".join(shares))
        if findings.answer.moved:
            yield moved(findings.answer.moved) + ":", "bold"
            yield from bullets(move.text for move in findings.answer.moves)
        if findings.warnings:
            yield tr("Worth knowing:"), "bold"
            yield from bullets(remark.text for remark in findings.warnings)
