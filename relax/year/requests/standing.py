"""Where each request stands: granted or not, why, and what it would cost others."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from enum import StrEnum
from functools import reduce
from typing import NamedTuple

from core.budgets.year import try_seconds
from core.edit.editing import put
from core.i18n import later, tr
from core.rules import Rule
from core.rules.in_force import singles, with_rule
from core.rules.view import View
from core.school import Priority, School
from core.search.effort import Effort, Progress
from relax.conflicts.oracle import Proof, Witness
from relax.solving.moves import fitting
from relax.verdict import Refuted
from relax.year.what_if import adding, conflicts, verdict, yes

_MOST_NAMED = 6


class State(StrEnum):
    GRANTED = "granted"
    CHANGED = "changed"
    """Granted, and then moved or loosened by a repair."""
    POSSIBLE = "possible"
    REFUSED = "refused"
    UNDECIDED = "undecided"

    @property
    def text(self) -> str:
        return tr(_STATES[self])


_STATES = {
    State.GRANTED: later("Granted"),
    State.CHANGED: later("Granted in part"),
    State.POSSIBLE: later("Could be granted"),
    State.REFUSED: later("Cannot be granted"),
    State.UNDECIDED: later("Not decided"),
}


class Standing(NamedTuple):
    rule: Rule
    state: State
    reason: str = ""
    costs: tuple[str, ...] = ()
    """What it costs others, or would."""
    obstacles: tuple[str, ...] = ()
    """The granted requests in its conflict, by identifier."""


def requests(school: School) -> list[Rule]:
    return [rule for entry in school.rules if entry.request for rule in singles(entry, school)]


def is_granted(request: Rule) -> bool:
    return request.on and request.hard


def not_granted(school: School) -> list[Rule]:
    return [rule for rule in requests(school) if not is_granted(rule)]


def asker(school: School, request: Rule) -> str:
    """The teacher who asked; empty for a request that is no teacher's."""
    return next(iter(request.scope.teachers_concerned(school)), "")


def granting(school: School, chosen: Iterable[Rule], granted: bool = True) -> School:
    entries, new = {rule.id for rule in school.rules}, []
    for rule in chosen:
        priority = Priority.REQUIRED if granted and not rule.hard else rule.priority
        new.append(replace(rule, on=granted, priority=priority))
    school = put(school, "rule", (rule for rule in new if rule.id in entries))
    return reduce(with_rule, (rule for rule in new if rule.id not in entries), school)


def review(
    school: School, effort: Effort, known: Container[str] = ()
) -> Iterator[Progress | Standing]:
    """Each request that is not granted, tried by itself on top of those that are."""
    waiting = [rule for rule in not_granted(school) if rule.id not in known]
    view = View(school, fitting(school, school.timetable))
    waiting.sort(key=lambda rule: rule.violation(view))  # The nearest to being kept are quickest.
    for seconds in try_seconds(len(school.taught)):
        refused = []
        for rule in tuple(waiting):
            yield Progress(tr("Trying: {rule}", rule=rule.text(school)))
            question = adding(school, rule)
            outcome = yield from verdict(question.school, effort.share(seconds))
            if isinstance(outcome, Witness):
                reply = yes(school, question, outcome.timetable)
                others = (e for e in reply.effects if e.worse and e.teacher != asker(school, rule))
                yield Standing(rule, State.POSSIBLE, reply.headline, tuple(e.text for e in others))
            elif outcome:
                refused.append((rule, outcome))
                reason = tr("With the school's other rules, no timetable keeps it.")
                yield Standing(rule, State.REFUSED, reason)
            if outcome:
                waiting.remove(rule)
        for done, (rule, outcome) in enumerate(refused):
            share = effort.part(1 / (len(refused) - done)).share(2 * seconds)
            yield from _why_not(school, rule, outcome, share)


def _why_not(
    school: School, request: Rule, outcome: Proof | Refuted, effort: Effort
) -> Iterator[Standing]:
    """With an ever shorter reason."""
    for conflict in conflicts(adding(school, request).school, outcome, effort):
        asked = {rule.id: rule for rule in conflict.rules if rule.request}
        costs = []
        if not asked.pop(request.id, None):
            costs.append(tr("The school is impossible even without it."))
        elif asked:
            rules = _some(school, list(asked.values()))
            costs.append(tr("At least one of these would have to give way: {rules}.", rules=rules))
        yield Standing(request, State.REFUSED, conflict.reason.summary, tuple(costs), tuple(asked))


def standings(school: School, reviewed: Iterable[Standing]) -> list[Standing]:
    """Every request, teacher by teacher, with the last that `review` said of it."""
    known = {standing.rule.id: standing for standing in reviewed}
    changes = {concession.rule.id: concession for concession in reversed(school.concessions)}

    def of(rule: Rule) -> Standing:
        if not is_granted(rule):
            return known.get(rule.id, Standing(rule, State.UNDECIDED))
        costs: tuple[str, ...] = ()
        if blocked := [other.rule for other in known.values() if rule.id in other.obstacles]:
            costs = (tr("It stands in the way of: {rules}.", rules=_some(school, blocked)),)
        if rule.id in changes:
            reason = tr("What was asked for: {rule}.", rule=changes[rule.id].asked)
            return Standing(rule, State.CHANGED, reason, costs)
        return Standing(rule, State.GRANTED, "", costs)

    place = {name: n for n, name in enumerate(school.teacher)}
    ordered = sorted(requests(school), key=lambda rule: place.get(asker(school, rule), -1))
    return list(map(of, ordered))


def by_state(standings: list[Standing]) -> Iterator[tuple[State, list[Standing]]]:
    for state in State:
        if some := [standing for standing in standings if standing.state is state]:
            yield state, some


def _some(school: School, rules: list[Rule]) -> str:
    texts = [rule.text(school) for rule in rules[:_MOST_NAMED]]
    rest = len(rules) - len(texts)
    return "; ".join(texts + [tr("… and {n} more", n=rest)] * bool(rest))
