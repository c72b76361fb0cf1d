"""Shrink a large conflict by whole groups of rules: a kind, a teacher, a class, a day."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

from core.budgets.proofs import FEW_FOR_GROUPS, QUICK
from core.proofs.shortage import Why
from core.rules import Rule
from core.rules.load import Load
from core.school import School
from core.search.effort import Effort
from relax.conflicts.oracle import Oracle, Proof


def without_groups(
    school: School, rules: Why, oracle: Oracle | None, effort: Effort
) -> Iterator[Why]:
    """Ever fewer rules that cannot hold. `oracle`, if given, has refuted them over fixed loads.

    A group that is not shown at once to be needless stays, to be tried rule by rule.
    """
    for loads in (False, True):
        loose = [rule for rule in rules if isinstance(rule, Load) == loads]
        fixed = [rule for rule in rules if isinstance(rule, Load) != loads]
        if loads or oracle is None:
            oracle = Oracle(school, loose, fixed)
        for group in _groups(school, loose, fixed):
            if not effort.left or len(loose) <= FEW_FOR_GROUPS:
                break
            rest = [rule for rule in loose if id(rule) not in group]
            outcome = oracle.by_sat(rest, QUICK) if len(rest) < len(loose) else None
            if isinstance(outcome, Proof):
                core = set(map(id, outcome.rules))
                loose = [rule for rule in rest if id(rule) in core]
                yield (rules := (*loose, *fixed))
                if 2 * len(loose) < len(oracle.rules):
                    oracle = Oracle(school, loose, fixed)


def _groups(school: School, rules: Sequence[Rule], others: Sequence[Rule]) -> Iterator[set[int]]:
    """First all that is far from the `others`; then by kind, person and day, the largest first."""
    near = frozenset().union(*(rule.concerns(school) for rule in others if rule.scope.filters))
    for _ in range(2):
        yield {id(rule) for rule in rules if near.isdisjoint(rule.concerns(school))}
        near = near.union(*(clique for course in near for clique in school.cliques_of[course]))
    groups: dict[Hashable, set[int]] = defaultdict(set)
    for rule in rules:
        for key in _keys(school, rule):
            groups[key].add(id(rule))
    sizes = Counter({key: len(group) for key, group in groups.items()})
    yield from (groups[key] for key, size in sizes.most_common() if 1 < size < len(rules))


def _keys(school: School, rule: Rule) -> Iterator[Hashable]:
    yield rule.kind
    courses = rule.concerns(school)
    for who in school.attending(school.course[min(courses)]) if courses else ():
        if courses <= school.courses_of[who]:
            yield who
    days = {time.day for time in getattr(rule, "times", ())} | {*getattr(rule, "days", ())}
    if len(days) == 1:
        yield "day", *days
