"""Many shortages at once, no two of which blame the same rule."""

from collections.abc import Callable, Iterator, Sequence

from core.budgets.proofs import TRIMMING
from core.proofs import Depth, rounds, shortages
from core.proofs.shortage import Shortage
from core.rules import Rule
from core.rules.bounds import Courses
from core.rules.load import Load
from core.school import School

Shared = Callable[[Rule], bool]
"""Whether a rule is background, which separate shortages may have in common."""


def is_load(rule: Rule) -> bool:
    return isinstance(rule, Load)


def blamed(rules: Sequence[Rule], shared: Shared) -> list[Rule]:
    """The rules to set aside so that a conflict is gone: its background only if that is all."""
    own = [rule for rule in rules if not shared(rule)]
    return own or [rule for rule in rules if not is_load(rule)] or list(rules)


def separate_shortages(
    school: School,
    rules: Sequence[Rule],
    depth: Depth = Depth.FLOWS,
    shared: Shared = is_load,
    first: int = 0,
) -> Iterator[tuple[Shortage, Shortage]]:
    """Each shortage's rules are set aside, and the rest is counted again until no count fails.

    A shortage comes as it is under all the rules that were not yet set aside, and then under only
    those that its count cannot spare. Trimmed so, it may fall less short.
    """
    while found := shortages(school, rules, depth, first):
        aside: set[int] = set()
        told: list[Courses] = []
        for whole in found:
            own = [id(rule) for rule in whole.rules if not shared(rule)]
            again = not own and any(whole.courses <= c or c <= whole.courses for c in told)
            if aside.isdisjoint(own) and not again:
                told += [whole.courses] * (not own)
                trimmed = _trimmed(school, whole, depth, shared)
                aside.update(map(id, blamed(trimmed.rules, shared)))
                yield whole, trimmed
        rules, first = [rule for rule in rules if id(rule) not in aside], found[0].round


def _trimmed(school: School, shortage: Shortage, depth: Depth, shared: Shared) -> Shortage:
    """The shortage without the rules that the same count can spare, the widest tried first."""
    doubtful = [rule for rule in shortage.rules if not shared(rule)]
    if len(doubtful) * len(shortage.rules) > TRIMMING:
        return shortage
    for rule in sorted(doubtful, key=lambda rule: -len(rule.concerns(school))):
        rest = [other for other in shortage.rules if other is not rule]
        if len(rest) < len(shortage.rules):
            shortage = next(iter(next(rounds(school, rest, depth, shortage.round))), shortage)
    return shortage
