"""The job behind `folga relax`: repairs that change rules, then those that touch courses."""

from collections.abc import Collection, Iterable, Sequence

from core.budgets.search import SHARE_OF_THE_BEST
from core.errors import Fault, InputError, did_you_mean
from core.frozen import frozen
from core.i18n import tr
from core.rules import Rule
from core.rules.daily import DailyLimit
from core.rules.in_force import entry_of, in_force
from core.rules.spread import Blocks, Unbroken
from core.school import School, Timetable
from core.search.effort import Effort, Status
from relax.answers import Change, Events, Repair
from relax.repairs.course_repairs import course_note, course_repairs
from relax.repairs.hopeless import what_must_give
from relax.repairs.ladders import Allowed, Ladders
from relax.repairs.ranking import Ranking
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
    further = courses + reassign
    ranking = Ranking(Ladders(school, may, fewest), most, bounded=not further)
    share = effort.part(SHARE_OF_THE_BEST) if further else effort
    yield from rule_repairs(ranking, share, near, start)
    if ranking.answer.status is Status.FEASIBLE:
        return
    if courses:
        yield from course_repairs(ranking, effort.part(1 / further))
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


def marked_rules(school: School, marks: Iterable[str]) -> frozenset[str]:
    """The ids of the single rules whose id or source is one of `marks`, or whose note holds one.

    A mark that matches nothing is refused: it would turn a typing slip into "no repair exists".
    """
    found: set[str] = set()
    for mark in marks:
        rules = [rule for rule in in_force(school) if mark and _has_mark(school, rule, mark)]
        if not rules:
            cause = tr(
                "No rule in force has “{text}” as its id or source, or in its note.", text=mark
            )
            known = {name for rule in in_force(school) for name in (rule.source, rule.note)}
            raise InputError(Fault(cause + did_you_mean(mark, known)))
        found.update(rule.id for rule in rules)
    return frozenset(found)


def _has_mark(school: School, rule: Rule, mark: str) -> bool:
    entry = entry_of(school, rule) if rule.id.startswith(f"{mark}/") else None
    return mark in (rule.id, rule.source, entry and entry.id) or mark in rule.note
