"""Repairs that change only rules: a first verdict, the best repair, then its alternatives."""

from core.budgets.search import COUNTED_A_SECOND, FIRST_VERDICT, SHARE_OF_THE_BEST
from core.school import Timetable
from core.search.effort import Effort, Status
from relax.answers import Answer, Events, Repair
from relax.conflicts.oracle import Witness
from relax.reasons import conflict_of
from relax.repairs.alternatives import alternatives
from relax.repairs.best import BestRepair, noting_refutation
from relax.repairs.ranking import Ranking
from relax.verdict import settle


def rule_repairs(
    ranking: Ranking, effort: Effort, near: Timetable = (), start: Repair | None = None
) -> Events:
    """Fills the `ranking`, and gives its answer whenever that changes."""
    school, rules = ranking.ladders.school, ranking.ladders.rules
    seconds = min(FIRST_VERDICT + len(school.taught) / COUNTED_A_SECOND, effort.left / 3)
    outcome = yield from noting_refutation(settle(school, rules, effort.share(seconds), near))
    if isinstance(outcome, Witness):
        yield from ranking.take(Repair((), outcome.timetable, True))
        return
    if outcome:
        conflict = conflict_of(school, outcome, False)
        ranking.verdict = Answer(Status.INFEASIBLE, conflicts=(conflict,))
    yield ranking.answer
    share = effort.part(SHARE_OF_THE_BEST) if ranking.most > 1 else effort
    search = BestRepair(ranking, effort, outcome, near, start, share)
    yield from search.run()
    yield from alternatives(ranking, search.below, effort)
