"""The form that leaves the teacher of some courses to Folga, or settles it."""

from collections.abc import Sequence

from core.edit.editing import put
from core.edit.staffing import leave_open, staffed
from core.i18n import tr
from core.school import Course, School, words
from tui.forms.fields import Choice, Values, refusal
from tui.forms.form import Form, sound
from tui.forms.names import several
from tui.state.session import Session


def staffing_form(session: Session, title: str, courses: Sequence[Course]) -> Form:
    """The result is the changed school."""
    school, ids, first = session.school, [course.id for course in courses], courses[0]
    ways = {"open": tr("whoever Folga chooses")}
    if any(course.is_open for course in courses):
        ways = {"settle": tr("whoever has it in the timetable now"), **ways}

    def build(values: Values) -> School:
        school = session.school
        if values["way"] == "open" or shown[1].touched:
            return sound(leave_open(school, ids, values["candidates"]))
        given = staffed(school, school.timetable)
        if any(given.course[name].is_open for name in ids):
            raise refusal(tr("That needs a timetable that keeps every rule; there is none yet."))
        return sound(put(school, "course", (given.course[name] for name in ids)))

    def preview(values: Values) -> str:
        names = values["candidates"] or school.qualified.get(first.subject, ())
        if not names:
            return tr("No teacher has this subject. Name some below.")
        return tr("It may go to {names}.", names=words.teacher_names(school, names, 6))

    shown = [
        Choice("way", tr("Its teacher is"), next(iter(ways)), ways),
        several(school, "candidates", tr("Only among these"), first.candidates, "teachers"),
    ]
    return Form(title, shown, build, preview)
