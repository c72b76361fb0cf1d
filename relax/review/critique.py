"""What can be said of a school without searching."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from core.frozen import frozen
from core.i18n import later, sentence_case, tr, trn
from core.logic.formula import MANY
from core.proofs import Depth
from core.proofs.capacity import Capacity
from core.proofs.openings import each_week
from core.proofs.windows import Transport
from core.rules import Rule
from core.rules.bounds import AtOnce, Bound, Busy, Days, Runs, unwrapped
from core.rules.in_force import hard_rules, singles
from core.school import Remark, School, Who, words
from core.text import printable
from relax.answers import Conflict
from relax.explain import inventory

_MOST_TIGHT_SPOTS = 8


@frozen
class Critique:
    broken: tuple[Remark, ...]
    """The counts that cannot be met, each under the source of a rule that it involves."""
    warnings: tuple[Remark, ...]
    conflicts: tuple[Conflict, ...]


def critique(school: School, possible: bool = False) -> Critique:
    """If the school is known to be `possible`, no count can fail, and none is tried."""
    conflicts = () if possible else inventory(school, depth=Depth.THOROUGH)
    broken = tuple(Remark(c.rules[0].source, c.reason.summary) for c in conflicts)
    warnings = [*_needless(school), *_beyond_contract(school)]
    warnings += () if conflicts else _tight_spots(school)[:_MOST_TIGHT_SPOTS]
    return Critique(broken, tuple(Remark(s, printable(text)) for s, text in warnings), conflicts)


def _needless(school: School) -> Iterator[Remark]:
    seen: dict[Rule, Rule] = {}
    for entry in (rule for rule in school.rules if rule.on):
        bare = replace(entry, id="", origin="", note="", extras=())
        twin = seen.setdefault(bare, entry)
        if twin is not entry and not getattr(entry, "extra", False):
            text = tr("This repeats {other}: {rule}.", other=twin.source, rule=entry.text(school))
            yield Remark(entry.source, text)
        elif message := _why_needless(school, entry):
            yield Remark(entry.source, tr(message, rule=entry.text(school)))


def _why_needless(school: School, entry: Rule) -> str:
    rules = singles(entry, school)
    if entry.scoped and not any(rule.scope.match(school) for rule in rules):
        return later("This is about no lesson: {rule}.")
    bounds = [bound for rule in rules for bound in unwrapped(rule.bounds(school))]
    # A course of one lesson is skipped: a deck gives it limits that nobody typed.
    lessons = sum(school.course[c].load for c in {c for b in bounds for c in b.courses})
    if lessons > 1 and all(_always_holds(school, bound) for bound in bounds):
        return later("This can never be broken: {rule}.")
    return ""


def _always_holds(school: School, bound: Bound) -> bool:
    if isinstance(bound, AtOnce):
        return bound.most >= len(bound.courses) or not bound.times
    if isinstance(bound, Busy | Days | Runs) and not bound.least:
        size = len(bound.windows) if isinstance(bound, Days) else bound.times.bit_count()
        return bound.most == MANY or bound.most >= size
    return False


def _beyond_contract(school: School) -> Iterator[Remark]:
    for teacher in school.teachers:
        # A course whose teacher or week is still to be chosen is nobody's yet.
        weeks = (week.courses_of.get(Who("teacher", teacher.id), ()) for week in school.real_weeks)
        load = max(sum(school.offered[c].load for c in own if c in school.offered) for own in weeks)
        if teacher.contract is not None and load > teacher.contract:
            text = tr(
                "{who} gives {lessons} a week, beyond a contract of {hours}.",
                who=words.teacher_names(school, [teacher.id]),
                lessons=words.lessons(load),
                hours=teacher.contract,
            )
            yield Remark(teacher.id, text)


def _tight_spots(school: School) -> list[Remark]:
    weeks = each_week(school, hard_rules(school))
    return list(dict.fromkeys(spot for week in weeks for spot in _without_slack(Capacity(week))))


def _without_slack(capacity: Capacity) -> Iterator[Remark]:
    """Days on which every available lesson is needed, and teachers with no period to spare."""
    school, week = capacity.school, capacity.week
    transport = Transport(capacity, "class", "teacher")
    for name, day in zip(week.days, week.day_masks, strict=True):
        tight = {
            who.id: None
            for tally in transport.tallies(day, rules=False)
            if tally.have == tally.need and sum(bool(s.who) for s in tally.supplies) > 1
            for who, _ in tally.demands
        }
        if tight:
            day_name, classes = words.day_name(week, name), words.class_names(school, tight)
            text = tr("{day} has no slack for {classes}.", day=day_name, classes=classes)
            yield Remark(name, sentence_case(text))
    full: dict[int, list[str]] = defaultdict(list)
    for courses, who in capacity.openings.people.items():
        load = capacity.openings.periods(courses)
        if who.kind == "teacher" and load == capacity[courses].together(week.whole).periods:
            full[load].append(who.id)
    for load, teachers in sorted(full.items(), reverse=True):
        text = trn(
            "{who} has no slack: {lessons}, and only as many periods to give them in.",
            "{who} have no slack: {lessons} each, and only as many periods to give them in.",
            len(teachers),
            who=words.teacher_names(school, teachers),
            lessons=words.lessons(load),
        )
        yield Remark(teachers[0], text)
