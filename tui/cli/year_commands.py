"""The commands that ask about a school or compare it: what-if, replace, versions and diff."""

import os
from argparse import ArgumentParser
from dataclasses import replace
from functools import partial
from pathlib import Path

from core import formats
from core.errors import Fault, InputError
from core.i18n import tr
from core.school import Remark, School, words
from core.search.timetable import Status
from relax.answers import Answer
from relax.year import versions
from relax.year import what_if as asking
from relax.year.comparing import Comparison, compare
from relax.year.effects import Effect
from relax.year.naming import person_named, rules_named
from relax.year.replacing import replacement
from relax.year.what_if import Question, Reply, days_off
from tui.cli import flags, request_commands, year_files
from tui.cli.as_json import remarks_json
from tui.cli.outcome import Exit, Outcome, exit_of
from tui.cli.page import Page
from tui.cli.run import Run


def _adopting_flags(parser: ArgumentParser) -> None:
    year_files.timetable_flag(parser)
    flags.file(parser, "-o", "--output", help=tr("after a yes, write the changed school (.toml)"))
    year_files.notice_flags(parser)
    flags.search(parser)


def _what_if_flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    about = parser.add_mutually_exclusive_group(required=True)
    help = tr("a teacher or a class; without --free, each day is tried")
    about.add_argument("--for", dest="who", metavar=tr("NAME"), help=help)
    help = tr("switch this rule off; or, if it is off or a wish, make it hold")
    about.add_argument("--rule", metavar="ID", help=help)
    help = tr("no lessons then, such as “Friday” or “Mon 1-3”")
    parser.add_argument("--free", metavar=tr("WHEN"), help=help)
    flags.switch(parser, "--instead", tr("in place of the day off that they have"))
    _adopting_flags(parser)


def what_if(run: Run) -> Outcome:
    options, school = run.options, year_files.read(run)
    if options.rule and (options.free or options.instead):
        raise InputError(Fault(tr("--free and --instead go with --for, not with --rule.")))
    if options.rule:
        return _ask(run, school, asking.about_rules(school, *rules_named(school, options.rule)))
    if not options.free:
        return _each_day(run, school)
    who = person_named(school, options.who)
    question = asking.about_times(school, who, year_files.times(school, options.free, "--free"))
    if options.instead and not (moved := asking.instead(school, question)):
        raise InputError(Fault(tr("--instead needs one whole day, and one day off that can move.")))
    return _ask(run, school, moved if options.instead and moved else question)


def _each_day(run: Run, school: School) -> Outcome:
    if run.options.output or run.options.notice or run.options.instead:
        raise InputError(Fault(tr("Say with --free which day or periods you mean.")))
    job = partial(days_off, school, who=person_named(school, run.options.who))
    replies = dict.fromkeys(school.week.days, Reply())
    replies.update(run.events(job))  # type: ignore[arg-type]
    told = {day: _in_a_line(reply) for day, reply in replies.items()}
    days = [{"day": day, "status": replies[day].status, "text": told[day]} for day in told]
    lines = [Remark(words.day_name(school.week, day), text) for day, text in told.items()]
    undecided = any(reply.status is Status.UNKNOWN for reply in replies.values())
    return Outcome(
        Exit.UNDECIDED if undecided else Exit.DONE,
        fields={"days": days},
        show=lambda page: page.remarks(tr("Could this day be free?"), lines),
    )


def _in_a_line(reply: Reply) -> str:
    return f"{reply.headline} {reply.conflict.reason.summary}" if reply.conflict else reply.headline


def _ask(run: Run, school: School, question: Question) -> Outcome:
    reply = Reply()
    for event in run.events(partial(asking.what_if, school, question=question)):
        reply = event if isinstance(event, Reply) else reply
    adopted = question.adopted(reply)
    answer = Answer(
        reply.status,
        (reply.timetable,) if reply.yes else (),
        (reply.conflict,) if reply.conflict else (),
        moved=reply.moved,
        moves=reply.moves,
    )

    def show(page: Page) -> None:
        page.heading(tr("What if: {question}", question=question.text))
        page.say(reply.headline, "bold green" if reply.yes else "bold red")
        for text in reply.conflict.reason.paragraphs if reply.conflict else ():
            page.say(text)
        _show_changes(page, Comparison((), reply.moves, reply.effects))

    fields = {"question": question.text, "effects": _effects_json(reply.effects)}
    outcome = Outcome(exit_of(answer), adopted, answer, fields=fields, show=show)
    if reply.yes:
        year_files.write_school(run, adopted, outcome)
        year_files.write_notice(run, school, adopted, outcome)
    return outcome


