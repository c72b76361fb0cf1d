"""Ways to make an impossible school possible."""

from collections.abc import Callable, Collection

from core.rules.daily import DailyLimit
from core.rules.in_force import hard_rules
from core.rules.spread import Blocks, Unbroken
from core.school import School, Timetable
from core.search.effort import Effort
from core.search.timetable import Status
from relax.answers import Answer, Change, Events
from relax.conflicts.oracle import Proof
from relax.reasons import conflicts_from
from relax.repairs.last_resort import last_resort
from relax.repairs.mender import Mender
from relax.verdict import settle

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
    allowed: Callable[[Change], bool] | None = None,
) -> Events:
    """The verdict, a conflict, and then up to `most` repairs as they are found."""
    outcome = yield from settle(school, hard_rules(school), effort, near)
    if not isinstance(outcome, Proof):
        yield Answer(Status.FEASIBLE, (outcome.timetable,)) if outcome else Answer()
        return
    for conflict in conflicts_from(school, outcome, effort.share(effort.left / 4), patient=False):
        yield (answer := Answer(Status.INFEASIBLE, conflicts=(conflict,)))
    refused = {change.new for change in locked}

    def may(change: Change) -> bool:
        in_flow = not flow or isinstance(change.rule, FLOW_KINDS)
        return change.new not in refused and in_flow and (allowed is None or allowed(change))

    mender = Mender(school, effort, may, fewest, near)
    yield from mender.run(answer, most)
    if mender.hopeless:
        yield from last_resort(school, effort, answer, restricted=bool(flow or locked or allowed))
