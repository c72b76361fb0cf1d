"""A letter for each teacher who asked for something."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from core.i18n import tr
from core.reports.attendance import Attendance
from core.reports.document import Paragraph, Sheet, Table
from core.reports.grids import week_grid
from core.school import School, Who, words
from relax.solving.moves import fitting
from relax.year.requests.standing import Standing, State, asker


def letters(school: School, standings: Iterable[Standing]) -> list[Sheet]:
    by_teacher = defaultdict(list)
    for standing in standings:
        by_teacher[asker(school, standing.rule)].append(standing)
    attendance, sheets = Attendance(school, fitting(school, school.timetable)), []
    for teacher, own in by_teacher.items():
        who = Who("teacher", teacher)
        blocks: list[Paragraph | Table] = [*_answers(school, own)]
        if attendance.lessons(who):
            blocks += [Paragraph(tr("Your week"), heading=True), week_grid(attendance, who)]
        title = words.label(school, who) or tr("The school")
        sheets.append(Sheet(title, tuple(blocks), "page", tr("The answer to your requests")))
    return sheets


def _answers(school: School, standings: list[Standing]) -> Iterator[Paragraph]:
    for state in State:
        if some := [standing for standing in standings if standing.state is state]:
            title = tr("Not granted so far") if state is State.POSSIBLE else state.text
            yield Paragraph(title, heading=True)
            yield from (Paragraph(_told(school, standing)) for standing in some)


def _told(school: School, standing: Standing) -> str:
    """What a granted request costs colleagues is for the timetabler to know."""
    why = {
        State.GRANTED: (),
        State.CHANGED: (standing.reason,),
        State.POSSIBLE: (tr("It would fit, but the school has not agreed to it."),),
        State.REFUSED: (tr("Why not: {reason}", reason=standing.reason), *standing.costs),
        State.UNDECIDED: (tr("No timetable with it was found in the time given."),),
    }
    return " ".join(
        (tr("You asked for this: {rule}.", rule=standing.rule.text(school)), *why[standing.state])
    )
