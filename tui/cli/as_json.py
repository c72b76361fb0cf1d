"""An outcome as the JSON object that scripts rely on. Fields may be added, never renamed."""

from collections.abc import Iterable
from typing import Any

from core.check.checker import Check
from core.formats.faults import Summary
from core.school import Remark, School, Timetable
from relax.answers import Answer, Change, Conflict, Repair
from tui.cli.outcome import Outcome

Json = dict[str, Any]


def outcome_json(outcome: Outcome) -> Json:
    school, answer, check = outcome.school, outcome.answer, outcome.check
    found: Json = {"status": "unknown"}
    if school and answer:
        found |= _answer(school, answer)
    if school and check:
        found |= _check(school, check)
    if outcome.broken is not None:
        found["status"] = "broken" if outcome.broken else "valid"
        found["broken"] = remarks_json(outcome.broken)
    if outcome.differences is not None:
        found["differences"] = remarks_json(outcome.differences)
    if school:
        found["unsupported"] = remarks_json((*school.unsupported, *school.unsupported_wishes))
    found["warnings"] = remarks_json(w for w in outcome.warnings if not isinstance(w, Summary))
    if outcome.read:
        found["read"] = " ".join(outcome.read)
    if outcome.caveats:
        found["caveats"] = outcome.caveats
    if notes := [*(answer.notes if answer else ()), *outcome.notes]:
        found["notes"] = notes
    if outcome.stopped:
        found["stopped"] = outcome.stopped
    if outcome.written:
        found["written"] = [str(path) for path in outcome.written]
    return found | outcome.fields


def _answer(school: School, answer: Answer) -> Json:
    found: Json = {"status": answer.status.value}
    if answer.timetables:
        found["timetables"] = [timetable_json(school, timetable) for timetable in answer.timetables]
        found["timetable"] = found["timetables"][0]
    found["conflicts"] = [conflict_json(school, conflict) for conflict in answer.conflicts]
    found["repairs"] = [
        {
            "changes": changes_json(repair.changes),
            "optimal": repair.optimal,
            "pain": repair.pain,
            "timetable": timetable_json(_after(school, repair), repair.timetable),
        }
        for repair in answer.repairs
    ]
    if answer.leads:
        found["leads"] = [{"changes": changes_json(lead)} for lead in answer.leads]
    if answer.broken is not None:
        found["broken"] = remarks_json(answer.broken)
    if answer.unplaced is not None:
        found["unplaced"] = remarks_json(answer.unplaced)
    if answer.moved is not None:
        found["moves"] = remarks_json(answer.moves)
    if answer.proved or answer.moved is not None or answer.unplaced is not None:
        found["proved"] = answer.proved
    numbers = {
        "cost": answer.cost,
        "bound": answer.bound,
        "moved": answer.moved,
        "further": answer.further or None,
        "pain_bound": answer.pain_bound,
        "change_bound": answer.change_bound,
    }
    return found | {name: number for name, number in numbers.items() if number is not None}


def _after(school: School, repair: Repair) -> School:
    """The school whose courses, with their teachers, the repair's lessons belong to."""
    from relax.repairs.changes import changed

    return changed(school, [c for c in repair.changes if c.handover or c.to_course])


def _check(school: School, check: Check) -> Json:
    unmet = [
        {"source": rule.source, "text": rule.text(school), "cost": cost}
        for rule, cost in check.unmet
    ]
    return {"broken": remarks_json(check.broken), "cost": check.cost, "unmet": unmet}


def timetable_json(school: School, timetable: Timetable) -> list[Json]:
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


def conflict_json(school: School, conflict: Conflict) -> Json:
    reason = conflict.reason
    return {
        "summary": reason.summary,
        "minimal": conflict.minimal,
        "rules": [{"source": rule.source, "text": rule.text(school)} for rule in conflict.rules],
        "reason": {
            "form": reason.form,
            "headline": reason.headline,
            "paragraphs": reason.paragraphs,
            "drawing": reason.drawing,
            "shortfall": reason.shortfall,
            "row": reason.row,
        },
    }


def changes_json(changes: Iterable[Change]) -> list[Json]:
    return [
        {
            "source": c.rule.source,
            "action": c.action,
            "text": c.text,
            "teachers": c.teachers,
            "to_course": c.to_course,
        }
        for c in changes
    ]


def remarks_json(remarks: Iterable[Remark]) -> list[Json]:
    return [remark._asdict() for remark in remarks]
