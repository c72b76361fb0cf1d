"""`relax`: repairs, and the school with the first one applied."""

from argparse import ArgumentParser
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core import formats
from core.i18n import tr
from core.school import Remark, School
from relax.answers import Answer, Change, Events
from tui.cli import flags
from tui.cli.outcome import Exit, Outcome, exit_of
from tui.cli.run import Run

_WRITING = 4
"""Writing a school and reading it back takes about this many times as long as reading it."""


def _relax_flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    flags.file(parser, "-o", "--output", help=tr("write the school with the first repair applied"))
    help = tr("list at most K repairs (default: 5)")
    parser.add_argument(
        "-n", dest="count", type=flags.whole(1, 10_000), default=5, metavar="K", help=help
    )
    flags.switch(parser, "--full", tr("list all of each long repair, not only of the first"))
    flags.switch(parser, "--fewest", tr("rank by the number of changed rules, not by pain"))
    help = tr("change only rules with this id or source, or this in their note; may be repeated")
    parser.add_argument("--only", action="append", default=[], metavar=tr("TEXT"), help=help)
    help = tr("also change a course: split a lesson, allow another room, drop one lesson")
    flags.switch(parser, "--courses", help)
    flags.switch(parser, "--reassign", tr("also give classes to other teachers of the subject"))
    flags.card(parser, "--flow", tr("relax only daily limits, doubles and unbroken runs (FLOW)"))
    flags.switch(
        parser, "--guided", tr("walk the seven steps, choosing at each; each has the time limit")
    )
    flags.conflict_detail(parser)
    flags.search(parser)


def relax(run: Run) -> Outcome:
    flags.refuse_together(run.options, "guided", "only", "courses", "reassign")
    output = run.output(formats.WRITERS)
    school = run.read()
    if output:
        run.leave(_WRITING * run.reading)
    if run.options.guided:
        from tui.cli.guided import walk

        outcome, mended = walk(run, school)
    else:
        outcome, mended = _repairs(run, school)
    if output and mended:
        formats.write_school(mended, output, original=run.options.school, warnings=run.warnings)
        outcome.written.append(output)
    return outcome


def _repairs(run: Run, school: School) -> tuple[Outcome, School | None]:
    from relax.repairs.changes import apply
    from relax.repairs.marked import marked_rules
    from relax.repairs.plan import find_repairs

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
    answer, code = Answer(), Exit.DONE
    try:
        answer = run.last_answer(job)
        if answer.repairs and options.output and formats.extension(options.output) == ".deck":
            answer = _fit_for_a_deck(run, job, answer)
    except KeyboardInterrupt:
        answer, code = run.answer if run.answer.repairs else answer, Exit.INTERRUPTED
        if not answer.repairs:
            raise
    outcome = Outcome(code, school, answer)
    if options.fewest and answer.change_bound is not None:
        outcome.fields["pain_bound"] = answer.change_bound
    if answer.repairs:
        why = " ".join(conflict.reason.summary for conflict in answer.conflicts)
        mended = apply(school, answer.repairs[0].changes, why)
        return outcome, replace(mended, timetable=answer.repairs[0].timetable)
    if exit_of(answer) is Exit.DONE:
        return outcome, replace(school, timetable=answer.timetable)
    outcome.code = Exit.IMPOSSIBLE if answer.hopeless else Exit.UNDECIDED
    return outcome, None


def _fit_for_a_deck(run: Run, job: Callable[..., Events], answer: Answer) -> Answer:
    """If no card can say the first repair, look again among the changes that one can."""
    if all(map(_has_a_card, answer.repairs[0].changes)):
        return answer
    repairs = run.last_answer(partial(job, allowed=_has_a_card)).repairs
    text = tr("The mildest repair cannot be written in a deck; a .toml file can hold it.")
    run.warnings.append(Remark("deck", text))
    return replace(
        answer, repairs=tuple(replace(r, optimal=False) for r in repairs) or answer.repairs
    )


def _has_a_card(change: Change) -> bool:
    from core.formats.deck.limits import outgrows_its_card

    return not outgrows_its_card(change.new)


COMMANDS = {"relax": (_relax_flags, relax)}
