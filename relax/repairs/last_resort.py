"""When no allowed repair exists: what would have to give."""

from collections.abc import Generator
from dataclasses import replace

from core.i18n import tr, trn
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Course, Priority, School, Teacher, words
from core.search.effort import Effort, Progress
from relax.answers import Answer, Events
from relax.conflicts.oracle import Proof, Witness
from relax.reasons import conflicts_from
from relax.repairs.mender import Mender
from relax.verdict import settle

_COURSES_TO_TRY = 6
_SECONDS_A_TRY = 5


def last_resort(school: School, effort: Effort, answer: Answer, restricted: bool) -> Events:
    """`restricted` says that some changes to required rules were not allowed."""
    answer = replace(answer, hopeless=True, notes=(tr("No allowed change mends the school."),))
    yield answer
    essential = [rule for rule in hard_rules(school) if rule.priority is Priority.ESSENTIAL]
    outcome = yield from settle(school, essential, effort)
    if not isinstance(outcome, Proof):
        if restricted:
            hint = tr("A change that was ruled out would have to be allowed.")
            yield replace(answer, notes=(*answer.notes, hint))
        return
    notes = [tr("Essential rules conflict by themselves, and those are never offered for change.")]
    for conflict in conflicts_from(school, outcome, effort.share(effort.left / 3), patient=False):
        yield (answer := replace(answer, conflicts=(conflict,), notes=tuple(notes)))
    yield Progress(tr("Finding what would have to give"))
    for attempt in (_fewer_lessons, _one_more_teacher):
        if note := (yield from attempt(school, effort, answer)):
            notes.append(note)
            yield replace(answer, notes=tuple(notes))


def _fewer_lessons(
    school: School, effort: Effort, answer: Answer
) -> Generator[Progress, None, str | None]:
    """The mildest repair once loads may change, or failing that any essential rule."""
    required = Priority.REQUIRED
    courses = tuple(
        replace(c, priority=required) if _is_essential(c) else c for c in school.courses
    )
    rules = tuple(replace(r, priority=required) if _is_essential(r) else r for r in school.rules)
    school = replace(school, courses=courses)
    for opened in (school, replace(school, rules=rules)):
        mender = Mender(opened, effort.share(effort.left / 3), lambda _: True)
        for event in mender.run(Answer(), most=1):
            if isinstance(event, Progress):
                yield event
            elif event.repairs:
                changes = "; ".join(change.text for change in event.repairs[0].changes)
                return tr("This would be enough. {changes}.", changes=changes)
    return None


def _is_essential(item: Course | Rule) -> bool:
    return item.priority is Priority.ESSENTIAL


def _one_more_teacher(
    school: School, effort: Effort, answer: Answer
) -> Generator[Progress, None, str | None]:
    """A course of the conflict that mends the school by passing to someone new."""
    loads = (rule for rule in answer.conflicts[0].rules if isinstance(rule, Load))
    courses = [school.course[load.id] for load in loads if school.course[load.id].teachers]
    courses.sort(key=lambda course: -course.load)
    hired = Teacher("+" * (1 + max((len(teacher.id) for teacher in school.teachers), default=0)))
    for course in courses[:_COURSES_TO_TRY]:
        passed = [
            replace(c, teachers=(hired.id,)) if _same_course(c, course) else c
            for c in school.courses
        ]
        bigger = replace(school, teachers=(*school.teachers, hired), courses=tuple(passed))
        outcome = yield from settle(bigger, hard_rules(bigger), effort.share(_SECONDS_A_TRY))
        if isinstance(outcome, Witness):
            return trn(
                "One more teacher would be enough, to take over {course} ({n} lesson a week).",
                "One more teacher would be enough, to take over {course} ({n} lessons a week).",
                sum(c.load for c in bigger.taught.values() if hired.id in c.teachers),
                course=words.course_name(school, course),
            )
    return None


def _same_course(a: Course, b: Course) -> bool:
    """FET keeps each lesson of a course as a course of its own."""
    return (a.teachers, a.classes, a.subject) == (b.teachers, b.classes, b.subject)
