"""What each command does. Whatever only one of them needs is imported inside it."""

import time
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pkgutil import resolve_name

from core import formats
from core.check.checker import check_timetable
from core.i18n import tr
from core.school import Remark, School, Timetable
from core.search.effort import Effort
from core.search.timetable import Status
from relax.answers import Answer, Change, Events
from tui.cli import streams
from tui.cli.outcome import Exit, Outcome
from tui.cli.run import OutOfTimeError, Run

_ACTIONS = {
    "check": "commands:check",
    "solve": "commands:solve",
    "explain": "commands:explain",
    "relax": "commands:relax",
    "convert": "file_commands:convert",
    "report": "file_commands:report",
    "samples": "file_commands:samples",
}
_WITH_SCHOOL = (".toml", ".fet")
"""The formats in which `solve` writes the school around its timetable."""
_EXITS = {Status.INFEASIBLE: Exit.IMPOSSIBLE, Status.UNKNOWN: Exit.UNDECIDED}


def carry_out(options: Namespace, started: float) -> Outcome:
    run = Run(options, started)
    try:
        outcome: Outcome = resolve_name(f"tui.cli.{_ACTIONS[options.command]}")(run)
    except OutOfTimeError:
        note = tr("The time ran out while the school was being read.")
        return Outcome(Exit.UNDECIDED, answer=Answer(), notes=[note])
    outcome.warnings[:0] = run.warnings
    return outcome


def check(run: Run) -> Outcome:
    school = run.read()
    if path := run.options.timetable:
        found = check_timetable(school, formats.read_timetable(path, school, warnings=run.warnings))
        outcome = Outcome(school=school, check=found, broken=found.broken)
    else:
        from relax.review.critique import critique

        remarks = critique(school)
        outcome = Outcome(school=school, broken=remarks.broken, warnings=list(remarks.warnings))
        if remarks.conflicts:
            outcome.answer = Answer(Status.INFEASIBLE, conflicts=tuple(remarks.conflicts))
    outcome.code = Exit.IMPOSSIBLE if outcome.broken else Exit.DONE
    return outcome


def solve(run: Run) -> Outcome:
    from relax.solving import solve as solving

    options = run.options
    output = run.output(dict.fromkeys((*formats.TIMETABLE_WRITERS, *_WITH_SCHOOL)))
    school, origin = run.read(), None
    if options.origin:
        origin = formats.read_timetable(options.origin, school, lenient=True, warnings=run.warnings)
    job = partial(
        solving.solve,
        run.as_asked(school),
        count=run.settings(school).solutions,
        optimize=options.optimize or options.fair,
        fair=options.fair,
        origin=origin,
        partial=options.partial,
        engine=options.engine,
    )
    answer, saver = Answer(), _Saver(run, school)
    try:
        for event in run.events(job):
            if isinstance(event, Answer):
                answer = event
            saver.save(answer, hurried=True)
    except KeyboardInterrupt:
        saver.save(answer)
        raise
    saver.save(answer)
    written = [output] if output and answer.timetables else []
    return Outcome(exit_of(answer), school, answer, written=written)


class _Saver:
    """Keeps the best timetable so far in the output file, so that a killed run can resume."""

    def __init__(self, run: Run, school: School) -> None:
        self._run, self._school = run, school
        self._saved: Timetable | None = None
        self._due = 0.0

    def save(self, answer: Answer, hurried: bool = False) -> None:
        """If `hurried`, only as long as writing takes a small part of the time."""
        path, original = self._run.options.output, self._run.options.school
        began, timetable = time.monotonic(), answer.timetable
        if not (path and answer.timetables) or timetable == self._saved:
            return
        if hurried and began < self._due:
            return
        if formats.extension(path) not in _WITH_SCHOOL:
            formats.write_timetable(self._school, timetable, path, original=original)
        else:
            school = replace(self._school, timetable=timetable)
            warnings = self._run.warnings if self._saved is None else None
            formats.write_school(
                school, path, original=original, timetable=timetable, warnings=warnings
            )
        self._saved = timetable
        self._due = began + 5 * (time.monotonic() - began)


def explain(run: Run) -> Outcome:
    from relax import explain as explaining

    school = run.read()
    job = partial(
        explaining.explain,
        run.as_asked(school),
        every=run.options.all,
        stepwise=run.settings(school).step,
        near=school.timetable,
    )
    answer = last_answer(run, job)
    return Outcome(exit_of(answer), school, answer)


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
    answer = last_answer(run, job)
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
    repairs = last_answer(run, partial(job, allowed=_has_a_card)).repairs
    text = tr("The mildest repair cannot be written in a deck; a .toml file can hold it.")
    run.warnings.append(Remark("deck", text))
    return replace(
        answer, repairs=tuple(replace(r, optimal=False) for r in repairs) or answer.repairs
    )


def _has_a_card(change: Change) -> bool:
    from core.formats.deck.limits import outgrows_its_card

    return not outgrows_its_card(change.new)


def last_answer(run: Run, job: Callable[[Effort], Events]) -> Answer:
    answer = Answer()
    for event in run.events(job):
        if isinstance(event, Answer):
            answer = event
            if answer.conflicts:  # It may take a while yet to shrink or to mend.
                streams.show_progress(answer.conflicts[-1].reason.summary)
    return answer


def exit_of(answer: Answer) -> Exit:
    return _EXITS.get(answer.status, Exit.DONE)
