"""Spreadsheets as schools keep them. All are made up; `== Name` starts a tab, and | a row."""

import csv
import io
import re

import pytest

from core.formats import read_school
from core.formats.faults import Caveat, Summary
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from relax.api import solve
from tests.core.formats.workbooks import ods, workbook
from tests.support import shared

LIST = "Teacher,Class,Subject,Lessons|Ana,6A,Maths,4|Ana,6B,Maths,3|Bruno,6A,Art,2"
USUAL = {"Ana 6A Maths": 4, "Ana 6B Maths": 3, "Bruno 6A Art": 2}


def content(text):
    tabs = re.split(r"== ([^|]+)\|", text)[1:]
    if not tabs:
        return ".csv", text.replace("|", "\n")
    rows = (csv.reader(io.StringIO(tab.replace("|", "\n"))) for tab in tabs[1::2])
    cells = ([[int(c) if c.isdigit() else c or None for c in row] for row in tab] for tab in rows)
    return ".xlsx", workbook(**dict(zip(tabs[::2], cells, strict=True)))


def loads(school):
    return {course.id: course.load for course in school.courses if course.load}


def told(read, kind):
    return " ".join(remark.text for remark in read.warnings if isinstance(remark, kind))


def doubts(read):
    return re.sub(r"This verdict rests on an assumed week \([^)]*\)\.", "", told(read, Caveat))


def with_header(header):
    return header + LIST[LIST.index("|") :]


