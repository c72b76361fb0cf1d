"""Who is better or worse off in one timetable than in another."""

from typing import NamedTuple

from core.i18n import later, tr
from core.rules.availability import excused
from core.rules.view import View
from core.school import School, Who, words
from core.text import printable
from relax.solving.moves import fitting
from relax.solving.wishes import breakdown

_MEASURES = (
    later("days in school {old} → {new}"),
    later("gaps {old} → {new}"),
    later("cost of unmet wishes {old} → {new}"),
)


class Effect(NamedTuple):
    """A teacher who gains on one measure and loses on another is both better and worse off."""

    teacher: str
    better: bool
    worse: bool
    text: str


def effects(before: School, after: School) -> tuple[Effect, ...]:
    """For the teachers of both schools, each with its own timetable; the worse off first."""
    old, new = _standings(before), _standings(after)
    found = (_effect(after, name, old[name], new[name]) for name in new if name in old)
    return tuple(sorted(filter(None, found), key=lambda effect: (not effect.worse, effect.better)))


def _effect(school: School, name: str, old: tuple[int, ...], new: tuple[int, ...]) -> Effect | None:
    changed = [(text, a, b) for text, a, b in zip(_MEASURES, old, new, strict=True) if a != b]
    if not changed:
        return None
    better, worse = any(b < a for _, a, b in changed), any(b > a for _, a, b in changed)
    message = later("{who} is worse off: {how}") if worse else later("{who} is better off: {how}")
    if better and worse:
        message = later("{who} gains and loses: {how}")
    how = ", ".join(tr(text, old=a, new=b) for text, a, b in changed)
    text = tr(message, who=words.teacher_names(school, [name]), how=how)
    return Effect(name, better, worse, printable(text))


def _standings(school: School) -> dict[str, tuple[int, ...]]:
    timetable = fitting(school, school.timetable)
    view, costs = View(school, timetable), dict(breakdown(school, timetable).by_teacher)
    weeks = school.real_weeks
    found: dict[str, tuple[int, ...]] = {}
    for name in school.teacher:
        who = Who("teacher", name)
        days = [busy for w in weeks for busy in view.by_day(w.courses_of.get(who, ())) if busy]
        idle = (slot for busy in days for slot in range(busy[0], busy[-1]) if slot not in busy)
        away = excused(school, who)
        gaps = sum(school.week.times[slot] not in away for slot in idle)
        found[name] = (len(days), gaps, costs.get(name, 0))
    return found
