"""Times first, rooms afterwards: until then, lessons only have to fit their pools of rooms.

A variable for each start and room can outnumber all others thirty to one. These counts (Hall's
condition, on the likely sets) follow from the room rules, but do not promise a room for everyone.
"""

from collections import Counter
from collections.abc import Iterator

from core.budgets.sat import SMALL_POOL
from core.logic.formula import Count
from core.model.domain import Domain
from core.model.facts import Facts
from core.rules.bounds import Courses
from core.school import School, Who

Pool = frozenset[str]


def pool_counts(facts: Facts) -> Iterator[Count]:
    """At each slot, no more rooms of a pool are needed than are open."""
    for week in facts.school.real_weeks:
        yield from _week_counts(week, facts, facts.domain)


def _week_counts(school: School, facts: Facts, domain: Domain) -> Iterator[Count]:
    needy = domain.needs_room & facts.unit_of.keys() & school.taught.keys()
    choosers = school.grouped(needy, lambda course: domain.rooms[course.id])
    needs = {rooms: [_needs(school, room) for room in rooms] for rooms in choosers if rooms}
    for pool in _pools(list(needs.values())):
        demand: dict[int, set[str]] = {}
        for rooms, options in needs.items():
            if taken := min(sum(need <= pool for need in option) for option in options):
                demand.setdefault(taken, set()).update(choosers[rooms])
        shared = any(Who("room", room) in school.may_clash for room in pool)
        if shared or all(map(domain.pooled.isdisjoint, demand.values())):
            continue
        users = [
            g for n, names in demand.items() for g in _exclusive(school, names) for _ in range(n)
        ]
        for slot in range(len(facts.week.times)):
            free = sum(not domain.closed.get(room, 0) >> slot & 1 for room in pool)
            if len(users) > free:
                yield Count([facts.busy(group, slot) for group in users], 0, free)


def _needs(school: School, room: str) -> list[Pool]:
    """A lesson in this room takes one real room from each of these."""
    return list(map(frozenset, school.room[room].sets or [[room]]))


def _pools(choices: list[list[list[Pool]]]) -> list[Pool]:
    """What each choice of rooms can reach, and the unions of those that overlap."""
    reach = [Pool().union(*(need for option in each for need in option)) for each in choices]
    sets = [need for each in choices for option in each if len(option) > 1 for need in option]
    unions: list[Pool] = []
    for pool in sorted(reach, key=len):
        touching = [union for union in unions if union & pool]
        unions = [union for union in unions if not union & pool] + [pool.union(*touching)]
        if len(unions[-1]) <= SMALL_POOL:
            sets.append(unions[-1])
    return list(dict.fromkeys([*reach, *sets, *unions]))


def _exclusive(school: School, names: set[str]) -> Iterator[Courses]:
    """`names` in a few groups, each of which never has two lessons at once."""
    left = set(names)
    sizes = Counter(clique for name in school.in_order(left) for clique in school.cliques_of[name])
    for clique, _ in sizes.most_common():
        if group := clique & left:
            left -= group
            yield group
    yield from (frozenset((name,)) for name in school.in_order(left))
