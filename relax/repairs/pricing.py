"""From a rule's ladder to the price that a search pays for missing it."""

from collections.abc import Collection
from dataclasses import replace

from core.budgets.search import FURTHER_RUNGS, RUNGS_SEARCHED
from core.rules import Rule
from core.rules.availability import Unavailable
from core.rules.rule import params
from core.school import School
from core.search.prices import Price
from relax.answers import Change
from relax.repairs.changes import step_pain
from relax.repairs.ladders import Ladders, Plan

UNIT = 8
"""The price of a pain of 1; or, where the fewest changes are sought, of a change."""
_FORBIDDEN = 1000 * UNIT
_AMOUNTS = {"number", "optional number", "numbers", "times"}
"""One step of such a parameter for each unit of its deviation always mends a rule."""


def price_of_plan(ladders: Ladders, plan: Plan) -> int:
    return round(UNIT * ladders.rank(plan))


def prices(ladders: Ladders, granted: Collection[str] = ()) -> list[Price]:
    """For each rule that may change. Those that have been `granted` a change cost half."""
    rules = (rule for rule in ladders.rules if ladders.of(rule))
    return [price_of(ladders, rule, UNIT / (1 + (rule.id in granted))) for rule in rules]


def price_of(ladders: Ladders, rule: Rule, unit: float = UNIT) -> Price:
    def cost(change: Change) -> int:
        return max(1, round(unit * ladders.rank((change,))))

    ladder = sorted(ladders.of(rule), key=cost)
    moves, looser, drops = (
        [c for c in ladder if c.action == a] for a in ("move", "loosen", "drop")
    )
    drop = min(map(cost, drops), default=_FORBIDDEN)
    if len(moves) > RUNGS_SEARCHED and _follows_any_lesson(ladders.school, rule):
        return Price(rule, min(drop, cost(moves[0])))
    mildest = [change for change in looser if change.pain == looser[0].pain]
    types = {
        param.type
        for change in mildest
        for param in params(type(rule))
        if getattr(rule, param.name) != getattr(change.new, param.name)
    }
    by_amount = bool(types) and types <= _AMOUNTS and ladders.is_whole(rule)
    listed = moves + ([] if by_amount and "times" in types else mildest[:RUNGS_SEARCHED])
    if by_amount and "times" not in types and not ladders.fewest and _has_parts(ladders, rule):
        listed += looser[len(mildest) :][:FURTHER_RUNGS]
    rungs = tuple((cost(change), change.new) for change in listed if cost(change) < drop)
    all_listed = by_amount and looser[-1] in listed and not any(ladders.beyond(looser[-1]))
    if not by_amount or all_listed or cost(looser[0]) >= drop:
        return Price(rule, drop, rungs=rungs)
    step = 0 if ladders.fewest else round(unit * step_pain(ladders.school, rule))
    return Price(rule, max(0, cost(looser[0]) - step), step, cap=drop, rungs=rungs)


def _has_parts(ladders: Ladders, rule: Rule) -> bool:
    """Whether one step may mend many units of deviation, as it does for a limit on each day."""
    return len(rule.bounds(ladders.school)) > 1


def _follows_any_lesson(school: School, rule: Rule) -> bool:
    """Whether a rule that can move anywhere always has a place: a pin, or one lesson's time."""
    courses = [school.course[name] for name in rule.scope.match(school)]
    return not rule.only_forbids or sum(len(c.lengths) or c.load for c in courses) == 1


def without_movable_days(ladders: Ladders) -> School:
    """The school in which a day away excuses no gaps: once it is moved, it will not."""
    school = ladders.school
    week, rules = school.week, []
    for rule in school.rules:
        if isinstance(rule, Unavailable) and rule.scope.teachers and not ladders.fewest:
            mask = week.mask(rule.times)
            days = sum(day for day in week.day_masks if mask & day == day)
            rule = replace(rule, times=week.times_in(mask & ~days)) if days else rule
        rules.append(rule)
    return school if tuple(rules) == school.rules else school.with_rules(tuple(rules))
