"""Offering the rules that most schools have, to one whose file carries few or none."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial

from core.i18n import tr, trn
from core.school import School
from relax.review.usual_rules import UsualRule, usual_rules
from tui.state.errors import CannotError
from tui.state.session import Session
from tui.widgets.flow import Flow, Work
from tui.widgets.lines import Line, wrap
from tui.widgets.rows import Rows


class Offers(Rows[UsualRule]):
    """Those that the school's own timetable keeps start ticked."""

    context = ("ticking", "picking", "moving")

    def __init__(self, offers: Sequence[UsualRule]) -> None:
        super().__init__(tr("Add the usual rules?"))
        self._offers = offers
        self._ticked = {offer.source for offer in offers if offer.kept}

    def hint(self) -> str:
        return tr("Enter adds those that are ticked. A offers them again later.")

    def everything(self) -> Sequence[UsualRule]:
        return self._offers

    def identity(self, item: UsualRule) -> Hashable:
        return item.source

    def lines(self, item: UsualRule, width: int) -> list[Line]:
        box = ("[x] ", "good") if item.source in self._ticked else ("[ ] ", "soft")
        return wrap(item.text, width, "warn" if item.kept is False else "", box)

    def do_tick(self) -> None:
        self._ticked ^= {self.items[self.cursor].source}

    def do_mark_all(self) -> None:
        every = {offer.source for offer in self._offers}
        self._ticked = set() if self._ticked == every else every

    def do_accept(self) -> None:
        self.accept([offer for offer in self._offers if offer.source in self._ticked])


def offer_usual_rules(session: Session, school: School) -> Flow:
    """Each is tried on the timetable of `school`, which a search may since have replaced."""
    offers = yield Work(tr("Trying the usual rules"), partial(usual_rules, school))
    if not offers:
        raise CannotError(tr("The school has all the usual rules."))
    if chosen := (yield Offers(offers)):
        school, rules = session.school, [rule for offer in chosen for rule in offer.rules]
        done = trn("Added {n} usual rule", "Added {n} usual rules", len(chosen))
        session.edit(replace(school, rules=(*school.rules, *rules)), done)
