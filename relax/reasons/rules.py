"""Many small rules, told in a few sentences."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from core.i18n import and_list, tr, trn
from core.rules import Rule, Scope
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.load import Load
from core.school import School, words


def told(school: School, rules: Iterable[Rule], room: int) -> list[str]:
    """At most `room` sentences. Loads are left out, and rules of a kind are told together."""
    days_off: dict[Scope, list[DayOff]] = defaultdict(list)
    absences: dict[Scope, list[Unavailable]] = defaultdict(list)
    limits: dict[int, list[DailyLimit]] = defaultdict(list)
    others = []
    for rule in rules:
        if isinstance(rule, DayOff) and rule.fixed and not rule.open:
            days_off[rule.scope].append(rule)
        elif isinstance(rule, Unavailable):
            absences[rule.scope].append(rule)
        elif isinstance(rule, DailyLimit) and not rule.periods:
            limits[rule.most].append(rule)
        elif not isinstance(rule, Load):
            others.append(rule)
    sentences = _days_off(school, days_off, room)
    for same in absences.values():
        times = tuple(time for rule in same for time in rule.times)
        sentences.append(replace(same[0], times=times).text(school))
    for most, alike in sorted(limits.items()):
        sentences.append(
            alike[0].text(school) if len(alike) == 1 else _limits(school, most, alike, room)
        )
    sentences += [rule.text(school) for rule in others]
    if len(sentences) > room:
        rest = len(sentences) - room + 1
        sentences[room - 1 :] = [
            trn("{n} more rule plays a part", "{n} more rules play a part", rest)
        ]
    return [f"{sentence}." for sentence in sentences]


def _days_off(school: School, by_scope: dict[Scope, list[DayOff]], room: int) -> list[str]:
    week, people = school.week, []
    for scope, rules in by_scope.items():
        days = [day for day in week.days if any(rule.days == (day,) for rule in rules)]
        people.append((scope.describe(school), and_list(words.day_name(week, day) for day in days)))
    if len(people) < 2:
        return [tr("{who} has {days} off", who=who, days=days) for who, days in people]
    listed = [tr("{who} on {days}", who=who, days=days) for who, days in people]
    if len(listed) > room:
        listed[room - 1 :] = [trn("{n} other", "{n} others", len(listed) - room + 1)]
    return [tr("Days off: {people}", people="; ".join(listed))]


def _limits(school: School, most: int, rules: list[DailyLimit], room: int) -> str:
    return trn(
        "At most {n} lesson a day: {courses}",
        "At most {n} lessons a day: {courses}",
        most,
        courses=and_list((rule.scope.describe(school) for rule in rules), max(2, room // 2)),
    )
