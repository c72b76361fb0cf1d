"""A letter for each teacher who asked for something."""

from collections import defaultdict
from collections.abc import Iterable

from core.i18n import tr
from core.reports.attendance import Attendance
from core.reports.document import Block, Paragraph, Sheet
from core.reports.grids import week_grid
from core.school import School, Who, words
from relax.solving.moves import fitting
from relax.year.requests.standing import Standing, State, asker, by_state


def letters(school: School, standings: Iterable[Standing]) -> list[Sheet]:
    by_teacher = defaultdict(list)
    for standing in standings:
        by_teacher[asker(school, standing.rule)].append(standing)
    attendance, sheets = Attendance(school, fitting(school, school.timetable)), []
    for teacher, own in by_teacher.items():
        who = Who("teacher", teacher)
        blocks: list[Block] = []
        for state, some in by_state(own):
            heading = tr("Not granted so far") if state is State.POSSIBLE else state.text
            blocks.append(Paragraph(heading, heading=True))
            blocks += [Paragraph(_told(school, standing)) for standing in some]
        if attendance.lessons(who):
            blocks += [Paragraph(tr("Your week"), heading=True), week_grid(attendance, who)]
        title = words.label(school, who) or tr("The school")
        sheets.append(Sheet(title, tuple(blocks), "page", tr("The answer to your requests")))
    return sheets


def _told(school: School, standing: Standing) -> str:
    """What a granted request costs colleagues is for the timetabler to know."""
    why = {
        State.GRANTED: (),
        State.CHANGED: (standing.reason,),
        State.POSSIBLE: (tr("It would fit, but the school has not agreed to it."),),
        State.REFUSED: (tr("Why not: {reason}", reason=standing.reason), *standing.costs),
        State.UNDECIDED: (tr("No timetable with it was found in the time given."),),
    }
    asked = tr("You asked for this: {rule}.", rule=standing.rule.text(school))
    return " ".join((asked, *why[standing.state]))
