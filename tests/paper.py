"""Schools with timetables to print, and independent readers for what was printed."""

import datetime
from html.parser import HTMLParser

import pypdf
from python_calamine import CalamineWorkbook

from core.reports.data import ReportData
from core.reports.writing import Request, write_report
from core.school import Bell, Course, Lesson, Room, School, SchoolClass, Shift, Teacher, Week

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
PERIODS = tuple(f"p{n:02}" for n in range(1, 16))
FORMATS = (".txt", ".html", ".pdf", ".xlsx")


def two_shifts(teacher="Ana", group="Early", subject="Maths", room="Lab", name="Hill School"):
    """A morning class and an evening class in a day of 15 periods, and their timetable."""
    bells = (Bell(p, datetime.time(7 + n), datetime.time(7 + n, 50)) for n, p in enumerate(PERIODS))
    week = Week(
        DAYS,
        PERIODS,
        bells=tuple(bells),
        shifts=(Shift("morning", PERIODS[:5]), Shift("evening", PERIODS[10:])),
        term_start=datetime.date(2027, 2, 3),
        term_end=datetime.date(2027, 6, 30),
    )
    school = School(
        week,
        name,
        teachers=(Teacher(teacher, contract=20), Teacher("Bia"), Teacher("Caio")),
        classes=(SchoolClass(group, shift="morning"), SchoolClass("Late", shift="evening")),
        subjects=(subject, "Art", "Music"),
        rooms=(Room(room),),
        courses=(
            Course("c1", (teacher,), (group,), subject, 3, rooms=(room,)),
            Course("c2", ("Bia",), ("Late",), "Art", 1),
            Course("c3", ("Caio",), (group,), "Music", 1),
        ),
    )
    timetable = (
        Lesson("c1", "Mon", "p01", 1, room),
        Lesson("c1", "Mon", "p02", 1, room),
        Lesson("c1", "Thu", "p04", 1, room),
        Lesson("c2", "Tue", "p12"),
        Lesson("c3", "Mon", "p04"),
    )
    return ReportData(school, timetable)


class Html(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.sections, self._inside = [], [], False
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "section":
            self.sections.append("")
            self._inside = True

    def handle_endtag(self, tag):
        self._inside &= tag != "section"
        if self._inside:
            self.sections[-1] += " "

    def handle_data(self, data):
        if self._inside:
            self.sections[-1] += data


def worksheets(path):
    """The rows of each, by another library than the one that wrote them."""

    def shown(value):
        return f"{value:g}" if isinstance(value, float) else value

    with CalamineWorkbook.from_path(str(path)) as book:
        sheets = (book.get_sheet_by_name(name).to_python() for name in book.sheet_names)
        return [[list(map(shown, row)) for row in rows] for rows in sheets]


def pages(path):
    """The text of each page, section or worksheet, with single spaces."""
    match path.suffix.lower():
        case ".txt":
            found = path.read_text(encoding="utf-8").split("\f")
        case ".html":
            found = Html(path.read_text(encoding="utf-8")).sections
        case ".pdf":
            found = [page.extract_text() for page in pypdf.PdfReader(path).pages]
        case ".xlsx":
            found = [" ".join(map(" ".join, rows)) for rows in worksheets(path)]
    return [" ".join(text.split()) for text in found]


def printed(data, path, **request):
    write_report(data, path, Request(**request))
    return pages(path)
