"""The sheet that the staff fill in: one row a teacher."""

from pathlib import Path

from core.formats import extension
from core.formats.cells import csv_text, escape
from core.formats.files import write_atomically
from core.i18n import tr
from core.reports.writing import check_ending
from core.school import School, words

ENDINGS = (".xlsx", ".csv")


def write_form(school: School, path: Path) -> None:
    check_ending(path, ENDINGS)
    head = _headings(school)
    names = (words.teacher_names(school, [t.id]) for t in school.teachers if not t.to_hire)
    rows = [list(map(escape, head))]
    rows += ([escape(name), *[""] * (len(head) - 1)] for name in names)
    if extension(path) == ".csv":
        write_atomically(path, csv_text(rows).encode("utf-8-sig"))
    else:
        from core.formats.sheets.writing import workbook

        write_atomically(path, workbook({tr("Requests"): rows}))


def _headings(school: School) -> list[str]:
    """With examples in the school's own days and periods."""
    week = school.week
    first, last = (words.day_name(week, day) for day in (week.days[0], week.days[-1]))
    early, late = week.periods_of(week.days[0])[:2], week.periods_of(week.days[-1])[-1]
    return [
        tr("Teacher"),
        tr("Day off (such as: {last}; {first} or {last}; any)", first=first, last=last),
        tr("Cannot come (such as: {times})", times=f"{first} {', '.join(early)}; {last} {late}"),
        tr("Most days a week"),
        tr("Most lessons a day"),
        tr("Most lessons in a row"),
        tr("Most gaps a week"),
        tr("Comment"),
    ]
