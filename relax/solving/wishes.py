"""What the unmet wishes cost and whom, and why one of them is unmet."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from core.check.checker import check_timetable
from core.i18n import tr, trn
from core.rules import Rule
from core.rules.in_force import hard_rules, wishes
from core.school import Priority, School, Timetable
from core.search.effort import Effort, Progress, Status
from relax.answers import Answer, Events

_MOST_NAMED = 5


class Breakdown(NamedTuple):
    """Dearest first. Each teacher of a shared wish bears all of its cost; None is the school."""

    cost: int
    by_teacher: tuple[tuple[str | None, int], ...]
    by_wish: tuple[tuple[Rule, int], ...]

    @property
    def worst(self) -> int:
        """The cost to the worst-off teacher."""
        return next((cost for teacher, cost in self.by_teacher if teacher is not None), 0)


def breakdown(school: School, timetable: Timetable) -> Breakdown:
    check = check_timetable(school, timetable, wishes(school))
    borne = Counter[str | None]()
    for wish, cost in check.unmet:
        borne.update(dict.fromkeys(wish.scope.teachers_concerned(school) or [None], cost))
    by_wish = sorted(check.unmet, key=lambda unmet: -unmet[1])
    return Breakdown(check.cost, tuple(borne.most_common()), tuple(by_wish))


def why_unmet(school: School, effort: Effort, wish: Rule, timetable: Timetable) -> Events:
    """A conflict if the single rule `wish` cannot be granted; else the best timetable that does.

    The status, cost and bound are those of the school with the wish granted.
    """
    from core.search.optimise.anytime import optimise
    from core.search.optimise.goal import Goal
    from relax.conflicts.oracle import Proof
    from relax.reasons import conflicts_from
    from relax.verdict import settle

    hard = [*hard_rules(school), replace(wish, priority=Priority.REQUIRED)]
    outcome = yield from settle(school, hard, effort, timetable)
    if outcome is None:
        yield Answer()
    elif isinstance(outcome, Proof):
        notes = (tr("No timetable can grant this wish."),)
        for conflict in conflicts_from(school, outcome, effort):
            yield Answer(Status.INFEASIBLE, conflicts=(conflict,), notes=notes)
    else:
        yield Progress(tr("Looking for the cheapest way to grant it"))
        before = breakdown(school, timetable)
        goal = Goal(school, hard, [other for other in wishes(school) if other.id != wish.id])
        for best in optimise(goal, outcome.timetable, effort):
            after = breakdown(school, best.timetable)
            proved = best.bound >= after.cost
            yield Answer(
                Status.OPTIMAL if proved else Status.FEASIBLE,
                (best.timetable,),
                notes=tuple(_price(school, before, after, proved)),
                cost=after.cost,
                bound=min(best.bound, after.cost),
            )


def _price(school: School, before: Breakdown, after: Breakdown, proved: bool) -> Iterator[str]:
    costs = {"old": before.cost, "new": after.cost}
    if after.cost <= before.cost:
        yield tr("It can be granted at no loss: the cost goes from {old} to {new}.", **costs)
    elif proved:
        yield tr("Granting it raises the cost from {old} to {new}, at best.", **costs)
    else:
        yield tr("The best way found to grant it raises the cost from {old} to {new}.", **costs)
    rises = (Counter(dict(after.by_wish)) - Counter(dict(before.by_wish))).most_common()
    for wish, rise in rises[:_MOST_NAMED]:
        yield tr("Gives way (+{cost}): {rule}.", cost=rise, rule=wish.text(school))
    if (rest := len(rises) - _MOST_NAMED) > 0:
        yield trn("{n} more wish gives way.", "{n} more wishes give way.", rest)
