"""The ways out of an impossible school."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from core.i18n import tr, trn
from core.school import School, Timetable, words
from relax.answers import Change
from relax.repairs.changes import apply
from relax.solving.moves import moves
from tui.state.errors import CannotError, NotYetError
from tui.state.history import Verdict
from tui.views.inquiry import rules_in
from tui.views.sheet import Sheet
from tui.views.view import Listing
from tui.widgets.dialog import Dialog, accept, ask, notice
from tui.widgets.flow import Command, Flow
from tui.widgets.lines import Line, fit, spread, widest, wrap
from tui.widgets.note import Note, Paragraph
from tui.widgets.picking import pick


class Offer(NamedTuple):
    """A repair; without a timetable, a lead that is not confirmed."""

    changes: tuple[Change, ...]
    timetable: Timetable | None


class Preview(Sheet):
    def caption(self) -> str:
        return f"{super().caption()}  ({self.page + 1}/{len(self.names)})"

    def do_accept(self) -> None:
        accept(self)


class Repairs(Listing[Offer]):
    context = ("repairs", "moving")

    def caption(self) -> str:
        if self.session.wanted.fewest:
            return tr("Ways out, fewest changes first")
        return tr("Ways out, least painful first")

    def corner(self) -> Line:
        refused = len(self.session.wanted.refused)
        remarks = [trn("{n} refused (X)", "{n} refused (X)", refused)] * bool(refused)
        remarks += [tr("searching for more…")] * (self.session.searcher.busy and bool(self.items))
        return [*((text, "warn") for text in remarks), *super().corner()]

    def when_empty(self) -> str:
        if self.session.searcher.busy:
            return tr("Looking for a way out…")
        if self.session.findings.answer.hopeless:
            return tr("No allowed repair exists.")
        return tr("The search was stopped. F5 searches again.")

    def everything(self) -> Sequence[Offer]:
        answer, refused = self.session.findings.answer, self.session.wanted.refused
        offers = [Offer(repair.changes, repair.timetable) for repair in answer.repairs]
        offers += [Offer(changes, None) for changes in answer.leads]
        return [offer for offer in offers if not any(c in refused for c in offer.changes)]

    def identity(self, item: Offer) -> Hashable:
        return tuple(change.text for change in item.changes)

    def load(self) -> None:
        """The cursor follows its repair as better ones arrive, unless it is on the best."""
        on_top = not self.cursor
        super().load()
        self.cursor = 0 if on_top else self.cursor

    def hint(self) -> str:
        if (offer := self.current) is None:
            return ""
        if offer.timetable is None:
            return tr("This clears every known conflict, but no timetable has confirmed it.")
        names = dict.fromkeys(name for change in offer.changes for name in change.teachers)
        people = words.teacher_names(self.session.school, names)
        ask = " " + tr("Whom to ask: {names}.", names=people) if people else ""
        return tr("✓ A checked timetable comes with it.") + ask

    def lines(self, item: Offer, width: int) -> list[Line]:
        tag = (" ✓ ", "good") if item.timetable is not None else (f" {tr('unconfirmed')} ", "warn")
        room = width - len(tag[0])
        first, *rest = (
            line
            for n, change in enumerate(item.changes)
            for line in wrap(change.text, room, "", ("+ " if n else "", "soft"))
        )
        return [spread(first, [tag], width), *rest]

    def _offer(self) -> Offer:
        if self.session.verdict is not Verdict.IMPOSSIBLE or self.current is None:
            raise NotYetError(tr("There is no repair yet."))
        return self.current

    def _mended(self, offer: Offer) -> School:
        school, conflicts = self.session.school, self.session.findings.answer.conflicts
        mended = apply(school, offer.changes, " ".join(each.reason.summary for each in conflicts))
        return replace(mended, timetable=offer.timetable or school.timetable)

    def _take(self, offer: Offer) -> Flow:
        done = "; ".join(change.text for change in offer.changes)
        self.session.edit(self._mended(offer), done, self.session.school.timetable)
        if offer.timetable is not None:
            yield Command("show", "5")

    def do_apply(self) -> Flow:
        return self._take(self._offer())

    def do_preview(self) -> Flow:
        offer, old = self._offer(), self.session.school.timetable
        mended = self._mended(offer)
        lines = list(self._before_and_after(offer))
        if offer.timetable is None:
            yield ask(tr("Preview"), [*lines, (self.hint(), "warn")], enter=tr("Apply the repair"))
        else:
            if old:
                count = moves(mended, old, offer.timetable).count
                text = trn("At most {n} lesson moves (→).", "At most {n} lessons move (→).", count)
                lines.append((text, "warn"))
            sheet = Preview(lambda: mended, set(offer.timetable) - set(old) if old else ())
            yield Dialog(
                Note(lambda: tr("Preview"), lambda: lines, id="summary"), sheet, classes="large"
            )
        yield from self._take(offer)

    def _before_and_after(self, offer: Offer) -> Iterable[Paragraph]:
        school, labels = self.session.school, (tr("Now"), tr("Then"))
        now, then = (fit(label, widest(labels) + 2) for label in labels)
        for change in offer.changes:
            new = change.new.text(school) if change.new.on else tr("The rule is switched off")
            yield change.rule.text(school), "", (now, "soft")
            yield new, "bold good", (then, "soft")

    def do_refuse(self) -> Flow:
        change, *others = self._offer().changes
        if others:
            change = yield pick(tr("Which change is out?"), {c: c.text for c in (change, *others)})
        self.shell.say(tr("Refused: {what}", what=change.text))
        self._want(refused=(*self.session.wanted.refused, change))

    def do_allow(self) -> None:
        if not self.session.wanted.refused:
            raise CannotError(tr("Nothing has been refused."))
        self._want(refused=())

    def do_fewest(self) -> None:
        self._want(fewest=not self.session.wanted.fewest)

    def _want(self, **wanted: Any) -> None:
        self.session.wanted = self.session.wanted._replace(**wanted)
        self.session.search()

    def do_go_to_rule(self) -> Flow:
        school, offer = self.session.school, self.current
        rules = (
            [change.rule for change in offer.changes]
            if offer
            else self.session.findings.conflict_rules
        )
        if not rules:
            raise CannotError(tr("There is no conflict."))
        if len(rules) > 1:
            rules = [
                (yield pick(tr("Go to the rule"), {rule: rule.text(school) for rule in rules}))
            ]
        yield Command("show_rule", rules[0])

    def do_conflict(self) -> Flow:
        if not (conflicts := self.session.findings.answer.conflicts):
            raise CannotError(tr("There is no conflict."))
        lines = [line for each in conflicts for line in rules_in(self.session.school, each)]
        yield notice(tr("The rules in the conflict"), lines)
