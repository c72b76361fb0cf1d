"""`relax --guided`: the seven steps in a plain terminal. Where input ends, the defaults go on."""

import sys
import time
from dataclasses import replace
from functools import partial

from core.i18n import tr, trn
from core.rules.in_force import in_force
from core.school import Priority, School
from core.text import fold
from relax.answers import Answer, Change, Repair
from relax.strategy import Finding, Stage, Strategy
from relax.verdict import decide
from tui.cli import streams
from tui.cli.conflict_text import reason
from tui.cli.outcome import Exit
from tui.cli.page import Page
from tui.cli.run import Run

_MOST_LISTED = 20


def walk(run: Run, school: School) -> School | None:
    """The mended school, if the walk reached one."""
    guide = _Guide(run)
    strategy: Strategy | None = Strategy.start(school, run.settings(school).fix_days_off)
    while strategy and not strategy.done:
        strategy = guide.step(strategy)
    run.school, mended = school, strategy.school if strategy else None
    if not mended:
        run.code = Exit.IMPOSSIBLE if guide.last_answer.hopeless else Exit.UNDECIDED
    conceded = mended.concessions[len(school.concessions) :] if mended else ()
    if run.options.json:
        # The steps judged parts of the school, so its own status is still to be found.
        run.started, timetable = time.monotonic(), mended.timetable if mended else ()
        found = run.last_answer(partial(decide, school, near=timetable))
        changes = {c.rule.id: guide.offered[c.rule.id, c.granted] for c in conceded}
        repairs = (Repair(tuple(changes.values()), timetable, False),) if changes else ()
        run.answer = replace(found, repairs=repairs, leads=guide.last_answer.leads)
    elif mended:
        text = trn(
            "There is a timetable, with {n} concession.",
            "There is a timetable, with {n} concessions.",
            len(conceded),
        )
        run.notes += [text, *(f"• {concession.granted}" for concession in conceded)]
    else:
        run.notes.append(tr("The steps ended without a timetable."))
    return mended


class _Guide:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.page = Page(sys.stderr if run.options.json else sys.stdout)
        self.offered: dict[tuple[str, str], Change] = {}
        self.last_answer = Answer()
        self._input_ended = False

    def step(self, strategy: Strategy) -> Strategy | None:
        """Run one step, and take the operator's choice. None ends the walk."""
        page, stage = self.page, strategy.stage
        page.say(tr("Step {n} of 7: {label}", n=int(stage), label=stage.label), "bold cyan")
        page.write()
        self.run.started = time.monotonic()
        findings = [event for event in self.run.events(strategy.run) if isinstance(event, Finding)]
        if not findings:
            return None
        self._show(findings[-1])
        chosen = self._choose(strategy, findings[-1])
        page.say()
        page.write()
        return None if self._input_ended and chosen == strategy else chosen

    def _show(self, finding: Finding) -> None:
        page, answer = self.page, finding.answer or Answer()
        self.last_answer = answer
        self.offered |= {(c.rule.id, c.text): c for r in answer.repairs for c in r.changes}
        page.say(finding.tried, "dim")
        page.say(finding.found)
        for conflict in answer.conflicts:
            reason(page, conflict)
        for note in answer.notes:
            page.heading(note, "")
        page.say()
        for number, option in enumerate(finding.options, 1):
            page.say(option.text, bullet=f"{number:3}. ")
        if finding.stage is Stage.BASIC:
            page.say(tr("Type a name or a word to list the rules that mention it."), "dim")
            page.say(tr("Type a rule's id to mark it as truly needed, or as able to wait."), "dim")

    def _choose(self, strategy: Strategy, finding: Finding) -> Strategy | None:
        numbered = {str(n): option.next for n, option in enumerate(finding.options, 1)}
        while numbered:
            typed = self._ask() or "1"
            if typed in numbered:
                return numbered[typed]
            if typed.lower() == "q":
                break
            if strategy.stage is Stage.BASIC and (marked := self._mark(strategy, typed)):
                return marked
        return None

    def _ask(self) -> str:
        self.page.write()
        streams.write(self.page.stream, tr("Choose a number, or q to stop [1]:") + " ")
        line = "" if self._input_ended or sys.stdin is None else sys.stdin.readline()
        self._input_ended = not line
        if not (line and streams.is_terminal(sys.stdin)):
            self.page.say(line.strip() or "1")  # No terminal has echoed it.
        return line.strip()

    def _mark(self, strategy: Strategy, typed: str) -> Strategy | None:
        """Toggle the rule with this id; failing that, list the rules that mention it."""
        school = strategy.school
        rules = [rule for rule in in_force(school) if rule.priority is Priority.REQUIRED]
        named = [rule for rule in rules if rule.id == typed]
        named = named or [rule for rule in rules if fold(rule.id) == fold(typed)]
        marked = strategy.toggled(named[0].id) if len(named) == 1 else None
        found = named or [r for r in rules if fold(typed) in fold(f"{r.id} {r.text(school)}")]
        aside = (marked or strategy).aside
        states = {True: tr("can wait"), False: tr("truly needed")}
        self.page.heading(trn("{n} rule", "{n} rules", len(found)))
        shown = found[:_MOST_LISTED]
        self.page.bullets(f"{r.id}: {r.text(school)} ({states[r.id in aside]})" for r in shown)
        if len(found) > _MOST_LISTED:
            self.page.say("…", bullet="  ")
        return marked
