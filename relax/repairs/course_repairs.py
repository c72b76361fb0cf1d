"""Repairs that change a course: split a lesson, allow another room, or drop one lesson.

They are sought alone, and in the place of a change to a rule.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from core.budgets.proofs import SMALL_SCHOOL
from core.budgets.search import (
    COURSE_NOTE_SECONDS,
    COURSE_SECONDS,
    RUNGS_SEARCHED,
    SHORT_REPAIR,
    TRIES,
)
from core.i18n import tr, trn
from core.proofs.separate import is_load
from core.rules import Rule
from core.rules.load import Load
from core.school import Course, School, Timetable, words
from core.search.effort import Effort, Progress
from relax.answers import Change, Events, Repair
from relax.repairs.alternatives import alternatives_from_below
from relax.repairs.changes import LOOSEN, changed, step_pain
from relax.repairs.fitting import repair_of
from relax.repairs.from_below import FromBelow
from relax.repairs.ladders import Ladders
from relax.repairs.ranking import Ranking
from relax.repairs.rule_repairs import rule_repairs

ROOM, SPLIT = 0.8, 1.2
"""Their pain, in steps of a load: by default 4 and 6, where dropping a period is 15."""


class _CourseLadders(Ladders):
    """Only courses change, whether or not their loads are essential."""

    def _offered(self, rule: Rule) -> Iterable[Change]:
        return _changes(self.school, rule, self.school.course[rule.id]) if is_load(rule) else ()

    def beyond(self, change: Change) -> Iterable[Change]:
        assert change.course
        for more in _changes(self.school, change.rule, change.course) if change.course.on else ():
            text, pain = f"{change.text}; {more.text}", change.pain + more.pain
            if self.allowed(both := replace(more, text=text, pain=pain)):
                yield both


def _changes(school: School, load: Rule, course: Course) -> Iterator[Change]:
    for new, steps, text in _ways(school, course):
        action = "loosen" if new.on and new.load == school.course[new.id].load else "drop"
        pain = round(steps * step_pain(school, load), 6)
        yield Change(load, replace(Load.of(new), on=new.on), action, text, pain, new.teachers, new)  # type: ignore[arg-type]


def _ways(school: School, course: Course) -> Iterator[tuple[Course, float, str]]:
    name = words.course_name(school, course)
    others = (r for r in school.rooms if course.rooms and r.id not in course.rooms and not r.sets)
    for room in [room.id for room in others if school.seats(room.id, course)][:RUNGS_SEARCHED]:
        text = tr("Let {who} also use {room}", who=name, room=words.room_names(school, [room]))
        yield replace(course, rooms=(*course.rooms, room)), ROOM, text
    for length in sorted(set(course.lengths)) or [1]:
        rest = list(course.lengths or [1])
        rest.remove(length)
        for short in range(1, length // 2 + 1):
            lengths = tuple(sorted((*rest, length - short, short), reverse=True))
            text = tr(
                "Split one {length}-period lesson of {who} into {parts}",
                length=length,
                who=name,
                parts=f"{length - short}+{short}",
            )
            yield replace(course, lengths=lengths), SPLIT, text
        text = trn(
            "Drop one lesson of {who}", "Drop one {n}-period lesson of {who}", length, who=name
        )
        fewer = replace(course, load=course.load - length, lengths=tuple(rest))
        if fewer.load and not course.lengths:
            text = Load.of(course).change_text(Load.of(fewer), school)
        yield fewer if fewer.load else replace(course, on=False), LOOSEN + length - 1, text


def course_repairs(ranking: Ranking, effort: Effort) -> Events:
    yield Progress(tr("Trying changes to courses"))
    yield from ranking.gather(ways_out(ranking, effort, ranking.most))


def course_note(ranking: Ranking, effort: Effort) -> Events:
    """Name a way out of a short repair that costs no lesson, if one is quickly found."""
    school, best = ranking.ladders.school, ranking.best
    loads = (r for c in ranking.verdict.conflicts for r in c.rules if isinstance(r, Load))
    gentle = _CourseLadders(school, lambda c: c.action != "drop" and ranking.ladders.allowed(c))
    if best and len(best.changes) <= SHORT_REPAIR and any(map(gentle.of, loads)):
        seconds = COURSE_SECONDS if len(school.taught) <= SMALL_SCHOOL else COURSE_NOTE_SECONDS
        for repair in _alone(gentle, effort.share(seconds), 1, best.timetable):
            yield ranking.noted(note_for(repair))


def note_for(repair: Repair) -> str:
    texts = "; ".join(change.text for change in repair.changes)
    return tr("Changing a course would be enough (see --courses). {changes}.", changes=texts)


def ways_out(ranking: Ranking, effort: Effort, most: int) -> Iterator[Repair]:
    ladders, best = ranking.ladders, ranking.best
    school, allowed = ladders.school, ladders.allowed
    if best is None:
        yield from _before_rules(ladders, effort, most)
        return
    if len(best.changes) <= SHORT_REPAIR:
        yield from _alone(_CourseLadders(school, allowed), effort, most, best.timetable)
    for change in sorted(best.changes, key=lambda c: -c.pain):
        if effort.left and (others := [other for other in best.changes if other is not change]):
            rest = _CourseLadders(changed(school, others), allowed)
            for instead in _alone(rest, effort.share(COURSE_SECONDS), 1, best.timetable):
                if repair := repair_of(ladders, instead.timetable, instead.changes):
                    yield repair


def _alone(
    ladders: _CourseLadders, effort: Effort, most: int, near: Timetable = ()
) -> list[Repair]:
    """The least painful repairs that change nothing but courses."""
    ranking, below = Ranking(ladders, most), FromBelow(ladders, near)
    below.count((), effort)
    for finding in below.search(effort, TRIES):
        if isinstance(finding, Repair) and finding.changes:
            ranking.best = finding
            list(alternatives_from_below(ranking, below, effort))
    return ranking.repairs


def _before_rules(ladders: Ladders, effort: Effort, most: int) -> Iterator[Repair]:
    """Where no change to rules is enough: mend the fixed rules by courses, and then the rest."""
    fixed = ladders.school.with_rules(tuple(r for r in ladders.fixed if not isinstance(r, Load)))
    found = _alone(_CourseLadders(fixed, ladders.allowed), effort.part(1 / 2), most)
    for first in found:
        rest = Ranking(ladders.after(first.changes))
        share = effort if first is found[-1] else effort.part(1 / 2)
        list(rule_repairs(rest, share, first.timetable))
        timetable = rest.best and rest.best.timetable
        if timetable and (repair := repair_of(ladders, timetable, first.changes)):
            yield repair
