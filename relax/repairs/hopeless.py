"""When no allowed repair exists: what would have to give."""

from collections.abc import Generator
from dataclasses import replace

from core.budgets.search import HIRING_SECONDS, HIRING_TRIES
from core.i18n import tr, trn
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Course, Priority, School, Teacher, words
from core.search.effort import Effort, Progress
from relax.answers import Conflict, Events
from relax.conflicts.oracle import Proof, Witness
from relax.reasons import conflicts_from
from relax.repairs.course_repairs import note_for, ways_out
from relax.repairs.ladders import Ladders
from relax.repairs.ranking import Ranking
from relax.repairs.rule_repairs import rule_repairs
from relax.verdict import settle


def what_must_give(ranking: Ranking, effort: Effort, restricted: bool) -> Events:
    """`restricted` says that some changes to required rules were not allowed."""
    school = ranking.ladders.school
    yield (answer := ranking.noted(tr("No allowed change mends the school.")))
    essential = [rule for rule in ranking.ladders.rules if rule.priority is Priority.ESSENTIAL]
    outcome = yield from settle(school, essential, effort)
    if not isinstance(outcome, Proof):
        if restricted:
            yield ranking.noted(tr("A change that was ruled out would have to be allowed."))
        return
    notes = [tr("Essential rules conflict by themselves, and those are never offered for change.")]
    for conflict in conflicts_from(school, outcome, effort.part(1 / 3), patient=False):
        yield (answer := replace(answer, conflicts=(conflict,), notes=tuple(notes)))
    yield Progress(tr("Finding what would have to give"))
    notes += map(note_for, ways_out(ranking, effort.part(1 / 3), 1))
    yield replace(answer, notes=tuple(notes))
    for attempt in (_essential_rules, _one_more_teacher):
        if note := (yield from attempt(school, effort, conflict)):
            notes.append(note)
            yield replace(answer, notes=tuple(notes))


def _essential_rules(
    school: School, effort: Effort, conflict: Conflict
) -> Generator[Progress, None, str | None]:
    """The mildest repair once essential rules may change, if the conflict has any."""
    if all(isinstance(rule, Load) for rule in conflict.rules):
        return None
    rules = (replace(r, priority=Priority.REQUIRED) if r.hard else r for r in school.rules)
    ranking = Ranking(Ladders(school.with_rules(tuple(rules))))
    events = rule_repairs(ranking, effort.part(1 / 3))
    yield from (event for event in events if isinstance(event, Progress))
    changes = "; ".join(change.text for repair in ranking.repairs for change in repair.changes)
    return tr("This would be enough. {changes}.", changes=changes) if changes else None


def _one_more_teacher(
    school: School, effort: Effort, conflict: Conflict
) -> Generator[Progress, None, str | None]:
    """A course of the conflict that mends the school by passing to someone new."""
    loads = (rule for rule in conflict.rules if isinstance(rule, Load))
    courses = [school.course[load.id] for load in loads if school.course[load.id].teachers]
    courses.sort(key=lambda course: -course.load)
    hired = Teacher("+" * (1 + max((len(teacher.id) for teacher in school.teachers), default=0)))
    for course in courses[:HIRING_TRIES]:
        passed = [
            replace(c, teachers=(hired.id,)) if _same_course(c, course) else c
            for c in school.courses
        ]
        bigger = replace(school, teachers=(*school.teachers, hired), courses=tuple(passed))
        outcome = yield from settle(bigger, hard_rules(bigger), effort.share(HIRING_SECONDS))
        if isinstance(outcome, Witness):
            return trn(
                "One more teacher would be enough, to take over {course} ({n} period a week).",
                "One more teacher would be enough, to take over {course} ({n} periods a week).",
                sum(c.load for c in bigger.taught.values() if hired.id in c.teachers),
                course=words.course_name(school, course),
            )
    return None


def _same_course(a: Course, b: Course) -> bool:
    """FET keeps each lesson of a course as a course of its own."""
    return (a.teachers, a.classes, a.subject) == (b.teachers, b.classes, b.subject)