def _replace_flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    parser.add_argument("old", metavar=tr("OLD"), help=tr("the teacher who leaves"))
    parser.add_argument("new", metavar=tr("NEW"), help=tr("a newcomer's name, or a colleague's"))
    help = tr("when the new teacher cannot come, such as “Friday; Mon 1-3”")
    parser.add_argument("--away", default="", metavar=tr("WHEN"), help=help)
    _adopting_flags(parser)


def replace_teacher(run: Run) -> Outcome:
    options, school = run.options, year_files.read(run)
    old = person_named(school, options.old, classes=False).id
    away = year_files.times(school, options.away, "--away") if options.away else ()
    question, dropped = replacement(school, old, options.new, away)
    outcome = _ask(run, school, question)
    outcome.notes += [tr("No longer holds: {rule}", rule=rule.text(school)) for rule in dropped]
    return outcome


def _versions_flags(parser: ArgumentParser) -> None:
    flags.school(parser)
    add = parser.add_mutually_exclusive_group().add_argument
    add("--keep", metavar=tr("NAME"), help=tr("keep the school as it is now, under this name"))
    add("--restore", metavar=tr("NAME"), help=tr("return to this version"))
    add("--delete", metavar=tr("NAME"), help=tr("delete this version"))
    year_files.timetable_flag(parser)
    flags.file(parser, "-o", "--output", help=tr("the school file to write (.toml)"))


def list_versions(run: Run) -> Outcome:
    options, school = run.options, year_files.read(run)
    if (options.keep, options.restore, options.delete) != (None,) * 3 and not options.output:
        raise InputError(Fault(tr("Folga never changes an input file. Name a new one with -o.")))
    if options.keep is not None:
        school = versions.keep(school, options.keep)
    elif options.restore is not None:
        school = versions.restore(school, versions.find(school, options.restore))
    elif options.delete is not None:
        school = versions.discard(school, versions.find(school, options.delete))
    kept = [Remark(each.date.isoformat(), each.name) for each in school.versions]
    outcome = Outcome(
        fields={"versions": [{"name": name, "date": date} for date, name in kept]},
        show=lambda page: page.remarks(tr("Versions") if kept else tr("No version is kept."), kept),
    )
    year_files.write_school(run, school, outcome)
    return outcome


def _diff_flags(parser: ArgumentParser) -> None:
    help = tr("a school, or one of its versions as FILE@NAME")
    parser.add_argument("school", type=Path, metavar="A", help=help)
    parser.add_argument("other", type=Path, metavar="B", help=help)
    help = tr("the timetables of A and of B (default: those saved in them)")
    flags.file(parser, "--timetables", nargs=2, help=help)
    year_files.notice_flags(parser)
    flags.reading(parser)


def diff(run: Run) -> Outcome:
    options = run.options
    (options.school, old), (options.other, new) = map(
        partial(_version, run), (options.school, options.other)
    )
    year_files.check_outputs(run, *options.timetables or ())
    if options.timetables:
        old, new = (
            replace(school, timetable=formats.read_timetable(path, school, warnings=run.warnings))
            for school, path in zip((old, new), options.timetables, strict=True)
        )
    found = compare(old, new)

    def show(page: Page) -> None:
        _show_changes(page, found)
        if found.same:
            page.say(tr("There are no differences."))

    fields = {
        "differences": remarks_json(found.differences),
        "moves": remarks_json(found.moves),
        "effects": _effects_json(found.effects),
    }
    outcome = Outcome(Exit.DONE if found.same else Exit.IMPOSSIBLE, fields=fields, show=show)
    year_files.write_notice(run, old, new, outcome)
    return outcome


def _version(run: Run, path: Path) -> tuple[Path, School]:
    """The file, and the school in it that `FILE` or `FILE@NAME` stands for."""
    file, at, name = str(path).partition(".toml@")
    if not at or os.path.exists(path):  # noqa: PTH110 (pathlib's may raise)
        return path, run.read(path)
    return (path := Path(f"{file}.toml")), versions.find(run.read(path), name).school


def _show_changes(page: Page, comparison: Comparison) -> None:
    for title, texts in comparison.sections():
        page.remarks(title, (Remark("", text) for text in texts))


def _effects_json(effects: tuple[Effect, ...]) -> list[dict[str, object]]:
    return [effect._asdict() for effect in effects]


COMMANDS = {
    "requests": request_commands.REQUESTS,
    "what-if": (_what_if_flags, what_if),
    "replace": (_replace_flags, replace_teacher),
    "versions": (_versions_flags, list_versions),
    "diff": (_diff_flags, diff),
}
