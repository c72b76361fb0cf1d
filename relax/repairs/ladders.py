"""The changes that one search may make, and how it ranks them."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property

from core.rules import Rule
from core.rules.in_force import hard_rules
from core.school import Priority, School
from relax.answers import Change
from relax.repairs.changes import changed, further, ladder_of

Allowed = Callable[[Change], bool]
Plan = tuple[Change, ...]

PAIN_UNIT = 10**5
_CHANGE_UNIT = 10**12


def any_change(change: Change) -> bool:
    return True


class Ladders:
    """The `allowed` changes to rules that are not essential. `fewest` ranks by their number."""

    def __init__(self, school: School, allowed: Allowed = any_change, fewest: bool = False) -> None:
        self.school, self.allowed, self.fewest = school, allowed, fewest
        self.rules = hard_rules(school)
        scopes = (concession.rule.scope for concession in school.concessions)
        self._burdens = Counter(name for each in scopes for name in each.teachers_concerned(school))
        """How often each teacher has given way before."""
        self._known: dict[str, list[Change]] = {}

    def of(self, rule: Rule) -> list[Change]:
        if rule.id not in self._known:
            self._known[rule.id] = list(filter(self.allowed, self._offered(rule)))
        return self._known[rule.id]

    def _offered(self, rule: Rule) -> Iterable[Change]:
        return () if rule.priority is Priority.ESSENTIAL else ladder_of(self.school, rule)

    def beyond(self, change: Change) -> Iterable[Change]:
        return filter(self.allowed, further(self.school, change))

    def is_whole(self, rule: Rule) -> bool:
        """Whether every loosening of the rule is allowed."""
        return all(self.allowed(c) for c in self._offered(rule) if c.action == "loosen")

    @cached_property
    def fixed(self) -> list[Rule]:
        """The rules that no repair may change."""
        return [rule for rule in self.rules if not self.of(rule)]

    @cached_property
    def by_pain(self) -> "Ladders":
        return Ladders(self.school, self.allowed) if self.fewest else self

    def after(self, plan: Plan) -> "Ladders":
        """Those of the school with these changes made."""
        return Ladders(changed(self.school, plan), self.allowed, self.fewest)

    def cost(self, change: Change) -> int:
        """Among equals, ask those who have given way least."""
        burden = min(9, sum(self._burdens[name] for name in change.teachers))
        return self.fewest * _CHANGE_UNIT + round(change.pain * PAIN_UNIT) + burden + 1

    def rank(self, plan: Plan) -> float:
        """What `optimal` and the bound speak of."""
        return len(plan) if self.fewest else pain_of(plan)


def pain_of(plan: Plan) -> float:
    return round(sum(change.pain for change in plan), 6)
