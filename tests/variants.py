"""Seeded variants of the thesis's two schools, each with one to three faults."""

import random
from dataclasses import replace

from core.formats import read_school
from core.rules import Scope
from core.rules.availability import Pin, Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.spread import Blocks
from tests.support import ROOT

BASES = ("didactic", "polivalente")


def variants(seed=0):
    """Names and schools, without end. Some are still possible; a deck can say them all."""
    bases = {name: read_school(ROOT / "sample_inputs" / f"{name}.deck") for name in BASES}
    for number in range(10**6):
        rng = random.Random(f"{seed} {number}")
        name = BASES[number % 2]
        rules = {rule.id: rule for rule in bases[name].rules}
        faults = [rng.choice(FAULTS) for _ in range(rng.choice([1, 1, 1, 2, 3]))]
        for fault in faults:
            fault(rng, bases[name], rules)
        title = "-".join([name, str(number), *(fault.__name__ for fault in faults)])
        yield title, replace(bases[name], rules=tuple(rules.values()))


def days(rng, school, rules):
    """Other days off for a few teachers; a free one becomes fixed."""
    for rule in rng.sample([rule for rule in rules.values() if isinstance(rule, DayOff)], 4):
        same = [r for r in rules.values() if isinstance(r, DayOff) and r.scope == rule.scope]
        free = [day for day in school.week.days if all(r.days != (day,) for r in same)]
        rules[rule.id] = replace(rule, days=(rng.choice(free),), open=())


def extra_days(rng, school, rules):
    """Most extra days off fixed, on days that few have off: the counts pass, but only just."""
    days_off = [rule for rule in rules.values() if isinstance(rule, DayOff)]
    for rule in (rule for rule in days_off if rule.extra and rng.random() < 0.7):
        fixed = [r for r in rules.values() if isinstance(r, DayOff) and r.fixed and r is not rule]
        free = [
            d
            for d in school.week.days
            if all((r.scope, r.days) != (rule.scope, (d,)) for r in fixed)
        ]
        day = min(free, key=lambda d: sum(r.days == (d,) for r in fixed) + 3 * rng.random())
        rules[rule.id] = replace(rule, days=(day,), open=())


def away(rng, school, rules):
    """A few teachers unavailable, mostly around the same periods."""
    focus = rng.choice(school.week.times)
    near = [
        time for time in school.week.times if focus.day == time.day or focus.period == time.period
    ]
    for teacher in rng.sample(school.teachers, rng.randint(2, 4)):
        for time in dict.fromkeys([focus, *rng.sample(near, rng.randint(0, 3))]):
            name = f"RC {teacher.id} {time.day} {time.period} FF"
            rules[name] = Unavailable(id=name, scope=Scope(teachers=(teacher.id,)), times=(time,))


def pins(rng, school, rules):
    """Lessons pinned, seldom on their teacher's own day off."""
    for course in rng.sample(school.courses, rng.randint(3, 7)):
        mine = (r for r in rules.values() if r.scope.teachers == course.teachers)
        off = {rule.days[0] for rule in mine if isinstance(rule, DayOff) and rule.fixed}
        time = rng.choice([t for t in school.week.times if t.day not in off or rng.random() < 0.05])
        name = f"RC {course.teachers[0]} {time.day} {time.period} {course.classes[0]}"
        rules[name] = Pin(id=name, scope=Scope(courses=(course.id,)), time=time)


def limits(rng, school, rules):
    """A daily limit lowered, or doubles demanded or forbidden."""
    loose = [r for r in rules.values() if isinstance(r, DailyLimit) and r.most > 1]
    for rule in rng.sample(loose, min(len(loose), rng.randint(1, 3))):
        name = rule.id.replace("LI", "DU")
        if rng.random() < 0.4:
            rules[rule.id] = replace(rule, most=1)
        elif least := rng.choice([0, 1, 2, 2]):
            rules[name] = Blocks(id=name, scope=rule.scope, least=least)
        else:
            rules[name] = Blocks(id=name, scope=rule.scope, most=0)


FAULTS = (days, days, extra_days, away, pins, limits)