CLEAR = [
    *map(
        with_header,
        [
            "Name of Teacher,Class taught,Subject name,No. of periods per week",
            "Teacher's name,Form,Course,Periods/week",
            "Faculty,Class & Section,Subject taught,Weekly hours",
            "Staff member,Grade/Section,Subject,Lessons (45 min)",
            "Nome do(a) professor(a),Ano/Turma,Componente curricular,Nº de aulas semanais",
            "Docente responsável,Turma(s),Matéria,Qtd. aulas/semana",
            "Nome completo do docente,Série,Disciplina,C.H. semanal",
            "Name,Class,Subject,Total periods",
            "Teacher (full name),Group,Subject,Workload",
        ],
    ),
    # Names that are written once, and ditto marks.
    "Teacher,Subject,Class,Lessons|Ana,Maths,6A,4|,,6B,3|Bruno,Art,6A,2",
    "Teacher,Class,Subject,Lessons|Ana,6A,Maths,4|,6B,,3||Bruno,6A,Art,2",
    "Turma,Disciplina,Professor,Aulas|6A,Maths,Ana,4|,Art,Bruno,2|6B,Maths,Ana,3",
    "Class,Subject,Teacher,Lessons|6A,Maths,Ana,4|6B,Maths,,3|6A,Art,Bruno,2",
    "Nº,Professor,Turma,Disciplina,Aulas|1,Ana,6A,Maths,4|,,6B,Maths,3|2,Bruno,6A,Art,2",
    "Teacher,Class,Subject,Lessons|Ana|,6A,Maths,4|,6B,Maths,3|Bruno|,6A,Art,2",
    *(
        LIST.replace("Ana,6B,Maths", f"{mark},6B,{mark}")
        for mark in ("idem", "〃", "''", "-do-", "Same as above", "”", "o mesmo", '"-""-"', "//")
    ),
    LIST.replace("Ana,6B,Maths", '",6B,"'),
    # The lessons.
    *(
        LIST.replace("Maths,4", f"Maths,{text}")
        for text in ("4 h/a", "4 aulas", "4 periods", "4hrs", "4x", "4/week", "04:00", "4 tempos")
    ),
    LIST + "|,6B,Art,0",
    LIST + "|,6B,Art,-",
    LIST + "|Bruno,,Art,0",
    # Totals.
    "Professor,Turma,Disciplina,Aulas|Ana,6A,Maths,4|Ana,6B,Maths,3|Total Ana,,,7|"
    "Bruno,6A,Art,2|Total de Bruno,,,2|TOTAL GERAL,,,9",
    "Teacher,Class,Subject,Lessons|Ana,6A,Maths,4|,6B,Maths,3|,,Sub-total,7|Bruno,6A,Art,2|,,,2",
    "Teacher,Class,Subject,Lessons|Ana,,,7|Ana,6A,Maths,4|Ana,6B,Maths,3|Bruno,,,2|Bruno,6A,Art,2",
    "Teacher,Class,Subject,Lessons,Total|Ana,6A,Maths,4,7|Ana,6B,Maths,3,|Bruno,6A,Art,2,2",
    "Teacher,Subject,6A,6B,Sum|Ana,Maths,4,3,7|Bruno,Art,2,,2|All teachers,,6,3,9",
    "Teacher,Subject,6A,6B,Given|Ana,Maths,4,3,7|Bruno,Art,2,,2|Periods per class,,6,3,9",
    "Teacher,Subject,Weekly load,6A,6B|Ana,Maths,7,4,3|Bruno,Art,2,2,|,,9,6,3",
    "Professor,Disciplina,6A,6B,Total de aulas|Ana,Maths,4,3,7|Bruno,Art,2,,2|Soma,,6,3,9",
    "Professor,Disciplina,6A,6B,Jornada,C.H.|Ana,Maths,4,3,20h,7|Bruno,Art,2,,20,2",
    "Sl. No.,Name of Teacher,Subject,6A,6B,Total|1,Ana,Maths,4,3,7|2,Bruno,Art,2,-,2|,Total,,6,3,9",
    "Ord,Nome do docente,Disciplina,6A,6B|1,Ana,Maths,4h,3h|2,Bruno,Art,2h,",
    f"== Loads|{LIST}|== Summary|Teacher,Lessons|Ana,7|Bruno,2|Total,9",
    "Total,6B,6A,Subject,Teacher|7,3,4,Maths,Ana|2,,2,Art,Bruno",
    "Class,Subject,Ana,Bruno,Given|6A,Maths,4,,4|6B,Maths,3,,3|6A,Art,,2,2",
    "Subject,6A,6B|Maths,Ana (4),Ana (3)|Art,Bruno (2),|Needed by the class,6,3",
    LIST.replace("Ana,6B", "Ana.,6B").replace("Bruno,6A", "Bruno,6º A"),
    "Teacher,Year,Form,Subject,Lessons|Ana,6,A,Maths,4|Ana,6,B,Maths,3|Bruno,6,A,Art,2",
    # The class in two columns, or under its year.
    "Teacher,Grade,Section,Subject,Periods|Ana,6,A,Maths,4|Ana,6,B,Maths,3|Bruno,6,A,Art,2",
    "Teacher,Std,Div,Subject,Periods|Ana,6,A,Maths,4|,,B,Maths,3|Bruno,6,A,Art,2",
    "Professor,Ano,Turma,Disciplina,Aulas|Ana,6,A,Maths,4|Ana,6,B,Maths,3|Bruno,6,A,Art,2",
    "Professor,Série,Turma,Disciplina,Aulas|Ana,6º,6A,Maths,4|Ana,6º,6B,Maths,3|Bruno,6º,6A,Art,2",
    "Teacher,Subject,6,|,,A,B|Ana,Maths,4,3|Bruno,Art,2,",
    ",,6,|Professor,Disciplina,A,B|Ana,Maths,4,3|Bruno,Art,2,",
    "Loads 2027|Teacher,Subject,Classes,,Total|,,6A,6B,|Ana,Maths,4,3,7|Bruno,Art,2,,2",
    "Teacher,Subject,Periods per week,|,,6A,6B|Ana,Maths,4,3|Bruno,Art,2,",
    ",,Manhã,Tarde|Professor,Disciplina,6A,6B|Ana,Maths,4,3|Bruno,Art,2,",
    "== 6|Teacher,Subject,A,B|Ana,Maths,4,3|Bruno,Art,2,",
    # Names and numbers in a matrix's cells.
    "Disciplina,6A,6B|Maths,Ana - 4,Ana - 3|Art,Bruno - 2,",
    "Subject / Class,6A,6B,Total|Maths,4 Ana,3 Ana,7|Art,2 Bruno,-,2|Total,6,3,9",
    "Subject,6A,6B|Maths,Ana/4,3h (Ana)|Art,Bruno: 2 aulas,",
    '== Loads|Subject,6A,6B|Maths,"Ana\n4","Ana\n3"|Art,Bruno [2],',
    "Class,Maths,Art|6A,Ana (4),Bruno (2)|6B,Ana (3),",
    "Disciplina,Aulas,6A,6B|Maths,4,Ana,Ana (3)|Art,2,Bruno,-",
    "Subject,6A,6B,Periods per week|Maths,Ana,,4|Maths,,Ana,3|Art,Bruno,,2|Total,,,9",
    "Professor,6A,6B|Ana,Maths (4),Maths (3)|Bruno,2 Art,",
    "Teacher,Maths,Art|Ana,6A (4); 6B (3),|Bruno,,6A (2)",
    "Teacher,Subject,Lessons,6A,6B|Ana,Maths,4,x,|Ana,Maths,3,,x|Bruno,Art,2,X,",
    "Teacher,Class,Maths,Art|Ana,6A,4,|Ana,6B,3,|Bruno,6A,,2",
    "Subject,6A,,6B,|,Teacher,Hours,Teacher,Hours|Maths,Ana,4,Ana,3|Art,Bruno,2,,",
    "== Grade|Subject,6A,6B|Maths,4,3|Art,2,|== Who|Subject,6A,6B|Maths,Ana,Ana|Art,Bruno,",
    # A table or a tab for each class or teacher.
    "== Turma 6A|Disciplina,Professor,Aulas|Maths,Ana,4|Art,Bruno,2|Total,,6|"
    "== Turma 6B|Disciplina,Professor,Aulas|Maths,Ana,3",
    "== Sheet1|Class:,6A||Subject,Teacher,Hours|Maths,Ana,4|Art,Bruno,2|"
    "== Sheet2|Class:,6B||Subject,Teacher,Hours|Maths,Ana,3",
    "== 6A|Loads, term 1|No.,Subject,Teacher,Periods|1,Maths,Ana,4|2,Art,Bruno,2|"
    "== 6B|Loads, term 1|No.,Subject,Teacher,Periods|1,Maths,Ana,3|== Sum|Teacher,Total|Ana,7",
    "6A|Subject,Teacher,Periods|Maths,Ana,4|Art,Bruno,2|6B|Subject,Teacher,Periods|Maths,Ana,3",
    "Turma,6A|Disciplina,Professor,Aulas|Maths,Ana,4|Art,Bruno,2||"
    "Turma,6B|Disciplina,Professor,Aulas|Maths,Ana,3",
    "Escola Modelo|TURMA: 6A - Turno: manhã|Disciplina,Docente,CH|Maths,Ana,4|Art,Bruno,2||"
    "TURMA: 6B - Sala: 2|Disciplina,Docente,CH|Maths,Ana,3",
    "Class 6A,,Room 12|Subject,Teacher,Periods|Maths,Ana,4|Art,Bruno,2|"
    "Class 6B,,Room: 14|Subject,Teacher,Periods|Maths,Ana,3",
    "Grade:,6,Section:,A|Subject,Teacher,Periods|Maths,Ana,4|Art,Bruno,2|"
    "Grade:,6,Section:,B|Subject,Teacher,Periods|Maths,Ana,3",
    "Subject,Teacher,Periods|Class 6A|Maths,Ana,4|Art,Bruno,2|Class 6B|Maths,Ana,3",
    "Class 6A,,,,Class 6B|Subject,Teacher,Periods,,Subject,Teacher,Periods|"
    "Maths,Ana,4,,Maths,Ana,3|Art,Bruno,2,,Total,,3|Total,,6",
    "Teacher: Ana|Class,Subject,Periods|6A,Maths,4|6B,Maths,3|Total,,7||"
    "Teacher: Bruno|Class,Subject,Periods|6A,Art,2",
    "== Prof. Ana|Turma,Disciplina,Aulas|6A,Maths,4|6B,Maths,3|"
    "== Prof. Bruno|Turma,Disciplina,Aulas|6A,Art,2",
    "== Maths|Teacher,6A,6B|Ana,4,3|== Art|Teacher,6A,6B|Bruno,2,",
]
GUESSED = [
    "Teacher in charge,Campus,Class,Subject,Periods|Ana,North,6A,Maths,4|Ana,South,6B,Maths,3|"
    "Bruno,North,6A,Art,2",
    LIST[LIST.index("|") + 1 :],
    with_header("Techer,Class,Subject,Lessons"),
    with_header("Who teaches,Cohort,Subject,Slots"),
    "Pedagogue,Subject,6A,6B|Ana,Maths,4,3|Bruno,Art,2,",
    ",6A,6B|Maths,Ana (4),Ana (3)|Art,Bruno (2),",
    "== Ana|Class,Subject,Periods|6A,Maths,4|6B,Maths,3|== Bruno|Class,Subject,Periods|6A,Art,2",
    "Class,Subject,Periods|Ana|6A,Maths,4|6B,Maths,3|Bruno|6A,Art,2",
]


