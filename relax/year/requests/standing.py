"""Where each request stands: granted or not, why, and what it would cost others."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

from core.budgets.year import SHORTER_REASON, TRY_SECONDS
from core.i18n import later, tr
from core.rules import Rule
from core.rules.in_force import hard_rules, singles, with_rule
from core.school import Priority, School
from core.search.effort import Effort, Progress
from relax.answers import Conflict
from relax.conflicts.oracle import Proof
from relax.reasons import conflicts_from
from relax.solving.moves import fitting
from relax.verdict import settle
from relax.year.what_if import adding, yes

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


def asker(school: School, request: Rule) -> str:
    """The teacher who asked; empty for a request that is no teacher's."""
    return next(iter(request.scope.teachers_concerned(school)), "")


def granting(school: School, chosen: Iterable[Rule], granted: bool = True) -> School:
    for rule in chosen:
        priority = Priority.REQUIRED if granted and not rule.hard else rule.priority
        school = with_rule(school, replace(rule, on=granted, priority=priority))
    return school


def review(
    school: School, effort: Effort, known: Container[str] = ()
) -> Iterator[Progress | Standing]:
    """Each request that is not granted, tried by itself on top of those that are."""
    waiting = [rule for rule in requests(school) if not is_granted(rule) and rule.id not in known]
    for seconds in TRY_SECONDS:
        for rule in tuple(waiting):
            yield Progress(tr("Trying: {rule}", rule=rule.text(school)))
            question, share = adding(school, rule), effort.share(seconds)
            trial = question.school
            near = fitting(trial, trial.timetable)
            outcome = yield from settle(trial, hard_rules(trial), share, near)
            if isinstance(outcome, Proof):
                brief = effort.share(min(SHORTER_REASON, effort.left / len(waiting)))
                for conflict in conflicts_from(trial, outcome, brief, patient=False):
                    yield _refused(school, rule, conflict)
            elif outcome:
                reply = yes(school, question, outcome.timetable)
                others = (e for e in reply.effects if e.worse and e.teacher != asker(school, rule))
                yield Standing(rule, State.POSSIBLE, reply.headline, tuple(e.text for e in others))
            if outcome:
                waiting.remove(rule)


def _refused(school: School, request: Rule, conflict: Conflict) -> Standing:
    others = [rule for rule in conflict.rules if rule.request and rule.id != request.id]
    costs: tuple[str, ...] = ()
    if request.id not in {rule.id for rule in conflict.rules}:
        costs = (tr("The school is impossible even without it."),)
    elif others:
        costs = (
            tr(
                "At least one of these would have to give way: {rules}.",
                rules=_some(school, others),
            ),
        )
    obstacles = tuple(rule.id for rule in others)
    return Standing(request, State.REFUSED, conflict.reason.summary, costs, obstacles)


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


def _some(school: School, rules: list[Rule]) -> str:
    texts = [rule.text(school) for rule in rules[:_MOST_NAMED]]
    rest = len(rules) - len(texts)
    return "; ".join(texts + [tr("… and {n} more", n=rest)] * bool(rest))
