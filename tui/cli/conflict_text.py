"""Conflicts for a person to read: a few in full, or many as an inventory."""

from argparse import Namespace
from collections.abc import Sequence

from core.i18n import and_list, tr, trn
from core.rules.load import Load
from core.school import Remark, School
from relax.answers import Answer, Conflict
from tui.cli.page import Page

_MOST_IN_FULL = 3


def conflicts(page: Page, school: School, answer: Answer, options: Namespace) -> None:
    opened = getattr(options, "open", None)
    in_detail = "rules" in options and (options.rules or options.loads)
    shown = list(enumerate(answer.conflicts, 1))
    if opened and opened <= len(shown):
        shown = [shown[opened - 1]]
    elif len(shown) > _MOST_IN_FULL and not in_detail:
        if options.command == "explain":
            _inventory(page, answer.conflicts)
            return
        shown = shown[:1]
    for number, found in shown:
        reason(page, found, f"{number}. " if len(shown) > 1 or opened else "")
        if "rules" in options:
            _rules(page, school, found, in_detail or bool(opened), options.loads)
    if not opened and (more := answer.further + len(answer.conflicts) - len(shown)):
        known = trn("{n} more conflict is known.", "{n} more conflicts are known.", more)
        page.heading(f"{known} {tr('“explain --all” lists them all.')}", "")


def _inventory(page: Page, found: Sequence[Conflict]) -> None:
    from relax.reasons.inventory import folded

    page.say(tr("{n} separate conflicts, the worst first.", n=len(found)))
    for fold in folded(found):
        page.heading(fold.title)
        for index, row in fold.rows:
            page.say(row, bullet=f"{index + 1:3}. ")
    page.heading(tr("--open N tells one in full, and --rules all of them."), "dim")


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
    if not listed:
        page.heading(f"{text} {tr('--rules lists them.')}", "dim")
        return
    shown = conflict.rules if unfolded else others
    page.remarks(text, (Remark(rule.source, rule.text(school)) for rule in shown))
    if loads and not unfolded:
        page.say(tr("{loads} (--loads lists them)", loads=folded), "dim", "  • ")