@pytest.mark.parametrize("text", CLEAR)
def test_every_layout_gives_the_same_school(read, text):
    school = read(*content(text))
    assert loads(school) == USUAL
    assert (set(school.teacher), set(school.school_class)) == ({"Ana", "Bruno"}, {"6A", "6B"})
    assert told(read, Summary).startswith("Read 2 teachers, 2 classes, 9 periods")
    assert doubts(read) == ""


@pytest.mark.parametrize("text", GUESSED)
def test_a_layout_that_is_guessed_says_so(read, text):
    assert loads(read(*content(text))) == USUAL
    assert "a guess at the sheet's layout" in doubts(read)


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("Professor,6º ano,,7º ano,|,A,B,A,B|Ana,1,1,1,1", "6º ano A|6º ano B|7º ano A|7º ano B"),
        (
            "Teacher,Year 6,,Year 7,,Total|,1,2,1,2|Ana,1,1,1,1,4",
            "Year 6 1|Year 6 2|Year 7 1|Year 7 2",
        ),
        ("Teacher,Grade 6,Grade 7|,A,A|Ana,1,1", "Grade 6 A|Grade 7 A"),
        ("Teacher,6,,,7,,|,A,B,Total,A,B,Total|Ana,1,1,2,1,2,3", "6A|6B|7A|7B"),
        ("Teacher,Class,Section,Periods|Ana,VI,A,2|Ana,VII,A,2", "VI A|VII A"),
        ("Professor,Série,Turma,Aulas|Ana,1ª,1,2|Ana,2ª,1,2", "1ª 1|2ª 1"),
        ("Professor,Ano,Turma,Aulas|Ana,2027,601,2|Ana,2027,602,2", "601|602"),
        ("Teacher,Reception,1A,Choir,2A|Ana,1,1,1,1", "Reception|1A|Choir|2A"),
        ("Teacher,Red,Blue|Ana,1,1", "Red|Blue"),
        ("Teacher,Classes,Lessons per class|Ana,6A/6B,2", "6A|6B"),
        ("Teacher,Classes,Periods each|Ana,6A/6B,2", "6A|6B"),
        ("== 6º Ano A|Disciplina,Professor,Aulas|Artes,Ana,1", "6º Ano A"),
        (
            "== Red|Subject,Teacher,Periods|Art,Ana,1|== Blue|Subject,Teacher,Periods|Art,Ana,1",
            "Red|Blue",
        ),
    ],
)
def test_how_classes_are_named(read, text, classes):
    assert list(read(*content(text)).school_class) == classes.split("|")


