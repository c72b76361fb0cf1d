import datetime
import io
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from core.edit.matrix import set_loads
from core.formats import Saving, read_school
from core.formats.faults import Summary
from core.formats.sheets import template
from core.formats.sheets.merging import merge
from core.formats.sheets.writing import write_csv
from core.formats.toml import dumps, loads
from core.i18n import LANGUAGES, set_language
from core.school import Priority
from tests.core.formats.workbooks import ods, workbook
from tests.fuzz import AWKWARD, SAMPLES, renamed, written
from tests.support import ROOT

LIST = """Teacher,Class,Subject,Lessons,Day off,Unavailable
Ana,5A,Maths,5,MON,
Ana,6A,Maths,4,,
José,5A,Art,2,,Tue 1-2; Fri
"""
LOADS = [row.split(",")[:4] for row in LIST.splitlines()]


def remarks(read):
    return [remark for remark in read.warnings if not isinstance(remark, Summary)]


def said(school):
    return [rule.text(school) for rule in school.rules]


def test_a_list_of_courses(read):
    school = read(".csv", LIST)
    assert [(c.id, c.load) for c in school.courses] == [
        ("Ana 5A Maths", 5),
        ("Ana 6A Maths", 4),
        ("José 5A Art", 2),
    ]
    assert said(school)[0] == "Ana has Monday off"
    assert school.rules[1].scope.teachers == ("José",)
    assert school.rules[1].times == (("Tue", "1"), ("Tue", "2"), *school.week.times[20:])
    assert "taken as “Mon” to “Fri” with 5 periods" in read.warnings[0].text


def test_scenario_14_a_hand_edited_sheet_is_the_same_school(read):
    edited = """Loads for 2027, first term;;;;;;
;;;;;;
TEACHER ;Phone;class;Subject;Lessons a week;DAY OFF;Unavailable
(full name);;;;(per week);;
Ana;555-0101;5A;Maths;5,0;MONDAY;
Morning shift;;;;;;
ANA ;;6A;maths;4.0;;

Jose\u0301;555-0102;5a; "Art" ;2;-;"terça 1, 2, sexta-feira"
Total;;;;11;;
"""
    clean = read(".csv", LIST)
    assert read(".csv", edited) == clean
    assert [source for source, _ in remarks(read)] == [
        "line 4",
        "line 6",
        "line 3, cell B3",
        "week",
        "sheet",
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Maths,4", "Maths,four", "line 3, cell D3: “four” is not a whole number"),
        ("Maths,4", "Maths,", "line 3, cell D3: The number of lessons is missing"),
        ("Maths,4", "Maths,-4", "line 3, cell D3: “-4” is not a whole number"),
        ("Maths,4", "Maths,1.000", "line 3, cell D3: “1.000” is not a whole number"),
        ("Ana,6A", "Ana,", "line 3, cell B3: The cell is empty."),
        ("Ana,6A", "Ana,5A", "line 3, cell D3: This course is also in line 2."),
        ("José,5A", "José,5A/6A", "line 4, cell B4: “5A/6A” looks like several names."),
        ("MON", "MNO", "line 2, cell E2: There is no day “MNO”."),
        ("4,,", "4,Tue,", "line 3, cell E3: An earlier row gives other days off."),
        ("Day off", "Aulas", "line 1, cell E1: The columns “Lessons” and “Aulas” mean the same."),
        ("Day off", "Day of", "line 1, cell E1: The column “Day of” is not read. Did you mean"),
        ("José", '"José', "line 4: A quotation mark is not closed"),
        ("Subject,Lessons", "day,period", "line 1: This is a timetable, not a school."),
    ],
)
def test_scenario_14_otherwise_the_row_and_the_cell_are_named(refusal, old, new, message):
    assert refusal(".csv", LIST.replace(old, new)).startswith(message)


@pytest.mark.parametrize(
    "matrix",
    [
        "Teacher,Subject,5A,6A\nAna,Maths,5,4\nJosé,Art,2,\n",
        "#,Teacher / class,Subject,Status,5A,6A,Total\n"
        "1,Ana,Maths,new,5,4,9\n2,José,Art,,2,-,2\n,Total,,,7,4,11",
        "Professor\tDisciplina\t5A\t6A\tCH\nAna\tMaths\t5\t4\t9\nJosé\tArt\t2\t0\t2\n",
        "Class,Subject,Ana,José\n5A,Maths,5,\n6A,Maths,4,\n5A,Art,,2\n",
        "Teacher,Subject,5A,6A\n,,-,-\nMorning\nAna,Maths,5,4\nJosé,Art,2,\n",
        ",Subject,5A,6A\nAna,Maths,5,4\nJosé,Art,2,\n",
    ],
)
def test_a_matrix_gives_the_same_courses(read, matrix):
    assert read(".csv", matrix).courses == read(".csv", LIST).courses


