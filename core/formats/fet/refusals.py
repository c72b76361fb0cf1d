"""What FET refuses or skips in a school that makes sense to Folga."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from core.formats.fet.forms import ONE_EACH
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.daily import DailyMinimum
from core.rules.in_force import singles
from core.rules.parts import AFTERNOON, MORNING
from core.rules.room_choice import HomeRoom
from core.rules.rooms import HeldIn
from core.school import Remark, School, Who, words


def skipped(school: School) -> Iterator[Remark]:
    for rule, first in _repeats(r for r in school.rules if dict(r.extras).get("fet") in ONE_EACH):
        if rule.on:
            text = tr(
                "Folga keeps this, but FET skips it because {first} comes before it.", first=first
            )
            yield Remark(rule.id, text)


def refusals(school: School) -> Iterator[Remark]:
    """FET checks these before it searches, even where they would not stand in its way."""
    rules = [rule for rule in school.rules if rule.on]
    homes = [rule for rule in rules if isinstance(rule, HomeRoom)]
    wished = [r for r in rules if isinstance(r, HeldIn) and not (r.hard or isinstance(r, HomeRoom))]
    lone = tr("this needs a least number of lessons a day, no larger than its own")
    for rule, cause in (
        *((r, tr("{first} gives a home room already", first=one)) for r, one in _repeats(homes)),
        *_no_room(school, homes, wished),
        *((rule, lone) for rule in rules if lone_minimum(rule, school)),
    ):
        yield Remark(rule.source, tr("FET refuses this school: {cause}.", cause=cause))


def _repeats(rules: Iterable[Rule]) -> Iterator[tuple[Rule, str]]:
    """Each rule whose scope an earlier one has, with the source of the first."""
    firsts: dict[Scope, Rule] = {}
    for rule in rules:
        if (first := firsts.setdefault(rule.scope, rule)) is not rule:
            yield rule, first.source


def _no_room(
    school: School, homes: list[HomeRoom], wished: list[HeldIn]
) -> Iterator[tuple[Rule, str]]:
    """A course's home rooms have one in common, and it or a wished-for room is large enough."""
    at_home: dict[str, list[HeldIn]] = defaultdict(list)
    for home in homes:
        for name in school.in_order(home.scope.match(school)):
            if home.owns(school.course[name]):
                at_home[name].append(home)
    asked = [(name, [r]) for r in wished for name in school.in_order(r.scope.match(school))]
    lacking: dict[Rule, str] = {}
    for name, rules in (*at_home.items(), *asked):
        course, shared = school.course[name], set.intersection(*({*r.rooms} for r in rules))
        if not any(school.seats(room, course) for room in shared):
            lacking.setdefault(rules[-1], words.course_name(school, course))
    for rule, name in lacking.items():
        yield rule, tr("none of these rooms suits {course}", course=name)


def lone_minimum(rule: Rule, school: School) -> bool:
    """FET's least for mornings or afternoons must build on a least for any half day."""
    if rule.kind != "part_load" or vars(rule)["per"] not in (MORNING, AFTERNOON):
        return False
    least, daily = vars(rule)["least"], daily_minimums(school)
    return bool(least) and any(not 0 < daily[who] <= least for who in people_of(rule, school))


def daily_minimums(school: School) -> Counter[Who | None]:
    found = Counter[Who | None]()
    for rule in school.rules:
        if isinstance(rule, DailyMinimum) and rule.on and (rule.least > 1 or rule.every_day):
            found |= Counter(dict.fromkeys(people_of(rule, school), rule.least))
    return found


def people_of(rule: Rule, school: School) -> set[Who | None]:
    return {who for single in singles(rule, school) for who in single.scope.owners(school)}
