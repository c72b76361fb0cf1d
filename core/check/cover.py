"""Who can take a lesson whose teacher is away."""

from typing import NamedTuple

from core.check.hand_moves import lessons_at, share_a_week
from core.edit import painting
from core.school import Lesson, School, Time, Who


class Cover(NamedTuple):
    teacher: str
    same_subject: bool
    in_school: bool
    """Whether they have a lesson of their own on that day."""


def covers(school: School, lesson: Lesson, time: Time) -> list[Cover]:
    """Who is free for this period of the lesson: same subject and already in school first."""
    subject = school.course[lesson.course].subject
    found = []
    for teacher in school.teachers:
        who = Who("teacher", teacher.id)
        own, paint = lessons_at(school).get(who, {}), painting.painted(school, who).get(time)
        busy = [t for t in own if any(share_a_week(school, lesson, other) for other in own[t])]
        if time not in busy and not teacher.to_hire and not (paint and paint.rule.hard):
            same = teacher.id in school.qualified.get(subject, ())
            found.append(Cover(teacher.id, same, any(t.day == time.day for t in busy)))
    return sorted(
        found, key=lambda cover: (-cover.same_subject - cover.in_school, not cover.same_subject)
    )
