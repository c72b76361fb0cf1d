"""Many small rules, told in a few sentences: by person, and then by kind."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from core.i18n import and_list, sentence_case, tr, trn
from core.rules import Rule, Scope
from core.rules.availability import KeptTo, Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.load import Load
from core.rules.rule import params
from core.rules.spread import Blocks, Unbroken
from core.school import School, Time, words
from relax.conflicts.forced_steps import Forced
from relax.reasons.wording import course_names, distinct_names, listed

_USUAL = (Blocks, Unbroken, DailyLimit)
"""Most courses of a school have these, so they are told last."""


class Sentence(NamedTuple):
    text: str
    rules: list[Rule]


def told(school: School, rules: Iterable[Rule], most: int) -> list[str]:
    return [sentence.text for sentence in sentences(school, rules, most)]


def sentences(school: School, rules: Iterable[Rule], most: int) -> list[Sentence]:
    """At most `most` sentences, in which every kind has its turn. Loads are left out."""
    groups: dict[Hashable, list[Rule]] = defaultdict(list)
    rules = sorted(rules, key=lambda rule: isinstance(rule, _USUAL))
    absences = Counter(rule.scope for rule in rules if isinstance(rule, Unavailable))
    for rule in rules:
        if isinstance(rule, Unavailable) and absences[rule.scope] > 1:
            groups[rule.scope].append(rule)
        elif not isinstance(rule, Load | Forced):
            groups[_key(school, rule)].append(rule)
    shown, rest = list(groups.values()), list[Rule]()
    if len(shown) > most:
        turns = dict(zip(map(id, shown), _turns(shown), strict=True))
        shown.sort(key=lambda group: turns[id(group)])
        shown, rest = shown[: most - 1], [r for group in shown[most - 1 :] for r in group]
    found = [Sentence(f"{_sentence(school, group, most)}.", group) for group in shown]
    return [*found, Sentence(_by_kind(rest), rest)] if rest else found


def _turns(groups: list[list[Rule]]) -> Iterator[int]:
    seen: Counter[str] = Counter()
    for group in groups:
        seen[group[0].kind] += 1
        yield seen[group[0].kind]


def _by_kind(rules: list[Rule]) -> str:
    kinds = Counter(tr(rule.title) for rule in rules).most_common()
    parts = [f"{title.lower()} ({n})" if len(kinds) > 1 else title.lower() for title, n in kinds]
    text = trn("{n} more rule plays a part", "{n} more rules play a part", len(rules))
    return f"{text}: {listed(parts, 3)}."


def _key(school: School, rule: Rule) -> Hashable:
    """Rules with the same key are told in one sentence."""
    if isinstance(rule, DayOff) and rule.fixed and not rule.open and not rule.scope.weeks:
        return "days off"
    if _is_lock(rule):
        return "lock"
    values = tuple(getattr(rule, param.name) for param in params(type(rule)))
    return rule.kind, values, rule.scope.weeks, rule.scoped or rule.id


def _is_lock(rule: Rule) -> bool:
    single = isinstance(rule, KeptTo) and rule.starts and len(rule.times) == 1 and not rule.length
    return single and len(rule.scope.courses) == 1 and not rule.scope.weeks


def _name(school: School, scope: Scope) -> str:
    """Activities go by the name of their course."""
    if scope.courses and len(names := distinct_names(school, frozenset(scope.courses))) == 1:
        return names[0]
    return scope.describe(school)


def _sentence(school: School, rules: list[Rule], most: int) -> str:
    first = rules[0]
    if _key(school, first) == "days off":
        return _days_off(school, rules, most)
    times = tuple(time for rule in rules for time in getattr(rule, "times", ()))
    if isinstance(first, Unavailable) and all(rule.scope == first.scope for rule in rules):
        return replace(first, times=times).text(school)
    if _is_lock(first) and len(rules) > 1:
        return _locks(school, rules, most)
    text = first.text(school)
    if len(rules) > 1:
        one = re.compile(re.escape(first.scope.describe(school)), re.IGNORECASE)
        everyone = _everyone(school, [rule.scope for rule in rules], most)
        text = one.sub(lambda _: everyone, text, count=1)
    return text


def _locks(school: School, rules: list[Rule], most: int) -> str:
    starts: dict[str, list[Time]] = defaultdict(list)
    for rule in rules:
        starts[_name(school, rule.scope)] += rule.times if isinstance(rule, KeptTo) else ()
    parts = [f"{name} {words.when(school.week, times, 2)}" for name, times in starts.items()]
    lessons = listed(parts, max(2, most // 2))
    return tr("{n} lessons have a fixed start: {lessons}", n=len(rules), lessons=lessons)


def _days_off(school: School, rules: list[Rule], most: int) -> str:
    week = school.week
    by_scope: dict[Scope, list[str]] = defaultdict(list)
    for rule in rules:
        by_scope[rule.scope] += rule.days if isinstance(rule, DayOff) else ()
    people = [
        (scope.describe(school), and_list(words.day_name(week, d) for d in week.days if d in days))
        for scope, days in by_scope.items()
    ]
    if len(people) == 1:
        return tr("{who} has {days} off", who=people[0][0], days=people[0][1])
    if len({days for _, days in people}) == 1:
        who = and_list((who for who, _ in people), most)
        return tr("{who} have {days} off", who=who, days=people[0][1])
    parts = [tr("{who} on {days}", who=who, days=days) for who, days in people]
    return tr("Days off: {people}", people=listed(parts, most))


def _everyone(school: School, scopes: list[Scope], most: int) -> str:
    """A singular phrase for those whom like rules are about."""
    names = list(dict.fromkeys(_name(school, scope) for scope in scopes))
    if len(names) == 1:
        return names[0]
    if not all(scope.courses for scope in scopes):
        return sentence_case(tr("each of {names}", names=and_list(names, most)))
    courses = [school.course[name] for scope in scopes for name in scope.courses]
    if any(len(course.teachers) != 1 or not course.classes for course in courses):
        everything = course_names(school, frozenset(course.id for course in courses), most)
        return tr("Each of these ({names})", names=everything)
    classes: dict[str, dict[str, None]] = defaultdict(dict)
    for course in courses:
        classes[words.teacher_names(school, course.teachers)] |= dict.fromkeys(course.classes)
    parts = [
        tr("{teacher} in {classes}", teacher=name, classes=words.class_names(school, theirs, most))
        for name, theirs in classes.items()
    ]
    return tr("Each of these courses ({names})", names=listed(parts, most))
