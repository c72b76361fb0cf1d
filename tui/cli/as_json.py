"""An outcome as the JSON object that scripts rely on. Fields may be added, never renamed."""

from typing import Any

from core.formats.faults import Caveat, Summary
from core.rules import Rule
from core.school import School, Timetable
from relax.answers import Answer, Change, Conflict, Repair
from tui.cli.outcome import Outcome

Json = dict[str, Any]


def outcome_json(outcome: Outcome) -> Json:
    school, answer, check = outcome.school, outcome.answer, outcome.check
    found: Json = {"status": "unknown"}
    if school and answer:
        found |= {key: value for key, value in _answer(school, answer).items() if value is not None}
    if school and check:
        unmet = [_rule(school, rule) | {"cost": cost} for rule, cost in check.unmet]
        found |= {"broken": check.broken, "cost": check.cost, "unmet": unmet}
    if outcome.broken is not None:
        found |= {"status": "broken" if outcome.broken else "valid", "broken": outcome.broken}
    if outcome.differences is not None:
        found["differences"] = outcome.differences
    if school:
        found["unsupported"] = (*school.unsupported, *school.unsupported_wishes)
    found["warnings"] = tuple(each for each in outcome.warnings if not isinstance(each, Summary))
    unless_empty = {
        "read": " ".join(outcome.said(Summary)),
        "caveats": outcome.said(Caveat),
        "notes": [*(answer.notes if answer else ()), *outcome.notes],
        "stopped": outcome.stopped,
        "written": list(map(str, outcome.written)),
    }
    found |= {key: value for key, value in unless_empty.items() if value}
    return {key: _plain(value) for key, value in (found | outcome.fields).items()}


def _plain(field: object) -> object:
    """A field that is a tuple holds remarks or other named tuples. Each becomes an object."""
    return [each._asdict() for each in field] if isinstance(field, tuple) else field


def _answer(school: School, answer: Answer) -> Json:
    """The fields that do not apply are None."""
    timetables = [_timetable(school, timetable) for timetable in answer.timetables]
    to_prove = answer.proved or answer.moved is not None or answer.unplaced is not None
    return {
        "status": answer.status.value,
        "timetables": timetables or None,
        "timetable": timetables[0] if timetables else None,
        "conflicts": [_conflict(school, conflict) for conflict in answer.conflicts],
        "repairs": [_repair(school, repair) for repair in answer.repairs],
        "leads": [{"changes": list(map(_change, lead))} for lead in answer.leads] or None,
        "broken": answer.broken,
        "unplaced": answer.unplaced,
        "moves": None if answer.moved is None else answer.moves,
        "proved": answer.proved if to_prove else None,
        "cost": answer.cost,
        "bound": answer.bound,
        "moved": answer.moved,
        "further": answer.further or None,
        "pain_bound": answer.pain_bound,
        "change_bound": answer.change_bound,
    }


def _repair(school: School, repair: Repair) -> Json:
    from relax.review.broken_places import with_courses_of

    return {
        "changes": list(map(_change, repair.changes)),
        "optimal": repair.optimal,
        "pain": repair.pain,
        "timetable": _timetable(with_courses_of(school, repair), repair.timetable),
    }


def _timetable(school: School, timetable: Timetable) -> list[Json]:
    return [
        {
            "teachers": course.teachers,
            "classes": course.classes,
            "subject": course.subject,
            "day": lesson.day,
            "period": lesson.period,
            "length": lesson.length,
            "room": lesson.room,
            **({"real_rooms": lesson.real_rooms} if lesson.real_rooms else {}),
            **({"week": week} if school.week.weeks else {}),
            "source": course.source,
        }
        for lesson in timetable
        for course in [school.course[lesson.course]]
        for week in school.weeks_of(course)
    ]


def _conflict(school: School, conflict: Conflict) -> Json:
    reason = conflict.reason
    return {
        "summary": reason.summary,
        "minimal": conflict.minimal,
        "rules": [_rule(school, rule) for rule in conflict.rules],
        "reason": {
            "form": reason.form,
            "headline": reason.headline,
            "paragraphs": reason.paragraphs,
            "drawing": reason.drawing,
            "shortfall": reason.shortfall,
            "row": reason.row,
        },
    }


def _change(change: Change) -> Json:
    return {
        "source": change.rule.source,
        "action": change.action,
        "text": change.text,
        "teachers": change.teachers,
        "to_course": change.to_course,
    }


def _rule(school: School, rule: Rule) -> Json:
    return {"source": rule.source, "text": rule.text(school)}
