"""Every number in a count, recomputed from the school with nothing but sets and brute force.

Each family draws a school, and works out the numbers that its reason must hold, in their order.
No name has a digit, so every digit outside the rules' own sentences is a claim of the count.
"""

import random
import re
from collections import Counter
from itertools import combinations, groupby, product

import pytest

from core import i18n
from core.rules import Scope
from core.rules.availability import KeptTo, Pin, Unavailable
from core.rules.daily import DailyLimit, DailyMinimum, Gaps, InARow
from core.rules.day_edges import EarlyStart
from core.rules.days_off import WorkingDays
from core.rules.in_force import hard_rules
from core.rules.order import SameStart
from core.rules.spread import DaysApart
from core.rules.staffing import Workload
from core.school import Course, Room, School, SchoolClass, Teacher, Time, Week
from relax.explain import inventory

DAYS, PERIODS = ("Mon", "Tue", "Wed"), tuple("uvwxyz")
WEEK = Week(DAYS, PERIODS)
ANA = Scope(teachers=("Ana",))


def school_of(courses, *rules, week=WEEK):
    teachers = sorted({t for c in courses for t in (*c.teachers, *c.candidates)})
    return School(
        week,
        teachers=tuple(map(Teacher, teachers)),
        classes=tuple(map(SchoolClass, sorted({k for c in courses for k in c.classes}))),
        rooms=tuple(map(Room, sorted({room for c in courses for room in c.rooms}))),
        courses=tuple(courses),
        rules=rules,
    )


def ana(load):
    return [Course("art", ("Ana",), subject="Art", load=load)]


def activities(count, length=1):
    return [
        Course(name, ("Ana",), subject="Art", load=length, lengths=(length,))
        for name in "abcdefghijkl"[:count]
    ]


def runs(flags):
    return [len(list(run)) for flag, run in groupby(flags) if flag]


def days_of(day, closed, most, row):
    """Each way to spend a day, as a row of flags."""
    for flags in product((0, 1), repeat=len(PERIODS)):
        free = not any(flag and (day, p) in closed for flag, p in zip(flags, PERIODS, strict=True))
        if free and sum(flags) <= most and max(runs(flags), default=0) <= row:
            yield flags


def a_week(rng):
    closed = tuple(rng.sample(WEEK.times, 4))
    most, row, working = rng.randint(3, 5), rng.randint(2, 4), rng.randint(2, 3)
    by_day = [max(map(sum, days_of(day, closed, most, row))) for day in DAYS]
    have = max(map(sum, combinations(by_day, working)))
    school = school_of(
        ana(need := have + rng.randint(1, 3)),
        Unavailable(id="away", scope=ANA, times=closed),
        DailyLimit(id="most", scope=ANA, most=most),
        InARow(id="row", scope=ANA, most=row),
        WorkingDays(id="days", scope=ANA, most=working),
    )
    return school, [need, have, *by_day, sum(by_day), *[sum(by_day) - have] * (working < 3)]


def short_days(rng):
    """Periods closed to the subject, unlike a teacher's own absences, are gaps."""
    closed, early = [Time(day, rng.choice(PERIODS[1:-1])) for day in DAYS], rng.random() < 0.5
    by_day = [
        max(sum(f) for f in days_of(day, closed, 6, 6) if len(runs(f)) == 1 and (f[0] or not early))
        for day in DAYS
    ]
    school = school_of(
        ana(need := sum(by_day) + rng.randint(1, 2)),
        Unavailable(id="closed", scope=Scope(subjects=("Art",)), times=tuple(closed)),
        Gaps(id="gaps", scope=ANA),
        *[EarlyStart(id="early", scope=ANA)] * early,
    )
    return school, [need, sum(by_day), *by_day, sum(by_day)]


def both_ends(rng):
    first, last, gaps = rng.randint(0, 1), rng.randint(4, 5), rng.randint(0, 1)
    pins = (Pin(id=PERIODS[n], scope=ANA, time=Time("Tue", PERIODS[n])) for n in (first, last))
    periods = last - first + 1
    load = rng.randint(2, periods - gaps - 1)
    school = school_of(ana(load), *pins, Gaps(id="gaps", scope=ANA, most=gaps))
    return school, [periods, *[gaps] * gaps, periods - gaps, load]


def ends_of_the_day(rng):
    """Full classes, and teachers of whom none may teach all day: each gives only one end."""
    classes, teachers = "ABC", ["Ana", "Bia", "Caio", "Davi", "Eva"][: rng.randint(4, 5)]
    week, turns = Week(("Mon",), PERIODS[:4]), list(product(classes, range(4)))
    pairs = Counter((teachers[n % len(teachers)], k) for n, (k, _) in enumerate(turns))
    courses = [Course(t + k, (t,), (k,), load=n) for (t, k), n in pairs.items()]
    school = school_of(courses, Gaps(id="gaps", scope=Scope(each="teacher")), week=week)
    return school, None if len(teachers) == 4 else [6, 5, *[1] * 5]


