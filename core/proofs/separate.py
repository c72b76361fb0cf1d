"""Many shortages at once, no two of which blame the same rule."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from core.proofs import Depth, rounds
from core.proofs.shortage import Shortage
from core.rules import Rule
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
    school: School, rules: Sequence[Rule], depth: Depth = Depth.FLOWS, shared: Shared = is_load
) -> Iterator[Shortage]:
    """Each shortage's rules are set aside, and the rest is counted again until no count fails."""
    while True:
        stage, found = _first_failing(rounds(school, rules, depth))
        if not found:
            return
        aside: set[int] = set()
        for shortage in found:
            if aside.isdisjoint(map(id, shortage.rules)):
                shortage = _trimmed(school, shortage, depth, stage, shared)
                aside.update(map(id, blamed(shortage.rules, shared)))
                yield shortage
        rules = [rule for rule in rules if id(rule) not in aside]


def _first_failing(stages: Iterable[Iterator[Shortage]]) -> tuple[int, list[Shortage]]:
    for stage, found in enumerate(stages):
        if proved := [shortage for shortage in found if shortage.need > shortage.have]:
            return stage, sorted(proved, key=lambda shortage: len(shortage.rules))
    return 0, []


def _trimmed(
    school: School, shortage: Shortage, depth: Depth, stage: int, shared: Shared
) -> Shortage:
    """The shortage without the rules that a count as simple can spare, the widest tried first."""
    doubtful = [rule for rule in shortage.rules if not shared(rule)]
    for rule in sorted(doubtful, key=lambda rule: -len(rule.concerns(school))):
        rest = [other for other in shortage.rules if other is not rule]
        if len(rest) < len(shortage.rules):
            _, found = _first_failing(islice(rounds(school, rest, depth), stage + 1))
            shortage = found[0] if found else shortage
    return shortage
