"""A form for any kind of rule, derived from the kind's own fields."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.check.validate import rule_problems
from core.edit.editing import LISTS, new_rule_id
from core.i18n import later, tr, trn
from core.rules import KINDS, Param, Rule, Scope
from core.rules.rule import params
from core.school import School, words
from core.text import fold
from tui.forms import fields
from tui.forms.fields import Choice, Field, Periods, Several, Typed, Values, refusal
from tui.forms.form import Form, touched
from tui.forms.names import options, priority_field, several

_EACH = {
    "": later("those chosen, together"),
    "teacher": later("each teacher"),
    "class": later("each class"),
    "course": later("each course"),
}
_FILTERS = {
    "teachers": later("Teachers"),
    "classes": later("Classes"),
    "subjects": later("Subjects"),
    "courses": later("Courses"),
    "tags": later("Tags"),
    "resources": later("Resources"),
    "weeks": later("Weeks (none: all)"),
}
_CURVES = {
    "linear": later("each miss"),
    "quadratic": later("the misses, squared"),
    "step": later("once, however far off"),
}


def kinds() -> dict[type[Rule], str]:
    titles = {kind: tr(kind.title) for kind in KINDS.values()}
    return dict(sorted(titles.items(), key=lambda item: fold(item[1])))


def new_rule(school: School, kind: type[Rule]) -> Rule:
    scope = Scope(each=kind.usual_each) if kind.scoped else Scope()
    return kind(id=new_rule_id(school, kind.kind.replace("_", " ")), scope=scope)


def rule_form(school: School, rules: Sequence[Rule]) -> Form:
    """For several rules, the fields that they share. The result is the changed rules."""
    rule, alone = rules[0], len(rules) == 1
    own = params(type(rule)) if len({type(each) for each in rules}) == 1 else ()
    scope = _scope_fields(school, rule) if alone and rule.scoped else []
    shown = [*(_field(school, p, getattr(rule, p.name)) for p in own), *scope, *_common(rule)]

    def changed(values: Values) -> list[Rule]:
        return [_changed(school, each, touched(shown, values)) for each in rules]

    def build(values: Values) -> list[Rule]:
        new = changed(values)
        for cause in (cause for each in new for cause in rule_problems(each, school)):
            raise refusal(cause)
        return new

    title = tr(rule.title) if alone else trn("{n} rule", "{n} rules", len(rules))
    return Form(title, shown, build, lambda values: changed(values)[0].text(school))


def _changed(school: School, rule: Rule, values: Values) -> Rule:
    keys = [key for key in values if key.startswith("scope ")]
    about = {key.removeprefix("scope "): values.pop(key) for key in keys}
    scope = replace(rule.scope, **about)
    if scope.each:
        known = options(school, LISTS[scope.each])
        scope = replace(scope, but=tuple(name for name in scope.but if name in known))
        if about and len(getattr(scope, LISTS[scope.each])) == 1 and not scope.but:
            scope = replace(scope, each="")  # Each of one is that one.
    rule = replace(rule, scope=scope if scope.each else replace(scope, but=()), **values)
    for p in params(type(rule)):
        value = getattr(rule, p.name)
        if (p.needed and value == ()) or (p.type == "time" and value not in school.week.slot):
            raise refusal(tr("Fill in “{field}”.", field=tr(p.label)), p.name)
    if problem := rule.problem(school):
        raise refusal(problem)
    return rule


def _scope_fields(school: School, rule: Rule) -> list[Field]:
    scope = rule.scope
    hint = tr("Choose nobody below, and the rule is about everyone.")
    each = Choice("scope each", tr("Holds for"), scope.each, fields.translated(_EACH), hint)
    filters = [
        several(school, f"scope {name}", tr(label), getattr(scope, name), name)
        for name, label in _FILTERS.items()
        if name in ("teachers", "classes") or getattr(scope, name) or options(school, name)
        if name != "weeks" or rule.weekly
    ]

    def exceptions() -> Mapping[str, str]:
        return options(school, LISTS[each.value]) if each.value else {}

    return [each, *filters, Several("scope but", tr("Except"), scope.but, exceptions)]


def _common(rule: Rule) -> list[Field]:
    return [
        priority_field(rule.priority),
        fields.number("weight", tr("Weight, as a wish"), rule.weight),
        Choice("curve", tr("The weight counts"), rule.curve, fields.translated(_CURVES)),
        fields.factor("pain", tr("Pain of changing it"), rule.pain),
        Typed("note", tr("Note"), rule.note),
    ]


def _field(school: School, p: Param, value: Any) -> Field:
    label, week = tr(p.label), school.week
    match p.type:
        case "number":
            return fields.number(p.name, label, value, p.minimum)
        case "optional number":
            return fields.optional_number(p.name, label, value, p.minimum)
        case "numbers":
            return fields.numbers(p.name, label, value, p.minimum)
        case "flag":
            return fields.flag(p.name, label, value)
        case "choice":
            return Choice(p.name, label, value, {choice: tr(choice) for choice in p.choices})
        case "time":
            times = {time: f"{words.day_name(week, time.day)} {time.period}" for time in week.times}
            return Choice(p.name, label, value, times, tr("Space opens the list."))
        case "times" | "time sets":
            return Periods(p.name, label, value, week, several=p.type == "time sets")
    return several(school, p.name, label, value, p.type)