def long_lessons(rng):
    size, closed = rng.randint(2, 3), tuple(rng.sample(WEEK.times, 3))
    lengths = Counter(n for day in DAYS for n in runs((day, p) not in closed for p in PERIODS))
    have = sum(n * (length // size) for length, n in lengths.items())
    school = school_of(activities(have + 1, size), Unavailable(id="x", scope=ANA, times=closed))
    if (have + 1) * size > sum(length * n for length, n in lengths.items() if length >= size):
        return school, None
    expected = [have + 1, *[size] * (size > 2), have]
    for length, n in sorted(lengths.items(), reverse=True):
        expected += [n, length, length // size] * (length >= size)
    short = sorted(length for length in lengths if length < size)
    return school, expected + [sum(lengths[n] for n in short), *short] * bool(short)


def one_long_lesson(rng):
    length = rng.randint(3, 5)
    row = InARow(id="row", scope=ANA, most=rng.randint(1, length - 1))
    return school_of(activities(1, length), row), [length]


def different_days(rng):
    lessons = rng.randint(2, 3)
    days = WorkingDays(id="days", scope=ANA, most=rng.randint(1, lessons - 1))
    school = school_of(activities(lessons), DaysApart(id="apart", scope=ANA), days)
    return school, [lessons, days.most]


def days_apart(rng):
    """Two lessons two days apart in a week of three put one of each course on Wednesday."""
    count = rng.randint(3, 5)
    courses, most = activities(2 * count), rng.randint(2, count - 1)
    pairs = (Scope(courses=(a.id, b.id)) for a, b in zip(courses[::2], courses[1::2], strict=True))
    rules = [DaysApart(id=str(n), scope=pair, least=2) for n, pair in enumerate(pairs)]
    school = school_of(courses, *rules, DailyLimit(id="most", scope=ANA, most=most))
    return school, [count, most] if 2 * count <= 3 * most else None


def thin_days(rng):
    least = rng.randint(2, 4)
    load = rng.randint(least, 3 * least - 1)
    rule = DailyMinimum(id="least", scope=ANA, least=least, every_day=True)
    return school_of(ana(load), rule), [3, least, 3 * least, load]


def triangle(rng):
    pairs, loads = combinations(("Ana", "Bia", "Caio"), 2), [rng.randint(7, 9) for _ in range(3)]
    courses = [Course(a + b, (a, b), load=n) for (a, b), n in zip(pairs, loads, strict=True)]
    return school_of(courses), [sum(loads), len(WEEK.times)]


def starting_together(rng):
    """Ana's lesson goes with Bia's, so it counts against both, and a third needs both of them."""
    kept = tuple(rng.sample(WEEK.times, 2))
    people = {"a": ("Ana",), "b": ("Bia",), "c": ("Ana", "Caio"), "d": ("Bia", "Caio")}
    courses = [Course(n, who, load=1, lengths=(1,)) for n, who in people.items()]
    same = SameStart(id="same", scope=Scope(courses=("a", "b")))
    return school_of(courses, same, KeptTo(id="kept", times=kept)), [3, 2]


def teachers_and_rooms(rng):
    """Two laboratories for the first periods, but on Monday only Ana is in to use one."""
    early = rng.randint(2, 3)
    kept = tuple(Time(day, period) for day in DAYS for period in PERIODS[:early])
    loads = {"Ana": early, "Bia": early, "Caio": 2 * early, "Davi": early + 1}
    courses = [
        Course(t + k, (t,), subject="Art", load=n, rooms=("Lab", "Shop"))
        for t, load in loads.items()
        for k, n in (("a", 1), ("b", load - 1))
    ]
    away = Scope(teachers=("Bia", "Caio", "Davi"))
    monday = Unavailable(id="away", scope=away, times=WEEK.times[: len(PERIODS)])
    school = school_of(courses, KeptTo(id="early", times=kept), monday)
    return school, [4 * early + 1, 4 * early, 0, 2 * early, 2 * early, 4 * early]


def open_courses(rng):
    own, most, load = rng.randint(1, 4), rng.randint(5, 8), rng.randint(5, 6)
    courses = [Course(k, (), (k,), "Maths", load, candidates=("Ana", "Bia")) for k in "ABC"]
    limit = Workload(id="most", scope=Scope(each="teacher"), most=most - 1)
    school = school_of([*courses, *ana(own)], limit)
    return school, [3 * load, 2 * (most - 1) - own, most - 1 - own, most - 1]


def a_cycle(rng):
    week, every = Week(DAYS, PERIODS, weeks=("A", "B")), rng.randint(10, 16)
    spread = 2 * (len(WEEK.times) - every) + rng.randint(1, 2)
    courses = [*ana(every), Course("b", ("Ana",), subject="Music", load=spread, cycle="spread")]
    return school_of(courses, week=week), [2 * every + spread, 36, 18, 18]


FAMILIES = [
    *(a_week, short_days, both_ends, ends_of_the_day, long_lessons, one_long_lesson),
    *(different_days, thin_days, triangle, starting_together, teachers_and_rooms),
    *(open_courses, a_cycle, days_apart),
]


def claims(school, reason):
    """The numbers of the paragraphs that do not just quote a rule, but for lists cut short."""
    rules = (rule for rule in hard_rules(school) if rule.kind != "load")
    tails = [r.text(school)[len(r.scope.describe(school)) :] for r in rules]
    own = (p for p in reason.paragraphs if not any(p.endswith(f"{tail}.") for tail in tails))
    text = re.sub(r"\d+ others|mais \d+", "", " ".join(own))
    return [int(number) for number in re.findall(r"\d+", text)]


@pytest.mark.parametrize("family", FAMILIES)
def test_every_number_is_the_schools_own(family):
    checked = 0
    for seed in range(16):
        i18n.set_language(i18n.LANGUAGES[seed % 2])
        school, expected = family(random.Random(seed))
        if expected:
            checked += 1
            reason = inventory(school)[0].reason
            assert claims(school, reason) == expected, (seed, reason.paragraphs)
            assert f"({reason.shortfall} " in reason.row or family is one_long_lesson
    assert checked > 3
