"""Why there is no timetable."""

from collections.abc import Generator, Iterable, Sequence

from core.budgets.proofs import LAST_SHARE
from core.i18n import tr
from core.proofs import Depth
from core.proofs.separate import blamed, separate_shortages
from core.rules import Rule
from core.rules.availability import Unavailable
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Priority, School, Timetable, words
from core.search.effort import Effort, Progress, Status
from relax.answers import Answer, Conflict, Events
from relax.conflicts.oracle import Proof, Witness
from relax.conflicts.shrink import shrink
from relax.reasons import conflict_of, conflicts_from, ordered
from relax.reasons.inventory import worst_first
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

    With `every`, all the separate conflicts. With `stepwise`, the first conflict is the one met
    when the teachers are added one at a time.
    """
    rules = hard_rules(school)
    outcome = yield from settle(school, rules, effort, near)
    if not isinstance(outcome, Proof):
        yield Answer(Status.FEASIBLE, (outcome.timetable,)) if outcome else Answer()
        return
    notes: tuple[str, ...] = ()
    first = outcome.shortage.round if outcome.shortage else 0
    if stepwise:
        yield Answer(Status.INFEASIBLE, conflicts=(conflict_of(school, outcome, False),))
        outcome, notes = yield from _first_conflict(school, rules, effort, outcome)
    if every:
        proofs = [] if stepwise else _counted(school, rules, effort)
        yield from _every_conflict(school, rules, effort, proofs or [outcome], notes)
        return
    for conflict in conflicts_from(school, outcome, effort.part(1 - LAST_SHARE)):
        yield Answer(Status.INFEASIBLE, conflicts=(conflict,), notes=notes)
    # Flows that find nothing would take longer than the conflict did.
    if further := len(_counted(school, _without(rules, [conflict]), effort, Depth.SUMS, first)):
        yield Answer(Status.INFEASIBLE, conflicts=(conflict,), notes=notes, further=further)


def inventory(
    school: School, effort: Effort | None = None, depth: Depth = Depth.FLOWS
) -> tuple[Conflict, ...]:
    """The separate conflicts that counting finds, worst first, with no search."""
    proofs = _counted(school, hard_rules(school), effort or Effort(), depth)
    return worst_first(conflict_of(school, proof, False) for proof in proofs)


def _is_background(rule: Rule) -> bool:
    """Separate conflicts may share loads, breaks and essential rules."""
    is_break = isinstance(rule, Unavailable) and not rule.scope.filters
    return is_break or isinstance(rule, Load) or rule.priority is Priority.ESSENTIAL


def _counted(
    school: School,
    rules: Sequence[Rule],
    effort: Effort,
    depth: Depth = Depth.FLOWS,
    first: int = 0,
) -> list[Proof]:
    """Each has only the rules that it needs, but is told with its whole shortfall."""
    proofs = []
    for whole, trimmed in separate_shortages(school, rules, depth, _is_background, first):
        proofs.append(Proof(trimmed.rules, trimmed if trimmed.figures == whole.figures else whole))
        if not effort.left:
            break
    return proofs


def _without(rules: Sequence[Rule], conflicts: Iterable[Conflict]) -> list[Rule]:
    aside = {rule.id for each in conflicts for rule in blamed(each.rules, _is_background)}
    return [rule for rule in rules if rule.id not in aside]


def _every_conflict(
    school: School,
    rules: Sequence[Rule],
    effort: Effort,
    proofs: list[Proof],
    notes: tuple[str, ...],
) -> Events:
    """All that counting has found at once; then each shrunk; then the rest is settled anew."""
    conflicts: list[Conflict] = []
    unsure = tr("The rest of the school may hold further conflicts.")

    def answer(note: str) -> Answer:
        return Answer(Status.INFEASIBLE, conflicts=worst_first(conflicts), notes=(*notes, note))

    while proofs:
        first = len(conflicts)
        conflicts += [conflict_of(school, proof, False) for proof in proofs]
        yield answer(unsure)
        shrinking = effort.part(1 / 2)
        for number, proof in sorted(enumerate(proofs, first), key=lambda n: len(n[1].rules)):
            share = shrinking.part(1 / 2)
            if proof.shortage:
                *_, (last, minimal) = (proof, False), *shrink(school, proof, share)
                conflicts[number] = Conflict(ordered(last.rules), minimal, conflicts[number].reason)
            else:
                *_, conflicts[number] = conflicts_from(school, proof, share)
            yield answer(unsure)
        rest = _without(rules, conflicts)
        outcome = yield from settle(school, rest, effort)
        if isinstance(outcome, Witness):
            yield answer(tr("Without the rules above, the rest of the school is possible."))
        proofs = (_counted(school, rest, effort) or [outcome]) if isinstance(outcome, Proof) else []


def _first_conflict(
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
