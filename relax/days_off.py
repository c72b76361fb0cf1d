"""Days off made free, and free ones fixed beforehand: the thesis's ALOC."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from core.rules import Rule, Scope
from core.rules.days_off import DayOff
from core.school import Priority, School


def made_free(rules: Sequence[Rule]) -> list[Rule]:
    """Each fixed day off that may be changed becomes any day, and stays a day of its own."""
    days_off = Counter(rule.scope for rule in rules if isinstance(rule, DayOff) and rule.fixed)
    return [
        replace(rule, days=(), extra=rule.extra or days_off[rule.scope] > 1)
        if isinstance(rule, DayOff) and rule.fixed and rule.priority is not Priority.ESSENTIAL
        else rule
        for rule in rules
    ]


def fixed_beforehand(school: School, rules: Sequence[Rule]) -> list[Rule]:
    """ALOC 1: each free day off, in turn, takes the day on which most teachers are still in."""
    away: Counter[str] = Counter()
    taken: dict[Scope, set[str]] = defaultdict(set)

    def take(rule: DayOff, day: str) -> DayOff:
        away[day] += len(rule.scope.teachers)
        taken[rule.scope].add(day)
        return replace(rule, days=(day,))

    for rule in rules:
        if isinstance(rule, DayOff) and rule.fixed:
            take(rule, rule.days[0])
    result = []
    for rule in rules:
        if isinstance(rule, DayOff) and not rule.fixed:
            mine = taken[rule.scope]
            rule = take(
                rule, min(rule.days or school.week.days, key=lambda d: (d in mine, away[d]))
            )
        result.append(rule)
    return result
