"""Who can cover for an absent teacher."""

from collections.abc import Iterable

from core.check.cover import covers
from core.check.hand_moves import lessons_at
from core.i18n import and_list, tr
from core.school import School, Who, words
from tui.forms.names import options
from tui.widgets.dialog import notice
from tui.widgets.flow import Flow
from tui.widgets.note import Paragraph
from tui.widgets.picking import Picker


def cover(school: School, likely_teacher: str | None, likely_day: str | None) -> Flow:
    teacher = yield Picker(tr("Who is away?"), options(school, "teachers"), likely_teacher)
    day = yield Picker(tr("On which day?"), options(school, "days"), likely_day)
    name = words.teacher_names(school, [teacher])
    title = tr("Cover for {name} {day}", name=name, day=words.on_day(school.week, day))
    yield notice(title, list(_lines(school, teacher, day)) or [tr("No lessons on that day.")])


def _lines(school: School, teacher: str, day: str) -> Iterable[Paragraph]:
    week = lessons_at(school).get(Who("teacher", teacher), {})
    for time in (time for time in school.week.times if time.day == day):
        for lesson in week.get(time, ()):
            course = school.course[lesson.course]
            weeks = tr("week {name}", name=and_list(course.weeks)) if course.weeks else ""
            facts = time.period, words.course_name(school, course), weeks
            yield " · ".join(filter(None, facts)), "bold"
            free = covers(school, lesson, time)
            groups: dict[str, list[str]] = {}
            for each in free:
                presence = (
                    tr("already in school") if each.in_school else tr("would have to come in")
                )
                key = f"{tr('same subject')}, {presence}" if each.same_subject else presence
                groups.setdefault(key, []).append(each.teacher)
            for key, names in groups.items():
                yield f"{words.teacher_names(school, names, 0)} ({key})", "", ("  • ", "soft")
            if not free:
                yield tr("Nobody is free."), "bad", ("  ✗ ", "bad")