def test_groups_of_a_class_that_also_meets_whole_are_its_parts(read):
    text = "Teacher,Class,Group,Lessons|Ana,6A,,2|Bia,6A,French,1|Caio,6A,Latin,1"
    assert read(*content(text)).school_class["6A"].parts == ("6A French", "6A Latin")


@pytest.mark.parametrize("text", ["2+2+1", "2 + 2 + 1", "2-2-1", "2/2/1", "5 (2+2+1)", "2x2+1"])
def test_lengths_in_the_lessons_cell(read, text):
    for sheet in ("Teacher,Class,Lessons|Ana,6A,", "Teacher,6A|Ana,"):
        (course,) = read(*content(sheet + text)).courses
        assert (course.load, course.lengths) == (5, (2, 2, 1))


@pytest.mark.parametrize(
    "text", ["2 doubles + 1", "2 Doubles and 1 single", "2 duplas e 1 simples"]
)
def test_lengths_in_words(read, text):
    (course,) = read(*content(f"Teacher,Class,Lessons|Ana,6A,{text}")).courses
    assert (course.load, course.lengths) == (5, (2, 2, 1))


@pytest.mark.parametrize(
    "name",
    [
        "??",
        "TBA",
        "t.b.d.",
        "Vacancy",
        "New teacher",
        "Staff",
        "? (cover)",
        "a definir",
        "VAGA",
        "(a contratar)",
    ],
)
def test_a_teacher_who_is_not_yet_known_is_nobody(read, name):
    for text in (
        f"Teacher,Class,Subject,Lessons|{name},6A,Art,3|{name},6B,Music,3",
        f"Subject,6A,6B|Art,{name} (3),|Music,,{name} (3)",
    ):
        school = read(*content(text))
        assert (school.teachers, loads(school)) == ((), {"6A Art": 3, "6B Music": 3})
        assert sum("not yet known" in remark.text for remark in read.warnings) == 2


