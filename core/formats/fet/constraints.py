"""From one FET constraint to the rules that stand for it."""

from dataclasses import replace
from typing import Any

from core.formats.fet.entries import Entry
from core.formats.fet.fields import IdleError, Values
from core.formats.fet.form import Form
from core.formats.fet.forms import WITH_REAL_ROOMS
from core.formats.fet.modes import dialect_of
from core.formats.fet.weights import percentage_of, weight_of
from core.i18n import tr
from core.rules import KINDS, Rule, Scope
from core.rules.daily import DailyMinimum
from core.rules.days_off import WorkingDays
from core.rules.scope import FILTERS
from core.school import Priority, School
from core.text import quoted

WEIGHT = "Weight_Percentage"
SIDE_BY_SIDE = "Consecutive_If_Same_Day"
DAYS_WITH_TAG = "Minimum_Days_With_Tag"
PERMANENT = "Permanently_Locked"
SCOPE_KEYS = (*FILTERS, "each", "but")
TWICE_AT_MOST = {"days_apart": "two_a_day", "parts_apart": "two_per_part"}
"""The kinds for FET's min days, each with the kind for what stays required of a wish."""


class UnmodelledError(Exception):
    """Folga has no rule for this constraint. The message says so."""


def percentage(entry: Entry) -> float:
    text = entry.text(WEIGHT)
    try:
        value = float(text)
    except ValueError:
        value = -1
    if not 0 <= value <= 100:
        cause = tr("The weight must be a number from 0 to 100, not {text}.", text=quoted(text))
        raise entry.fault(cause, WEIGHT)
    return value


def rules_of(entry: Entry, source: str, school: School) -> list[Rule]:
    """No rules if the constraint asks for nothing. The first rule's id is `source`."""
    name = entry.element.tag
    form = dialect_of(school).forms.get(name.removeprefix("Constraint"))
    if form is None:
        raise UnmodelledError(tr("Folga cannot model FET's {name}", name=name))
    if form.name == WITH_REAL_ROOMS.name and entry.take("Real_Room"):
        form = WITH_REAL_ROOMS
    try:
        values = form.fixed | {k: v for f in form.fields for k, v in f.read(entry, school).items()}
    except IdleError:
        return []
    rule = _rule(form, values, entry, source)
    riders = _riders(rule, entry)
    entry.take("Number_of_Real_Rooms")
    if entry.flag(PERMANENT, False):
        entry.keep(PERMANENT)
    for child in entry.unread():
        if child.text != "false":
            cause = tr("Folga cannot model FET's {name} with {option}", name=name, option=child.tag)
            raise UnmodelledError(cause)
    if problem := rule.problem(school):
        raise entry.fault(problem)
    return [replace(rule, extras=(("fet", form.name), *entry.extras())), *riders]


def _rule(form: Form, values: Values, entry: Entry, source: str) -> Rule:
    given = percentage(entry)
    wish: dict[str, Any] = {}
    if given < 100:
        wish = {"priority": Priority.WISH, "weight": weight_of(given)}
    rule = form.kind(
        id=source,
        scope=Scope(**{key: value for key, value in values.items() if key in SCOPE_KEYS}),
        on=entry.flag("Active", True),
        note=entry.text("Comments", ""),
        **wish,
        **{key: value for key, value in values.items() if key not in SCOPE_KEYS},
    )
    if float(percentage_of(rule)) != given or not (rule.hard or form.soft):
        entry.keep(WEIGHT)
    return rule


def _riders(rule: Rule, entry: Entry) -> list[Rule]:
    """What the constraint demands besides its main rule."""
    shared: dict[str, Any] = {"scope": rule.scope, "on": rule.on, "origin": rule.id}
    if rule.kind in TWICE_AT_MOST:
        side_by_side = entry.flag(SIDE_BY_SIDE, False)
        if rule.hard and side_by_side:
            entry.keep(SIDE_BY_SIDE)
        elif not rule.hard and (side_by_side or len(rule.scope.courses) > 2):
            shared["side_by_side"] = side_by_side
            return [KINDS[TWICE_AT_MOST[rule.kind]](id=f"{rule.id} same day", **shared)]
    elif isinstance(rule, DailyMinimum) and (days := entry.number(DAYS_WITH_TAG, 0)):
        shared |= {"priority": rule.priority, "weight": rule.weight}
        return [WorkingDays(id=f"{rule.id} days", least=days, **shared)]
    return []
