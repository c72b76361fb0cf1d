"""The rules that `relax --only` may change."""

from collections.abc import Iterable

from core.errors import Fault, InputError, did_you_mean
from core.i18n import tr
from core.rules import Rule
from core.rules.in_force import entry_of, in_force
from core.school import School


def marked_rules(school: School, marks: Iterable[str]) -> frozenset[str]:
    """The ids of the single rules whose id or source is one of `marks`, or whose note holds one.

    A mark that matches nothing is refused: it would turn a typing slip into "no repair exists".
    """
    found: set[str] = set()
    for mark in marks:
        rules = [rule for rule in in_force(school) if mark and _has_mark(school, rule, mark)]
        if not rules:
            cause = tr(
                "No rule in force has “{text}” as its id or source, or in its note.", text=mark
            )
            known = {name for rule in in_force(school) for name in (rule.source, rule.note)}
            raise InputError(Fault(cause + did_you_mean(mark, known)))
        found.update(rule.id for rule in rules)
    return frozenset(found)


def _has_mark(school: School, rule: Rule, mark: str) -> bool:
    entry = entry_of(school, rule) if rule.id.startswith(f"{mark}/") else None
    return mark in (rule.id, rule.source, entry and entry.id) or mark in rule.note
