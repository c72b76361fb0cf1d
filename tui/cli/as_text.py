"""An outcome for a person to read."""

import sys
from collections.abc import Sequence

from core.formats.faults import Caveat, Summary
from core.i18n import and_list, tr, trn
from core.rules import Rule
from core.school import Remark, School, Timetable, words
from core.search.effort import Status
from relax.answers import Answer
from tui.cli import conflict_text, repair_text, streams
from tui.cli.outcome import Exit
from tui.cli.page import Page, sourced
from tui.cli.run import Run

_MOST_UNMET = 5
_MOST_WARNINGS = 20


def print_outcome(run: Run) -> None:
    page = Page(sys.stdout)
    if run.show:
        run.show(page)
        _reading(page, run)
    elif run.broken is not None:
        _check(page, run, run.broken)
    elif run.answer:
        _verdict(page, run.answer, run.stopped)
        _reading(page, run)
        if run.school:
            _answer(page, run, run.school, run.answer)
    else:
        _reading(page, run)
    if run.differences is not None:
        count = len(run.differences)
        page.remarks(trn("{n} difference", "{n} differences", count), run.differences)
    for title, texts in run.lists.items():
        page.heading(title)
        page.bullets(texts)
    closing = [*run.notes, *(tr("Wrote {file}.", file=path) for path in run.written)]
    if closing and page.lines:
        page.say()
    for text in closing:
        page.say(text)
    _warn(run)  # First, to leave the result in view.
    page.write()


def _verdict(page: Page, answer: Answer, stopped: str) -> None:
    if answer.status is Status.UNKNOWN:
        page.say(f"? {tr('Undecided')}", "bold yellow")
        page.say(_undecided(answer, stopped))
    elif answer.status is Status.INFEASIBLE:
        page.say(f"✗ {tr('Impossible')}", "bold red")
    else:
        page.say(f"✓ {tr('Possible')}", "bold green")


def _undecided(answer: Answer, stopped: str) -> str:
    if answer.repairs:
        return trn(
            "The school was not shown to be impossible, but with this change here is a timetable.",
            "The school was not shown to be impossible, but with these {n} changes here is a"
            " timetable.",
            len(answer.repairs[0].changes),
        )
    if answer.broken:
        return tr("The school was not shown to be impossible. This is the nearest timetable found.")
    return stopped or tr("Neither a timetable nor a proof was found. Try a longer --time-limit.")


def _reading(page: Page, run: Run) -> None:
    for text in run.said(Caveat):
        page.say(text, "yellow")
    for text in run.said(Summary):
        page.say(text)


def _answer(page: Page, run: Run, school: School, answer: Answer) -> None:
    options = run.options
    conflict_text.conflicts(page, school, answer, options)
    if answer.repairs:
        repair_text.repairs(page, school, answer, vars(options).get("full", False))
        mended = sum(not change.handover for change in answer.repairs[0].changes)
        if len(answer.conflicts) == 1 < mended and not answer.further:
            page.heading(tr("There may be further conflicts: “explain --all” lists them."), "dim")
    elif answer.leads:
        page.heading(
            tr("Unconfirmed: these clear every known conflict, but no timetable was found")
        )
        for number, lead in enumerate(answer.leads, 1):
            repair_text.listed(page, number, lead)
    elif options.command == "relax" and run.code is not Exit.DONE and answer.conflicts:
        undecided = run.stopped or tr("No repair was found in time. Try a longer --time-limit.")
        page.heading(tr("No allowed repair exists.") if answer.hopeless else undecided)
    elif options.command == "relax" and answer.timetables and not answer.conflicts:
        page.say(tr("No repair is needed."))
    if options.command == "solve":
        _solution(page, school, answer, grids=not run.written)
        if answer.cost is not None and answer.timetables:
            _cost(page, school, answer, optimised=options.optimize or options.fair)
    for note in answer.notes:
        page.heading(note, "")


