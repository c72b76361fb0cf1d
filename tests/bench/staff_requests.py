"""Adds to a real school what its staff ask for. Most such schools become impossible."""

import random
from collections import Counter
from dataclasses import replace

from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.daily import Gaps
from core.rules.days_off import WorkingDays
from core.rules.in_force import hard_rules


def no_gaps(rng, week, load, free):
    return Gaps, {"most": 0}


def fewer_days(rng, week, load, free):
    """As few days as the load allows, with a period to spare."""
    sizes = sorted(Counter(time.day for time in free).values(), reverse=True)
    days = next((n for n in range(1, len(sizes)) if sum(sizes[:n]) > load), None)
    return days and (WorkingDays, {"most": days})


def long_weekend(rng, week, load, free):
    day = rng.choice([week.days[0], week.days[-1]])
    return _away([time for time in week.times if time.day == day], load, free)


def other_job(rng, week, load, free):
    """Three half days at another school."""
    half = len(week.periods) // 2
    halves = [week.periods[:half], week.periods[half:]]
    away = {day: rng.choice(halves) for day in rng.sample(week.days, 3)}
    return _away([time for time in week.times if time.period in away.get(time.day, ())], load, free)


def _away(times, load, free):
    return len(free - set(times)) > load and (Unavailable, {"times": tuple(times)})


def with_requests(school, request, seed=0, share=0.7):
    """A share of the teachers make `request`, each only if their own load leaves room for it."""
    rng, loads, asked = random.Random(seed), Counter(), []
    for course in school.offered.values():
        loads.update(dict.fromkeys(course.teachers, course.load))
    absences = [rule for rule in hard_rules(school) if isinstance(rule, Unavailable)]
    for teacher in rng.sample(sorted(loads), round(share * len(loads))):
        scope = Scope(teachers=(teacher,))
        away = {time for rule in absences if rule.scope in (scope, Scope()) for time in rule.times}
        if found := request(rng, school.week, loads[teacher], set(school.week.times) - away):
            kind, values = found
            asked.append(kind(id=f"asked {teacher}", scope=scope, note="asked for", **values))
    return replace(school, rules=(*school.rules, *asked))
