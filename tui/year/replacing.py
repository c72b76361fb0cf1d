"""Replacing a teacher: the new name and availability, then the fewest moves, then the notice."""

from functools import partial

from core.formats.phrases import Phrases
from core.i18n import tr
from core.school import Times, Who, words
from relax.year.naming import teacher_named
from relax.year.replacing import replacement
from tui.forms.fields import Typed, Values, refusal
from tui.forms.form import form
from tui.forms.names import options
from tui.state.session import Session
from tui.widgets.flow import Command, Flow, Work
from tui.widgets.picking import pick
from tui.year.paper import write_notice
from tui.year.what_if import adopt, reply_dialog


def replace_teacher(session: Session, who: Who | None) -> Flow:
    if who is None or who.kind != "teacher":
        who = Who("teacher", (yield pick(tr("Who leaves?"), options(session.school, "teachers"))))
    session.keep_timetable()
    school, leaver = session.school, words.label(session.school, who)

    def build(values: Values) -> tuple[str, Times]:
        if not values["name"] or teacher_named(school, values["name"]) == who.id:
            raise refusal(tr("Give the name of whoever replaces {old}.", old=leaver), "name")
        return values["name"], values["away"]

    def preview(values: Values) -> str:
        name = values["name"] or "…"
        if teacher_named(school, name):
            text = tr("{new}, of the staff, also takes the lessons of {old}", new=name, old=leaver)
        else:
            text = tr("{new} replaces {old}", new=name, old=leaver)
        if not values["away"]:
            return text
        when = words.when(school.week, values["away"])
        return tr("{change}, and cannot come {when}", change=text, when=when)

    phrases, last = Phrases(school.week), school.week.times[-1]
    example = f"{words.day_name(school.week, school.week.days[0])}; {last.day} {last.period}"
    hint = tr(
        "Such as: {example}. The days off and unavailable periods of {old} no longer hold.",
        example=example,
        old=leaver,
    )
    shown = [
        Typed("name", tr("New teacher"), "", hint=tr("A newcomer's name, or a colleague's.")),
        Typed("away", tr("Cannot come"), (), partial(_times, phrases), lambda _: "", hint),
    ]
    name, away = yield form(tr("Replace {old}", old=leaver), shown, build, preview)
    question, _ = yield Work(
        tr("Replace {old}", old=leaver), partial(replacement, school, who.id, name, away)
    )
    question, reply = yield reply_dialog(session, question, regardless=True)
    adopt(session, question, reply)
    if not reply.yes:
        yield Command("show", "6")
    elif school.timetable:
        yield from write_notice(session, school, session.school)


def _times(phrases: Phrases, text: str) -> Times:
    return phrases.week.in_order(phrases.times(text))
