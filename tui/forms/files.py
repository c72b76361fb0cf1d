"""Forms that name a file to write."""

import os
from collections.abc import Collection
from pathlib import Path

from core.formats import extension
from core.i18n import later, or_list, tr
from core.reports import EXTENSIONS, KINDS
from core.reports.writing import Request
from core.school import School
from core.school.limits import MOST_COPIES
from tui.forms import fields
from tui.forms.fields import Choice, Field, Several, Typed, Values, refusal
from tui.forms.form import form
from tui.forms.names import options
from tui.widgets.dialog import Dialog

_REPORTS = {
    "classes": later("By class"),
    "teachers": later("By teacher"),
    "rooms": later("By room"),
    "school": later("The whole school"),
    "free": later("Who is free in each period"),
    "loads": later("Teachers, with their loads and contracts"),
    "wishes": later("Unmet wishes, and what each costs"),
    "rules": later("Every rule as a sentence"),
    "critique": later("A critique of the data"),
    "negotiation": later("The negotiation sheet of an impossible school"),
}


def file_form(suggestion: Path, endings: Collection[str]) -> Dialog:
    hint = tr(
        "A .toml keeps everything. For a copy: {endings}.",
        endings=or_list(e for e in endings if e != ".toml"),
    )
    shown = [Typed("name", tr("File"), suggestion.name, hint=hint), folder_field(suggestion)]
    return form(tr("Save"), shown, lambda values: chosen_path(values, endings, ".toml"))


def export_form(suggestion: Path, endings: Collection[str], source: Path | None) -> Dialog:
    def build(values: Values) -> Path:
        _spare(source, path := chosen_path(values, endings, suggestion.suffix))
        return path

    hint = tr("The ending gives the format: .xml for aSc, .txt or .zip for Untis, .fet or .csv.")
    shown = [Typed("name", tr("File"), suggestion.name, hint=hint), folder_field(suggestion)]
    return form(tr("Write the timetable"), shown, build)


def _spare(source: Path | None, path: Path) -> None:
    if source and os.path.realpath(path) == str(source):
        cause = tr("This is an input file, and Folga never changes one. Choose another name.")
        raise refusal(cause, "name")


def report_form(school: School, suggestion: Path, source: Path | None) -> Dialog:
    def build(values: Values) -> tuple[Path, Request]:
        request = Request(values["kinds"], values["who"], values["from"], values["copies"])
        request.check(school, path := chosen_path(values, EXTENSIONS, values["format"]))
        _spare(source, path)
        return path, request

    people = {
        **options(school, "classes"),
        **options(school, "teachers"),
        **options(school, "rooms"),
    }
    shown = [
        Choice(
            "format", tr("Format"), suggestion.suffix, {ending: ending for ending in EXTENSIONS}
        ),
        Several(
            "kinds",
            tr("Reports (none: all that apply)"),
            (),
            lambda: {k: tr(_REPORTS[k]) for k in KINDS},
        ),
        Several("who", tr("Only for (none: everyone)"), (), lambda: people),
        fields.date("from", tr("Holds from"), None),
        fields.number("copies", tr("Copies"), school.options.copies, 1, MOST_COPIES),
        Typed("name", tr("File"), suggestion.stem),
        folder_field(suggestion),
    ]
    return form(tr("Reports"), shown, build)


def folder_field(suggestion: Path) -> Field:
    return Typed("folder", tr("Folder"), str(suggestion.parent))


def chosen_path(values: Values, endings: Collection[str], usual: str) -> Path:
    """`os.path` answers False where `pathlib` would raise, as for a name that is too long."""
    folder, name = (os.path.expanduser(values[key]) for key in ("folder", "name"))  # noqa: PTH111
    if not Path(name).name:
        raise refusal(tr("A name is missing."), "name")
    path = Path(folder, name if extension(name) in endings else name + usual)
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise refusal(tr("There is no such file or folder."), "folder")
    return path
