"""What the views share."""

from collections.abc import Iterable, Sequence
from typing import Any

from textual.containers import Container

from core.edit.editing import Kind, delete, losses
from core.i18n import and_list, later, tr, trn
from core.rules import Rule
from core.school import School, words
from tui.forms.names import sentence
from tui.state.session import Session
from tui.widgets.dialog import ask
from tui.widgets.flow import Flow, T
from tui.widgets.lines import Span
from tui.widgets.note import Paragraph, bullets
from tui.widgets.pane import Pane
from tui.widgets.rows import Rows
from tui.widgets.shell import ShellWidget


class View(Container, ShellWidget):
    last_focused: Pane | None = None

    def arrange_panes(self) -> None:
        """Show the panes that the present state calls for."""


class Listing(Rows[T]):
    """A list of things in the open school, to add, edit and delete."""

    context: tuple[str, ...] = ("list", "moving")
    empty_text = later("None yet. Press a to add one.")

    def delete(self, kind: Kind, ids: list[str], names: str, named: Sequence[Any] = ()) -> Flow:
        school = self.school
        after = delete(school, kind, ids)
        yield confirm_deleting(names, what_goes(school, after, named))
        if self.school is not school:  # A search brought a timetable meanwhile.
            after = delete(self.school, kind, ids)
        self.session.edit(after, tr("Deleted {names}", names=names))
        self.marks.clear()


def conflict_mark(in_conflict: bool) -> Span:
    return ("✗ " if in_conflict else "  ", "bold bad")


def rule_lines(session: Session, rules: Iterable[Rule]) -> Iterable[Paragraph]:
    for rule in rules:
        lead = ("✗ ", "bold bad") if rule.id in session.findings.in_conflict else ("• ", "soft")
        off = "" if rule.on else f" ({tr('off')})"
        yield sentence(session.school, rule) + off, "" if rule.on else "soft", lead


def what_goes(before: School, after: School, named: Sequence[Any] = ()) -> list[Paragraph]:
    """All that an edit takes with it, but for the `named` things that it is about."""
    lost = losses(before, after)
    courses = [words.course_name(before, c) for c in lost.courses if c not in named]
    rules = [rule.text(before) for rule in lost.rules if rule not in named]
    narrowed = [rule.text(before) for rule in lost.narrowed]
    parts = {
        trn("{n} course goes too", "{n} courses go too", len(courses)): courses,
        trn("{n} rule goes too", "{n} rules go too", len(rules)): rules,
        trn("{n} rule is changed", "{n} rules are changed", len(narrowed)): narrowed,
    }
    heads = [head for head in parts if parts[head]]
    lines = [line for head in heads for line in ((head, "bold"), *bullets(parts[head]))]
    return [(and_list(heads) + ".", "warn"), "", *lines] if len(heads) > 1 else lines


def confirm_deleting(names: str, paragraphs: Sequence[Paragraph]) -> Pane:
    text = paragraphs or [tr("Nothing else goes with it.")]
    return ask(tr("Delete {names}?", names=names), text, enter=tr("Delete"))
