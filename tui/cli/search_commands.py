"""`check`, `solve` and `explain`. What only one of them needs is imported inside it."""

import time
from dataclasses import replace
from functools import partial

from core import formats
from core.check.checker import check_timetable
from core.i18n import tr
from core.school import School, Timetable
from core.school.periods import placed_periods
from core.search.effort import Status
from relax.answers import Answer
from tui.cli.flags import Parser, whole
from tui.cli.outcome import Exit
from tui.cli.run import Run

_WITH_SCHOOL = (".toml", ".fet")
"""The formats in which `solve` writes the school around its timetable."""


def _check_flags(parser: Parser) -> None:
    parser.school()
    parser.file("--timetable", tr("list the rules that this timetable breaks, and its cost"))


def check(run: Run) -> None:
    from core.formats.exports import exported_from, size

    school = run.school = run.read()
    if path := run.options.timetable:
        timetable = run.read_timetable(path, school)
        run.check = check_timetable(school, timetable)
        run.broken = run.check.broken
        run.fields["placed"] = placed_periods(school, timetable)
    else:
        from relax.review.critique import critique

        found = critique(school)
        run.broken = found.broken
        run.warnings += found.warnings
        if found.conflicts:
            run.answer = Answer(Status.INFEASIBLE, conflicts=found.conflicts)
    if exported_from(school):
        _offer_usual_rules(run, school)
    run.fields["size"] = size(school)
    run.code = Exit.IMPOSSIBLE if run.broken else Exit.DONE


def _offer_usual_rules(run: Run, school: School) -> None:
    from relax.review.usual_rules import usual_rules

    offers = usual_rules(school)
    run.fields["usual_rules"] = [
        {"source": offer.source, "text": offer.text, "kept": offer.kept} for offer in offers
    ]
    if offers:
        title = tr("Most schools have these rules. “--usual-rules all” or “kept” adds them.")
        run.lists[title] = [offer.text for offer in offers]


def _solve_flags(parser: Parser) -> None:
    parser.school()
    parser.output(tr("write the timetable (.csv, .xml, .txt), or the school with it (.toml, .fet)"))
    help = tr("find K different timetables (NSOL)")
    parser.value("-n", "K", help, dest="solutions", type=whole(1, 10_000))
    parser.switch("--optimize", tr("minimise the cost of unmet wishes"))
    parser.switch("--fair", tr("optimise, with the worst-off teacher first"))
    parser.file("--from", tr("move as few lessons of this timetable as possible"), dest="origin")
    parser.switch("--partial", tr("if not all lessons fit, place as many as possible"))
    help = tr("place every lesson, and break as few required rules as possible")
    parser.switch("--nearest", help)
    parser.switch("--first", tr("stop at the first valid timetable, whatever the wishes"))
    help = tr("mip solves the integer program with HiGHS (default: sat)")
    parser.add_argument("--engine", choices=("sat", "mip"), default="sat", help=help)
    parser.conflict_detail()
    parser.search()


def solve(run: Run) -> None:
    from relax.solving import solve as solving

    options = run.options
    run.refuse_together("first", "optimize", "fair")
    run.refuse_together("nearest", "partial")
    run.check_output(dict.fromkeys((*formats.TIMETABLE_WRITERS, *_WITH_SCHOOL)))
    school = run.read()
    job = partial(
        solving.solve,
        run.as_asked(school),
        count=run.settings(school).solutions,
        optimize=options.optimize or options.fair,
        fair=options.fair,
        origin=options.origin and run.read_timetable(options.origin, school, lenient=True),
        partial=options.partial,
        engine=options.engine,
        nearest=options.nearest,
        first=options.first,
    )
    saver = _Saver(run, school)
    try:
        run.conclude(school, run.last_answer(job, saver.save_if_due))
    finally:  # Also after Ctrl+C.
        saver.save()
    if options.output and run.best.timetables:
        run.written.append(options.output)


class _Saver:
    """Keeps the best timetable so far in the output file, so that a killed run can resume."""

    def __init__(self, run: Run, school: School) -> None:
        self._run, self._school = run, school
        self._saved: Timetable | None = None
        self._due = 0.0

    def save_if_due(self) -> None:
        """Only as long as writing takes a small part of the time."""
        if time.monotonic() >= self._due:
            self.save()

    def save(self) -> None:
        path, original = self._run.options.output, self._run.options.school
        began, timetable = time.monotonic(), self._run.best.timetable
        if not (path and self._run.best.timetables) or timetable == self._saved:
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


def _explain_flags(parser: Parser) -> None:
    parser.school()
    parser.switch("--all", tr("list separate conflicts until the rest is possible"))
    parser.value("--open", "N", tr("tell conflict N of that list in full"), type=whole(1, 10_000))
    parser.card("--step", tr("add one teacher's rules at a time (STEP)"))
    parser.conflict_detail()
    parser.search()


def explain(run: Run) -> None:
    from relax import explain as explaining

    school, opened = run.read(), run.options.open
    job = partial(
        explaining.explain,
        run.as_asked(school),
        every=run.options.all or bool(opened),
        stepwise=run.settings(school).step,
        near=school.timetable,
    )
    answer = run.last_answer(job)
    if opened and opened <= len(answer.conflicts):
        answer = replace(answer, notes=())  # They speak of the whole list.
    elif opened:
        run.warn("--open", tr("There is no conflict {n}.", n=opened))
    run.conclude(school, answer)


COMMANDS = {
    "check": (_check_flags, check),
    "solve": (_solve_flags, solve),
    "explain": (_explain_flags, explain),
}
