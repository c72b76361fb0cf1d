"""Changes to a course itself: split a lesson, allow another room, or drop one lesson."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from core.budgets.search import RUNGS_SEARCHED
from core.i18n import tr, trn
from core.rules import Rule
from core.rules.load import Load
from core.school import Course, School, words
from relax.answers import Change
from relax.repairs.changes import LOOSEN, step_pain
from relax.repairs.ladders import Ladders

ROOM, SPLIT = 0.8, 1.2
"""Their pain, in steps of a load: by default 4 and 6, where dropping a period is 15."""


class CourseLadders(Ladders):
    """Only courses change, whether or not their loads are essential."""

    def _offered(self, rule: Rule) -> Iterable[Change]:
        return _changes(self.school, rule, self.school.course[rule.id]) if _is_load(rule) else ()

    def beyond(self, change: Change) -> Iterable[Change]:
        assert change.course
        for more in _changes(self.school, change.rule, change.course) if change.course.on else ():
            text, pain = f"{change.text}; {more.text}", change.pain + more.pain
            if self.allowed(both := replace(more, text=text, pain=pain)):
                yield both


def keeps_lessons(change: Change) -> bool:
    return change.course is not None and change.action != "drop"


def _is_load(rule: Rule) -> bool:
    return isinstance(rule, Load)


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
