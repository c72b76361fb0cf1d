"""The commands that ask about a school or compare it: what-if, replace, versions and diff."""

import os
from functools import partial
from pathlib import Path

from core.errors import InputError
from core.formats.faults import refusal
from core.formats.phrases import Phrases
from core.i18n import tr
from core.school import Remark, School, Times, words
from core.search.effort import Status
from relax.answers import Answer
from relax.year import versions
from relax.year import what_if as asking
from relax.year.comparing import Comparison, compare
from relax.year.naming import person_named, rules_named
from relax.year.replacing import replacement
from relax.year.what_if import Question, Reply, days_off
from tui.cli import year_files
from tui.cli.flags import Parser
from tui.cli.outcome import Exit
from tui.cli.page import Page
from tui.cli.run import Run


def _adopting_flags(parser: Parser) -> None:
    year_files.school_flags(parser, tr("after a yes, write the changed school (.toml)"))
    year_files.notice_flags(parser)
    parser.search()


def _what_if_flags(parser: Parser) -> None:
    parser.school()
    about = parser.add_mutually_exclusive_group(required=True)
    help = tr("a teacher or a class; without --free, each day is tried")
    about.add_argument("--for", dest="who", metavar=tr("NAME"), help=help)
    help = tr("switch this rule off; or, if it is off or a wish, make it hold")
    about.add_argument("--rule", metavar="ID", help=help)
    parser.value("--free", tr("WHEN"), tr("no lessons then, such as “Friday” or “Mon 1-3”"))
    parser.switch("--instead", tr("in place of the day off that they have"))
    _adopting_flags(parser)


def what_if(run: Run) -> None:
    options, school = run.options, year_files.read(run)
    if options.rule and (options.free or options.instead):
        raise refusal(tr("--free and --instead go with --for, not with --rule."))
    if options.rule:
        _ask(run, school, asking.about_rules(school, *rules_named(school, options.rule)))
    elif options.free:
        who = person_named(school, options.who)
        added = asking.about_times(school, who, _times(school, options.free, "--free"))
        question = asking.instead(school, added) if options.instead else added
        if not question:
            raise refusal(tr("--instead needs one whole day, and one day off that can move."))
        _ask(run, school, question)
    else:
        _each_day(run, school)


def _times(school: School, text: str, flag: str) -> Times:
    try:
        return Phrases(school.week).some_times(text)
    except InputError as error:
        raise refusal(error.faults[0].cause, flag) from None


def _each_day(run: Run, school: School) -> None:
    if run.options.output or run.options.notice or run.options.instead:
        raise refusal(tr("Say with --free which day or periods you mean."))
    job = partial(days_off, school, who=person_named(school, run.options.who))
    replies = dict.fromkeys(school.week.days, Reply())
    replies.update(run.events(job))  # type: ignore[arg-type]
    told = {day: _in_a_line(reply) for day, reply in replies.items()}
    lines = [Remark(words.day_name(school.week, day), text) for day, text in told.items()]
    run.show = lambda page: page.remarks(tr("Could this day be free?"), lines)
    run.fields["days"] = [{"day": d, "status": replies[d].status, "text": told[d]} for d in told]
    if any(reply.status is Status.UNKNOWN for reply in replies.values()):
        run.code = Exit.UNDECIDED


def _in_a_line(reply: Reply) -> str:
    return f"{reply.headline} {reply.conflict.reason.summary}" if reply.conflict else reply.headline


def _ask(run: Run, school: School, question: Question) -> None:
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

    run.conclude(adopted, answer)
    run.show, run.fields = show, {"question": question.text, "effects": reply.effects}
    if reply.yes:
        run.write(adopted)
        year_files.write_notice(run, school, adopted)


def _replace_flags(parser: Parser) -> None:
    parser.school()
    parser.value("old", tr("OLD"), tr("the teacher who leaves"))
    parser.value("new", tr("NEW"), tr("a newcomer's name, or a colleague's"))
    help = tr("when the new teacher cannot come, such as “Friday; Mon 1-3”")
    parser.value("--away", tr("WHEN"), help)
    _adopting_flags(parser)


def replace_teacher(run: Run) -> None:
    options, school = run.options, year_files.read(run)
    old = person_named(school, options.old, classes=False).id
    away = _times(school, options.away, "--away") if options.away else ()
    question, dropped = replacement(school, old, options.new, away)
    _ask(run, school, question)
    run.notes += [tr("No longer holds: {rule}", rule=rule.text(school)) for rule in dropped]


def _versions_flags(parser: Parser) -> None:
    parser.school()
    add = parser.add_mutually_exclusive_group().add_argument
    add("--keep", metavar=tr("NAME"), help=tr("keep the school as it is now, under this name"))
    add("--restore", metavar=tr("NAME"), help=tr("return to this version"))
    add("--delete", metavar=tr("NAME"), help=tr("delete this version"))
    year_files.school_flags(parser, tr("the school file to write (.toml)"))


def list_versions(run: Run) -> None:
    options, school = run.options, year_files.read(run)
    if (options.keep, options.restore, options.delete) != (None,) * 3 and not options.output:
        raise refusal(tr("Folga never changes an input file. Name a new one with -o."))
    if options.keep is not None:
        school = versions.keep(school, options.keep)
    elif options.restore is not None:
        school = versions.restore(school, versions.find(school, options.restore))
    elif options.delete is not None:
        school = versions.discard(school, versions.find(school, options.delete))
    kept = [Remark(each.date.isoformat(), each.name) for each in school.versions]
    title = tr("Versions") if kept else tr("No version is kept.")
    run.show = lambda page: page.remarks(title, kept)
    run.fields["versions"] = [{"name": name, "date": date} for date, name in kept]
    run.write(school)


def _diff_flags(parser: Parser) -> None:
    help = tr("a school, or one of its versions as FILE@NAME")
    parser.value("school", "A", help, type=Path)
    parser.value("other", "B", help, type=Path)
    help = tr("the timetables of A and of B (default: those saved in them)")
    parser.file("--timetables", help, nargs=2, default=(None, None))
    year_files.notice_flags(parser)
    parser.reading()


def diff(run: Run) -> None:
    options = run.options
    options.school, old = _version(run, options.school)
    options.other, new = _version(run, options.other)
    year_files.check_outputs(run)
    old = year_files.with_timetable(run, old, options.timetables[0])
    new = year_files.with_timetable(run, new, options.timetables[1])
    found = compare(old, new)

    def show(page: Page) -> None:
        _show_changes(page, found)
        if found.same:
            page.say(tr("There are no differences."))

    run.show, run.fields = show, found._asdict()
    run.code = Exit.DONE if found.same else Exit.IMPOSSIBLE
    year_files.write_notice(run, old, new)


def _version(run: Run, path: Path) -> tuple[Path, School]:
    """The file, and the school in it that `FILE` or `FILE@NAME` stands for."""
    file, at, name = str(path).partition(".toml@")
    if not at or os.path.exists(path):  # noqa: PTH110 (pathlib's may raise)
        return path, run.read(path)
    return (path := Path(f"{file}.toml")), versions.find(run.read(path), name).school


def _show_changes(page: Page, comparison: Comparison) -> None:
    for title, texts in comparison.sections():
        page.heading(title)
        page.bullets(texts)


COMMANDS = {
    "what-if": (_what_if_flags, what_if),
    "replace": (_replace_flags, replace_teacher),
    "versions": (_versions_flags, list_versions),
    "diff": (_diff_flags, diff),
}
