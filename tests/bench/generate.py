"""Made-up decks of the thesis's largest kind: full classes, and teachers with little slack.

A school is drawn at random and given a timetable. Its unavailable periods and pins are then drawn
around that timetable, so it is known to be possible. No solver under test sees the timetable.
"""

import random
from collections import defaultdict
from dataclasses import replace

from core.formats.deck import read_deck
from core.rules.days_off import DayOff
from core.rules.in_force import hard_rules, with_rule
from core.search.effort import Effort
from core.search.timetable import search
from relax.conflicts.oracle import counted

DAYS = ("SEG", "TER", "QUA", "QUI", "SEX")
LOADS = (5, 5, 3, 3, 2, 2, 2, 2, 1)


def made_up_deck(seed, classes=35, closed=0.55):
    """`closed` is the share of the teachers' free periods in which they are unavailable."""
    rng = random.Random(seed)
    while True:
        cards, days_off = _basic_cards(rng, classes)
        school = read_deck("\n".join(cards))
        found = search(school, hard_rules(school), Effort(jobs=1), conflicts=100_000)
        if found.timetable:
            return "\n".join([*cards, *_restrictions(rng, school, found, days_off, closed), ""])


def crowded(seed, school):
    """One class's teachers move their days off to one day, until a count refutes the school."""
    rng = random.Random(seed)
    days_off = [rule for rule in school.rules if isinstance(rule, DayOff) and rule.fixed]
    while True:
        group, day, changed = rng.choice(school.classes).id, rng.choice(school.week.days), school
        staff = {course.teachers for course in school.courses if group in course.classes}
        staff -= {rule.scope.teachers for rule in days_off if rule.days == (day,)}
        theirs = [rule for rule in days_off if rule.scope.teachers in staff and not rule.extra]
        for rule in rng.sample(theirs, len(theirs)):
            changed = with_rule(changed, replace(rule, days=(day,), open=()))
            if counted(changed, hard_rules(changed)):
                return changed


def _basic_cards(rng, classes):
    staff = []
    for load in LOADS:
        waiting = rng.sample(range(classes), classes)
        while waiting:
            taken = rng.choice([20, 20, 18]) // load
            staff.append(dict.fromkeys(waiting[:taken], load))
            del waiting[:taken]
    rng.shuffle(staff)
    # Dealing days off in order of load keeps the days equally staffed.
    ranks = sorted(range(len(staff)), key=lambda n: sum(staff[n].values()))
    days_off = {f"P{n + 1:02}": DAYS[ranks.index(n) % 5] for n in range(len(staff))}
    cards = ["C* Made-up school", f"NP={len(staff)}", f"NT={classes}"]
    cards.append("TURMAS= " + " ".join(f"T{n + 1}" for n in range(classes)))
    for name, loads in zip(days_off, staff, strict=True):
        rows = [_course(rng, loads.get(n, 0)) for n in range(classes)]
        for key, values in zip(("CH", "LI", "DU"), zip(*rows, strict=True), strict=True):
            cards.append(f"{key} {name} " + " ".join(map(str, values)))
    return [*cards, "FB1 " + " ".join(days_off.values())], days_off


def _course(rng, load):
    """Its load, its daily limit and its doubles."""
    if load < 2 or (load < 5 and rng.random() < 0.4):
        return load, 1, 9
    return load, 2, rng.choice([load // 2, 9])


def _restrictions(rng, school, found, days_off, closed):
    busy = defaultdict(dict)
    for lesson in found.timetable:
        course, first = school.course[lesson.course], school.week.slot[lesson.time]
        for time in school.week.times[first : first + lesson.length]:
            busy[course.teachers[0]][time] = course.classes[0]
    for name, day_off in days_off.items():
        for time in school.week.times:
            if time in busy[name] and rng.random() < 0.02:
                yield f"RC: {name} {time.day} {time.period} {busy[name][time]}"
            elif time not in busy[name] and time.day != day_off and rng.random() < closed:
                yield f"RC: {name} {time.day} {time.period} FF"
