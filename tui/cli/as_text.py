"""An outcome for a person to read."""

import sys
from argparse import Namespace
from collections.abc import Sequence

from core.check.checker import Check
from core.i18n import and_list, tr, trn
from core.rules.load import Load
from core.school import Remark, School, Timetable, words
from core.search.timetable import Status
from relax.answers import Answer, Change, Conflict
from tui.cli import streams
from tui.cli.outcome import Exit, Outcome
from tui.cli.page import Page

_MOST_WARNINGS = 20


def print_outcome(outcome: Outcome, options: Namespace) -> None:
    page, school, answer = Page(sys.stdout), outcome.school, outcome.answer
    if outcome.show:
        outcome.show(page)
    elif outcome.broken is not None:
        _check(page, outcome.broken, outcome.check, school)
    elif answer:
        _verdict(page, answer, outcome.stopped)
        if school:
            _answer(page, school, outcome, answer, options)
    if outcome.differences is not None:
        count = len(outcome.differences)
        page.remarks(trn("{n} difference", "{n} differences", count), outcome.differences)
    closing = [*outcome.notes, *(tr("Wrote {file}.", file=path) for path in outcome.written)]
    if closing and page.lines:
        page.say()
    for text in closing:
        page.say(text)
    page.write()
    _warn(outcome, everything=options.command == "check")


def _verdict(page: Page, answer: Answer, stopped: str) -> None:
    if answer.status is Status.UNKNOWN:
        page.say(f"? {tr('Undecided')}", "bold yellow")
        page.say(
            stopped or tr("Neither a timetable nor a proof was found. Try a longer --time-limit.")
        )
    elif answer.status is Status.INFEASIBLE:
        page.say(f"✗ {tr('Impossible')}", "bold red")
    else:
        page.say(f"✓ {tr('Possible')}", "bold green")


def _answer(
    page: Page, school: School, outcome: Outcome, answer: Answer, options: Namespace
) -> None:
    for number, found in enumerate(answer.conflicts, 1):
        title = f"{number}. " if len(answer.conflicts) > 1 else ""
        reason(page, found, title)
        if "rules" in options:
            _rules(page, school, found, options.rules, options.loads)
    if answer.repairs:
        page.heading(tr("Ways out, each with a checked timetable"))
    for number, repair in enumerate(answer.repairs, 1):
        _changes(page, number, repair.changes)
        if number == 1 and repair.optimal:
            page.say(tr("No better repair exists."), "dim", " " * 5)
    if answer.repairs and len(answer.repairs[0].changes) > len(answer.conflicts):
        page.heading(tr("There may be further conflicts: “explain --all” lists them."), "dim")
    if answer.leads and not answer.repairs:
        page.heading(
            tr("Unconfirmed: these clear every known conflict, but no timetable was found")
        )
        for number, lead in enumerate(answer.leads, 1):
            _changes(page, number, lead)
    elif options.command == "relax" and outcome.code is not Exit.DONE and answer.conflicts:
        undecided = outcome.stopped or tr("No repair was found in time. Try a longer --time-limit.")
        page.heading(tr("No allowed repair exists.") if answer.hopeless else undecided)
    if options.command == "solve":
        _solution(page, school, answer, grids=not outcome.written)
    elif options.command == "relax" and answer.timetables and not answer.conflicts:
        page.say(tr("No repair is needed."))
    for note in answer.notes:
        page.heading(note, "")


def reason(page: Page, conflict: Conflict, title: str = "") -> None:
    page.heading(title + conflict.reason.headline)
    for paragraph in conflict.reason.paragraphs:
        page.say(paragraph)


def _rules(page: Page, school: School, conflict: Conflict, listed: bool, unfolded: bool) -> None:
    loads = [rule for rule in conflict.rules if isinstance(rule, Load)]
    others = [rule for rule in conflict.rules if not isinstance(rule, Load)]
    folded = trn("{n} weekly load", "{n} weekly loads", len(loads))
    counts = [trn("{n} rule", "{n} rules", len(others))] * bool(others) + [folded] * bool(loads)
    if conflict.minimal:
        text = tr("In conflict: {rules}, none innocent.", rules=and_list(counts))
    else:
        text = tr("In conflict: {rules}, some perhaps innocent.", rules=and_list(counts))
    if not (listed or unfolded):
        page.heading(f"{text} {tr('--rules lists them.')}", "dim")
        return
    shown = conflict.rules if unfolded else others
    page.remarks(text, (Remark(rule.source, rule.text(school)) for rule in shown))
    if loads and not unfolded:
        page.say(tr("{loads} (--loads lists them)", loads=folded), "dim", "  • ")


