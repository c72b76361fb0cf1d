"""Rules, as sentences."""

from collections.abc import Iterable, Sequence

from textual.app import ComposeResult

from core.i18n import tr, trn
from core.rules import Rule
from core.school import Priority, words
from core.school.editing import put, without_rules
from core.text import fold
from tui.forms.names import PRIORITIES
from tui.forms.rules import kinds, new_rule, rule_form
from tui.state.session import Session
from tui.views.switches import Switches
from tui.views.view import View, confirm_deleting
from tui.widgets.dialog import bullets
from tui.widgets.flow import Flow
from tui.widgets.note import Note, Paragraph
from tui.widgets.pane import Selection
from tui.widgets.picking import pick


class Rules(Switches[Rule]):
    kind = "rule"
    usual = Priority.REQUIRED

    def caption(self) -> str:
        return tr("Rules")

    def when_empty(self) -> str:
        return tr("None yet. Press a to add one.")

    def text(self, item: Rule) -> str:
        return item.text(self.session.school)

    def names(self, items: Sequence[Rule]) -> str:
        return self.text(items[0]) if len(items) == 1 else trn("{n} rule", "{n} rules", len(items))

    def words(self, item: Rule) -> str:
        school = self.session.school

        def compute() -> str:
            people = words.teacher_names(school, item.scope.teachers_concerned(school), 0)
            return fold(" ".join((self.text(item), item.source, item.note, people, _state(item))))

        return school.memo(("words", item.id), compute)

    def selection(self) -> Selection:
        return Selection(rule=self.current)

    def details(self) -> Iterable[Paragraph]:
        if (rule := self.current) is not None:
            yield self.text(rule), "bold"
            yield (
                " · ".join(filter(None, (tr(rule.title), _state(rule), rule.source, rule.note))),
                "soft",
            )
            if rule.id in self.session.findings.in_conflict:
                yield tr("This rule is part of the conflict."), "bad", ("✗ ", "bad")

    def do_add(self) -> Flow:
        kind = yield pick(tr("What kind of rule?"), kinds())
        (rule,) = yield rule_form(self.session.school, [new_rule(self.session.school, kind)])
        after = put(self.session.school, "rule", [rule])
        self.session.edit(after, tr("Added {names}", names=f"“{rule.text(after)}”"))
        self.go_to(rule.id)

    def do_edit(self) -> Flow:
        rules = yield rule_form(self.session.school, self.chosen)
        after = put(self.session.school, "rule", rules)
        self.session.edit(after, tr("Changed to: {what}", what=self.names(rules)))

    def do_delete(self) -> Flow:
        chosen, names = self.chosen, self.names(self.chosen)
        advice = tr("Space would switch it off instead, and keep it in the list.")
        count = trn("{n} rule", "{n} rules", len(chosen))
        yield from confirm_deleting(count, [(advice, "soft"), *bullets(map(self.text, chosen))])
        after = without_rules(self.session.school, {rule.id for rule in chosen})
        self.session.edit(after, tr("Deleted {names}", names=f"“{names}”"))
        self.marks.clear()


def _state(rule: Rule) -> str:
    return tr(PRIORITIES[rule.priority]) + ("" if rule.on else f", {tr('off')}")


class RulesView(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.rules = Rules(session)

    def compose(self) -> ComposeResult:
        yield self.rules
        yield Note(str, self.rules.details, id="details")
