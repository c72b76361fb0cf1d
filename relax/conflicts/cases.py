"""Proofs for small schools on which one count fails to show anything, and SAT stalls."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from core.budgets.proofs import SMALL_SCHOOL
from core.proofs.shortage import distinct
from core.rules import Rule
from core.rules.days_off import DayOff
from core.rules.load import Load
from core.school import School
from core.search.effort import Effort
from relax.conflicts.forced_steps import find_chain
from relax.conflicts.oracle import Proof, counted


def by_cases(school: School, rules: Sequence[Rule], effort: Effort) -> Proof | None:
    if sum(isinstance(rule, Load) for rule in rules) > SMALL_SCHOOL:
        return None
    if proof := by_days_off(school, rules):
        return proof
    chain = find_chain(school, rules, effort)
    return Proof(chain.grounds) if chain else None


def by_days_off(school: School, rules: Sequence[Rule]) -> Proof | None:
    """Count under each choice of a free day off, and strike out the days that fail."""
    current = list(rules)
    because: dict[int, tuple[Rule, ...]] = {}

    def origins(found: Iterable[Rule]) -> tuple[Rule, ...]:
        return distinct(source for rule in found for source in because.get(id(rule), (rule,)))

    kept = []  # The narrowed rules, held so that their ids stay their own.
    for place, rule in enumerate(rules):
        if isinstance(rule, DayOff) and not rule.fixed:
            why: tuple[Rule, ...] = (rule,)
            left = []
            for day in rule.days or school.week.days:
                current[place] = trial = replace(rule, days=(day,))
                if proofs := counted(school, current):
                    why += origins(other for other in proofs[0].rules if other is not trial)
                else:
                    left.append(day)
            if not left:
                return Proof(distinct(why))
            current[place] = narrowed = replace(rule, days=tuple(left))
            because[id(narrowed)] = why
            kept.append(narrowed)
    return None
