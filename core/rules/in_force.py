"""From the entries of a school to the single rules that the engine sees, and back."""

from collections.abc import Iterable
from dataclasses import replace

from core.rules.load import Load
from core.rules.rule import Rule
from core.school import School


def singles(rule: Rule, school: School) -> list[Rule]:
    """One rule per teacher, class or course if the entry is for `each`; else the entry itself."""
    if not rule.scope.each:
        return [rule]

    def compute() -> list[Rule]:
        return [
            replace(rule, id=f"{rule.id}/{name}", scope=scope, origin=rule.source)
            for name, scope in rule.scope.members(school)
        ]

    return list(school.memo(("singles", rule), compute, any_rules=True))


def in_force(school: School) -> tuple[Rule, ...]:
    """Every load, then every single rule that is switched on."""

    def loads() -> tuple[Rule, ...]:
        return tuple(map(Load.of, school.offered.values()))

    def compute() -> tuple[Rule, ...]:
        rules = (single for rule in school.rules if rule.on for single in singles(rule, school))
        return (*school.memo("loads in force", loads, any_rules=True), *rules)

    return school.memo("in force", compute)


def hard_rules(school: School) -> list[Rule]:
    return [rule for rule in in_force(school) if rule.hard]


def wishes(school: School) -> list[Rule]:
    return [rule for rule in in_force(school) if not rule.hard]


def entry_of(school: School, single: Rule) -> Rule | None:
    """The entry of `school.rules` that a single rule comes from. A load has none."""
    if isinstance(single, Load):
        return None
    entries: tuple[Rule, ...] = school.rules
    for entry in entries:
        if entry.id == single.id:
            return entry
    for entry in entries:
        if entry.scope.each and any(rule.id == single.id for rule in singles(entry, school)):
            return entry
    return None


def entry_ids(school: School, rules: Iterable[Rule]) -> frozenset[str]:
    """The identifiers of the entries, and of the courses, that these single rules come from."""
    names = {rule.id for rule in rules}
    shares = names - {rule.id for rule in school.rules} - school.course.keys()
    for_all = (entry for entry in school.rules if entry.scope.each and shares)
    found = (e.id for e in for_all if any(one.id in shares for one in singles(e, school)))
    return frozenset((*names - shares, *found))


def with_rule(school: School, new: Rule) -> School:
    """The school with `new` in place of the single rule that has its id, or added if none has.

    One teacher's share of a rule for all becomes an exception to it, and an entry of its own.
    """
    if isinstance(new, Load):
        changed = replace(school.course[new.id], load=new.periods, on=new.on)
        courses = tuple(changed if course.id == new.id else course for course in school.courses)
        return replace(school, courses=courses)
    entry = entry_of(school, new)
    if entry is None:
        return school.with_rules((*school.rules, new))
    entries = [new]
    if entry.id != new.id:
        but = (*entry.scope.but, new.id.removeprefix(f"{entry.id}/"))
        entries.insert(0, replace(entry, scope=replace(entry.scope, but=but)))
    place = next(n for n, rule in enumerate(school.rules) if rule is entry)
    return school.with_rules((*school.rules[:place], *entries, *school.rules[place + 1 :]))
