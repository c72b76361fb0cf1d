"""Naming and writing the year's files: the form, letters and notices."""

import datetime
import os
from collections.abc import Callable, Generator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from core.i18n import tr, trn
from core.reports.document import Sheet
from core.reports.writing import write_sheets
from core.school import School
from relax.year.comparing import no_notice, notices
from tui.forms import fields
from tui.forms.fields import Choice, Field, Typed, Values, refusal
from tui.forms.files import chosen_path, folder_field
from tui.forms.form import form
from tui.state.errors import CannotError
from tui.state.session import Session
from tui.widgets.dialog import ask
from tui.widgets.flow import Flow, Work

PAPER = (".pdf", ".html", ".xlsx", ".txt")


def file_to_write(
    session: Session, title: str, name: str, endings: Sequence[str], more: Sequence[Field] = ()
) -> Generator[Any, Any, tuple[Path, Values]]:
    def build(values: Values) -> tuple[Path, Values]:
        path = chosen_path(values, endings, values["format"])
        if os.path.realpath(path) == str(session.document.path):
            cause = tr("This is an input file, and Folga never changes one. Choose another name.")
            raise refusal(cause, "name")
        return path, values

    suggestion = session.document.suggestion(session.school, f"-{name}{endings[0]}")
    shown = [
        Choice("format", tr("Format"), endings[0], {ending: ending for ending in endings}),
        *more,
        Typed("name", tr("File"), suggestion.stem),
        folder_field(suggestion),
    ]
    path, values = yield form(title, shown, build)
    if os.path.exists(path):  # noqa: PTH110 (pathlib's may raise)
        yield ask(tr("Overwrite?"), [tr("{file} already exists.", file=path)], o=tr("Overwrite it"))
    return path, values


def write(
    session: Session,
    school: School,
    sheets: Callable[[], Sequence[Sheet]],
    path: Path,
    date: datetime.date | None = None,
) -> Flow:
    job = partial(_written, school, sheets, path, date)
    warnings = yield Work(tr("Writing {file}", file=path.name), job)
    text = " ".join([tr("Wrote {file}.", file=path), *warnings])
    session.host.say(text, "warn" if warnings else "good")


def _written(
    school: School, sheets: Callable[[], Sequence[Sheet]], path: Path, date: datetime.date | None
) -> list[str]:
    return write_sheets(school, sheets(), path, date).warnings


def write_notice(session: Session, old: School, new: School) -> Flow:
    sheets = yield Work(tr("Comparing"), partial(notices, old, new))
    if not sheets:
        raise CannotError(no_notice(old, new))
    title = trn(
        "Notice for {n} teacher or class", "Notice for {n} teachers and classes", len(sheets)
    )
    since = [fields.date("from", tr("Holds from"), None)]
    path, values = yield from file_to_write(session, title, tr("notice"), PAPER, since)
    yield from write(session, new, partial(list, sheets), path, values["from"])