def _solution(page: Page, school: School, answer: Answer, grids: bool) -> None:
    for number, timetable in enumerate(answer.timetables, 1):
        if len(answer.timetables) > 1:
            title = tr("Timetable {n} of {total}", n=number, total=len(answer.timetables))
            page.heading(title, "bold underline")
        if grids or len(answer.timetables) > 1:
            _grids(page, school, timetable)
    if answer.broken:
        n = len(answer.broken)
        title = trn("The timetable breaks {n} rule.", "The timetable breaks {n} rules.", n)
        page.remarks(title, answer.broken)
    if answer.unplaced:
        n = len(answer.unplaced)
        page.remarks(trn("{n} lesson is left out", "{n} lessons are left out", n), answer.unplaced)
    if answer.moved is not None:
        title = trn("{n} lesson period moved", "{n} lesson periods moved", answer.moved)
        page.remarks(title, answer.moves)
        page.say(tr("No fewer can move.") if answer.proved else tr("That may not be the fewest."))


def _cost(page: Page, school: School, answer: Answer, optimised: bool) -> None:
    from relax.solving.wishes import breakdown

    if all(rule.hard for rule in school.rules) and not answer.cost:
        return
    text = tr("Cost of unmet wishes: {cost}.", cost=answer.cost)
    if answer.cost == answer.bound:
        text += " " + tr("No timetable costs less.")
    elif answer.bound:
        text += " " + tr("No timetable costs less than {bound}.", bound=answer.bound)
    page.heading(text)
    if not answer.cost:
        return
    _, shares, unmet = breakdown(school, answer.timetable)
    page.bullets(_priced(school, unmet[:_MOST_UNMET]))
    if (n := len(unmet) - _MOST_UNMET) > 0:
        page.bullets([trn("and {n} more wish", "and {n} more wishes", n)])
    names = (
        f"{words.teacher_names(school, [name])} {cost}" for name, cost in shares if name and cost
    )
    if listed := and_list(names, 10):
        page.say(tr("By teacher: {costs}.", costs=listed))
    if not optimised and answer.cost != answer.bound:
        page.say(tr("--optimize goes on improving it until the time limit."), "dim")


def _priced(school: School, unmet: Sequence[tuple[Rule, int]]) -> list[str]:
    return [f"{wish.source}: {wish.text(school)} ({cost})" for wish, cost in unmet]


def _grids(page: Page, school: School, timetable: Timetable) -> None:
    from core.reports.attendance import Attendance
    from core.reports.text import block_lines
    from core.reports.timetable_sheets import personal, without_class

    attendance = Attendance(school, timetable)
    for sheet in (*personal(attendance, attendance.everyone("class")), *without_class(attendance)):
        page.heading(sheet.title, "bold cyan")
        page.draw(block_lines(sheet.blocks[0], page.width))


def _check(page: Page, run: Run, broken: Sequence[Remark]) -> None:
    school, check = run.school, run.check
    if broken:
        page.say(f"✗ {trn('{n} thing is wrong', '{n} things are wrong', len(broken))}", "bold red")
    elif check:
        page.say(f"✓ {tr('The timetable keeps every rule.')}", "bold green")
    else:
        page.say(f"✓ {tr('Nothing is wrong that shows without a search.')}", "bold green")
    _reading(page, run)
    page.bullets(map(sourced, broken))
    if school and check and check.unmet:
        page.heading(tr("Cost of unmet wishes: {cost}.", cost=check.cost))
        page.bullets(_priced(school, check.unmet))


def _warn(run: Run) -> None:
    warnings = [remark for remark in run.warnings if not isinstance(remark, Summary | Caveat)]
    school = run.school
    for source, text in (*school.unsupported, *school.unsupported_wishes) if school else ():
        warnings.append(Remark(source, tr("Ignored: {rule}", rule=text)))
    shown = warnings if run.options.command == "check" else warnings[:_MOST_WARNINGS]
    for warning in shown:
        streams.tell(tr("Warning: {text}", text=sourced(warning)))
    if n := len(warnings) - len(shown):
        streams.tell(trn("{n} more warning is in --json.", "{n} more warnings are in --json.", n))
