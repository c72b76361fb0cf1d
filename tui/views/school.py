"""The school itself: its week and settings, its subjects, resources and rooms."""

from collections.abc import Sequence

from textual.containers import Vertical

from core.edit.editing import losses
from core.i18n import later, tr, trn
from tui.forms.school import name_form, options_form, pain_form, week_form
from tui.views.members import Members
from tui.views.view import View, what_goes
from tui.widgets.dialog import ask
from tui.widgets.flow import Flow
from tui.widgets.lines import Line
from tui.widgets.rows import Rows

_FORMS = {
    later("The week"): week_form,
    later("Name and term"): name_form,
    later("Pain of changing each kind of rule"): pain_form,
    later("Options for the command line"): options_form,
}


class Settings(Rows[str]):
    context = ("settings", "moving")
    title = later("School")

    def everything(self) -> Sequence[str]:
        return list(_FORMS)

    def lines(self, item: str, width: int) -> list[Line]:
        school = self.school
        days = trn("{n} day", "{n} days", len(school.week.days))
        periods = trn("{n} period", "{n} periods", len(school.week.times))
        if weeks := len(school.week.weeks):
            periods += ", " + trn("{n} week", "{n} weeks", weeks)
        remarks = {week_form: f"{days}, {periods}", name_form: school.name}
        return [[(tr(item), ""), ("  " + remarks.get(_FORMS[item], ""), "soft")]]

    def do_edit(self) -> Flow:
        item, school = self.chosen[0], self.school
        edit = yield _FORMS[item](school)
        after = edit(school)
        shorter = len(after.week.times) < len(school.week.times)
        lost = shorter or losses(school, after).rules or len(after.courses) < len(school.courses)
        if lost and (paragraphs := what_goes(school, after)):
            yield ask(tr("Change the week?"), paragraphs, enter=tr("Change it"))
        self.session.edit(edit(self.school), tr("Changed: {what}", what=tr(item)))


class SchoolView(View):
    def __init__(self) -> None:
        lists, rooms = (Settings(), Members("subject"), Members("resource")), Members("room")
        super().__init__(Vertical(*lists), Vertical(rooms, rooms.grid))
