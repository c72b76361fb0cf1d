"""Look for a conflict in one corner of a large school, which is far quicker than in all of it.

Leaving rules out never makes a school harder, so what a corner's rules refute is refuted.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from core.rules import Rule
from core.school import School
from core.search.effort import Effort
from relax.conflicts.oracle import SHORT_TRY, Oracle, Proof

_SIZES = (50, 100, 200)
"""The courses of a corner, in the order tried."""
_CORNERS = 3
"""A school that does not hold so many corners is as quick to oracle whole."""


def refuted_near(school: School, rules: Sequence[Rule], suspects: Iterable[Rule]) -> Proof | None:
    """A conflict among the `rules` of the courses that `suspects` concern, and their neighbours."""
    corner = frozenset().union(*(rule.concerns(school) for rule in suspects))
    for size in _SIZES:
        if len(corner) < size <= len(school.taught) / _CORNERS:
            corner = _grown(school, corner, size)
            if proof := _refuted(school, rules, corner):
                return proof
    return None


def refuted_somewhere(school: School, rules: Sequence[Rule], effort: Effort) -> Proof | None:
    """A conflict in any of the corners that together cover the school."""
    size = _SIZES[-1]
    waiting = list(school.taught) if size <= len(school.taught) / _CORNERS else []
    while waiting and effort.left:
        corner = _grown(school, waiting[:1], size)
        if proof := _refuted(school, rules, corner):
            return proof
        waiting = [name for name in waiting if name not in corner]
    return None


def _grown(school: School, courses: Iterable[str], size: int) -> frozenset[str]:
    """Take in whole teachers and classes, each time the one who is most inside already."""
    corner: set[str] = set()
    inside: Counter[frozenset[str]] = Counter()
    new = set(courses)
    while new:
        corner |= new
        inside.update(clique for name in school.in_order(new) for clique in school.cliques_of[name])
        partly = [clique for clique, count in inside.items() if count < len(clique)]
        if len(corner) >= size or not partly:
            break
        new = set(max(partly, key=lambda clique: inside[clique] / len(clique))) - corner
    return frozenset(corner)


def _refuted(school: School, rules: Sequence[Rule], corner: frozenset[str]) -> Proof | None:
    def belongs(rule: Rule) -> bool:
        courses = rule.concerns(school)
        return not courses.isdisjoint(corner) and (rule.only_forbids or courses <= corner)

    oracle = Oracle.over_loads(school, filter(belongs, rules))
    outcome = oracle.by_sat(oracle.rules, SHORT_TRY)
    outcome = (
        outcome or oracle.by_counting(oracle.rules) or oracle.by_sat(oracle.rules, 3 * SHORT_TRY)
    )
    return outcome if isinstance(outcome, Proof) else None
