"""Repairs that change only rules: a first verdict, the best repair, then its alternatives."""

from collections.abc import Generator

from core.budgets.search import COUNTED_A_SECOND, FIRST_VERDICT, SHARE_OF_THE_BEST
from core.school import Timetable
from core.search.effort import Effort, Progress, Status
from relax.answers import Answer, Repair
from relax.conflicts.oracle import Witness
from relax.reasons import conflict_of
from relax.repairs.alternatives import alternatives
from relax.repairs.best import BestRepair, noting_refutation
from relax.repairs.ladders import Ladders
from relax.repairs.ranking import Ranking
from relax.verdict import settle


def rule_repairs(
    ladders: Ladders,
    effort: Effort,
    most: int,
    near: Timetable = (),
    start: Repair | None = None,
    bounded: bool = True,
) -> Generator[Progress | Answer, None, Ranking]:
    """Unless `bounded`, other kinds of change are allowed too, and the bound does not hold."""
    school, ranking = ladders.school, Ranking(ladders, Answer(), most, bounded)
    seconds = min(FIRST_VERDICT + len(school.taught) / COUNTED_A_SECOND, effort.left / 3)
    verdict = settle(school, ladders.rules, effort.share(seconds), near)
    outcome = yield from noting_refutation(verdict)
    if isinstance(outcome, Witness):
        ranking.take(Repair((), outcome.timetable, True))
        yield ranking.answer
        return ranking
    if outcome:
        ranking.take(Answer(Status.INFEASIBLE, conflicts=(conflict_of(school, outcome, False),)))
    yield ranking.answer
    share = effort.share(effort.left * SHARE_OF_THE_BEST) if most > 1 else effort
    search = BestRepair(ranking, effort, outcome, near, start, share)
    yield from search.run()
    if ranking.best and ranking.best.changes:
        yield from alternatives(ranking, search.below, effort)
    return ranking
