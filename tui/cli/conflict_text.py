"""Conflicts for a person to read: a few in full, or many as an inventory."""

from argparse import Namespace

from core.i18n import and_list, tr, trn
from core.rules.load import Load
from core.school import Remark, School
from relax.answers import Answer, Conflict
from tui.cli.page import Page


def conflicts(page: Page, school: School, answer: Answer, options: Namespace) -> None:
    for number, found in enumerate(answer.conflicts, 1):
        reason(page, found, f"{number}. " if len(answer.conflicts) > 1 else "")
        if "rules" in options:
            _rules(page, school, found, options.rules, options.loads)


def reason(page: Page, conflict: Conflict, title: str = "") -> None:
    page.heading(title + conflict.reason.headline)
    for paragraph in conflict.reason.paragraphs:
        page.say(paragraph)
    page.draw(conflict.reason.drawing)


def _rules(page: Page, school: School, conflict: Conflict, listed: bool, unfolded: bool) -> None:
    loads = [rule for rule in conflict.rules if isinstance(rule, Load)]
    others = [rule for rule in conflict.rules if not isinstance(rule, Load)]
    folded = trn("{n} weekly load", "{n} weekly loads", len(loads))
    counts = [trn("{n} rule", "{n} rules", len(others))] * bool(others) + [folded] * bool(loads)
    if conflict.minimal:
        text = tr("In conflict: {rules}, none innocent.", rules=and_list(counts))
    else:
        text = tr("In conflict: {rules}, some perhaps innocent.", rules=and_list(counts))
    if not (listed or unfolded):
        page.heading(f"{text} {tr('--rules lists them.')}", "dim")
        return
    shown = conflict.rules if unfolded else others
    page.remarks(text, (Remark(rule.source, rule.text(school)) for rule in shown))
    if loads and not unfolded:
        page.say(tr("{loads} (--loads lists them)", loads=folded), "dim", "  • ")
