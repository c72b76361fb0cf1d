"""From rules to FET's constraints."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from xml.etree.ElementTree import Element

from core.errors import InputError
from core.formats.faults import InexpressibleError
from core.formats.fet.constraints import COMPANIONS, SCOPE_KEYS, TWICE_AT_MOST, WEIGHT, percentage
from core.formats.fet.entries import SHORT, Entry, fet_version, node
from core.formats.fet.equivalents import as_kind, equivalents, vacuous
from core.formats.fet.fields import EmptyConstraintError, Values
from core.formats.fet.forms import DAYS_WITH_TAG, PERMANENT, SIDE_BY_SIDE, WITH_REAL_ROOMS, Form
from core.formats.fet.modes import Dialect, dialect_of
from core.formats.fet.refusals import lone_minimum
from core.formats.fet.weights import percentage_of, weight_of
from core.rules import KINDS, Rule, Scope
from core.rules.daily import DailyMinimum
from core.rules.days_off import WorkingDays
from core.rules.parts import DAY, REAL_DAY
from core.rules.rule import params
from core.school import Priority, School

_MAIN_KINDS = {companion: main for main, companion in TWICE_AT_MOST.items()}
_LOCKS = ("ActivityPreferredStartingTime", "ActivityPreferredRoom")


def paired(rules: Sequence[Rule]) -> Iterator[tuple[Rule, Rule | None]]:
    """Each rule, with the one that was split from the same constraint, if they still agree."""
    split_off = {(r.kind, r.origin, r.scope, r.on): r for r in rules if r.origin and r.hard}
    keys = {
        r.id: (COMPANIONS[r.kind], r.source, r.scope, r.on) for r in rules if r.kind in COMPANIONS
    }
    companions = {name: split_off[key] for name, key in keys.items() if key in split_off}
    accompanying = {companion.id for companion in companions.values()}
    return ((rule, companions.get(rule.id)) for rule in rules if rule.id not in accompanying)


def constraints_for(rule: Rule, school: School, companion: Rule | None = None) -> list[Element]:
    """The constraints that mean what the rule does. Raises `InexpressibleError` if there are none.

    A rule that has to be split up leaves its old constraint first, switched off, so that no other
    constraint changes its place in the list.
    """
    if rule.on and not companion and vacuous(rule, school):
        return _switched_off(rule, school)
    if (element := _in_one(rule, school, companion)) is not None:
        return [element]
    parts = [*equivalents(rule, school), *([companion] if companion else ())]
    elements = _switched_off(rule, school)
    for part in parts:
        elements += constraints_for(replace(part, origin=part.source), school)
    return elements


def _switched_off(rule: Rule, school: School) -> list[Element]:
    if not dict(rule.extras).get("fet") or rule.origin:
        return []
    element = _in_one(replace(rule, on=False, scope=replace(rule.scope, but=())), school, None)
    return [] if element is None else [element]


@cache
def _forms(kind: type[Rule], dialect: Dialect) -> list[Form]:
    return [form for form in (*dialect.forms.values(), WITH_REAL_ROOMS) if form.kind is kind]


@cache
def _defaults(kind: type[Rule]) -> Values:
    """The values that decide a rule's form; `once` only prices a wish."""
    own = {p.name: p.default for p in params(kind) if p.name != "once"}
    return {key: getattr(Scope(), key) for key in SCOPE_KEYS} | own


def _in_one(rule: Rule, school: School, companion: Rule | None) -> Element | None:
    """The rule as one constraint: in the form it was read from if that still fits."""
    if rule.kind in _MAIN_KINDS and rule.hard and getattr(rule, "per", DAY) in (DAY, REAL_DAY):
        main = as_kind(rule, KINDS[_MAIN_KINDS[rule.kind]], priority=Priority.WISH, weight=0)
        return _in_one(main, school, rule)
    least_days = isinstance(rule, WorkingDays) and rule.most is None and not rule.periods
    if least_days and rule.scope.tags and fet_version(school) > (7, 0):
        return _in_one(as_kind(rule, DailyMinimum, least=1), school, rule)
    if rule.on and _refused(rule, school, companion):
        return None
    defaults, own = _defaults(type(rule)), dict(rule.extras).get("fet", "")
    dialect = dialect_of(school)
    version = max(fet_version(school), dialect.forms[own].since if own in dialect.forms else ())
    values = {key: getattr(rule.scope if key in SCOPE_KEYS else rule, key) for key in defaults}
    # A newer FET takes more wishes. One that came from a file goes back to it as it was.
    read_as_wish = WEIGHT in dict(rule.extras).get("fet_rest", "")
    for form in sorted(_forms(type(rule), dialect), key=lambda form: form.name != own):
        if form.since > version or not (rule.hard or form.soft or read_as_wish):
            continue
        given = {field.key for field in form.fields}.union(form.filter.keys if form.filter else ())
        if all(values[k] == form.fixed.get(k, defaults[k]) for k in values.keys() - given):
            kept = Entry.kept_in(rule.extras if form.name == own else ())
            try:
                fields = form.filter.write(values, school, kept) if form.filter else []
                for field in form.fields:
                    fields += field.write(values[field.key], school)
                return _element(form, rule, companion, fields, kept, school)
            except (InexpressibleError, EmptyConstraintError, InputError):
                continue
    return None


def _refused(rule: Rule, school: School, companion: Rule | None) -> bool:
    """Whether FET would refuse the plain constraint, or read more into it."""
    if rule.kind in TWICE_AT_MOST and not rule.hard:
        return companion is None and len(rule.scope.match(school)) > 2
    if isinstance(rule, DailyMinimum) and not rule.scope.tags:
        return rule.every_day and bool(rule.scope.teachers or rule.scope.each == "teacher")
    return lone_minimum(rule, school) and not getattr(rule, "or_none", False)


def _element(
    form: Form,
    rule: Rule,
    companion: Rule | None,
    fields: list[Element],
    kept: Entry,
    school: School,
) -> Element:
    weight = "100" if rule.hard else percentage_of(rule.weight)
    if kept.take(WEIGHT) and not rule.hard and weight_of(percentage(kept)) == rule.weight:
        weight = kept.text(WEIGHT)
    if rule.kind in TWICE_AT_MOST:
        side_by_side = kept.flag(SIDE_BY_SIDE, False) and (rule.hard or not rule.on)
        fields.insert(0, node(SIDE_BY_SIDE, getattr(companion, "side_by_side", side_by_side)))
    elif isinstance(companion, WorkingDays) or (
        "ActivityTagMin" in form.name and fet_version(school) > (7, 0)
    ):
        every_day = len(school.week.days) * getattr(rule, "every_day", 0)
        fields[-1] = node(DAYS_WITH_TAG, max(every_day, getattr(companion, "least", 0)))
    if form.name in _LOCKS:
        fields.append(node(PERMANENT, kept.flag(PERMANENT, False)))
    fields += *kept.unread(), node("Active", rule.on), node("Comments", rule.note)
    element = node(f"Constraint{form.name}", (node(WEIGHT, weight), *fields))
    if dict(school.extras).get("fet_spelling") == "short":  # As in the school's own file.
        for child in element.iter():
            child.tag = SHORT.get(child.tag, child.tag)
    return element
