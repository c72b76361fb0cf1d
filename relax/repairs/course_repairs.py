"""Repairs that change a course, alone or in the place of a change to a rule."""

from collections.abc import Iterator
from dataclasses import replace

from core.budgets.proofs import SMALL_SCHOOL
from core.budgets.search import COURSE_NOTE_SECONDS, COURSE_SECONDS, SHORT_REPAIR, TRIES
from core.i18n import tr
from core.rules.load import Load
from core.school import School, Timetable
from core.search.effort import Effort, Progress, Status
from relax.answers import Answer, Events, Repair
from relax.repairs.alternatives import by_hitting_sets
from relax.repairs.changes import changed
from relax.repairs.courses import CourseLadders, keeps_lessons
from relax.repairs.fitting import repair_of
from relax.repairs.from_below import FromBelow
from relax.repairs.ladders import Allowed, Ladders, Plan
from relax.repairs.ranking import Ranking
from relax.repairs.rule_repairs import rule_repairs


def course_repairs(ranking: Ranking, effort: Effort) -> Events:
    yield Progress(tr("Trying changes to courses"))
    yield from ranking.gather(ways_out(ranking, effort, ranking.ladders.allowed, ranking.most))


def course_note(ranking: Ranking, effort: Effort) -> Events:
    """Name a way out of a short repair that costs no lesson, if one is quickly found."""
    school, best = ranking.ladders.school, ranking.best
    loads = (r for c in ranking.verdict.conflicts for r in c.rules if isinstance(r, Load))
    gentle = CourseLadders(school, lambda c: keeps_lessons(c) and ranking.ladders.allowed(c))
    if best and len(best.changes) <= SHORT_REPAIR and any(map(gentle.of, loads)):
        seconds = COURSE_SECONDS if len(school.taught) <= SMALL_SCHOOL else COURSE_NOTE_SECONDS
        for repair in _alone(school, effort.share(seconds), gentle.allowed, 1, best.timetable):
            yield ranking.noted(note_for(repair))


def note_for(repair: Repair) -> str:
    texts = "; ".join(change.text for change in repair.changes)
    return tr("Changing a course would be enough (see --courses). {changes}.", changes=texts)


def ways_out(ranking: Ranking, effort: Effort, allowed: Allowed, most: int) -> Iterator[Repair]:
    ladders, best = ranking.ladders, ranking.best
    if best is None:
        yield from _before_rules(ladders, effort, allowed, most)
    elif len(best.changes) <= SHORT_REPAIR:
        yield from _alone(ladders.school, effort, allowed, most, best.timetable)
    for change in sorted(best.changes, key=lambda c: -c.pain) if best and best.changes[1:] else ():
        assert best
        if effort.left:
            rest = changed(ladders.school, (other for other in best.changes if other is not change))
            for repair in _alone(rest, effort.share(COURSE_SECONDS), allowed, 1, best.timetable):
                yield from _with_rules(ladders, repair.changes, repair.timetable)


def _alone(
    school: School, effort: Effort, allowed: Allowed, most: int, near: Timetable = ()
) -> list[Repair]:
    """The least painful repairs that change nothing but courses."""
    ladders = CourseLadders(school, allowed)
    ranking, below = Ranking(ladders, Answer(Status.INFEASIBLE), most), FromBelow(ladders, near)
    below.count((), effort)
    for finding in below.search(effort, TRIES):
        if isinstance(finding, Repair) and finding.changes:
            ranking.take(finding)
            list(by_hitting_sets(ranking, below, effort))
    return ranking.repairs


def _before_rules(
    ladders: Ladders, effort: Effort, allowed: Allowed, most: int
) -> Iterator[Repair]:
    """Where no change to rules is enough: mend the fixed rules by courses, and then the rest."""
    school = ladders.school
    fixed = school.with_rules(tuple(r for r in ladders.fixed if not isinstance(r, Load)))
    found = _alone(fixed, effort.share(effort.left / 2), allowed, most)
    for number, first in enumerate(found):
        rest = Ladders(changed(school, first.changes), ladders.allowed, ladders.fewest)
        share = effort.share(effort.left / (1 + (number < len(found) - 1)))
        *_, last = (
            e for e in rule_repairs(rest, share, 1, first.timetable) if isinstance(e, Answer)
        )
        if timetable := last.repairs[0].timetable if last.repairs else last.timetable:
            yield from _with_rules(ladders, first.changes, timetable)


def _with_rules(ladders: Ladders, courses: Plan, timetable: Timetable) -> Iterator[Repair]:
    """These changes to courses, and those to rules that the timetable then needs."""
    if repair := repair_of(Ladders(changed(ladders.school, courses), ladders.allowed), timetable):
        yield replace(repair, changes=courses + repair.changes)