def test_an_empty_teacher_is_unknown_where_names_are_otherwise_repeated(read):
    for text in (LIST + "|,6B,Music,1", "Class,Subject,Teacher,Lessons|6B,Art,Ana,2|,Music,,1"):
        assert loads(read(*content(text)))["6B Music"] == 1
        assert "lessons with no teacher yet" in doubts(read)


def test_a_numbered_vacancy_is_one_person_to_hire_and_either_teacher_is_a_choice(read):
    school = read(*content(LIST + "|Vaga 1,6B,Art,2|Ana or Carla,6B,Music,1"))
    assert [t.id for t in school.teachers if t.to_hire] == ["Vaga 1"]
    assert school.course["6B Music"].candidates == ("Ana", "Carla")


@pytest.mark.parametrize(
    ("first", "second", "weeks"),
    [
        ("Art (odd weeks),1,", "Music (even weeks),1,", ("Odd", "Even")),
        ("Art - Week A,1,", "Music [wk B],1,", ("A", "B")),
        ("Art (semana ímpar),1,", "Music (semanas pares),1,", ("Ímpar", "Par")),
        ("Art,1 (week 1),", "Music,1 (week 2),", ("1", "2")),
        ("Art (1º semestre),1,", "Music (Term 2),1,", ("1", "2")),
        ("Art,1,odd", "Music,1,Even", ("Odd", "Even")),
        ("Art,1,A", "Music,1,Week B", ("A", "B")),
    ],
)
def test_alternate_weeks(read, first, second, weeks):
    school = read(*content(f"Teacher,Class,Subject,Lessons,Week|Ana,6A,{first}|Bia,6A,{second}"))
    assert (school.week.weeks, school.subjects) == (weeks, ("Art", "Music"))
    assert [course.weeks for course in school.courses] == [weeks[:1], weeks[1:]]


def test_a_week_in_a_note_counts_and_one_that_is_only_hinted_at_is_remarked_on(read):
    text = "Teacher,Class,Subject,Lessons,Notes|Ana,6A,Art,1,odd weeks|Bia,6A,Music (B),1,"
    assert [course.weeks for course in read(*content(text)).courses] == [("Odd",), ()]
    assert "“Music (B)” is taken to be in every week" in read.warnings[0].text


@pytest.mark.parametrize(
    "row", ["Ana (even),6A,Art (odd),1", "Ana,6A,Art (odd),1 (even)", "Ana (even),6A,Art,1 (odd)"]
)
def test_of_two_weeks_on_a_row_the_subjects_counts_and_then_the_lessons(read, row):
    (course,) = read(*content(f"Teacher,Class,Subject,Lessons|{row}")).courses
    assert course.weeks == ("Odd",)


