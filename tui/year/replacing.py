"""Replacing a teacher: the new name and availability, then the fewest moves, then the notice."""

from functools import partial

from core.formats.phrases import Phrases
from core.i18n import tr
from core.school import Times, Who, words
from relax.year.naming import teacher_named
from relax.year.replacing import replacement
from tui.forms.fields import Typed, Values, refusal
from tui.forms.form import Form
from tui.forms.names import options
from tui.widgets.dialog import Page, TaskDialog
from tui.widgets.flow import Flow, Work
from tui.widgets.picking import Picker
from tui.year.paper import write_notice
from tui.year.what_if import Answer, adopt


def replace_teacher(page: Page, who: Who | None) -> Flow:
    session = page.session
    if who is None or who.kind != "teacher":
        who = Who("teacher", (yield Picker(tr("Who leaves?"), options(session.school, "teachers"))))
    session.keep_timetable()
    school, leaver = session.school, words.label(session.school, who)

    def times(text: str) -> Times:
        return school.week.in_order(phrases.times(text))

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
        Typed("away", tr("Cannot come"), (), times, lambda _: "", hint),
    ]
    title = tr("Replace {old}", old=leaver)
    name, away = yield Form(title, shown, build, preview)
    question, _ = yield Work(title, partial(replacement, school, who.id, name, away))
    question, reply = yield TaskDialog(Answer(question, regardless=True))
    adopt(session, question, reply)
    if not reply.yes:
        page.shell.command("show", "6")
    elif school.timetable:
        yield from write_notice(session, school, session.school)
