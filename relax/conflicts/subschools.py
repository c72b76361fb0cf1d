"""Look for a conflict in a subschool: some of a large school's courses, with their rules.

Leaving rules out never makes a school harder, so what refutes a subschool refutes it all.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from core.budgets.proofs import QUICK, SHORT_TRY, SUBSCHOOL_SHARE, SUBSCHOOLS
from core.rules import Rule
from core.school import School
from core.search.effort import Effort
from relax.conflicts.oracle import Oracle, Proof


def refuted_near(school: School, rules: Sequence[Rule], suspects: Iterable[Rule]) -> Proof | None:
    """A conflict among the `rules` of the courses that `suspects` concern, and their neighbours."""
    subschool = frozenset().union(*(rule.concerns(school) for rule in suspects))
    for size in SUBSCHOOLS:
        if len(subschool) < size <= len(school.taught) * SUBSCHOOL_SHARE:
            subschool = _grown(school, subschool, size)
            if proof := _refuted(school, rules, subschool):
                return proof
    return None


def refuted_somewhere(school: School, rules: Sequence[Rule], effort: Effort) -> Proof | None:
    """A conflict in any of the subschools that together cover the school."""
    size = SUBSCHOOLS[-1]
    waiting = list(school.taught) if size <= len(school.taught) * SUBSCHOOL_SHARE else []
    while waiting and effort.left:
        subschool = _grown(school, waiting[:1], size)
        if proof := _refuted(school, rules, subschool):
            return proof
        waiting = [name for name in waiting if name not in subschool]
    return None


def _grown(school: School, courses: Iterable[str], size: int) -> frozenset[str]:
    """Take in whole teachers and classes, each time the one who is most inside already."""
    subschool: set[str] = set()
    inside: Counter[frozenset[str]] = Counter()
    new = set(courses)
    while new:
        subschool |= new
        inside.update(clique for name in school.in_order(new) for clique in school.cliques_of[name])
        partly = [clique for clique, count in inside.items() if count < len(clique)]
        if len(subschool) >= size or not partly:
            break
        new = set(max(partly, key=lambda clique: inside[clique] / len(clique))) - subschool
    return frozenset(subschool)


def _refuted(school: School, rules: Sequence[Rule], subschool: frozenset[str]) -> Proof | None:
    def belongs(rule: Rule) -> bool:
        courses = rule.concerns(school)
        return not courses.isdisjoint(subschool) and (rule.only_forbids or courses <= subschool)

    oracle = Oracle.fixing(school, list(filter(belongs, rules)))
    outcome = oracle.by_sat(oracle.rules, SHORT_TRY)
    outcome = outcome or oracle.by_counting(oracle.rules) or oracle.by_sat(oracle.rules, QUICK)
    return outcome if isinstance(outcome, Proof) else None