def test_a_matrix_with_an_empty_corner_and_numbered_classes(read):
    school = read(".csv", "Loads,,\n,101,102\nAna,3,2\nBia,,4\n")
    assert [(c.id, c.load) for c in school.courses] == [
        ("Ana 101", 3),
        ("Ana 102", 2),
        ("Bia 102", 4),
    ]


def test_a_list_with_a_strange_heading_is_not_taken_for_a_matrix(read):
    assert list(read(".csv", "Teacher,Cohort,Lessons\nAna,5,3\nAna,6,3").school_class) == ["5", "6"]


def test_portuguese_headers_and_a_given_week(read):
    school = read(
        ".csv",
        "Professor(a);Turma;Disciplina;Nº de aulas;Folga;Dias da semana;Aulas por dia\n"
        "Ana+Bia;5A;Artes;2;;Seg a Sáb;6\nAna;5A;Inglês;0;qua ou 6ª feira, qualquer;;\n",
    )
    assert (school.week.days[-1], len(school.week.periods), remarks(read)) == ("Sáb", 6, [])
    assert school.courses[0].teachers == ("Ana", "Bia")
    assert said(school) == [
        "Ana has Wednesday or Friday off",
        "Ana has an extra day off, on any day",
    ]


def test_merged_cells_and_a_title(read):
    rows = [["Teachers and loads"], [], *LOADS]
    rows[4] = [None, "6A", None, 4.0]
    merged = [("Loads", cells) for cells in ("A1:D1", "A4:A5", "C4:C5")]
    assert read(".xlsx", workbook(merged, Loads=rows)).courses == read(".csv", LIST).courses


@pytest.mark.parametrize(
    "sheets",
    [
        {
            "Teachers": [
                ["Teacher", "Day off", "Unavailable"],
                ["ana", "Seg"],
                ["Jose", None, "Tue 1-2\nFri"],
            ]
        },
        {
            "Unavailable": [
                ["Teacher", "Mon", "Tue", "Fri"],
                ["Ana", "folga"],
                ["José", None, "1-2", "x"],
            ]
        },
        {
            "Availability": [
                ["Teacher", "Mon", "Tue", "Fri"],
                ["Ana", "off", "yes", "yes"],
                ["José", "yes", "3-5", "no"],
            ]
        },
        {
            "Folgas": [["Professor", "Dia"], ["Ana", "segunda"]],
            "Sheet3": [
                ["Indisponibilidade"],
                ["Professor", "Dia", "Horário"],
                ["José", "ter", "1 a 2"],
                ["José", "sex"],
            ],
        },
        {
            "Unavailable": [
                ["Teacher", "Day off", "Tue", None, "Fri"],
                ["Teacher", None, 1, 2],
                ["Ana", "Mon"],
                ["José", None, "x", "x", "x"],
            ]
        },
    ],
)
def test_availability_on_further_sheets(read, sheets):
    assert read(".xlsx", workbook(Loads=LOADS, **sheets)) == read(".csv", LIST)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Teacher", "Mon"], ["Ana", "x"]], "cell B2: “x” could mean that they can come, or"),
        ([["Teacher", "Day off"], ["Anna", "Mon"]], "cell A2: There is no teacher “Anna”. Did you"),
        ([["Teacher", "5A", "6B"], ["Bia", 1, "=1+1"]], "cell C2: The formula has no value yet."),
        ([["Teacher", "5A", "6B"], ["Bia", 1, "2-1"]], "cell C2: “2-1” is not a whole number"),
        ([["Teacher", "5A", "6B"], ["Bia", 1, "#REF!"]], "cell C2: The cell shows the error"),
        (
            [LOADS[0], ["Bia", datetime.date(2027, 2, 1), "Art", 1]],
            "cell B2: The cell has become a date",
        ),
    ],
)
def test_a_cell_that_cannot_be_read_is_named(refusal, rows, message):
    assert refusal(".xlsx", workbook(Loads=LOADS, More=rows)).startswith(f"sheet “More”, {message}")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 40_000_000, "more than 32 MB"),
        (
            b"</sheetData>",
            b'</sheetData><mergeCells><mergeCell ref="A1:XFD999999"/></mergeCells>',
            "cells",
        ),
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "a">]><worksheet', "entities"),
    ],
    ids=["unpacks to too much", "merges too much", "entity"],
)
def test_a_small_workbook_that_is_huge_inside(refusal, old, new, message):
    source, out = zipfile.ZipFile(io.BytesIO(workbook(Loads=LOADS))), io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(old, new))
    assert message in refusal(".xlsx", out.getvalue())


