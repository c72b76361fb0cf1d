"""Joint lessons: cliques of lessons that exclude each other, though nobody attends them all.

Three lessons of Ana and Bia, Bia and Caio, and Caio and Ana take three periods, where each
teacher's own count sees two.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from core.proofs.openings import Openings
from core.proofs.shortage import Clique, Inseparable, Shortage, Why
from core.rules.bounds import Courses, Together
from core.school import Who
from core.school.week import slots_in, span, union


class Bundle(NamedTuple):
    """Courses that have the same periods, so that they count once against all who attend any."""

    courses: Courses
    needs: frozenset[Who]
    periods: int
    open: int
    why: Why


def clique_counts(openings: Openings) -> Iterator[Shortage]:
    needs = {course: _needs(openings, course) for course in openings.load}
    bundles = []
    for courses, why in _together(openings):
        names = openings.school.in_order(courses)
        for pair in combinations(names, 2):
            if both := needs[pair[0]] & needs[pair[1]]:
                who, two = min(both), frozenset(pair)
                rules = why + _why_needed(openings, who, two)
                yield Inseparable(who=who, courses=two, need=2, have=1, rules=rules)
                return
        everyone = frozenset().union(*(needs[name] for name in names))
        periods = max(openings.load[name].periods for name in names)
        bundles.append(Bundle(courses, everyone, periods, openings.open(names[0]), why))
    # With only a teacher and a class to each lesson, every clique is one person's.
    kinds = (sorted(who.kind for who in bundle.needs) for bundle in bundles)
    if any(len(some) > 1 and some != ["class", "teacher"] for some in kinds):
        yield from (_clique(openings, needs, found) for found in _overfull(bundles))


def _needs(openings: Openings, course: str) -> frozenset[Who]:
    """Those who attend the course, one for each timetable; and its room, if it has no choice."""
    week = openings.this_week
    people = [week.cliques[clique] for clique in week.cliques_of[course]]
    if (room := openings.only_room(course)) is not None:
        people.append(Who("room", room))
    return frozenset(people)


def _why_needed(openings: Openings, who: Who, courses: Courses) -> Why:
    return openings.why_rooms(courses) if who.kind == "room" else ()


def _together(openings: Openings) -> list[tuple[Courses, Why]]:
    """The loaded courses, joined where rules give them the same periods."""
    of: dict[str, tuple[Courses, Why]] = {
        course: (frozenset((course,)), (load.rule,)) for course, load in openings.load.items()
    }
    for bound, rule in openings.bounds(Together):
        met = dict(of[course] for course in openings.school.in_order(bound.courses & of.keys()))
        if len(met) > 1:
            joined = frozenset().union(*met), sum(met.values(), (rule,))
            of.update(dict.fromkeys(joined[0], joined))
    return list(dict(of.values()).items())


def _overfull(bundles: list[Bundle]) -> Iterator[list[Bundle]]:
    """Cliques with more periods than are open to them, grown greedily from each bundle.

    A set of bundles is a mask with one bit for each of their periods, so its size is their load.
    """
    alike: dict[tuple[frozenset[Who], int], list[Bundle]] = defaultdict(list)
    for bundle in bundles:
        if bundle.needs:
            alike[bundle.needs, bundle.open].append(bundle)
    nodes, bits, attended, size = list(alike), [], defaultdict[Who, int](int), 0
    for (needs, _), same in alike.items():
        bits.append(span(size, sum(bundle.periods for bundle in same)))
        size = bits[-1].bit_length()
        for who in needs:
            attended[who] |= bits[-1]
    near = [union(attended[who] for who in needs) for needs, _ in nodes]
    node_of = [node for node, mask in enumerate(bits) for _ in range(mask.bit_count())]
    used = 0
    for seed, (_, times) in enumerate(nodes):
        chosen, reach = bits[seed], near[seed] & ~used
        if chosen & used or reach.bit_count() <= times.bit_count():
            continue
        options = list(dict.fromkeys(node_of[bit] for bit in slots_in(reach & ~chosen)))
        while options and reach.bit_count() > times.bit_count() >= chosen.bit_count():
            spare = (
                (times | nodes[n][1]).bit_count() - (reach & near[n]).bit_count() for n in options
            )
            _, best = min(zip(spare, options, strict=True))
            chosen, reach, times = chosen | bits[best], reach & near[best], times | nodes[best][1]
            options = [n for n in options if bits[n] & reach & ~chosen]
        if chosen.bit_count() > times.bit_count():
            for node in options:
                if bits[node] & reach and not nodes[node][1] & ~times:
                    chosen, reach = chosen | bits[node], reach & near[node]
            used |= chosen
            yield [b for node, key in enumerate(nodes) if bits[node] & chosen for b in alike[key]]


def _clique(openings: Openings, needs: dict[str, frozenset[Who]], bundles: list[Bundle]) -> Clique:
    courses = frozenset().union(*(bundle.courses for bundle in bundles))
    firsts = frozenset(openings.school.in_order(bundle.courses)[0] for bundle in bundles)
    pairs = [a.needs & b.needs for a, b in combinations(bundles, 2)]
    why = [rule for bundle in bundles for rule in bundle.why]
    shared = []
    while pairs:
        everyone = sorted(frozenset().union(*pairs), key=lambda who: (who.kind == "room", who))
        who = max(everyone, key=lambda who: sum(who in both for both in pairs))
        pairs = [both for both in pairs if who not in both]
        shared.append((who, frozenset(course for course in courses if who in needs[course])))
        why += _why_needed(openings, *shared[-1])
    times = openings.open_to(firsts)
    return Clique(
        courses=courses,
        bundles=tuple(bundle.courses for bundle in bundles),
        shared=tuple(shared),
        need=sum(bundle.periods for bundle in bundles),
        have=times.bit_count(),
        free=times,
        taken=openings.taken(courses),
        rules=(*why, *openings.why_closed(firsts, openings.week.whole & ~times)),
    )
