"""Shrink a large conflict by whole groups of rules: a kind, a teacher, a class, a day.

One side of the conflict has selectors while the rest is fixed. Rules that only close periods
never get one: fixed, they take variables away, and the proof is a hundred times as quick.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from core.budgets.proofs import FEW_FOR_GROUPS, GROUP_TRY
from core.proofs.separate import is_load
from core.proofs.shortage import Why
from core.rules import Rule
from core.school import School
from core.search.effort import Effort
from relax.conflicts.oracle import Oracle, Proof


def only_closes(school: School, rule: Rule) -> bool:
    return all(bound.only_bans for bound in rule.bounds(school))


def cores(school: School, rules: Why, effort: Effort) -> Iterator[Why]:
    """Of `rules` that cannot hold, those that SAT needs: the other rules first, then the loads."""
    for loads in (False, True):
        if isinstance(outcome := _over(school, rules, loads).persist(effort), Proof):
            yield (rules := _relevant(school, outcome.rules))


def without_groups(school: School, rules: Why, effort: Effort) -> Iterator[Why]:
    """Ever fewer rules that cannot hold. A group that is not soon shown to be needless stays."""
    for loads in (False, True):
        oracle = _over(school, rules, loads)
        loose = oracle.rules
        for group in _groups(school, loose) if len(loose) > FEW_FOR_GROUPS else ():
            rest = [rule for rule in loose if id(rule) not in group]
            tried = effort.left and len(rest) < len(loose)
            if isinstance(outcome := tried and oracle.by_sat(rest, GROUP_TRY), Proof):
                core = set(map(id, outcome.rules))
                loose = [rule for rule in rest if id(rule) in core]
                yield (rules := _relevant(school, outcome.rules))


def _over(school: School, rules: Why, loads: bool) -> Oracle:
    return Oracle.fixing(school, rules, lambda r: is_load(r) != loads or only_closes(school, r))


def _relevant(school: School, rules: Why) -> Why:
    """Without the rules that only forbid lessons which nothing asks for."""
    asked = frozenset().union(*(rule.concerns(school) for rule in rules if not rule.only_forbids))
    return tuple(
        rule
        for rule in rules
        if not (rule.only_forbids and (about := rule.concerns(school)) and asked.isdisjoint(about))
    )


def _groups(school: School, rules: Sequence[Rule]) -> list[set[int]]:
    """The largest first."""
    groups: dict[Hashable, set[int]] = defaultdict(set)
    for rule in rules:
        for key in _keys(school, rule):
            groups[key].add(id(rule))
    return sorted((g for g in groups.values() if 1 < len(g) < len(rules)), key=len, reverse=True)


def _keys(school: School, rule: Rule) -> Iterator[Hashable]:
    yield rule.kind
    courses = rule.concerns(school)
    for who in school.attending(school.course[min(courses)]) if courses else ():
        if courses <= school.courses_of[who]:
            yield who
    days = {time.day for time in getattr(rule, "times", ())} | {*getattr(rule, "days", ())}
    if len(days) == 1:
        yield "day", *days
