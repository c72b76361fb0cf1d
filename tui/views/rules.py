"""Rules, as sentences."""

from collections.abc import Iterable, Iterator, Sequence

from core.edit.editing import LISTS, Kind, put, without_rules
from core.i18n import later, tr, trn
from core.rules import Rule
from core.school import Priority, School, words
from core.text import fold
from tui.forms.names import PRIORITIES, options, sentence
from tui.forms.rules import kinds, new_rule, rule_form
from tui.state.derived import NAMES, as_named, derived
from tui.state.rule_index import rules_about
from tui.views.switches import Group, Switches
from tui.views.view import View, confirm_deleting, rule_lines
from tui.widgets.flow import Flow
from tui.widgets.lines import Line
from tui.widgets.note import Details, Paragraph, bullets
from tui.widgets.pane import Selection
from tui.widgets.picking import Picker

_ONE_SCREEN = 20
_ORDERS = {"person": later("Rules, by person"), "kind": later("Rules, by kind"), "": later("Rules")}
_SECTIONS: dict[Kind, str] = {
    "teacher": later("Teachers"),
    "class": later("Classes"),
    "subject": later("Subjects"),
    "room": later("Rooms"),
    "resource": later("Resources"),
}


def _by_person(school: School) -> Iterator[Group[Rule]]:
    about = rules_about(school)
    if None in about:
        yield Group(("person",), about[None], tr("The whole school"))
    for kind, section in _SECTIONS.items():
        for name, label in options(school, LISTS[kind]).items():
            if rules := about.get((kind, name)):
                rules = sorted(rules, key=lambda rule: bool(rule.scope.courses))
                yield Group((kind, name), rules, label, tr(section))


def _by_kind(school: School) -> Iterator[Group[Rule]]:
    found: dict[type[Rule], list[Rule]] = {}
    for rule in school.rules:
        found.setdefault(type(rule), []).append(rule)
    return (Group(kind, found[kind], title) for kind, title in kinds().items() if kind in found)


class Rules(Switches[Rule]):
    """A list that is longer than a screen starts grouped by person."""

    context = ("rules", *Switches.context)
    kind = "rule"
    usual = Priority.REQUIRED

    def __init__(self) -> None:
        super().__init__()
        self._order = "person" if len(self.school.rules) > _ONE_SCREEN else ""

    def caption(self) -> str:
        return tr(_ORDERS[self._order])

    def hint(self) -> str:
        in_conflict = self.findings.in_conflict and self.only is None
        return tr("c shows only the rules in conflict.") if in_conflict else ""

    def grouped(self, items: Sequence[Rule]) -> Sequence[Rule | Group[Rule]]:
        if self.filter.text or not self._order:
            return items
        school, groups = self.school, _by_kind if self._order == "kind" else _by_person
        return derived(school, groups, ("rules", *NAMES), lambda: list(groups(school)))

    def text(self, item: Rule | Group[Rule]) -> str:
        return item.title if isinstance(item, Group) else sentence(self.school, item)

    def remarks(self, item: Rule | Group[Rule], in_conflict: int) -> Line:
        if not isinstance(item, Group):
            return super().remarks(item, in_conflict)
        off = sum(not rule.on for rule in item.members)
        conflicts = trn("{n} in conflict", "{n} in conflict", in_conflict)
        return [
            (f" {conflicts} ·" * bool(in_conflict), "bold bad"),
            (f" {trn('{n} off', '{n} off', off)} ·" * bool(off), "warn"),
            (" " + trn("{n} rule", "{n} rules", len(item.members)), "soft"),
        ]

    def names(self, items: Sequence[Rule]) -> str:
        return self.text(items[0]) if len(items) == 1 else trn("{n} rule", "{n} rules", len(items))

    def words(self, item: Rule | Group[Rule]) -> str:
        assert not isinstance(item, Group)
        school = as_named(self.school)
        people = words.teacher_names(school, item.scope.teachers_concerned(school), 0)
        return fold(" ".join((self.text(item), item.source, item.note, people, _state(item))))

    def selection(self) -> Selection:
        return Selection(rule=self.current if isinstance(self.current, Rule) else None)

    def details(self) -> Iterable[Paragraph]:
        rule, in_conflict = self.current, self.findings.in_conflict
        if isinstance(rule, Group):
            rules = sorted(rule.members, key=lambda rule: rule.id not in in_conflict)
            yield from rule_lines(self.session, rules)
        elif rule is not None:
            facts = tr(rule.title), _state(rule), rule.source, rule.note
            yield self.text(rule), "bold"
            yield " · ".join(filter(None, facts)), "soft"
            if rule.id in in_conflict:
                yield tr("This rule is part of the conflict."), "bad", ("✗ ", "bad")

    def do_group(self) -> None:
        orders, rule = list(_ORDERS), self.current
        self._order, self.cursor = orders[(orders.index(self._order) + 1) % len(orders)], 0
        if isinstance(rule, Rule):
            self.show(rule.id)

    def do_add(self) -> Flow:
        kind = yield Picker(tr("What kind of rule?"), kinds())
        (rule,) = yield rule_form(self.school, [new_rule(self.school, kind)])
        after = put(self.school, "rule", [rule])
        self.session.edit(after, tr("Added {names}", names=f"“{rule.text(after)}”"))
        self.show(rule.id)

    def do_edit(self) -> Flow:
        if isinstance(self.current, Group) and not self.marks:
            self._unfolded ^= {self.current.id}
            return
        rules = yield rule_form(self.school, self.members)
        after = put(self.school, "rule", rules)
        self.session.edit(after, tr("Changed to: {what}", what=self.names(rules)))

    def do_delete(self) -> Flow:
        chosen, names = self.members, self.names(self.members)
        advice = tr("Space would switch it off instead, and keep it in the list.")
        count = trn("{n} rule", "{n} rules", len(chosen))
        yield confirm_deleting(count, [(advice, "soft"), *bullets(map(self.text, chosen))])
        after = without_rules(self.school, {rule.id for rule in chosen})
        self.session.edit(after, tr("Deleted {names}", names=f"“{names}”"))
        self.marks.clear()


def _state(rule: Rule) -> str:
    return tr(PRIORITIES[rule.priority]) + ("" if rule.on else f", {tr('off')}")


class RulesView(View):
    def __init__(self) -> None:
        rules = Rules()
        super().__init__(rules, Details(rules.details))
