"""Other repairs, which differ in who gives way: the operator's next step is a phone call."""

from collections import Counter
from dataclasses import replace

from core.budgets.search import ALTERNATIVE_SECONDS, SHORT_REPAIR, TRIES
from core.proofs import Depth
from core.search.effort import Effort, Progress
from relax.answers import Events, Repair
from relax.conflicts.oracle import counted
from relax.repairs.best import BestRepair
from relax.repairs.changes import askees
from relax.repairs.from_below import FromBelow
from relax.repairs.ladders import Ladders, Plan
from relax.repairs.ranking import Ranking


def alternatives(ranking: Ranking, below: FromBelow, effort: Effort) -> Events:
    best = ranking.best
    if not (best and best.changes):
        return
    if len(best.changes) <= SHORT_REPAIR or (below.is_small and ranking.is_settled):
        below.near = below.near if below.is_small else best.timetable
        yield from alternatives_from_below(ranking, below, effort)
    else:
        yield from _from_above(ranking, best, effort)


def alternatives_from_below(ranking: Ranking, below: FromBelow, effort: Effort) -> Events:
    """Each spares someone whom every earlier repair asks.

    Once nobody else can be spared, other rules of the same people are offered.
    """
    for other_people in (True, False):
        taken: list[Plan] = []
        while len(taken) < len(ranking.repairs) < ranking.most:
            taken = [repair.changes for repair in ranking.repairs]
            for finding in below.search(effort, TRIES, taken, other_people):
                if isinstance(finding, Progress):
                    yield finding
                elif isinstance(finding, Repair) and _ids(finding.changes) not in map(_ids, taken):
                    yield ranking.add(finding)


def _ids(plan: Plan) -> set[str]:
    return {change.rule.id for change in plan}


def _from_above(ranking: Ranking, best: Repair, effort: Effort) -> Events:
    """From the best repair, with one person's rules held fixed; the worst off first."""
    pains = Counter[str]()
    for change in best.changes:
        pains.update(dict.fromkeys(askees(change), round(change.pain)))
    for name, _ in pains.most_common():
        wanted = ranking.most - len(ranking.repairs)
        if wanted <= 0 or not effort.left:
            return
        ladders = _sparing(ranking.ladders, name)
        asked = all(any(name in askees(c) for c in r.changes) for r in ranking.repairs)
        if asked and not counted(ladders.school, ladders.fixed, Depth.SUMS):
            other = Ranking(ladders)
            other.verdict = ranking.verdict
            share = replace(effort.part(1 / wanted).share(ALTERNATIVE_SECONDS), jobs=1)
            events = BestRepair(other, share, start=best).from_above([])
            yield from (event for event in events if isinstance(event, Progress))
            if other.best:
                yield ranking.add(other.best)


def _sparing(ladders: Ladders, name: str) -> Ladders:
    return Ladders(
        ladders.school,
        lambda change: name not in askees(change) and ladders.allowed(change),
        ladders.fewest,
    )
