"""The school itself: its week and settings, its subjects, resources and rooms."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import Vertical

from core.edit.editing import losses
from core.i18n import later, tr, trn
from tui.forms.school import name_form, options_form, pain_form, week_form
from tui.state.session import Session
from tui.views.members import Members
from tui.views.view import Listing, View, what_goes
from tui.widgets.dialog import ask
from tui.widgets.flow import Flow
from tui.widgets.lines import Line

_FORMS = {
    later("The week"): week_form,
    later("Name and term"): name_form,
    later("Pain of changing each kind of rule"): pain_form,
    later("Options for the command line"): options_form,
}


class Settings(Listing[str]):
    context = ("settings", "moving")

    def caption(self) -> str:
        return tr("School")

    def everything(self) -> Sequence[str]:
        return list(_FORMS)

    def lines(self, item: str, width: int) -> list[Line]:
        school = self.session.school
        days = trn("{n} day", "{n} days", len(school.week.days))
        periods = trn("{n} period", "{n} periods", len(school.week.times))
        if weeks := len(school.week.weeks):
            periods += ", " + trn("{n} week", "{n} weeks", weeks)
        remarks = {week_form: f"{days}, {periods}", name_form: school.name}
        return [[(tr(item), ""), ("  " + remarks.get(_FORMS[item], ""), "soft")]]

    def do_edit(self) -> Flow:
        item, school = self.chosen[0], self.session.school
        edit = yield _FORMS[item](school)
        after = edit(school)
        lost = len(after.week.times) < len(school.week.times) or losses(school, after).rules
        if (lost or len(after.courses) < len(school.courses)) and (
            paragraphs := what_goes(school, after)
        ):
            yield ask(tr("Change the week?"), paragraphs, enter=tr("Change it"))
        self.session.edit(edit(self.session.school), tr("Changed: {what}", what=tr(item)))


class SchoolView(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.rooms = Members(session, "room")

    def compose(self) -> ComposeResult:
        session = self.session
        yield Vertical(Settings(session), Members(session, "subject"), Members(session, "resource"))
        yield Vertical(self.rooms, self.rooms.grid)
