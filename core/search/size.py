"""How large a SAT model would be, before it is built. Its memory grows with this number."""

from collections.abc import Sequence

from core.budgets.search import LARGEST_GOAL
from core.model.domain import Domain
from core.rules import Rule
from core.school import School


def is_too_large(school: School, fixed: Sequence[Rule], optional: Sequence[Rule] = ()) -> bool:
    """By the possible starts of all lessons, once for each room that they may take."""
    sure, unsure = ([b for r in rules for b in r.bounds(school)] for rules in (fixed, optional))
    domain = Domain(school, list(school.taught.values()), sure, unsure)
    places = sum(
        mask.bit_count() * max(1, len(domain.rooms.get(name, ())))
        for name, starts in domain.starts.items()
        for mask in starts.values()
    )
    return places > LARGEST_GOAL
