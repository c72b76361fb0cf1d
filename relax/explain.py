"""Why there is no timetable."""

from collections.abc import Generator, Sequence

from core.i18n import tr
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import School, Timetable, words
from core.search.effort import Effort, Progress
from core.search.timetable import Status
from relax.answers import Answer, Conflict, Events
from relax.conflicts.oracle import Proof, Witness
from relax.reasons import conflict_of, conflicts_from
from relax.verdict import settle


def explain(
    school: School,
    effort: Effort,
    *,
    every: bool = False,
    stepwise: bool = False,
    near: Timetable = (),
) -> Events:
    """The verdict and, if that is impossible, a conflict that shrinks until it is minimal.

    With `every`, each conflict's rules are then set aside (its loads stay, unless it has nothing
    else) and the rest is explained in turn. With `stepwise`, the first conflict is the one met
    when the teachers are added one at a time.
    """
    rules = hard_rules(school)
    outcome = yield from settle(school, rules, effort, near)
    if not isinstance(outcome, Proof):
        yield Answer(Status.FEASIBLE, (outcome.timetable,)) if outcome else Answer()
        return
    notes: tuple[str, ...] = ()
    if stepwise:
        yield Answer(Status.INFEASIBLE, conflicts=(conflict_of(school, outcome, False),))
        outcome, notes = yield from _first_jam(school, rules, effort, outcome)
    conflicts: tuple[Conflict, ...] = ()
    while isinstance(outcome, Proof):
        unsure = (tr("The rest of the school may hold further conflicts."),) if every else ()
        share = effort.share(effort.left / 3) if every else effort
        for conflict in conflicts_from(school, outcome, share):
            yield Answer(Status.INFEASIBLE, conflicts=(*conflicts, conflict), notes=notes + unsure)
        if not every:
            return
        conflicts += (conflict,)
        aside = {rule.id for rule in conflict.rules if not isinstance(rule, Load)}
        aside = aside or {rule.id for rule in conflict.rules}
        rules = [rule for rule in rules if rule.id not in aside]
        outcome = yield from settle(school, rules, effort)
    if outcome:
        notes += (tr("Without the rules above, the rest of the school is possible."),)
        yield Answer(Status.INFEASIBLE, conflicts=conflicts, notes=notes)


def _first_jam(
    school: School, rules: Sequence[Rule], effort: Effort, known: Proof
) -> Generator[Progress, None, tuple[Proof, tuple[str, ...]]]:
    """The thesis's STEP. A rule comes in with the last of the teachers that it is about."""
    turn = {teacher.id: number for number, teacher in enumerate(school.teachers, 1)}
    turns = [
        max(map(turn.__getitem__, r.scope.teachers_concerned(school)), default=0) for r in rules
    ]
    timetable: Timetable = ()
    for number in sorted(set(turns)):
        name = words.teacher_names(school, [school.teachers[number - 1].id] if number else [])
        if name:
            yield Progress(tr("Adding the rules of {teacher}", teacher=name))
        some = [rule for rule, its_turn in zip(rules, turns, strict=True) if its_turn <= number]
        outcome = yield from settle(school, some, effort, timetable)
        if isinstance(outcome, Proof):
            jam = tr("It jams when the rules of {teacher} are added.", teacher=name)
            return outcome, (jam if name else tr("It jams before any teacher is added."),)
        if not isinstance(outcome, Witness):
            break
        timetable = outcome.timetable
    return known, ()
