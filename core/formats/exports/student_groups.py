"""Groups of students that partly overlap, as classes made of parts.

Two lessons clash when their classes share a smallest part. So each pair of groups that may have
a student in common needs a part that both hold: the parts are an edge clique cover of the graph
of overlaps. All combinations of groups would do too, but ten divisions have a thousand.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import TypeVar

from core.formats.exports import GROUP
from core.formats.faults import refusal
from core.i18n import and_list, tr
from core.school import SchoolClass
from core.school.limits import too_many
from core.school.week import slots_in

T = TypeVar("T")
MOST_GROUPS = 300


def clique_cover(items: Sequence[T], together: Callable[[T, T], bool]) -> list[list[T]]:
    """Maximal sets of items that all go together, until each item and each such pair is in one."""
    if len(items) > MOST_GROUPS:
        raise refusal(too_many(len(items), MOST_GROUPS, tr("groups in one class")))
    near = [0] * len(items)
    for (i, a), (j, b) in combinations(enumerate(items), 2):
        if together(a, b):
            near[i] |= 1 << j
            near[j] |= 1 << i
    uncovered, cliques = [mask | 1 << i for i, mask in enumerate(near)], []
    for first in range(len(items)):
        while uncovered[first]:
            clique, open_ = 1 << first, near[first]
            while open_:
                gains = {i: (uncovered[i] & clique).bit_count() for i in slots_in(open_)}
                best = max(gains, key=gains.__getitem__)
                clique |= 1 << best
                open_ &= near[best]
            for member in slots_in(clique):
                uncovered[member] &= ~clique
            cliques.append([items[member] for member in slots_in(clique)])
    return cliques


def divided(
    classes: Mapping[SchoolClass, Sequence[SchoolClass]], overlap: Callable[[str, str], bool]
) -> Iterator[SchoolClass]:
    """The classes, each with its groups, and the parts that those share.

    `overlap` is asked about the ids of groups, and of classes that have none.
    """
    members = {each.id: each for whole, groups in classes.items() for each in groups or [whole]}
    cliques = clique_cover(list(members), overlap)
    first = next(iter(classes))
    shared = {f"{first.id} #{n}": clique for n, clique in enumerate(cliques, 1) if clique[1:]}

    def parts(member: SchoolClass) -> tuple[str, ...]:
        return tuple(name for name, clique in shared.items() if member.id in clique)

    for whole, groups in classes.items():
        yield replace(whole, parts=tuple(group.id for group in groups) or parts(whole))
        for group in groups:
            name = f"{whole.name or whole.id} {group.name}"
            yield replace(group, name=name, parts=parts(group), extras=(GROUP, *group.extras))
    for name, clique in shared.items():
        listed = and_list((members[each].name or each for each in clique), 4)
        stem = f"{first.name or first.id} ({listed})" if len(classes) == 1 else listed
        yield SchoolClass(name, stem, extras=(GROUP,))
