"""The list of versions, and the comparison of two."""

from collections.abc import Hashable, Sequence
from functools import partial

from core.formats import read_school
from core.i18n import later, tr
from core.school import School, Version
from relax.year import versions
from relax.year.comparing import Comparison, compare
from tui.forms.fields import Typed
from tui.forms.form import Form
from tui.state.errors import CannotError
from tui.views.view import confirm_deleting
from tui.widgets.dialog import Dialog
from tui.widgets.flow import Flow, Work, reading
from tui.widgets.lines import Line, spread
from tui.widgets.note import Note
from tui.widgets.picking import FilePicker
from tui.widgets.rows import Rows
from tui.year.paper import write_notice
from tui.year.what_if import sections


class Versions(Rows[Version]):
    """The newest is on top."""

    context = ("versions", "moving")
    title = later("Versions")
    empty_text = later(
        "No version is kept. Press a to keep the school and its timetable as they are now: "
        "you can then see what has changed since, tell those concerned, or return to it."
    )

    def contexts(self) -> tuple[str, ...]:
        return self.context

    def everything(self) -> Sequence[Version]:
        return self.school.versions[::-1]

    def identity(self, item: Version) -> Hashable:
        return item.name

    def wanted_height(self, width: int) -> int:
        return 12

    def lines(self, item: Version, width: int) -> list[Line]:
        return [spread([(item.name, "")], [(f" {item.date.isoformat()}", "soft")], width)]

    def do_keep(self) -> Flow:
        self.session.keep_timetable()
        name = [Typed("name", tr("Name"), "", hint=tr("Such as: Published in February"))]
        title = tr("Keep a version")
        kept = yield Form(title, name, lambda values: versions.keep(self.school, values["name"]))
        self.session.edit(kept, tr("Kept the version {name}", name=kept.versions[-1].name))
        self.accept()

    def do_compare(self) -> Flow:
        *newer, old = self.chosen
        if len(newer) > 1:
            raise CannotError(tr("Mark two versions at most."))
        name, school = (newer[0].name, newer[0].school) if newer else (tr("now"), self.school)
        return self._compared(f"{old.name} → {name}", old.school, school)

    def do_compare_file(self) -> Flow:
        title = tr("Compare another file with this school")
        path = yield FilePicker(title, self.session.document.folder)
        other = yield reading(path, partial(read_school, path, ignore_unsupported=True))
        yield from self._compared(f"{path.name} → {tr('now')}", other, self.school)

    def _compared(self, title: str, old: School, new: School) -> Flow:
        self.session.keep_timetable()
        found = yield Work(tr("Comparing"), partial(compare, old, new))
        yield Dialog(Compared(title, old, new, found), classes="large")

    def do_restore(self) -> None:
        version = self.chosen[0]
        school = versions.restore(self.school, version)
        self.session.edit(school, tr("Returned to the version {name}", name=version.name))
        self.accept()

    def do_delete(self) -> Flow:
        version = self.chosen[0]
        yield confirm_deleting(version.name, ())
        school = versions.discard(self.school, version)
        self.marks.discard(version.name)
        self.session.edit(school, tr("Deleted the version {name}", name=version.name))


class Compared(Note):
    context = ("comparison", "moving")

    def __init__(self, title: str, old: School, new: School, found: Comparison) -> None:
        paragraphs = list(sections(found))[1:] or [(tr("There are no differences."), "good")]
        super().__init__(title, lambda: paragraphs)
        self._old, self._new = old, new

    def do_notice(self) -> Flow:
        return write_notice(self.session, self._old, self._new)
