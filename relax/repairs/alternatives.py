"""Other repairs, which differ in who gives way: the operator's next step is a phone call."""

from collections import Counter
from dataclasses import replace

from core.budgets.proofs import SMALL_SCHOOL
from core.budgets.search import ALTERNATIVE_SECONDS, SHORT_REPAIR, TRIES
from core.proofs import Depth
from core.search.effort import Effort, Progress
from relax.answers import Events, Repair
from relax.conflicts.oracle import counted
from relax.repairs.best import BestRepair
from relax.repairs.changes import askees
from relax.repairs.from_below import FromBelow
from relax.repairs.ladders import Ladders
from relax.repairs.ranking import Ranking


def alternatives(ranking: Ranking, below: FromBelow, effort: Effort) -> Events:
    """Each spares someone whom every earlier repair asks."""
    if best := ranking.best:
        small = len(ranking.ladders.school.taught) <= SMALL_SCHOOL
        if len(best.changes) <= SHORT_REPAIR or (small and ranking.is_settled):
            below.near = below.near if small else best.timetable
            yield from by_hitting_sets(ranking, below, effort)
        else:
            yield from _by_sparing(ranking, best, effort)


def by_hitting_sets(ranking: Ranking, below: FromBelow, effort: Effort) -> Events:
    """Once nobody else can be spared, other rules of the same people are offered."""
    for other_people in (True, False):
        known = 0
        while known < (known := len(ranking.repairs)) < ranking.most:
            taken = [repair.changes for repair in ranking.repairs]
            rules = [{change.rule.id for change in plan} for plan in taken]
            for finding in below.search(effort, TRIES, taken, other_people):
                if isinstance(finding, Progress):
                    yield finding
                elif isinstance(finding, Repair) and _rules(finding) not in rules:
                    ranking.add(finding)
                    yield ranking.answer


def _rules(repair: Repair) -> set[str]:
    return {change.rule.id for change in repair.changes}


def _by_sparing(ranking: Ranking, best: Repair, effort: Effort) -> Events:
    """From the best repair, with one person's rules held fixed; the worst off first."""
    pains = Counter[str]()
    for change in best.changes:
        pains.update(dict.fromkeys(askees(change), round(change.pain)))
    for name, _ in pains.most_common():
        if len(ranking.repairs) >= ranking.most or not effort.left:
            return
        ladders = _sparing(ranking.ladders, name)
        asked = all(any(name in askees(c) for c in r.changes) for r in ranking.repairs)
        if asked and not counted(ladders.school, ladders.fixed, Depth.SUMS):
            other = Ranking(ladders, ranking.verdict, 1)
            seconds = min(ALTERNATIVE_SECONDS, effort.left / (ranking.most - len(ranking.repairs)))
            share = replace(effort.share(seconds), jobs=1)
            events = BestRepair(other, share, None, start=best).from_above([])
            yield from (event for event in events if isinstance(event, Progress))
            if other.best:
                ranking.add(other.best)
                yield ranking.answer


def _sparing(ladders: Ladders, name: str) -> Ladders:
    return Ladders(
        ladders.school,
        lambda change: name not in askees(change) and ladders.allowed(change),
        ladders.fewest,
    )
