import csv
from dataclasses import replace

import pytest

from core.check.checker import check_timetable
from core.errors import InputError
from core.formats import read_school, read_timetable, write_timetable
from core.formats.deck import read_deck
from core.formats.sheets import template
from core.school import Lesson
from tests.fuzz import renamed
from tests.support import ROOT

SCHOOL = template()
LESSONS = (Lesson("Ana 6A Maths", "Mon", "1", 2), Lesson("Bruno 6A History", "Tue", "3"))
CLEAN = "class,day,period,teacher,length\n6A,Mon,1,Ana,2\n6A,Tue,3,Bruno,\n"


@pytest.fixture
def timetable(tmp_path):
    def timetable(text, school=SCHOOL, encoding="utf-8", **options):
        (tmp_path / "t.CSV").write_bytes(text.encode(encoding))
        return read_timetable(tmp_path / "t.CSV", school, **options)

    return timetable


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", "\t").replace("\n", " \r\n\r\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Horário, 2027;;\nProfessor;Turma;Dia;Horário;Obs;Duração\n"
        "ANA ;6a;segunda-feira;1,0;x;2,0\nbruno;6A;Terça;3º",
    ],
)
def test_ordinary_files(timetable, text, encoding):
    assert timetable(text, encoding=encoding) == LESSONS


def test_the_columns_of_the_contract(tmp_path):
    school = renamed(SCHOOL, {"Ana": "A+B", "Maths": "=1+1", "6A": "\x1b[2J"})
    joint = replace(school.courses[0], teachers=("A+B", "Bruno"))
    school = replace(school, courses=(joint,))
    write_timetable(school, LESSONS[:1], tmp_path / "t.csv")
    assert list(csv.reader((tmp_path / "t.csv").read_text().splitlines())) == [
        ["class", "day", "period", "teacher", "length", "subject", "room", "source"],
        ["\\u001b[2J", "Mon", "1", "A\\+B+Bruno", "2", "'=1+1", "", "Ana 6A Maths"],
    ]
    assert read_timetable(tmp_path / "t.csv", school) == LESSONS[:1]


def test_every_bad_cell_is_named(timetable):
    with pytest.raises(InputError) as caught:
        timetable(CLEAN + "6A,Mon,9,Ana\n6A,Mon,1,Anna\n6A,Mon,1,Ana,0\n6A,Mo")
    assert [(fault.place, fault.cause[:28]) for fault in caught.value.faults] == [
        ("line 4, cell C4", "There is no period “9”. Ther"),
        ("line 5, cell D5", "There is no teacher “Anna”. "),
        ("line 6, cell E6", "A lesson cannot last 0 perio"),
        ("line 7, cell C7", "There is no period “”. There"),
    ]


def test_a_row_that_fits_two_courses_needs_its_source(timetable):
    school = replace(SCHOOL, courses=(*SCHOOL.courses, replace(SCHOOL.courses[0], id="more")))
    with pytest.raises(InputError, match="line 2: This row fits “Ana 6A Maths” and “more”"):
        timetable(CLEAN, school)
    assert (
        timetable("class,day,period,teacher,source\n6A,Mon,1,Ana,more", school)[0].course == "more"
    )


def test_a_lesson_of_a_pair_with_no_load_breaks_that_load(timetable):
    school = read_deck("TURMAS A B\nCH P1 1 0")
    lessons = timetable("class,day,period,teacher\nA,SEG,1H,P1\nB,SEG,2H,P1", school)
    assert [source for source, _ in check_timetable(school, lessons).broken] == ["CH P1 B"]


def test_leniently_a_new_teacher_takes_over_and_the_rest_is_reported(timetable):
    school = renamed(SCHOOL, {"Bruno": "Dora", "Bruno 6A History": "new"})
    warnings = []
    text = "class,day,period,teacher,subject\n6A,Tue,3,Bruno,History\n9Z,Mon,1,Ana,Maths"
    assert timetable(text, school, lenient=True, warnings=warnings) == (Lesson("new", "Tue", "3"),)
    assert warnings == [
        ("line 3", "This lesson was left out: There is no class “9Z”."),
        ("new", "6A's History with Dora takes over another teacher's lessons."),
    ]


CYCLE = ROOT / "tests/core/formats/format-2.toml"


def cycle_rows(tmp_path):
    school, path = read_school(CYCLE), tmp_path / "timetable.csv"
    write_timetable(school, school.timetable, path)
    return school, path, path.read_text(encoding="utf-8-sig").splitlines()


def test_a_cycle_has_a_row_for_each_real_week_and_names_the_chosen_teacher(tmp_path):
    school, path, rows = cycle_rows(tmp_path)
    assert rows[1:3] == ["6A,Mon,1,Bruno,2,Maths,,maths,A", "6A,Mon,1,Bruno,2,Maths,,maths,B"]
    assert read_timetable(path, school) == school.timetable
    # With no sources, and no week for a lesson that is in all of them.
    short = [row.split(",") for row in (rows[0], rows[1][:-1], *rows[3:])]
    path.write_text("\n".join(",".join(cells[:7] + cells[8:]) for cells in short))
    assert read_timetable(path, school) == school.timetable


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Mon,1,Bruno,2,Maths,,maths,B", "Tue,1,Bruno,2,Maths,,maths,B", "same time in each week"),
        ("lab,A", "lab,", "which week holds this lesson"),
        ("choir,B", "choir,A", "“choir” is not given in this week"),
        ("choir,B", "choir,C", "There is no week “C”"),
        ("Bruno,1,Art", "Ana,1,Art", "“art” has other teachers"),
    ],
)
def test_a_row_that_does_not_fit_the_cycle_is_refused(tmp_path, old, new, message):
    school, path, rows = cycle_rows(tmp_path)
    path.write_text("\n".join(rows).replace(old, new))
    with pytest.raises(InputError, match=message):
        read_timetable(path, school)
