"""Naming a file to write, and telling that it is written."""

import os
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any

from core.formats import extension
from core.i18n import tr
from tui.forms.fields import Choice, Field, Typed, Values, refusal
from tui.forms.form import Form
from tui.state.session import Session
from tui.widgets.dialog import ask
from tui.widgets.flow import Asking, Work


def file_to_write(
    session: Session,
    title: str,
    ending: str,
    formats: Collection[str],
    more: Sequence[Field] = (),
    check: Callable[[Path, Values], None] | None = None,
    hint: str = "",
    saving: bool = False,
) -> Asking[tuple[Path, Values]]:
    """The file, and the values of the `more` fields. Only `saving` may replace the open file.

    `ending`, such as `-letters.pdf`, ends the name that is suggested. A `hint` says how the name
    gives the format; without one, a field does.
    """

    def build(values: Values) -> tuple[Path, Values]:
        path = _chosen_path(values, formats, values.get("format", name.suffix))
        if check:
            check(path, values)
        if not saving and os.path.realpath(path) == str(session.document.path):
            cause = tr("This is an input file, and Folga never changes one. Choose another name.")
            raise refusal(cause, "name")
        return path, values

    name = Path(session.document.stem(session.school) + ending)
    shown = [
        *more,
        Typed("name", tr("File"), name.name if hint else name.stem, hint=hint),
        Typed("folder", tr("Folder"), str(session.document.folder)),
    ]
    if not hint:
        shown.insert(0, Choice("format", tr("Format"), name.suffix, {f: f for f in formats}))
    path, values = yield Form(title, shown, build)
    if os.path.exists(path):  # noqa: PTH110 (pathlib's may raise)
        yield ask(tr("Overwrite?"), [tr("{file} already exists.", file=path)], o=tr("Overwrite it"))
    return path, values


def _chosen_path(values: Values, formats: Collection[str], usual: str) -> Path:
    """`os.path` answers False where `pathlib` would raise, as for a name that is too long."""
    folder, name = (os.path.expanduser(values[key]) for key in ("folder", "name"))  # noqa: PTH111
    if not Path(name).name:
        raise refusal(tr("A name is missing."), "name")
    path = Path(folder, name if extension(name) in formats else name + usual)
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise refusal(tr("There is no such file or folder."), "folder")
    return path


def writing(path: Path, job: Callable[[], Any], modal: bool = True) -> Work:
    return Work(tr("Writing {file}", file=path.name), job, modal)


def say_written(session: Session, path: Path, warnings: Sequence[str] = ()) -> None:
    text = " ".join([tr("Wrote {file}.", file=path), *warnings])
    session.say(text, "warn" if warnings else "good")
