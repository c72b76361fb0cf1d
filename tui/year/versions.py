"""The list of versions, and the comparison of two."""

from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from pathlib import Path

from core.formats import read_school
from core.i18n import tr
from core.school import School, Version
from relax.year import versions
from relax.year.comparing import Comparison, compare
from tui.forms.fields import Typed
from tui.forms.form import form
from tui.state.errors import CannotError
from tui.state.session import Session
from tui.views.view import Listing, confirm_deleting
from tui.widgets.dialog import Dialog, accept
from tui.widgets.flow import Flow, Work
from tui.widgets.lines import Line, spread
from tui.widgets.note import Note, Paragraph
from tui.widgets.picking import pick_file
from tui.year.paper import write_notice
from tui.year.what_if import sections


class Versions(Listing[Version]):
    """The newest is on top."""

    context = ("versions", "moving")

    def contexts(self) -> tuple[str, ...]:
        return self.context

    def caption(self) -> str:
        return tr("Versions")

    def when_empty(self) -> str:
        return tr(
            "No version is kept. Press a to keep the school and its timetable as they are now: "
            "you can then see what has changed since, tell those concerned, or return to it."
        )

    def everything(self) -> Sequence[Version]:
        return self.session.school.versions[::-1]

    def identity(self, item: Version) -> Hashable:
        return item.name

    def wanted_height(self, width: int) -> int:
        return 12

    def lines(self, item: Version, width: int) -> list[Line]:
        return [spread([(item.name, "")], [(f" {item.date.isoformat()}", "soft")], width)]

    def do_keep(self) -> Flow:
        session = self.session
        session.keep_timetable()
        name = [Typed("name", tr("Name"), "", hint=tr("Such as: Published in February"))]
        school = yield form(
            tr("Keep a version"), name, lambda v: versions.keep(session.school, v["name"])
        )
        session.edit(school, tr("Kept the version {name}", name=school.versions[-1].name))
        accept(self)

    def do_compare(self) -> Flow:
        *newer, old = self.chosen
        if len(newer) > 1:
            raise CannotError(tr("Mark two versions at most."))
        self.session.keep_timetable()
        name, school = (
            (newer[0].name, newer[0].school) if newer else (tr("now"), self.session.school)
        )
        yield from _compared(self.session, f"{old.name} → {name}", old.school, school)

    def do_compare_file(self) -> Flow:
        session = self.session
        folder = session.document.suggestion(session.school, "").parent
        path: Path = yield pick_file(tr("Compare another file with this school"), folder)
        job = partial(read_school, path, ignore_unsupported=True)
        other = yield Work(tr("Reading {file}", file=path.name), job)
        session.keep_timetable()
        yield from _compared(session, f"{path.name} → {tr('now')}", other, session.school)

    def do_restore(self) -> None:
        version = self.chosen[0]
        school = versions.restore(self.session.school, version)
        self.session.edit(school, tr("Returned to the version {name}", name=version.name))
        accept(self)

    def do_delete(self) -> Flow:
        version = self.chosen[0]
        yield from confirm_deleting(version.name, ())
        school = versions.discard(self.session.school, version)
        self.marks.discard(version.name)
        self.session.edit(school, tr("Deleted the version {name}", name=version.name))


class Compared(Note):
    context = ("comparison", "moving")

    def __init__(
        self, session: Session, title: str, old: School, new: School, found: Comparison
    ) -> None:
        paragraphs: Iterable[Paragraph] = list(sections(found))[1:]
        super().__init__(
            lambda: title, lambda: paragraphs or [(tr("There are no differences."), "good")]
        )
        self._session, self._old, self._new = session, old, new

    def do_notice(self) -> Flow:
        return write_notice(self._session, self._old, self._new)


def _compared(session: Session, title: str, old: School, new: School) -> Flow:
    found = yield Work(tr("Comparing"), partial(compare, old, new))
    yield Dialog(Compared(session, title, old, new, found), classes="large")


def versions_dialog(session: Session) -> Dialog:
    return Dialog(Versions(session))
