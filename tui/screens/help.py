"""The help and the palette, both made from the table of actions."""

from core.i18n import tr
from tui.actions import CONTEXTS, Action
from tui.widgets.dialog import Dialog
from tui.widgets.lines import fit
from tui.widgets.note import Note, Paragraph
from tui.widgets.picking import Picker


def help_dialog(first: tuple[str, ...]) -> Dialog:
    """Every key; those of the `first` contexts on top."""
    lines: list[Paragraph] = []
    for name in dict.fromkeys((*first, *CONTEXTS)):
        lines.append((tr(CONTEXTS[name].title), "bold" if name in first else "bold soft"))
        for action in CONTEXTS[name].actions:
            lines.append((tr(action.label), "", (fit(f"  {action.key_names}", 22), "accent")))
        lines.append("")
    return Dialog(Note(tr("Keys"), lambda: lines), classes="large")


def palette(actions: list[Action]) -> Picker:
    offered = (action for action in actions if action.name not in ("move", "palette"))
    return Picker(tr("Commands"), {each: f"{tr(each.label)}\t{each.key_name}" for each in offered})
