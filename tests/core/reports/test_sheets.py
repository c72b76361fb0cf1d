"""What the reports say, read back from every format."""

import datetime
import re
from dataclasses import replace

import pytest

from core.errors import InputError
from core.i18n import set_language
from core.reports.data import Cause, Heat, Offer, ReportData
from core.reports.document import Table
from core.reports.writing import Request, document, write_report
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.school import Course, Lesson, Priority, Remark, School, SchoolClass, Teacher, Time, Week
from tests.paper import DAYS, FORMATS, PERIODS, printed, two_shifts

every_format = pytest.mark.parametrize("ending", FORMATS)


def texts(data, **request):
    """The first table of the first sheet, as rows of (text, span)."""
    blocks = document(data, Request(**request)).sheets[0].blocks
    table = next(block for block in blocks if isinstance(block, Table))
    return [[("/".join(x.text for x in c.lines), c.span) for c in row] for row in table.rows]


def with_rules(*rules):
    data = two_shifts()
    return data._replace(school=replace(data.school, rules=rules))


def periods_on(page):
    return sorted(set(re.findall(r"p\d\d", page)))


@every_format
def test_scenario_15_each_sheet_shows_only_its_own_shift(ending, tmp_path):
    sheets = printed(two_shifts(), tmp_path / f"r{ending}", kinds=("classes", "teachers", "school"))
    morning, evening = list(PERIODS[:5]), list(PERIODS[10:])
    assert list(map(periods_on, sheets)) == [
        morning,
        evening,
        morning,
        evening,
        morning,
        morning,
        evening,
    ]


def test_a_shift_given_only_as_unavailable_periods_is_a_shift_too(tmp_path):
    data = two_shifts()
    closed = tuple(Time(day, period) for day in DAYS for period in PERIODS[:10])
    school = replace(
        data.school,
        week=Week(DAYS, PERIODS),
        classes=(SchoolClass("Early"), SchoolClass("Late")),
        rules=(Unavailable(id="u", scope=Scope(classes=("Late",)), times=closed),),
    )
    early, late = printed(data._replace(school=school), tmp_path / "r.txt", kinds=("classes",))
    assert (periods_on(early), periods_on(late)) == (list(PERIODS[:4]), list(PERIODS[10:]))


def test_a_lesson_outside_its_shift_is_still_shown():
    data = two_shifts()
    stray = data._replace(timetable=(*data.timetable, Lesson("c3", "Fri", "p08")))
    assert texts(stray, who=("Early",))[-1][5] == ("Music/Caio", 1)


@every_format
def test_scenario_16_every_rule_is_a_sentence(ending, tmp_path):
    off = DayOff(id="off", scope=Scope(teachers=("Ana",)), days=("Fri",), note="other job")
    data = with_rules(off, replace(off, id="old", days=("Wed",), on=False))
    (page,) = printed(data, tmp_path / f"r{ending}", kinds=("rules",))
    assert "off Ana has Friday off required other job" in page
    assert "old Ana has Wednesday off switched off" in page
    assert "Early's Maths with Ana has 3 lessons a week" in page


def test_scenario_16_the_grid_of_free_teachers():
    data = with_rules(
        DayOff(id="off", scope=Scope(teachers=("Bia",)), days=("Mon",)),
        Unavailable(id="away", scope=Scope(teachers=("Caio",)), times=(Time("Mon", "p02"),)),
    )
    rows = texts(data, kinds=("free",))
    assert [row[1][0] for row in rows[:5]] == ["Caio", "", "Ana, Caio", "Ana", "Ana, Caio"]
    assert rows[5][2][0] == "Bia/Would have to come in: Ana, Caio"


@every_format
def test_a_sheet_carries_the_name_the_date_and_the_bells(ending, tmp_path):
    (page,) = printed(two_shifts(), tmp_path / f"r{ending}", who=("early",))
    for expected in ("Hill School", "Valid from 2027-02-03 to 2027-06-30", "07:00–07:50", "Monday"):
        assert expected in page
    assert page.count("Maths") == 2, "three periods: a double and a single"


@every_format
def test_in_portuguese(ending, tmp_path):
    set_language("pt-BR")
    date = datetime.date(2027, 3, 1)
    text = " ".join(printed(two_shifts(), tmp_path / f"r{ending}", valid_from=date))
    for expected in ("Válido de 01/03/2027", "Horário da turma", "Terça", "Professores livres"):
        assert expected in text
    assert not re.search("Monday|imetable|lesson|eacher|Rule", text)


def test_doubles_are_merged_and_days_off_are_named():
    data = with_rules(DayOff(id="off", scope=Scope(teachers=("Ana",)), days=("Fri",)))
    rows = texts(data, who=("Ana",))
    assert [row[1] for row in rows[:3]] == [("Early/Maths/Lab", 2), ("", 0), ("", 1)]
    assert rows[0][5] == ("day off", 5)


