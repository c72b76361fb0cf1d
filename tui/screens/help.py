"""The help and the palette, both made from the table of actions."""

from collections.abc import Iterator

from core.i18n import tr
from tui.actions import CONTEXTS, Action
from tui.widgets.dialog import Dialog
from tui.widgets.lines import fit
from tui.widgets.note import Note, Paragraph
from tui.widgets.picking import pick


def help_dialog(first: list[str]) -> Dialog:
    """Every key; those of the `first` contexts on top."""

    def paragraphs() -> Iterator[Paragraph]:
        for name in dict.fromkeys((*first, *CONTEXTS)):
            yield tr(CONTEXTS[name].title), "bold" if name in first else "bold soft"
            for action in CONTEXTS[name].actions:
                yield tr(action.label), "", (fit(f"  {action.key_names}", 22), "accent")
            yield "", ""

    lines = list(paragraphs())
    return Dialog(Note(lambda: tr("Keys"), lambda: lines), classes="large")


def palette(actions: list[tuple[Action, object]]) -> Dialog:
    options = {
        (action, owner): f"{tr(action.label)}\t{action.key_name}"
        for action, owner in actions
        if action.name not in ("move", "palette")
    }
    return pick(tr("Commands"), options)
