"""One rung that stands for every way to free so many of a rule's closed periods.

Without it, a proof that three periods are not enough would have to try every three.
"""

from collections.abc import Iterable
from dataclasses import replace

from core.frozen import frozen_by_name
from core.rules import Rule, Step
from core.rules.availability import KeptTo, Unavailable
from core.rules.bounds import Bound, Busy
from core.rules.view import View
from core.school import School
from relax.answers import Change
from relax.repairs.changes import step_pain
from relax.repairs.ladders import Ladders


@frozen_by_name
class Tolerance(Rule):
    """At most `most` of the `closed` slots have lessons. It is never stored or shown."""

    only_forbids = True

    closed: int
    most: int

    def sentence(self, school: School) -> str:
        return self.id

    def lower(self, school: School) -> Iterable[Bound]:
        yield Busy(self.scope.match(school), self.closed, 0, self.most)

    def deviation(self, view: View) -> int:
        busy = view.busy(self.scope.match(view.school))
        return max(0, sum(self.closed >> slot & 1 for slot in busy) - self.most)

    def ladder(self, school: School) -> Iterable[Step]:
        return ()


def rungs_to_prove(ladders: Ladders, rule: Rule) -> list[Change]:
    """The rule's ladder, with one rung for each number of periods beyond one."""
    ladder, closed = ladders.of(rule), _closed(ladders.school, rule)
    looser = [change for change in ladder if change.action == "loosen"]
    if not (closed and looser and ladders.is_whole(rule)):
        return ladder
    one = min(looser, key=lambda change: change.pain)
    rungs = [change for change in ladder if change.action != "loosen" or change.pain == one.pain]
    step = step_pain(ladders.school, rule)
    for most in range(2, closed.bit_count()):
        new = Tolerance(id=rule.id, scope=rule.scope, closed=closed, most=most)
        rungs.append(replace(one, new=new, pain=one.pain + (most - 1) * step))
    return rungs


def rungs_beyond(ladders: Ladders, change: Change) -> Iterable[Change]:
    """None where `rungs_to_prove` has them all already."""
    stands_for_all = _closed(ladders.school, change.rule) and ladders.is_whole(change.rule)
    return () if stands_for_all else ladders.beyond(change)


def _closed(school: School, rule: Rule) -> int:
    if isinstance(rule, KeptTo) and not rule.starts:
        return school.week.whole & ~school.week.mask(rule.times)
    return school.week.mask(rule.times) if isinstance(rule, Unavailable) else 0
