"""From one FET constraint to the rules that stand for it."""

from core.formats.faults import UnmodelledError
from core.formats.fet.entries import Entry
from core.formats.fet.fields import EmptyConstraintError, Values
from core.formats.fet.forms import DAYS_WITH_TAG, PERMANENT, SIDE_BY_SIDE, WITH_REAL_ROOMS, Form
from core.formats.fet.modes import dialect_of
from core.formats.fet.weights import percentage_of, weight_of
from core.i18n import tr
from core.rules import KINDS, Rule, Scope
from core.rules.scope import FILTERS
from core.school import Priority, School
from core.text import quoted

WEIGHT = "Weight_Percentage"
SCOPE_KEYS = (*FILTERS, "each", "but")
TWICE_AT_MOST = {"days_apart": "two_a_day", "parts_apart": "two_per_part"}
"""The kinds for FET's min days, each with the kind for what stays required of a wish."""
COMPANIONS = TWICE_AT_MOST | {"daily_minimum": "working_days"}
"""For some kinds, the kind of rule that FET can only give as a part of their constraint."""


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
        values = form.filter.read(entry, school) if form.filter else {}
        values |= form.fixed | {field.key: field.read(entry, school) for field in form.fields}
    except EmptyConstraintError:
        return []
    values |= _priority(form, values, entry)
    values |= {"id": source, "on": entry.flag("Active", True), "note": entry.text("Comments", "")}
    scope = Scope(**{key: values.pop(key) for key in SCOPE_KEYS if key in values})
    companion = _companion(form, values, scope, entry)
    entry.take("Number_of_Real_Rooms")
    if entry.flag(PERMANENT, False):
        entry.keep(PERMANENT)
    for child in entry.unread():
        if child.text != "false":
            cause = tr("Folga cannot model FET's {name} with {option}", name=name, option=child.tag)
            raise UnmodelledError(cause)
    rule = form.kind(scope=scope, extras=(("fet", form.name), *entry.extras()), **values)
    if problem := rule.problem(school):
        raise entry.fault(problem)
    if not companion:
        return [rule]
    return [rule, KINDS[COMPANIONS[rule.kind]](scope=scope, on=rule.on, origin=source, **companion)]


def _priority(form: Form, values: Values, entry: Entry) -> Values:
    given = percentage(entry)
    if given == 100:
        return {}
    weight = weight_of(given)
    if float(percentage_of(weight)) != given or not form.soft:
        entry.keep(WEIGHT)
    wish: Values = {"priority": Priority.WISH, "weight": weight}
    # FET counts these as missed once, however long the lesson or far the miss.
    pair = form.kind.kind in ("same_start", "order") and len(values.get("courses", ())) < 3
    if (pair and "Sets" not in form.name) or form.kind.kind == "grouped":
        wish["curve"] = "step"
    if values.get("starts"):
        wish["once"] = True
    return wish


def _companion(form: Form, values: Values, scope: Scope, entry: Entry) -> Values:
    """The values of a second rule, if the constraint demands more than its main one."""
    wish: Values = {key: values[key] for key in ("priority", "weight") if key in values}
    if form.kind.kind in TWICE_AT_MOST:
        side_by_side = entry.flag(SIDE_BY_SIDE, False)
        if side_by_side and not wish:
            entry.keep(SIDE_BY_SIDE)
        elif wish and (side_by_side or len(scope.courses) > 2):
            return {"id": f"{values['id']} same day", "side_by_side": side_by_side}
    elif form.kind.kind in COMPANIONS and (days := entry.number(DAYS_WITH_TAG, 0)):
        return {"id": f"{values['id']} days", "least": days, **wish}
    return {}