def _changes(page: Page, number: int, changes: Sequence[Change]) -> None:
    for place, change in enumerate(changes):
        bullet = "   + " if place else f"{number:3}. "
        page.say(f"{change.text} [{change.rule.source}]", bullet=bullet)


def _solution(page: Page, school: School, answer: Answer, grids: bool) -> None:
    for number, timetable in enumerate(answer.timetables, 1):
        if len(answer.timetables) > 1:
            title = tr("Timetable {n} of {total}", n=number, total=len(answer.timetables))
            page.heading(title, "bold underline")
        if grids or len(answer.timetables) > 1:
            _grids(page, school, timetable)
    if answer.unplaced:
        n = len(answer.unplaced)
        page.remarks(trn("{n} lesson is left out", "{n} lessons are left out", n), answer.unplaced)
    if answer.moved is not None:
        title = trn("{n} lesson period moved", "{n} lesson periods moved", answer.moved)
        page.remarks(title, answer.moves)
        page.say(tr("No fewer can move.") if answer.proved else tr("That may not be the fewest."))
    if answer.cost is not None and answer.timetables:
        _cost(page, school, answer)


def _cost(page: Page, school: School, answer: Answer) -> None:
    from relax.solving.wishes import breakdown

    if not any(not rule.hard for rule in school.rules) and not answer.cost:
        return
    text = tr("Cost of unmet wishes: {cost}.", cost=answer.cost)
    if answer.cost == answer.bound:
        text += " " + tr("No timetable costs less.")
    elif answer.bound is not None:
        text += " " + tr("No timetable costs less than {bound}.", bound=answer.bound)
    page.heading(text)
    shares = breakdown(school, answer.timetable).by_teacher
    names = (
        f"{words.teacher_names(school, [name])} {cost}" for name, cost in shares if name and cost
    )
    if listed := and_list(names, 10):
        page.say(tr("By teacher: {costs}.", costs=listed))


def _grids(page: Page, school: School, timetable: Timetable) -> None:
    from core.reports.attendance import Attendance
    from core.reports.grids import week_grid
    from core.reports.timetable_sheets import without_class

    attendance = Attendance(school, timetable)
    for who in attendance.everyone("class"):
        page.table(words.label(school, who), week_grid(attendance, who))
    if (table := without_class(attendance)).rows:
        page.table(tr("Lessons without a class"), table)


def _check(
    page: Page, broken: Sequence[Remark], check: Check | None, school: School | None
) -> None:
    if broken:
        page.remarks(f"✗ {trn('{n} thing is wrong', '{n} things are wrong', len(broken))}", broken)
    elif check:
        page.say(f"✓ {tr('The timetable keeps every rule.')}", "bold green")
    else:
        page.say(f"✓ {tr('Nothing is wrong that shows without a search.')}", "bold green")
    if school and check and check.unmet:
        unmet = (Remark(r.source, f"{r.text(school)} ({cost})") for r, cost in check.unmet)
        page.remarks(tr("Cost of unmet wishes: {cost}.", cost=check.cost), unmet)


def _warn(outcome: Outcome, everything: bool) -> None:
    warnings, school = list(outcome.warnings), outcome.school
    for source, text in (*school.unsupported, *school.unsupported_wishes) if school else ():
        warnings.append(Remark(source, tr("Ignored: {rule}", rule=text)))
    shown = warnings if everything else warnings[:_MOST_WARNINGS]
    for source, text in shown:
        streams.tell(tr("Warning: {text}", text=f"{source}: {text}" if source else text))
    if n := len(warnings) - len(shown):
        streams.tell(trn("{n} more warning is in --json.", "{n} more warnings are in --json.", n))
