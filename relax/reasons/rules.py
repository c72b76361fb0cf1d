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
from core.rules.spread import Blocks, Unbroken
from core.school import School, words
from relax.conflicts.forced_steps import Forced


def told(school: School, rules: Iterable[Rule], room: int) -> list[str]:
    """At most `room` sentences. Loads are left out, and rules of a kind are told together."""
    days_off: dict[Scope, list[DayOff]] = defaultdict(list)
    absences: dict[Scope, list[Unavailable]] = defaultdict(list)
    limits: dict[int, list[Rule]] = defaultdict(list)
    blocks: dict[tuple[int, int, int | None], list[Rule]] = defaultdict(list)
    unbroken: list[Rule] = []
    others = []
    for rule in rules:
        if isinstance(rule, DayOff) and rule.fixed and not rule.open:
            days_off[rule.scope].append(rule)
        elif isinstance(rule, Unavailable):
            absences[rule.scope].append(rule)
        elif isinstance(rule, DailyLimit) and not rule.periods:
            limits[rule.most].append(rule)
        elif isinstance(rule, Blocks):
            blocks[rule.size, rule.least, rule.most].append(rule)
        elif isinstance(rule, Unbroken):
            unbroken.append(rule)
        elif not isinstance(rule, Load | Forced):
            others.append(rule)
    sentences = _days_off(school, days_off, room)
    for same in absences.values():
        times = tuple(time for rule in same for time in rule.times)
        sentences.append(replace(same[0], times=times).text(school))
    sentences += [rule.text(school) for rule in others]
    for alike in (*blocks.values(), unbroken, *limits.values()):
        sentences += [_for_each(school, alike, room)] if alike else []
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
    if len(people) > 1 and len({days for _, days in people}) == 1:
        who = and_list((who for who, _ in people), room)
        return [tr("{who} have {days} off", who=who, days=people[0][1])]
    if len(people) < 2:
        return [tr("{who} has {days} off", who=who, days=days) for who, days in people]
    listed = [tr("{who} on {days}", who=who, days=days) for who, days in people]
    return [tr("Days off: {people}", people=_listed(listed, room))]


def _for_each(school: School, rules: list[Rule], room: int) -> str:
    """One sentence for rules that differ only in whom they are about."""
    if len(rules) == 1:
        return rules[0].text(school)
    courses = [school.course[name] for rule in rules for name in rule.scope.courses]
    if len(courses) == len(rules) and all(len(course.teachers) == 1 for course in courses):
        classes: dict[str, list[str]] = defaultdict(list)
        for course in courses:
            classes[words.teacher_names(school, course.teachers)] += course.classes
        names = [
            tr(
                "{teacher} in {classes}",
                teacher=name,
                classes=words.class_names(school, theirs, room),
            )
            for name, theirs in classes.items()
        ]
        everyone = tr("Each of these courses ({names})", names=_listed(names, room))
    else:
        names = [rule.scope.describe(school) for rule in rules]
        everyone = tr("Each of these ({names})", names=_listed(names, max(2, room // 2)))
    return rules[0].sentence(school).replace(rules[0].scope.describe(school), everyone, 1)


def _listed(items: list[str], room: int) -> str:
    if len(items) > room:
        items = [*items[: room - 1], trn("{n} other", "{n} others", len(items) - room + 1)]
    return "; ".join(items)
