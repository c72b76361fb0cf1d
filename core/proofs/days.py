"""Counts of minimums and of blocks, rather than of single periods."""

from collections import defaultdict
from collections.abc import Iterator

from core.proofs.capacity import Capacity, smaller
from core.proofs.shortage import Shortage, ThinDays, TooFewBlocks, TooFewLessons, Why
from core.proofs.spread import Spread, crowded_spreads, spread_out
from core.rules import Rule
from core.rules.bounds import Blocks, Busy, Courses, Days
from core.school import Who
from core.school.week import inside, span


def day_counts(capacity: Capacity) -> Iterator[Shortage]:
    spread = spread_out(capacity)
    yield from crowded_spreads(capacity, spread)
    yield from _thin_days(capacity, spread)
    yield from _too_few_lessons(capacity)
    yield from _too_few_pairs(capacity)
    for courses, who in capacity.openings.people.items():
        yield from too_few_stretches(capacity, courses, who)


def _thin_days(capacity: Capacity, spread: Spread) -> Iterator[ThinDays]:
    openings, school, week = capacity.openings, capacity.school, capacity.week
    floors: dict[tuple[Courses, int, bool, int], list[Rule]] = defaultdict(list)
    for busy, rule in openings.bounds(Busy):
        if busy.least and busy.times in week.day_masks:
            floors[busy.courses, busy.least, busy.unless_idle, id(rule)].append(rule)
    for (courses, least, unless_idle, _), rules in floors.items():
        needs: list[tuple[int, Why]] = [(0 if unless_idle else len(rules), ())]
        if len(rules) == len(week.days):
            for group, (lessons, _, rule) in spread.items():
                if group <= courses:
                    needs.append((lessons, (rule, *openings.why_loaded(group))))
            for working, rule in openings.bounds(Days):
                if working.courses == courses and working.windows == week.day_masks:
                    needs.append((working.least, (rule,)))
            if loaded := courses & openings.loaded:
                needs.append((1, openings.why_loaded(loaded)[:1]))
        days, why = max(needs, key=lambda need: need[0])
        have = sum(school.course[course].load for course in courses)
        if days * least > have:
            yield ThinDays(
                who=school.cliques.get(courses),
                courses=courses,
                days=days,
                least=least,
                need=days * least,
                have=have,
                rules=(rules[0], *why),
            )


def _too_few_lessons(capacity: Capacity) -> Iterator[TooFewLessons]:
    school = capacity.school
    for bound, rule in capacity.openings.bounds(Busy):
        courses, need = bound.courses, bound.least
        if need > 1 and courses and not bound.unless_idle and school.exclusive(courses):
            most = smaller(capacity[courses].by_load, capacity[courses].together(bound.times))
            if need > most.periods:
                yield TooFewLessons(
                    who=school.cliques.get(courses),
                    courses=courses,
                    times=bound.times * (bound.times != capacity.week.whole),
                    need=need,
                    have=most.periods,
                    by_load=most.by_load,
                    demand=rule,
                    rules=(rule, *most.why(capacity.openings)),
                )


def _too_few_pairs(capacity: Capacity) -> Iterator[TooFewBlocks]:
    """A day of n periods holds at most n - size + 1 blocks, and the load is only so large."""
    openings, school, week = capacity.openings, capacity.school, capacity.week
    for bound, rule in openings.bounds(Blocks):
        if not bound.least or not school.exclusive(bound.courses):
            continue
        own, size, need = capacity[bound.courses], bound.size, bound.least
        days = (day for day in week.day_masks if inside(own.open & day, size))
        held = sorted((own.together(day).periods for day in days), reverse=True)
        have = max(min(own.load, sum(held[:n])) - n * (size - 1) for n in range(len(held) + 1))
        if need > have:
            why = (rule, *own.why_by_day()) if need <= own.load - size + 1 else (rule,)
            yield TooFewBlocks(
                courses=own.courses, size=size, need=need, have=have, demand=rule, rules=why
            )


def too_few_stretches(
    capacity: Capacity, among: Courses, who: Who | None
) -> Iterator[TooFewBlocks]:
    """A free stretch of five periods holds only two doubles."""
    openings, week = capacity.openings, capacity.week
    lengths = {c: capacity.school.course[c].lengths for c in among & openings.loaded}
    sizes = {n for theirs in lengths.values() for n in theirs if n > 1 and not week.continuous}
    for size in sorted(sizes):
        blocks = {course: sum(n // size for n in theirs) for course, theirs in lengths.items()}
        courses = frozenset(course for course, count in blocks.items() if count)
        own = capacity[courses]
        by_day = tuple(
            min(own.together(day).periods // size, _fitting(own.open & day, size))
            for day in week.day_masks
        )
        if (need := sum(blocks.values())) > sum(by_day):
            yield TooFewBlocks(
                who=who,
                courses=courses,
                size=size,
                need=need,
                have=sum(by_day),
                by_day=by_day,
                free=openings.free(courses),
                taken=openings.taken(courses),
                rules=own.why_by_day() + openings.why_loaded(courses),
            )


def _fitting(free: int, size: int) -> int:
    count = 0
    while starts := inside(free, size):
        free &= ~span(0, (starts & -starts).bit_length() - 1 + size)
        count += 1
    return count
