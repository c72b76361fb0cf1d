"""The job behind `folga relax`: repairs that change rules, then those that touch courses."""

from collections.abc import Collection, Sequence

from core.budgets.search import SHARE_OF_THE_BEST
from core.frozen import frozen
from core.rules.daily import DailyLimit
from core.rules.spread import Blocks, Unbroken
from core.school import School, Timetable
from core.search.effort import Effort, Status
from relax.answers import Change, Events, Repair
from relax.repairs.course_repairs import course_note, course_repairs
from relax.repairs.hopeless import what_must_give
from relax.repairs.ladders import Allowed, Ladders
from relax.repairs.marked import marked_rules
from relax.repairs.reassign import exchanges
from relax.repairs.rule_repairs import rule_repairs

FLOW_KINDS = (DailyLimit, Blocks, Unbroken)
"""What the thesis's FLOW relaxes: LI, DU and DI."""


def find_repairs(
    school: School,
    effort: Effort,
    *,
    most: int = 5,
    fewest: bool = False,
    flow: bool = False,
    locked: Collection[Change] = (),
    near: Timetable = (),
    allowed: Allowed | None = None,
    only: Sequence[str] = (),
    courses: bool = False,
    reassign: bool = False,
    start: Repair | None = None,
) -> Events:
    """The verdict, a conflict, and then up to `most` repairs, ever better.

    With `start`, a repair of which a change is now `locked`, the rest of it is the starting point.
    """
    refused = frozenset(change.outcome for change in locked)
    may = _Permission(refused, flow, marked_rules(school, only) if only else None, allowed)
    ladders, further = Ladders(school, may, fewest), courses + reassign
    share = effort.share(effort.left * SHARE_OF_THE_BEST) if further else effort
    ranking = yield from rule_repairs(ladders, share, most, near, start, bounded=not further)
    if ranking.answer.status is Status.FEASIBLE:
        return
    if courses:
        yield from course_repairs(ranking, effort.share(effort.left / further))
    if reassign:
        found = exchanges(school, effort, ranking.verdict.conflicts, ranking.best, may)
        yield from ranking.gather(found)
    if ranking.answer.hopeless:
        yield from what_must_give(ranking, effort, bool(flow or locked or allowed or only))
    elif not courses:
        yield from course_note(ranking, effort)


@frozen
class _Permission:
    refused: frozenset[object]
    flow: bool
    marked: frozenset[str] | None
    allowed: Allowed | None

    def __call__(self, change: Change) -> bool:
        if self.refused and change.outcome in self.refused:
            return False
        if not (change.course or change.handover):
            if self.flow and not isinstance(change.rule, FLOW_KINDS):
                return False
            if self.marked is not None and change.rule.id not in self.marked:
                return False
        return self.allowed is None or self.allowed(change)
