"""`check`, `solve` and `explain`. What only one of them needs is imported inside it."""

import time
from argparse import ArgumentParser
from dataclasses import replace
from functools import partial

from core import formats
from core.check.checker import check_timetable
from core.i18n import tr
from core.school import Remark, School, Timetable
from core.school.periods import placed_periods
from core.search.effort import Status
from relax.answers import Answer
from tui.cli import flags
from tui.cli.outcome import Exit, Outcome, exit_of
from tui.cli.run import Run

_WITH_SCHOOL = (".toml", ".fet")
"""The formats in which `solve` writes the school around its timetable."""


def _check_flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    flags.file(
        parser, "--timetable", help=tr("list the rules that this timetable breaks, and its cost")
    )


def check(run: Run) -> Outcome:
    from core.formats.exports import exported_from, size

    school = run.read()
    if path := run.options.timetable:
        timetable = formats.read_timetable(path, school, warnings=run.warnings)
        found = check_timetable(school, timetable)
        outcome = Outcome(school=school, check=found, broken=found.broken)
        outcome.fields["placed"] = placed_periods(school, timetable)
    else:
        from relax.review.critique import critique

        remarks = critique(school)
        outcome = Outcome(school=school, broken=remarks.broken, warnings=list(remarks.warnings))
        if remarks.conflicts:
            outcome.answer = Answer(Status.INFEASIBLE, conflicts=tuple(remarks.conflicts))
    if exported_from(school):
        _offer_usual_rules(outcome, school)
    outcome.fields["size"] = size(school)
    outcome.code = Exit.IMPOSSIBLE if outcome.broken else Exit.DONE
    return outcome


def _offer_usual_rules(outcome: Outcome, school: School) -> None:
    from relax.review.usual_rules import usual_rules

    offers = usual_rules(school)
    outcome.fields["usual_rules"] = [
        {"source": offer.source, "text": offer.text, "kept": offer.kept} for offer in offers
    ]
    if offers:
        title = tr("Most schools have these rules. “--usual-rules all” or “kept” adds them.")
        outcome.lists[title] = [Remark("", offer.text) for offer in offers]


def _solve_flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    help = tr("write the timetable (.csv, .xml, .txt), or the school with it (.toml, .fet)")
    flags.file(parser, "-o", "--output", help=help)
    help = tr("find K different timetables (NSOL)")
    parser.add_argument("-n", dest="solutions", type=flags.whole(1, 10_000), metavar="K", help=help)
    flags.switch(parser, "--optimize", tr("minimise the cost of unmet wishes"))
    flags.switch(parser, "--fair", tr("optimise, with the worst-off teacher first"))
    flags.file(
        parser,
        "--from",
        dest="origin",
        help=tr("move as few lessons of this timetable as possible"),
    )
    flags.switch(parser, "--partial", tr("if not all lessons fit, place as many as possible"))
    help = tr("place every lesson, and break as few required rules as possible")
    flags.switch(parser, "--nearest", help)
    flags.switch(parser, "--first", tr("stop at the first valid timetable, whatever the wishes"))
    help = tr("mip solves the integer program with HiGHS (default: sat)")
    parser.add_argument("--engine", choices=("sat", "mip"), default="sat", help=help)
    flags.conflict_detail(parser)
    flags.search(parser)


def solve(run: Run) -> Outcome:
    from relax.solving import solve as solving

    options = run.options
    flags.refuse_together(options, "first", "optimize", "fair")
    flags.refuse_together(options, "nearest", "partial")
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
        nearest=options.nearest,
        first=options.first,
    )
    saver = _Saver(run, school)
    try:
        for answer in run.answers(job):
            saver.save(answer, hurried=True)
    finally:  # Also after Ctrl+C.
        saver.save(run.answer)
    answer = run.answer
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


def _explain_flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    flags.switch(parser, "--all", tr("list separate conflicts until the rest is possible"))
    help = tr("tell conflict N of that list in full")
    parser.add_argument("--open", type=flags.whole(1, 10_000), metavar="N", help=help)
    flags.card(parser, "--step", tr("add one teacher's rules at a time (STEP)"))
    flags.conflict_detail(parser)
    flags.search(parser)


def explain(run: Run) -> Outcome:
    from relax import explain as explaining

    school = run.read()
    job = partial(
        explaining.explain,
        run.as_asked(school),
        every=run.options.all or bool(run.options.open),
        stepwise=run.settings(school).step,
        near=school.timetable,
    )
    answer = run.last_answer(job)
    if run.options.open and run.options.open <= len(answer.conflicts):
        answer = replace(answer, notes=())  # They speak of the whole list.
    elif run.options.open:
        run.warnings.append(Remark("--open", tr("There is no conflict {n}.", n=run.options.open)))
    return Outcome(exit_of(answer), school, answer)


COMMANDS = {
    "check": (_check_flags, check),
    "solve": (_solve_flags, solve),
    "explain": (_explain_flags, explain),
}
