"""`relax`: repairs, and the school with the first one applied."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core import formats
from core.budgets.commands import WRITING
from core.i18n import tr
from core.school import School
from core.search.effort import Status
from relax.answers import Answer, Change, Events
from tui.cli.flags import Parser, whole
from tui.cli.outcome import Exit
from tui.cli.run import Run


def _relax_flags(parser: Parser) -> None:
    parser.school()
    parser.output(tr("write the school with the first repair applied"))
    help = tr("list at most K repairs (default: 5)")
    parser.value("-n", "K", help, dest="count", type=whole(1, 10_000), default=5)
    parser.switch("--full", tr("list all of each long repair, not only of the first"))
    parser.switch("--fewest", tr("rank by the number of changed rules, not by pain"))
    help = tr("change only rules with this id or source, or this in their note; may be repeated")
    parser.repeated("--only", tr("TEXT"), help)
    help = tr("also change a course: split a lesson, allow another room, drop one lesson")
    parser.switch("--courses", help)
    parser.switch("--reassign", tr("also give classes to other teachers of the subject"))
    parser.card("--flow", tr("relax only daily limits, doubles and unbroken runs (FLOW)"))
    parser.switch("--guided", tr("walk the seven steps, choosing at each; each has the time limit"))
    parser.conflict_detail()
    parser.search()


def relax(run: Run) -> None:
    run.refuse_together("guided", "only", "courses", "reassign")
    run.check_output(formats.WRITERS)
    school = run.read()
    if run.options.output:
        run.leave(WRITING * run.reading)
    if run.options.guided:
        from tui.cli.guided import walk

        mended = walk(run, school)
    else:
        mended = _mended(run, school)
    if mended:
        run.write(mended)


def _mended(run: Run, school: School) -> School | None:
    from relax.repairs.changes import apply_repair
    from relax.repairs.plan import find_repairs, marked_rules

    options = run.options
    marked_rules(school, options.only)
    job = partial(
        find_repairs,
        run.as_asked(school),
        most=options.count,
        fewest=options.fewest,
        flow=run.settings(school).flow,
        near=school.timetable,
        only=tuple(options.only),
        courses=options.courses,
        reassign=options.reassign,
    )
    answer = Answer()
    try:
        answer = run.last_answer(job)
        if answer.repairs and options.output and formats.extension(options.output) == ".deck":
            answer = _fit_for_a_deck(run, job, answer)
    except KeyboardInterrupt:
        answer = run.best if run.best.repairs else answer
        if not answer.repairs:
            raise
        run.code = Exit.INTERRUPTED
    run.school, run.answer = school, answer
    if options.fewest and answer.change_bound is not None:
        run.fields["pain_bound"] = answer.change_bound
    if answer.repairs:
        why = " ".join(conflict.reason.summary for conflict in answer.conflicts)
        return apply_repair(school, answer.repairs[0], why)
    if answer.status in (Status.FEASIBLE, Status.OPTIMAL):
        return replace(school, timetable=answer.timetable)
    run.code = Exit.IMPOSSIBLE if answer.hopeless else Exit.UNDECIDED
    return None


def _fit_for_a_deck(run: Run, job: Callable[..., Events], answer: Answer) -> Answer:
    """If no card can say the first repair, look again among the changes that one can."""
    if all(map(_has_a_card, answer.repairs[0].changes)):
        return answer
    repairs = run.last_answer(partial(job, allowed=_has_a_card)).repairs
    text = tr("The mildest repair cannot be written in a deck; a .toml file can hold it.")
    run.warn("deck", text)
    fitting = tuple(replace(repair, optimal=False) for repair in repairs)
    return replace(answer, repairs=fitting or answer.repairs)


def _has_a_card(change: Change) -> bool:
    from core.formats.deck.limits import outgrows_its_card

    return not outgrows_its_card(change.new)


COMMANDS = {"relax": (_relax_flags, relax)}
