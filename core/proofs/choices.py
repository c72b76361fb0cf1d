"""Counts of courses whose teacher or week is left to Folga."""

from collections.abc import Iterator, Sequence

from core.proofs.balance import Balance
from core.proofs.capacity import NONE, Capacity, Most
from core.proofs.shortage import OverloadedCycle, Unstaffed
from core.rules.bounds import Chosen, Courses
from core.school import Who


def unstaffed(capacity: Capacity) -> Iterator[Unstaffed]:
    """Open courses against what their candidates have left beside their own lessons."""
    openings, school, whole = capacity.openings, capacity.school, capacity.week.whole
    for bound, rule in openings.bounds(Chosen):
        if not bound.courses:
            course = frozenset((rule.id,))
            yield Unstaffed(courses=course, need=bound.periods, have=0, spare=(), rules=(rule,))
    number = {teacher.id: n for n, teacher in enumerate(school.teachers)}
    chosen = dict(enumerate(openings.chosen))
    teacher_of = {
        c: number[school.course[c].teachers[-1]] for c in openings.asked - openings.loaded
    }
    mine: dict[int, Courses] = {}
    most: dict[int, Most] = {}
    for teacher in set(teacher_of.values()):
        who = Who("teacher", school.teachers[teacher].id)
        mine[teacher] = openings.this_week.courses_of[who] & openings.asked
        most[teacher] = capacity[mine[teacher]].together(whole)
        if who in school.may_clash:
            return
    balance = Balance(
        {n: bound.periods for n, (bound, _) in chosen.items()},
        {
            n: {teacher_of[course]: bound.periods for course in school.in_order(bound.courses)}
            for n, (bound, _) in chosen.items()
        },
        {t: max(0, most[t].periods - openings.periods(mine[t] & openings.loaded)) for t in mine},
    )
    for group in balance.rivals():
        asked = balance.asked(group)
        spare = {teacher: min(asked[teacher], balance.limits[teacher]) for teacher in sorted(asked)}
        why = [chosen[n][1] for n in group]
        for teacher in (teacher for teacher in spare if spare[teacher] < asked[teacher]):
            own = mine[teacher] & openings.loaded
            why += (*most[teacher].why(openings), *openings.why_loaded(own))
        yield Unstaffed(
            courses=frozenset().union(*(chosen[n][0].courses for n in group)),
            need=sum(balance.needs[n] for n in group),
            have=sum(spare.values()),
            spare=tuple((Who("teacher", school.teachers[t].id), n) for t, n in spare.items()),
            rules=tuple(why),
        )


def overloaded_cycles(weeks: Sequence[Capacity]) -> Iterator[OverloadedCycle]:
    """Someone's lessons over the whole cycle, where some of them may go in any week."""
    school, first = weeks[0].school, weeks[0].openings
    floating = [
        (bound, rule)
        for bound, rule in first.bounds(Chosen)
        if not any(bound.courses <= week.openings.asked for week in weeks)
    ]
    for who, courses in school.courses_of.items() if floating else ():
        own = [(bound, rule) for bound, rule in floating if bound.courses <= courses]
        if not own or who in school.may_clash:
            continue
        loose = frozenset().union(*(bound.courses for bound, _ in own))
        need, why, by_week = sum(bound.periods for bound, _ in own), [rule for _, rule in own], []
        for week in weeks:
            fixed = courses & week.openings.asked
            here = fixed | loose & week.openings.this_week.taught.keys()
            most = week[frozenset(here)].together(school.week.whole) if here else NONE
            need += week.openings.periods(fixed)
            why += (*most.why(week.openings), *week.openings.why_loaded(fixed))
            by_week.append(most.periods)
        yield OverloadedCycle(
            who=who,
            courses=courses,
            need=need,
            have=sum(by_week),
            by_week=tuple(by_week),
            rules=tuple(why),
        )
