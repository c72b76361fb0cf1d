"""Many small rules, told in a few sentences: by person, and then by kind."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from core.i18n import and_list, sentence_case, tr, trn
from core.rules import Rule, Scope
from core.rules.availability import KeptTo, Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.load import Load
from core.rules.rule import params
from core.rules.spread import Blocks, Unbroken
from core.school import Time, words
from relax.conflicts.forced_steps import Forced
from relax.reasons.wording import Wording, listed

_USUAL = (Blocks, Unbroken, DailyLimit)
"""Most courses of a school have these, so they are told last."""


class Sentence(NamedTuple):
    text: str
    rules: list[Rule]


def told(rules: Iterable[Rule], say: Wording) -> list[str]:
    return [sentence.text for sentence in sentences(rules, say)]


def sentences(rules: Iterable[Rule], say: Wording) -> list[Sentence]:
    """At most `say.most` sentences, in which every kind has its turn. Loads are left out."""
    groups: dict[Hashable, list[Rule]] = defaultdict(list)
    rules = sorted(rules, key=lambda rule: isinstance(rule, _USUAL))
    absences = Counter(rule.scope for rule in rules if isinstance(rule, Unavailable))
    for rule in rules:
        if isinstance(rule, Unavailable) and absences[rule.scope] > 1:
            groups[rule.scope].append(rule)
        elif not isinstance(rule, Load | Forced):
            groups[_key(rule)].append(rule)
    shown, rest, most = list(groups.values()), list[Rule](), say.most
    if len(shown) > most:
        # The first of each kind, then the second of each, and so on.
        turns: dict[str, Iterator[int]] = defaultdict(count)
        shown.sort(key=lambda group: next(turns[group[0].kind]))
        shown, rest = shown[: most - 1], [r for group in shown[most - 1 :] for r in group]
    found = [Sentence(f"{_sentence(group, say)}.", group) for group in shown]
    return [*found, Sentence(_by_kind(rest), rest)] if rest else found


def _by_kind(rules: list[Rule]) -> str:
    kinds = Counter(tr(rule.title) for rule in rules).most_common()
    parts = [f"{title.lower()} ({n})" if len(kinds) > 1 else title.lower() for title, n in kinds]
    text = trn("{n} more rule plays a part", "{n} more rules play a part", len(rules))
    return f"{text}: {listed(parts, 3)}."


def _key(rule: Rule) -> Hashable:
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


def _name(scope: Scope, say: Wording) -> str:
    """Activities go by the name of their course."""
    if scope.courses and len(names := say.distinct_names(scope.courses)) == 1:
        return names[0]
    return scope.describe(say.school)


def _sentence(rules: list[Rule], say: Wording) -> str:
    first = rules[0]
    if _key(first) == "days off":
        return _days_off(rules, say)
    times = tuple(time for rule in rules for time in getattr(rule, "times", ()))
    if isinstance(first, Unavailable) and all(rule.scope == first.scope for rule in rules):
        return replace(first, times=times).text(say.school)
    if _is_lock(first) and len(rules) > 1:
        return _locks(rules, say)
    text = first.text(say.school)
    if len(rules) > 1:
        one = re.compile(re.escape(first.scope.describe(say.school)), re.IGNORECASE)
        everyone = _everyone([rule.scope for rule in rules], say)
        text = one.sub(lambda _: everyone, text, count=1)
    return text


def _locks(rules: list[Rule], say: Wording) -> str:
    starts: dict[str, list[Time]] = defaultdict(list)
    for rule in rules:
        starts[_name(rule.scope, say)] += rule.times if isinstance(rule, KeptTo) else ()
    parts = [f"{name} {words.when(say.week, times, 2)}" for name, times in starts.items()]
    lessons = listed(parts, max(2, say.most // 2))
    return tr("{n} lessons have a fixed start: {lessons}", n=len(rules), lessons=lessons)


def _days_off(rules: list[Rule], say: Wording) -> str:
    school, week = say.school, say.week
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
        who = and_list((who for who, _ in people), say.most)
        return tr("{who} have {days} off", who=who, days=people[0][1])
    parts = [tr("{who} on {days}", who=who, days=days) for who, days in people]
    return tr("Days off: {people}", people=listed(parts, say.most))


def _everyone(scopes: list[Scope], say: Wording) -> str:
    """A singular phrase for those whom like rules are about."""
    school, most = say.school, say.most
    names = list(dict.fromkeys(_name(scope, say) for scope in scopes))
    if len(names) == 1:
        return names[0]
    if not all(scope.courses for scope in scopes):
        return sentence_case(tr("each of {names}", names=and_list(names, most)))
    courses = [school.course[name] for scope in scopes for name in scope.courses]
    if any(len(course.teachers) != 1 or not course.classes for course in courses):
        everything = say.courses([course.id for course in courses])
        return tr("Each of these ({names})", names=everything)
    classes: dict[str, dict[str, None]] = defaultdict(dict)
    for course in courses:
        classes[words.teacher_names(school, course.teachers)] |= dict.fromkeys(course.classes)
    parts = [
        tr("{teacher} in {classes}", teacher=name, classes=words.class_names(school, theirs, most))
        for name, theirs in classes.items()
    ]
    return tr("Each of these courses ({names})", names=listed(parts, most))