def test_a_class_sees_its_subgroups_side_by_side():
    school = School(
        Week(("Mon",), ("1", "2")),
        teachers=(Teacher("Ana"), Teacher("Bia")),
        classes=(
            SchoolClass("Year", parts=("A", "B")),
            SchoolClass("A", parts=("A1", "A2")),
            *map(SchoolClass, ("A1", "A2", "B")),
        ),
        courses=(
            Course("en", ("Ana",), ("A1",), "English", 1),
            Course("fr", ("Bia",), ("A2",), "French", 1),
            Course("art", (), ("B",), "Art", 2),
            Course("all", ("Ana",), ("Year",), "Assembly", 1),
        ),
    )
    timetable = (Lesson("en", "Mon", "1"), Lesson("fr", "Mon", "1"), Lesson("all", "Mon", "2"))
    rows = texts(ReportData(school, timetable), kinds=("classes",))
    assert [row[1][0] for row in rows] == ["English/Ana · A1/French/Bia · A2", "Assembly/Ana"]


def test_a_class_with_a_few_split_lessons_keeps_one_sheet():
    classes = (SchoolClass("A", parts=("A1", "A2")), SchoolClass("A1"), SchoolClass("A2"))
    courses = (Course("all", (), ("A",), "Art", 1), Course("half", (), ("A1",), "French", 1))
    school = School(Week(("Mon",), ("1", "2")), classes=classes, courses=courses)
    timetable = (Lesson("all", "Mon", "1"), Lesson("half", "Mon", "2"))
    found = document(ReportData(school, timetable), Request(("classes",)))
    assert [sheet.title for sheet in found.sheets] == ["A"]


@every_format
def test_a_school_with_nobody_in_it_still_shows_its_lessons(ending, tmp_path):
    school = School(Week(("Mon",), ("1",)), courses=(Course("meeting", load=1),))
    page, *_ = printed(
        ReportData(school, (Lesson("meeting", "Mon", "1"),)), tmp_path / f"r{ending}"
    )
    assert "Lessons without a class" in page and "Monday 1 1 meeting" in page


def test_days_with_their_own_names_for_periods_share_rows():
    week = Week(("Mo", "Tu"), (), (("Mo", ("Mo_1", "Mo_2")), ("Tu", ("Tu_1",))))
    school = School(week, classes=(SchoolClass("A"),), courses=(Course("c", (), ("A",), "Art", 1),))
    rows = texts(ReportData(school, (Lesson("c", "Tu", "Tu_1"),)), who=("A",))
    assert [[text for text, _ in row] for row in rows] == [["1", "", "Art"], ["2", "", "–"]]


def test_loads_contracts_wishes_and_the_critique(tmp_path):
    monday = tuple(Time("Mon", period) for period in PERIODS)
    wish = Unavailable(
        id="w", scope=Scope(teachers=("Ana",)), times=monday, priority=Priority.WISH, weight=3
    )
    data = with_rules(wish, DayOff(id="off", scope=Scope(teachers=("Caio",)), days=("Mon",)))
    data = data._replace(warnings=(Remark("c1", "Tight here"),))
    kinds = ("critique", "wishes", "loads")
    loads, wishes, critique = printed(data, tmp_path / "r.txt", kinds=kinds)
    assert "Ana Maths Early (3) 3 20" in loads
    assert "w Ana would rather have no lessons on Monday 6" in wishes
    assert "off Caio has Monday off" in critique
    assert "c1 Tight here" in critique


@pytest.mark.parametrize("ending", [".txt", ".html", ".pdf"])
def test_copies(ending, tmp_path):
    sheets = printed(two_shifts(), tmp_path / f"r{ending}", kinds=("classes",), copies=3)
    assert ["Late" in page for page in sheets] == [False, True] * 3


@every_format
def test_the_negotiation_sheet_is_one_page(ending, tmp_path):
    school = two_shifts().school
    shared = Offer(("Bia",), "drop", "Switch it off", "Bia rests")
    data = ReportData(
        school,
        impossible=True,
        causes=(Cause("Monday cannot be filled.", ("Two are needed.",)),),
        heat=(Heat(2, 1, "short"), *[Heat(1, 3, "fine")] * 74),
        options=tuple(
            (Offer(("Ana",), "move", f"Move to {day}", "Ana rests"), shared) for day in DAYS
        ),
    )
    (page,) = printed(data, tmp_path / f"r{ending}")
    for expected in (
        "Monday cannot be filled.",
        "1 / 2 short",
        "Ana 2 Move to Tue",
        "All of this: Bia rests",
    ):
        assert expected in page
    assert "Unconfirmed" not in page
    assert "Unconfirmed" in printed(data._replace(confirmed=False), tmp_path / f"r{ending}")[0]


@pytest.mark.parametrize(
    ("name", "asked", "cause"),
    [
        ("r.docx", {}, "must end in"),
        ("r.txt", {"kinds": ("clases",)}, "Did you mean “classes”"),
        ("r.txt", {"who": ("Anna",)}, "Did you mean “Ana”"),
        ("r.txt", {"kinds": ("classes",)}, "needs a timetable"),
        ("r.txt", {"kinds": ("negotiation",)}, "nothing for that report"),
    ],
)
def test_refusals(name, asked, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        write_report(two_shifts()._replace(timetable=None), tmp_path / name, Request(**asked))
    assert not list(tmp_path.iterdir())
