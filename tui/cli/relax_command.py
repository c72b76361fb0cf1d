"""`relax`: repairs, and the school with the first one applied."""

from argparse import ArgumentParser
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core import formats
from core.i18n import later, tr
from core.school import Remark, School
from relax.answers import Answer, Change, Events
from tui.cli import flags
from tui.cli.outcome import Exit, Outcome, exit_of
from tui.cli.run import Command, Run


def _relax_flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    flags.file(parser, "-o", "--output", help=tr("write the school with the first repair applied"))
    help = tr("list at most K repairs (default: 5)")
    parser.add_argument(
        "-n", dest="count", type=flags.whole(1, 10_000), default=5, metavar="K", help=help
    )
    flags.switch(parser, "--fewest", tr("rank by the number of changed rules, not by pain"))
    flags.card(parser, "--flow", tr("relax only daily limits, doubles and unbroken runs (FLOW)"))
    flags.switch(
        parser, "--guided", tr("walk the seven steps, choosing at each; each has the time limit")
    )
    flags.conflict_detail(parser)
    flags.search(parser)


def relax(run: Run) -> Outcome:
    output = run.output(formats.WRITERS)
    school = run.read()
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
    from relax.repairs.plan import find_repairs

    job = partial(
        find_repairs,
        run.as_asked(school),
        most=run.options.count,
        fewest=run.options.fewest,
        flow=run.settings(school).flow,
        near=school.timetable,
    )
    answer = run.last_answer(job)
    if answer.repairs and run.options.output and formats.extension(run.options.output) == ".deck":
        answer = _fit_for_a_deck(run, job, answer)
    if answer.repairs:
        why = " ".join(conflict.reason.summary for conflict in answer.conflicts)
        mended = apply(school, answer.repairs[0].changes, why)
        mended = replace(mended, timetable=answer.repairs[0].timetable)
        return Outcome(Exit.DONE, school, answer), mended
    if exit_of(answer) is Exit.DONE:
        return Outcome(Exit.DONE, school, answer), replace(school, timetable=answer.timetable)
    return Outcome(Exit.IMPOSSIBLE if answer.hopeless else Exit.UNDECIDED, school, answer), None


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


COMMANDS = {"relax": Command(later("List repairs, least painful first."), _relax_flags, relax)}