def test_a_fortnightly_course_is_in_either_week(read):
    school = read(*content(LIST.replace("Art", "Art (quinzenal)")))
    assert (school.week.weeks, school.course["Bruno 6A Art"].cycle) == (("A", "B"), "one")


def present(school, teacher):
    """The periods left to a teacher, as `12345` for each day."""
    rules = [rule for rule in school.rules if rule.scope.teachers == (teacher,)]
    away = {time for rule in rules if isinstance(rule, Unavailable) for time in rule.times}
    off = {day for rule in rules if isinstance(rule, DayOff) for day in rule.days}
    week = school.week
    days = (
        "".join(p for p in week.periods if (d, p) not in away and d not in off) for d in week.days
    )
    return " ".join(day or "-" for day in days).replace("12345", "all")


DAYS = "Mon,Tue,Wed,Thu,Fri"
DIAS = "Segunda-feira,Terça-feira,Quarta-feira,Quinta-feira,Sexta-feira"


def asked(question, rows):
    return ",".join(f"{question} [{row}]" for row in rows.split(","))


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        *(
            ("Available", t)
            for t in ("Mon & Wed", "Mon Wed", "M/W", "MW", "Mondays and Wednesdays")
        ),
        *(("Dias de trabalho", t) for t in ("Seg/Qua", "2ª e 4ª", "segunda-feira / quarta-feira")),
        *(
            (h, "Mon/Wed only")
            for h in ("Works on", "Comes in", "Days worked", "Days on site", "Days")
        ),
        *((h, "seg e qua") for h in ("Dias disponíveis", "Dias que trabalha", "Disponibilidade")),
        *((h, "Tue/Thu/Fri") for h in ("Days off", "Non-working days", "Can't come", "Não pode")),
        ("Availability", "all except Tue & Thu-Fri"),
        ("Dias da semana", "Seg/Qua"),
        ("Indisponível", "ter-qui-sex"),
    ],
)
def test_days_in_a_column(read, heading, text):
    school = read(*content(f"Teacher,Class,Lessons,{heading}|Ana,6A,4,{text}|Bruno,6A,2,"))
    assert (present(school, "Ana"), len(school.rules) <= 3) == ("all - all - -", True)
    assert present(school, "Bruno") == "all all all all all"


@pytest.mark.parametrize(
    "tab",
    [
        f"Disponibilidade|Professor,{DIAS}|Ana,S,N,S,N,N",
        "Disponibilidade|Professor,2ª,3ª,4ª,5ª,6ª|Ana,Sim,Não,sim,nao,NÃO",
        f"Availability|Teacher,{DAYS}|Ana,1,0,1,0,0|Bruno,1,1,1,1,1",
        f"Availability|Teacher,{DAYS}|Ana,✓,✗,✓,x,✗",
        f"Availability|Teacher,{DAYS}|Ana,X,,X,,",
        f"Working days|Name,{DAYS}|Ana,Y,,Y,,",
        f"Availability|Teacher,{DAYS}|Ana,,N,,N,N",
        f"Sheet2|Teacher,{DAYS}|Ana,Yes,No,Yes,No,No",
        f"Unavailable|Teacher,{DAYS}|Ana,N,Y,N,Y,Y",
        "Staff days|Teacher,M,T,W,T,F|Ana,Y,N,Y,N,N",
        f"Sheet2|Teacher,{DAYS}|Ana,D,I,D,I,I",
        "Form Responses 1|Timestamp,Email Address,Name,Which days can you work?|"
        '1/2/2027,a@example.org,Ana,Friday|2/2/2027,a@example.org,Ana,"Monday, Wednesday"',
        "Form1|ID,Start time,Completion time,Teacher,Days you are not available|"
        "1,1/2/27,1/2/27,Ana,Tuesday;Thursday;Friday;",
    ],
)
def test_days_on_another_tab(read, tab):
    assert present(read(*content(f"== Loads|{LIST}|== {tab}")), "Ana") == "all - all - -"


