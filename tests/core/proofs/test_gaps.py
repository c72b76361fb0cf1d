"""Counts of gaps and of days apart, on schools too large for brute force: SAT must agree."""

import random
from collections import Counter

from core.proofs import Depth, rounds
from core.proofs.shortage import CrowdedSpread, Unfilled
from core.rules import Scope
from core.rules.availability import Pin, Unavailable
from core.rules.daily import DailyLimit, DailyMinimum, Gaps, InARow
from core.rules.day_edges import EarlyStart
from core.rules.days_off import WorkingDays
from core.rules.in_force import hard_rules
from core.rules.spread import DaysApart
from core.school import Course, School, SchoolClass, Teacher, Week
from core.search.effort import Effort, Status
from core.search.timetable import search

WEEK = Week(("Mon", "Tue"), ("1", "2", "3", "4", "5"))


def gapless_school(rng):
    teachers, classes = "PQRST"[: rng.randint(3, 5)], "ABC"[: rng.randint(2, 3)]
    courses = []
    for name in classes:
        lessons = Counter(rng.choices(teachers, k=rng.choice([7, 8, 10, 10])))
        courses += [Course(t + name, (t,), (name,), load=n) for t, n in sorted(lessons.items())]
    rules = [Gaps(id="gaps", scope=Scope(each="teacher"), most=rng.choice([0, 0, 0, 1]))]
    if rng.random() < 0.5:
        rules += [kind(id=kind.kind, scope=Scope(each="class")) for kind in (Gaps, EarlyStart)]
        rules[0] = Gaps(id="teachers", scope=Scope(each="teacher"), most=rng.choice([0, 3]))
    for number in range(rng.randint(1, 4)):
        own = {"id": f"r{number}", "scope": Scope(teachers=(rng.choice(teachers),))}
        options = (
            Unavailable(**own, times=tuple(rng.sample(WEEK.times, 2))),
            Pin(
                id=own["id"],
                scope=Scope(courses=(rng.choice(courses).id,)),
                time=rng.choice(WEEK.times),
            ),
            DailyLimit(**own, most=rng.randint(3, 4)),
            DailyMinimum(**own, least=rng.randint(2, 3)),
            InARow(**own, most=rng.randint(2, 4)),
            WorkingDays(**own, most=1),
        )
        rules.append(rng.choice(options))
    people = {
        "teachers": tuple(map(Teacher, teachers)),
        "classes": tuple(map(SchoolClass, classes)),
    }
    if rng.random() < 0.2:
        ends = (WEEK.times[0], WEEK.times[4])
        rules += [Pin(id=t.period, scope=Scope(teachers=("P",)), time=t) for t in ends]
    return School(WEEK, courses=tuple(courses), rules=tuple(rules), **people)


def by_gaps(shortage):
    if isinstance(shortage, Unfilled):
        if shortage.by_gaps:
            return f"needed by a {shortage.demands[0][0].kind}"
        return "ends" if any(given.held_by == "gaps" for given in shortage.supplies) else None
    return type(shortage).__name__ if hasattr(shortage, "gaps") else None


def test_what_a_count_of_gaps_refutes_sat_refutes_too():
    seen = Counter()
    for seed in range(120):
        school = gapless_school(random.Random(seed))
        found = (s for each in rounds(school, hard_rules(school), Depth.FLOWS) for s in each)
        for kind, shortage in {by_gaps(s): s for s in found if by_gaps(s)}.items():
            seen[kind] += 1
            assert search(school, shortage.rules, Effort(jobs=1)).status is Status.INFEASIBLE, seed
    assert len(seen) == 5, seen


def test_what_a_count_of_days_apart_refutes_sat_refutes_too():
    seen, own = Counter(), Scope(teachers=("P",))
    for rng in map(random.Random, range(60)):
        week = Week(tuple("abcdef"[: rng.randint(4, 6)]), ("1", "2", "3"))
        lengths = ((1,) * rng.choice([2, 3, 3]) for _ in range(rng.randint(2, 4)))
        courses = tuple(
            Course(f"c{n}", ("P",), load=len(x), lengths=x) for n, x in enumerate(lengths)
        )
        rules = (
            DaysApart(id="apart", scope=Scope(each="course"), least=rng.choice([2, 2, 3])),
            DailyLimit(id="most", scope=own, most=rng.randint(2, 3)),
            WorkingDays(id="days", scope=own, most=rng.randint(3, 5)),
        )
        school = School(week, teachers=(Teacher("P"),), courses=courses, rules=rules)
        found = (s for each in rounds(school, hard_rules(school), Depth.SUMS) for s in each)
        for shortage in (s for s in found if isinstance(s, CrowdedSpread)):
            seen[bool(shortage.times)] += 1
            assert search(school, shortage.rules, Effort(jobs=1)).status is Status.INFEASIBLE
    assert len(seen) == 2, seen
