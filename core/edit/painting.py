"""A person's or a room's week as a grid, read from its rules and painted back into them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from core.edit.editing import new_rule_id, put, without_rules
from core.rules import Rule, Scope
from core.rules.availability import PERIOD_COSTS, Unavailable
from core.rules.days_off import DayOff
from core.rules.in_force import singles
from core.rules.rooms import RoomClosed
from core.school import Priority, School, Time, Who

UNAVAILABLE = "x"
BRUSHES = (UNAVAILABLE, *PERIOD_COSTS)
_SHOWN = {Unavailable.kind, RoomClosed.kind, DayOff.kind}


class Paint(NamedTuple):
    rule: Rule
    own: bool
    """False for a rule that others share, which the grid shows but does not change."""

    @property
    def brush(self) -> str:
        """One of `BRUSHES`; empty for a day off, or a wish of another weight."""
        if isinstance(self.rule, DayOff):
            return ""
        costs = (name for name, cost in PERIOD_COSTS.items() if cost == self.rule.weight)
        return UNAVAILABLE if self.rule.hard else next(costs, "")


def painted(school: School, who: Who) -> dict[Time, Paint]:
    """The rule that keeps each time free. A hard rule hides a wish."""
    found: dict[Time, Paint] = {}
    entries = school.memo("rule ids", lambda: {rule.id for rule in school.rules})
    for rule in sorted(_rules_on(school, who), key=lambda rule: rule.hard):
        paint = Paint(rule, rule.id in entries and _is_own(rule, who))
        found |= dict.fromkeys(_times(rule, school), paint)
    return found


def outside_shift(school: School, who: Who) -> set[Time]:
    shift = school.shift_periods(who.id) if who.kind == "class" else None
    return {time for time in school.week.times if shift and time.period not in shift}


def capacity(school: School, who: Who) -> int:
    """The most periods that its shift, its unavailable periods and its days off leave."""
    week = school.week
    closed = {time for time, paint in painted(school, who).items() if paint.rule.hard}
    left = set(week.times) - closed - outside_shift(school, who)
    days_off = [r for r in _rules_on(school, who) if isinstance(r, DayOff) and r.hard]
    taken = {rule.days[0] for rule in days_off if rule.fixed}
    for rule in sorted((r for r in days_off if not r.fixed), key=lambda rule: rule.extra):
        days = [day for day in rule.days or week.days if not (rule.extra and day in taken)]
        lost = {day: {t for t in left if t.day == day and t not in rule.open} for day in days}
        if lost:
            day = min(days, key=lambda day: len(lost[day]))
            left -= lost[day]
            taken.add(day)
    return len(left)


def paint(school: School, who: Who, times: Iterable[Time], brush: str) -> School:
    """Give these times to the brush. The cost 1 is the best, so it clears them."""
    chosen = set(times)
    clear = PERIOD_COSTS.get(brush) == 0
    changed: list[Rule] = []
    emptied = set()
    for rule in school.rules:
        if rule.on and isinstance(rule, Unavailable | RoomClosed) and _is_own(rule, who):
            takes = not clear and Paint(rule, True).brush == brush
            left = set(rule.times) | chosen if takes else set(rule.times) - chosen
            clear = clear or takes
            if not left:
                emptied.add(rule.id)
            elif left != set(rule.times):
                changed.append(replace(rule, times=school.week.in_order(left)))
    if not clear:
        changed.append(_new_rule(school, who, chosen, brush))
    return put(without_rules(school, emptied), "rule", changed)


def toggle_day_off(school: School, who: Who, day: str) -> School:
    own = [rule for rule in school.rules if isinstance(rule, DayOff) and _is_own(rule, who)]
    if same := {rule.id for rule in own if rule.on and rule.days == (day,)}:
        return without_rules(school, same)
    name = new_rule_id(school, f"day off {who.id}")
    return put(school, "rule", [DayOff(id=name, scope=_scope(who), days=(day,))])


def toggle_open(school: School, who: Who, time: Time) -> School | None:
    """Open or close one period of a fixed day off; None if that day is not one."""
    for rule in school.rules:
        if isinstance(rule, DayOff) and rule.on and rule.days == (time.day,) and _is_own(rule, who):
            times = school.week.in_order(set(rule.open) ^ {time})
            return put(school, "rule", [replace(rule, open=times)])
    return None


def _new_rule(school: School, who: Who, times: set[Time], brush: str) -> Rule:
    name = f"unavailable {who.id}" if brush == UNAVAILABLE else f"cost {brush} {who.id}"
    name, chosen = new_rule_id(school, name), school.week.in_order(times)
    rule: Rule = (
        RoomClosed(id=name, rooms=(who.id,), times=chosen)
        if who.kind == "room"
        else Unavailable(id=name, scope=_scope(who), times=chosen)
    )
    if brush == UNAVAILABLE:
        return rule
    return replace(rule, priority=Priority.WISH, weight=PERIOD_COSTS[brush])


def _scope(who: Who) -> Scope:
    return Scope(teachers=(who.id,)) if who.kind == "teacher" else Scope(classes=(who.id,))


def _is_own(rule: Rule, who: Who) -> bool:
    if isinstance(rule, RoomClosed):
        return who.kind == "room" and rule.rooms == (who.id,)
    return who.kind != "room" and rule.scope == _scope(who)


def _times(rule: Rule, school: School) -> Iterable[Time]:
    if isinstance(rule, Unavailable | RoomClosed):
        return rule.times
    if isinstance(rule, DayOff) and rule.fixed:
        return (t for t in school.week.times if t.day == rule.days[0] and t not in rule.open)
    return ()


def _rules_on(school: School, who: Who) -> list[Rule]:
    """The single rules that keep all of `who`'s lessons out of some times."""
    by_owner = school.memo(("painted rules", who.kind), lambda: _by_owner(school, who.kind))
    names = school.leaves(who.id) if who.kind == "class" else (who.id,)
    rules = by_owner.get(names[0], [])
    if len(names) > 1:
        rules = [rule for rule in rules if set(names).issubset(_owners(rule, school, who.kind))]
    return by_owner[None] + rules


def _by_owner(school: School, kind: str) -> dict[str | None, list[Rule]]:
    """The rules of each teacher, room or leaf class; under None, those of the whole school."""
    found: dict[str | None, list[Rule]] = {None: []}
    for entry in school.rules:
        for rule in singles(entry, school) if entry.on and entry.kind in _SHOWN else ():
            for owner in _owners(rule, school, kind):
                found.setdefault(owner, []).append(rule)
    return found


def _owners(rule: Rule, school: School, kind: str) -> Iterable[str | None]:
    """As `Scope.owners`, but of one kind: a teacher's grid need not wait for the leaves."""
    if isinstance(rule, RoomClosed):
        return rule.rooms if kind == "room" else ()
    if not rule.scope.holds_in(school):
        return ()
    match rule.scope.filters, kind:
        case (), _:
            return [None]
        case ("teachers",), "teacher":
            return rule.scope.teachers
        case ("classes",), "class":
            return school.leaves_of(rule.scope.classes)
    return ()