@pytest.mark.parametrize(
    "tab",
    [
        "Respostas ao formulário 1|Carimbo de data/hora,Seu nome,"
        f'{asked("Quando você pode dar aula?", DIAS)}|1/2,Ana,"1ª aula, 2ª aula",,3º horário,,',
        f"Responses|Timestamp,Teacher name,{asked('When are you NOT available?', DAYS)}|"
        '1/2,Ana,"P3, P4, P5",All day,1;2;4;5;,All day,Period 1-5',
        f"Responses|Timestamp,Name,{asked('Availability', 'Period 1,Period 2,Period 3')},"
        f"{asked('Availability', 'Period 4,Period 5')}|1/2,Ana,Monday,Monday,Wednesday,,",
        f"Responses|Timestamp,Full name,{asked('Tick the periods you can teach', DAYS + ',Sat')}|"
        '1/2,Ana,"1st period, 2nd period",None,Period 3 (10:00),,,',
        f"Responses|Timestamp,What's your name?,{asked('Please tick', DAYS)}|1/2,Ana,1-2,,3,,",
        f"Sheet2|Disponibilidade: Ana|Horário,{DIAS}|1,x,,,,|2,x,,,,|3,,,x,,|4,,,,,|5,,,,,",
        f"Ana|Availability|Period,{DAYS}|1,Y,N,N,N,N|2,Y,N,N,N,N|3,N,N,Y,N,N|4,N,N,N,N,N|5,N,N,N,N,N",
    ],
)
def test_periods_from_a_form(read, tab):
    assert present(read(*content(f"== Loads|{LIST}|== {tab}")), "Ana") == "12 - 3 - -"


def test_a_number_of_working_days_leaves_the_rest_off(read):
    school = read(*content("Teacher,Class,Lessons,Working days|Ana,6A,4,3"))
    assert [(rule.kind, rule.days) for rule in school.rules] == [("day_off", ())] * 2


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (LIST + "|Total,,,10", "line 5, cell D5"),
        (f"== Loads|{LIST}|== Plan|Subject,6A,6B|Maths,4,5", "sheet “Plan”, cell C2"),
        ("Teacher,6A,6B,Total|Ana,4,3,8", "line 2, cell D2"),
        ("Teacher,6A,6B|Ana,4,3|Bia,1,1|Total,5,9", "line 4, cell C4"),
        (f"== Loads|{LIST}|== Staff|Teacher,Hours|Ana,8", "sheet “Staff”, cell B2"),
    ],
)
def test_a_total_that_disagrees_is_named_beside_the_verdict(read, text, place):
    read(*content(text))
    assert f"totals that do not agree ({place})" in doubts(read)
    assert "agree" not in told(read, Summary)