@pytest.mark.parametrize(
    ("value", "code", "name"),
    [
        (101, "0000", "0101"),
        (5.1, "0.00", "5.10"),
        (300, "0.00E+00", "3.00E+02"),
        (0.5, "# ?/?", "1/2"),
        (6, '0"º A"', "6º A"),
        (101, "General", "101"),
    ],
)
def test_a_name_is_read_as_it_is_shown(read, value, code, name):
    data = workbook(formats={"B2": code}, Loads=[LOADS[0], ["Ana", value, "Art", 2]])
    assert list(read(".xlsx", data).school_class) == [name]


@pytest.mark.parametrize("code", [r"_-* #,##0\ _D_M_-", '0" h"', "0.000", "0.00E+00", "*d0"])
def test_a_load_is_read_as_it_is_stored(read, refusal, code):
    def sheet(load):
        return workbook(formats={"D2": code}, Loads=[LOADS[0], ["Ana", "6A", "Art", load]])

    assert read(".xlsx", sheet(2)).courses[0].load == 2
    assert "“2.4” is not a whole number" in refusal(".xlsx", sheet(2.4))


@pytest.mark.parametrize(
    ("row", "cell", "message"),
    [
        (
            "",
            'office:value-type="string" calcext:value-type="error"',
            "cell A5: The cell shows an error",
        ),
        (
            'table:number-rows-repeated="999999"',
            'office:value-type="float" office:value="1"',
            "rows",
        ),
    ],
)
def test_what_calamine_would_miss_in_an_ods_file(refusal, row, cell, message):
    rest = '<table:table-cell office:value-type="float" office:value="1"/>' * 3
    more = f"<table:table-row {row}><table:table-cell {cell}/>{rest}</table:table-row>"
    assert message in refusal(".ods", ods(LOADS, more))


def test_an_old_excel_file_with_merged_cells_a_hidden_sheet_and_an_error(read, refusal):
    data = (ROOT / "tests/core/formats/made-up.xls").read_bytes()
    assert (
        refusal(".xls", data)
        == "sheet “Loads”, cell C4: The cell shows an error instead of a value."
    )
    mended = data.replace(b"\x05\x02\x08\x00\x03\x00\x02", b"\x01\x02\x08\x00\x03\x00\x02")
    assert [(c.id, c.load) for c in read(".xls", mended).courses] == [
        ("Conceição Year 6 A", 4),
        ("Conceição Year 6 B", 3),
        ("Bia Year 6 A", 2),
    ]
    assert read.warnings[0] == ("sheet “H”", "This sheet is hidden, so it is not read.")


