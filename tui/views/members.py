"""Teachers, classes, rooms, resources and subjects."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

from textual.containers import Vertical

from core.edit import matrix, painting
from core.edit.editing import LISTS, Kind
from core.i18n import later, tr
from core.school import Resource, Room, School, SchoolClass, Teacher, Who
from core.text import fold
from tui.forms.members import member_form, subject_form
from tui.forms.names import options
from tui.state.derived import as_entered, as_named
from tui.state.errors import CannotError
from tui.state.rule_index import rules_about
from tui.views.availability import Availability, MemberList
from tui.views.view import View, conflict_mark, rule_lines
from tui.widgets.flow import Flow
from tui.widgets.lines import Line, fit, spread
from tui.widgets.note import Details, Paragraph

_KINDS: dict[str, tuple[Any, str, str]] = {
    "teacher": (Teacher, later("Teachers"), later("New teacher")),
    "class": (SchoolClass, later("Classes"), later("New class")),
    "room": (Room, later("Rooms"), later("New room")),
    "resource": (Resource, later("Resources"), later("New resource")),
    "subject": (str, later("Subjects"), later("New subject")),
}


class Members(MemberList):
    def __init__(self, kind: Kind) -> None:
        super().__init__(kind)
        self.grid, self.title = Availability(self), _KINDS[kind][1]

    def contexts(self) -> tuple[str, ...]:
        return ("people",) * (self.who is not None and not self.filtering) + super().contexts()

    def hint(self) -> str:
        if self.kind not in ("teacher", "class") or not self.items:
            return ""
        return tr("The figures are lessons a week, of the periods that are open to them.")

    def everything(self) -> Sequence[str]:
        return list(options(self.school, LISTS[self.kind]))

    def words(self, item: str) -> str:
        return fold(f"{self.name_of(item)} {item} {self._about(item)}")

    def _about(self, item: str) -> str:
        school = self.school
        if self.kind == "teacher":
            teacher = school.teacher[item]
            return ", ".join((*[tr("to hire")][: teacher.to_hire], *teacher.subjects))
        if self.kind == "class":
            return school.school_class[item].shift or ", ".join(school.school_class[item].parts)
        return school.room[item].building if self.kind == "room" else ""

    def lines(self, item: str, width: int) -> list[Line]:
        name, about = self.name_of(item), self._about(item)
        left = [conflict_mark((self.kind, item) in self.findings.concerned), (name, "")]
        if about and width > 36:
            left[1:] = [(fit(name, width // 2 - 2), ""), (f" {about}", "soft")]
        if self.kind not in ("teacher", "class"):
            return [left]
        who, school = Who(cast(Any, self.kind), item), self.school
        return [spread(left, [(" ", ""), total(school, who)], width)]

    def details(self) -> Iterable[Paragraph]:
        if (name := self.current) is None:
            return
        school, in_conflict = self.school, self.findings.in_conflict
        rules = list(rules_about(school).get((self.kind, name), ()))
        rules.sort(key=lambda rule: (rule.id not in in_conflict, bool(rule.scope.courses)))
        yield from rule_lines(self.session, rules)
        if not rules:
            yield tr("None of their own. Press 4 for all the rules."), "soft"

    def do_to_grid(self) -> None:
        self.screen.set_focus(self.grid)

    def do_add(self) -> Flow:
        make, _, title = _KINDS[self.kind]
        return self._form(tr(title), [make("")])

    def do_edit(self) -> Flow:
        names, school = self.chosen, self.school
        members = [m for m in getattr(school, LISTS[self.kind]) if getattr(m, "id", m) in names]
        if self.kind == "subject" and len(names) > 1:
            raise CannotError(tr("Subjects are renamed one at a time."))
        return self._form(self.names(), members)

    def _form(self, title: str, members: list[Any]) -> Flow:
        first = members[0]
        if self.kind == "subject":
            after, name = yield subject_form(self.session, title, first)
        else:
            after, name = yield member_form(self.session, self.kind, title, members)
        if getattr(first, "id", first):
            self.session.edit(after, tr("Edited {names}", names=title))
        else:
            shown = options(after, LISTS[self.kind])[name]
            self.session.edit(after, tr("Added {names}", names=shown))
        self.go_to(name)

    def do_delete(self) -> Flow:
        return self.delete(self.kind, self.chosen, self.names())


def total(school: School, who: Who) -> tuple[str, str]:
    """Lessons a week, of the periods that are open to them; and its style."""
    load, room = matrix.load_of(as_named(school), who), painting.capacity(as_entered(school), who)
    if load > room:
        return f"!{load}/{room}", "bold bad"
    return f"{load}/{room}", "good" if load == room else "soft"


class PeopleView(View):
    def __init__(self, kind: Kind) -> None:
        members = Members(kind)
        details = Details(members.details, later("Rules"))
        super().__init__(members, Vertical(members.grid, details, id="beside"))