def test_what_is_skipped_is_counted_and_named_beside_the_verdict(read):
    school = read(*content("Teacher,6A,6B,Duties,Total|Ana,4,3,2,7|,,,9|Bia,1,1,,2"))
    assert told(read, Summary) == (
        "Read 2 teachers, 2 classes, 9 periods; 1 row skipped; 1 column skipped; "
        "the sheet's totals agree."
    )
    assert told(read, Caveat) == (
        "This verdict rests on skipped data (line 3) and an assumed week (5 days of 5 periods)."
    )
    assert list(school.school_class) == ["6A", "6B"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Teacher,Class,Lessons|Ana,6A,0", "line 1: No lesson was read from this sheet."),
        ("Teacher,6A,6B|Ana,,|Total,0,0", "line 1: No lesson was read from this sheet."),
        (
            "Teacher,Subject,Lessons|Ana,Art,2",
            "line 1: No loads were found: no column was recognised as holding the classes.",
        ),
        ("Subject,6A,6B|Maths,Ana,Ana", "line 2, cell B2: The number of lessons is missing."),
        ("class,day,period,teacher,length|6A,Mon,1,Ana,2", "line 1: This is a timetable"),
        (LIST + "|Bia/Caio,6B,Music,2", "line 5, cell A5: “Bia/Caio” looks like several names."),
        (LIST + "|Bruno,,Music,2", "line 5, cell B5: The cell is empty."),
        (LIST + "|Bruno,7A/7B,Music,2", "line 5, cell B5: “7A/7B” looks like several names."),
        (LIST.replace(",4", ",5 (2+2)"), "line 2, cell D2: “5 (2+2)” does not add up."),
        (LIST.replace(",4", ",2.5"), "line 2, cell D2: “2.5” is not a whole number"),
        ("Teacher,6A,6B|Ana,4,/|Bia,2,2", "line 2, cell C2: “/” is not a whole number"),
        ("Teacher,Red,Blue|Ana,4,2|Bia,2,+", "line 3, cell C3: “+” is not a whole number"),
    ],
)
def test_refusals(refusal, text, message):
    assert refusal(*content(text)).startswith(message)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        (
            with_header("Lehrer,Klasse,Fach,Std."),
            "lehrer=teacher Klasse=turma Fach=subject D=lessons",
        ),
        (LIST[LIST.index("|") + 1 :], "A=teacher B=class C=subject D=lessons"),
        (with_header("Teacher,Class,Subject,Lessons,Aulas").replace(",4", ",4,9"), "E=ignore"),
        ("Teacher,Subject,6A,6B,Term 1|Ana,Maths,4,3,9|Bruno,Art,2,,9", "E=ignore"),
    ],
)
def test_the_operator_says_what_columns_hold(tmp_path, text, columns):
    (path := tmp_path / "loads.csv").write_text(content(text)[1])
    chosen = dict(pair.split("=") for pair in columns.split())
    assert loads(read_school(path, columns=chosen)) == USUAL


def test_a_column_of_words_beside_a_matrix_is_no_total(read):
    read(*content("Teacher,6A,6B,Status|Ana,4,3,new"))
    assert "skipped data (line 1, cell D1)" in doubts(read)


def test_a_teacher_whose_row_happens_to_be_the_sum_is_kept(read):
    assert len(read(*content("Teacher,6A,6B|Ana,2,2|Bia,2,2|Caio,4,4")).teachers) == 3


@pytest.mark.parametrize(
    "text",
    [
        "Subject,Periods,6A,6B|Maths,4,Teacher 1,Teacher 1|Art,2,Teacher 2,",
        "Turma,Maths,Art|6A,Teacher One,Teacher Two|6B,Teacher One,|Aulas,4,2",
    ],
)
def test_a_matrix_of_teachers_takes_its_lessons_from_a_column_or_a_row(read, text):
    school = read(*content(text))
    assert sorted(loads(school).values()) == [2, 4, 4]
    assert (len(school.teachers), doubts(read)) == (2, "")


def test_libreoffice_gives_no_merged_cells_and_needs_none(read):
    rows = [["Teacher", "Subject", "6", ""], ["", "", "A", "B"], ["Ana", "Maths", 4, ""]]
    rows += [["", "", "", 3], ["Bruno", "Art", 2, ""]]
    assert loads(read(".ods", ods(rows))) == USUAL


IMPOSSIBLE = [
    "availability-from-a-form.xlsx",
    "working-days-column.csv",
    "availability-as-y-and-n.xlsx",
]


def reported():
    rows = csv.DictReader(shared("reported/expected.tsv").read_text().splitlines(), delimiter="\t")
    return [row for row in rows if row["file"].endswith((".csv", ".xlsx", ".xls", ".ods"))]


def test_the_reported_sheets_get_their_answers():
    found, impossible = {}, []
    for row in reported():
        warnings = []
        school = read_school(shared(f"reported/{row['file']}"), warnings=warnings)
        if not solve(school, jobs=1).timetables:
            impossible.append(row["file"])
        (summary,) = (remark.text for remark in warnings if isinstance(remark, Summary))
        found[row["file"]] = re.findall(r"\d+", summary)[:3]
    assert impossible == IMPOSSIBLE
    assert found == {r["file"]: re.findall(r"\d+", r["right answer"])[:3] for r in reported()}