def test_an_ods_file_may_end_in_a_million_empty_rows(read):
    more = (
        '<table:table-row table:number-rows-repeated="1048572">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    assert read(".ods", ods(LOADS, more)).courses == read(".csv", LIST).courses


def test_fets_lessons_may_each_have_their_own_names(read, refusal):
    text = (
        "Students Sets,Subject,Teachers,Total Duration,Split Duration,Min Days,Weight\n"
        "A|B|A,Art,T1|T2+T3|T1,4,2+1+1,1,100\n"
    )
    school = read(".csv", text)
    assert [(c.id, c.lengths) for c in school.courses] == [
        ("T1 A Art", (2, 1)),
        ("T2+T3 B Art", (1,)),
    ]
    assert [rule.scope.courses for rule in school.rules] == [tuple(school.course)]
    assert "cell A2: This needs a name for each of the 3" in refusal(
        ".csv", text.replace("A|B|A", "A|B")
    )


@pytest.mark.parametrize("matrix", [False, True])
def test_weeks_and_open_teachers_are_written_and_read(read, matrix):
    school = read_school(ROOT / "tests/core/formats/format-2.toml")
    back = read(".csv", written(school, "x.csv", matrix=matrix))

    def facts(school):
        return {
            (c.teachers, c.classes, c.subject, c.weeks, c.cycle, c.is_open and school.candidates(c))
            for c in school.offered.values()
        }

    assert (back.week.weeks, facts(back)) == (school.week.weeks, facts(school))
    assert matrix or merge(school, back) == (school, ())


def test_an_import_brings_its_cycle_and_its_open_teachers(read):
    head = "Teacher,Class,Subject,Lessons\n"
    school = read(".csv", f"{head}Ana,6A,Art,1\nBia,6A,Music,1")
    merged, differences = merge(
        school, read(".csv", f"{head}ana,6A,Art (odd),1\nANA or BIA,6A,Music,1")
    )
    assert (merged.week.weeks, merged.courses[0].weeks) == (("Odd", "Even"), ("Odd",))
    assert (merged.courses[1].candidates, len(differences)) == (("Ana", "Bia"), 3)
    assert loads(dumps(merged)) == merged


def test_fets_list_of_activities(read):
    school = read(
        ".csv",
        '"Students Sets","Subject","Teachers","Activity Tags","Total Duration","Split Duration",'
        '"Min Days","Weight","Consecutive","Comments"\n'
        '"2E1+2e1","Maths","Ana","lab",4,"2+1+1",1,95,1,"note"\n'
        '"2E1","Art","","",2,"2",,,,\n"2E1","Art","","",2,"1+1",2,100,0,\n',
    )
    assert list(school.school_class) == ["2E1", "2e1"]
    assert [course.lengths for course in school.courses] == [(2, 1, 1), (2,), (1, 1)]
    assert [(rule.kind, rule.priority) for rule in school.rules] == [
        ("days_apart", Priority.WISH),
        ("two_a_day", Priority.REQUIRED),
        ("days_apart", Priority.REQUIRED),
    ]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("matrix", [False, True])
@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_what_is_written_reads_back_in_either_language(read, ending, matrix, language):
    set_language(language)
    back = read(ending, written(template(), f"x{ending}", matrix=matrix))
    assert (back.courses, said(back), remarks(read)) == (template().courses, said(template()), [])
    for name in ("every-rule.toml", "didactic.deck"):
        school = read_school(SAMPLES / name)
        back = read(ending, written(school, f"x{ending}", matrix=matrix))
        assert (back.name, remarks(read)) == (school.name, [])
        assert (matrix and name != "didactic.deck") or merge(school, back) == (school, ())


def test_no_name_becomes_a_formula():
    for name in AWKWARD[:11]:
        school = renamed(template(), {"Ana": name, "6A": name, "Maths": name})
        book = openpyxl.load_workbook(io.BytesIO(written(school, "x.xlsx")))
        assert {c.data_type for sheet in book for row in sheet.rows for c in row} <= {"s", "n"}
        for cell in written(school, "x.csv").decode().replace("\n", ",").split(","):
            assert cell.isprintable() or cell.startswith("\ufeff")
            assert not cell.lstrip('"').startswith(("=", "+", "-", "@"))


def test_scenario_13_one_changed_load_is_the_one_difference(read):
    school = read_school(SAMPLES / "polivalente.deck")
    sheet = written(school, "x.csv").decode().replace("P02,6A,DIREITO,5", "P02,6A,DIREITO,4")
    merged, differences = merge(school, read(".csv", sheet))
    assert differences == (
        ("CH P02 6A", "6A's DIREITO with AMBROSIO: lessons a week go from 5 to 4"),
    )
    assert merged.course["CH P02 6A"].load == 4
    assert replace(merged, courses=school.courses) == school


def test_an_imported_load_recuts_given_lengths_as_a_typed_one_does(read):
    head = "teacher,class,lessons,lengths\n"
    school = read(".csv", f"{head}Ana,6A,5,2+3")
    merged, _ = merge(school, read(".csv", f"{head}Ana,6A,4,"))
    assert merged.courses[0].lengths == (2, 2)
    assert merged.courses == set_loads(school, {("Ana", "6A"): 4}).courses


def test_importing_a_whole_school_names_the_rules_that_are_not_taken():
    merged, differences = merge(template(), read_school(SAMPLES / "every-rule.toml"))
    assert loads(dumps(merged)) == merged
    assert dict(differences)["daily_limit each course"].startswith("Not taken: ")


def test_an_import_keeps_every_rule_whatever_else_changes(read):
    school = read_school(SAMPLES / "tiny.toml")
    sheet = """professor,turma,disciplina,aulas,folga,indisponível
ANA,6a,maths,5,seg,
ANA,6b,maths,5,,
Dora,6A,English,5,qua,sex 1
Carla,6A,Science,4,,seg; ter 1-3
Carla,6B,Science,4,,
Carla,7A,Science,2,,
"""
    merged, differences = merge(school, read(".csv", sheet))
    assert [text for _, text in differences] == [
        "New teacher: Dora",
        "New class: 7A",
        "6A's English with Bruno: the teacher changes from Bruno to Dora",
        "6B's English with Bruno is not in the sheet, and is switched off",
        "New: 7A's Science with Carla has 2 lessons a week",
        "Not taken: Ana has Monday off. The school keeps its own rule: Ana has Friday off",
        "New: Dora has Wednesday off",
        "New: Dora is unavailable on Friday in period 1",
        "New: Carla is unavailable on Tuesday in period 3",
    ]
    assert merged.rules[: len(school.rules)] == school.rules
    assert loads(dumps(merged)) == merged
    assert merge(merged, read(".csv", sheet)).school == merged


def test_days_off_that_may_be_one_day_are_not_written_as_two(read):
    fixed = template().rules[0]
    for extra, kept in ((False, 1), (True, 2)):
        school = replace(template(), rules=(fixed, replace(fixed, id="any", days=(), extra=extra)))
        warnings = []
        data = write_csv(school, Saving((), None, warnings))
        assert (len(read(".csv", data).rules), len(warnings)) == (kept, 2 - kept)
