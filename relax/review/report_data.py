"""Gather what the assistant knows of a school, for the reports. Nothing here searches."""

from core.check.checker import check_timetable
from core.reports.data import Cause, Offer, ReportData
from core.school import School
from core.search.effort import Status
from relax.answers import Answer
from relax.review.critique import critique
from relax.review.heat import heat_map


def report_data(school: School, answer: Answer = Answer()) -> ReportData:  # noqa: B008
    timetable = answer.timetable if answer.timetables else None
    found = critique(school, timetable is not None and check_timetable(school, timetable).valid)
    gathered = ReportData(school, timetable, broken=found.broken, warnings=found.warnings)
    conflicts = max(answer.conflicts, found.conflicts, key=len)
    if not conflicts and answer.status is not Status.INFEASIBLE:
        return gathered
    options = [repair.changes for repair in answer.repairs] or answer.leads
    return gathered._replace(
        impossible=True,
        causes=tuple(Cause(c.reason.headline, c.reason.paragraphs) for c in conflicts),
        heat=tuple(heat_map(school).values()),
        options=tuple(
            tuple(Offer(c.teachers, c.action, c.text, c.rule.text(school)) for c in changes)
            for changes in options
        ),
        confirmed=bool(answer.repairs),
        hopeless=answer.hopeless,
        notes=answer.notes,
    )
