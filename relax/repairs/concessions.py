"""Winning back what was given up, once later edits have made room."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from core.i18n import tr
from core.rules.in_force import hard_rules, with_rule
from core.rules.load import Load
from core.school import Concession, School
from core.search.effort import Effort, Progress
from relax.conflicts.oracle import Witness
from relax.verdict import settle


class WonBack(NamedTuple):
    """`school` has the `regained` rules as they were asked for, and a checked timetable."""

    school: School
    regained: tuple[Concession, ...]


def win_back(
    school: School, effort: Effort, only: Concession | None = None
) -> Iterator[Progress | WonBack]:
    """Try each concession, the oldest first. The last `WonBack` stands; there is always one."""
    regained: tuple[Concession, ...] = ()
    yield WonBack(school, regained)
    waiting = [only] if only else list(school.concessions)
    for number, concession in enumerate(waiting):
        if concession not in school.concessions or not _still_applies(school, concession):
            continue
        yield Progress(tr("Trying to win back: {rule}", rule=concession.asked))
        trial = with_rule(school, concession.rule)
        share = effort.part(1 / (len(waiting) - number))
        outcome = yield from settle(trial, hard_rules(trial), share, school.timetable)
        if isinstance(outcome, Witness):
            # Later concessions on the same rule were made on top of this one, and go with it.
            since = school.concessions[school.concessions.index(concession) :]
            undone = tuple(other for other in since if other.rule.id == concession.rule.id)
            log = tuple(other for other in school.concessions if other not in undone)
            school = replace(trial, concessions=log, timetable=outcome.timetable)
            regained += undone
            yield WonBack(school, regained)


def _still_applies(school: School, concession: Concession) -> bool:
    """Whether the operator has not deleted the rule since.

    The log holds only a course's load, so a split, a room or a teacher cannot be won back from it.
    """
    rule = concession.rule
    if not isinstance(rule, Load):
        return any(other.id == rule.id for other in school.rules)
    course = school.course.get(rule.id)
    if course is None or concession.action == "reassign":
        return False
    return not course.on or (not course.lengths and course.load < rule.periods)
