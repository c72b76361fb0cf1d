"""The exports here are made up, with the headings that Google and Microsoft give their own."""
# ruff: noqa: E501 (a row of headings reads best on one line)

import csv
import datetime
from dataclasses import replace

import openpyxl
import pytest

from core.errors import InputError
from core.formats.phrases import Phrases
from core.i18n import LANGUAGES, set_language
from core.school import Bell, Teacher, Week
from relax.year.requests.form import write_form
from relax.year.requests.reading import doubts, read_responses, take_in
from relax.year.requests.standing import granting
from tests.relax.year.staff import DAYS, school_of

SCHOOL = replace(
    school_of(("Ana", "5A", "Maths", 2), ("Bia", "5A", "Art", 2)),
    teachers=(Teacher("Ana", "Ana Souza"), Teacher("Bia", "Beatriz Conceição"), Teacher("=Caio")),
)
WHEN = datetime.datetime(2027, 1, 10, 9, 12)
FRIDAY, EARLY = "Ana Souza has Friday off", "Ana Souza is unavailable on Monday in periods 1 and 2"
EXPORTS = {
    "google.csv": [
        ["Timestamp", "Email Address", "Your name", "Which day would you like off?", "When can't you come? [Monday]"],
        [WHEN, "a@example.org", "ana souza", "Tuesday", ""],
        [WHEN, "a@example.org", "Ana Souza ", "Friday", "Period 1;Period 2"],
    ],
    "google-pt.xlsx": [
        ["Carimbo de data/hora", "Nome completo", *(f"Em quais horários você pode dar aula? [{d}-feira]" for d in ("Segunda", "Sexta"))],
        [WHEN, "ANA SOUZA", "3ª aula, 4ª aula", None],
        [WHEN, "Beatriz Conceicao", None, None],
    ],
    "google-by-period.csv": [
        ["Timestamp", "Name", *(f"When are you unavailable? [Period {n}]" for n in "1234")],
        [WHEN, "Ana", "Monday, Friday", "Monday, Friday", "Friday", "Friday"],
    ],
    "microsoft.xlsx": [
        ["ID", "Start time", "Completion time", "Email", "Name", "Last modified time", "Name2", "Preferred day off", "Periods you cannot teach"],
        [1, WHEN, WHEN, "anonymous", None, None, "Ana Souza", "Friday;", "Monday 1;Monday 2;"],
    ],
    "microsoft-pt.xlsx": [
        ["ID", "Hora de início", "Hora de conclusão", "Email", "Nome", "Qual o seu dia de folga?", "Em que horários não pode na segunda-feira?\xa0"],
        [1, WHEN, WHEN, "a@example.org", "Ana Souza", "Sexta-feira", "1º horário;2º horário;"],
    ],
    "microsoft-likert.xlsx": [
        ["Id", "Start time", "Name", "Thursday", "Friday", "Cannot come.Monday"],
        [1, WHEN, "Ana Souza", "Available", "Not available", "1;2;"],
    ],
}  # fmt: skip


def saved(path, rows):
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
            if isinstance(row[0], str):
                book.active.cell(book.active.max_row, 1).data_type = "s"  # Not a formula.
        book.save(path)
    return path


def taken(path, rows, school=SCHOOL, **meant):
    return take_in(school, read_responses(saved(path, rows), school), meant)


def texts(rules):
    return sorted(rule.text(SCHOOL) for rule in rules)


@pytest.mark.parametrize("name", EXPORTS)
def test_exports_give_the_same_requests(tmp_path, name):
    intake = taken(tmp_path / name, EXPORTS[name])
    assert texts(intake.new) == [FRIDAY, EARLY] and not intake.unclear
    assert all(rule.request and not rule.on for rule in intake.new)
    again = ["Ana Souza answered again; the later answer stands."] * (name == "google.csv")
    assert [remark.text for remark in intake.remarks] == again


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("ending", [".xlsx", ".csv"])
def test_the_form_is_read_back_with_its_own_examples(tmp_path, language, ending):
    set_language(language)
    write_form(SCHOOL, path := tmp_path / f"form{ending}")
    assert read_responses(path, SCHOOL) == ((), ())
    if ending == ".csv":
        rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    else:
        rows = [list(row) for row in openpyxl.load_workbook(path).active.values]
    examples = [heading.partition(": ")[2][:-1] for heading in rows[0][1:3]]
    rows[3][1:] = [*examples, 4, 3, 2, 0, "A course"]
    intake = taken(path, rows)
    set_language("en")
    assert texts(intake.new) == [
        "=Caio has Friday off",
        "=Caio has Monday or Friday off",
        "=Caio has a day off, on any day",
        "=Caio has at most 2 lessons in a row",
        "=Caio has at most 3 lessons a day",
        "=Caio has lessons on at most 4 days a week",
        "=Caio has no gaps between lessons",
        "=Caio is unavailable on Friday in period 4",
        "=Caio is unavailable on Monday in periods 1 and 2",
    ]
    assert {rule.note for rule in intake.new} == {"A course"}


def test_a_near_name_is_never_guessed(tmp_path):
    names = ["Ana Sousa", "Beatriz", "ana.souza@example.org", "Zé"]
    path = saved(tmp_path / "a.csv", [["Teacher", "Day off"], *([name, "Fri"] for name in names)])
    responses = read_responses(path, SCHOOL)
    assert [d.near for d in doubts(SCHOOL, responses)] == [("Ana",), ("Bia",), ("Ana",), ()]
    intake = take_in(SCHOOL, responses, {"Ana Sousa": "Ana"})
    assert texts(intake.new) == [FRIDAY] and len(intake.remarks) == 3


def test_what_is_not_understood_is_named_and_withdraws_nothing(tmp_path):
    head = ["Teacher", "Day off", "Tuesday", "Shoe size", "Most lessons a day"]
    first = taken(tmp_path / "a.csv", [head, ["Ana", "Fri; Mon"]]).applied(SCHOOL)
    first = granting(first, first.rules[:1])
    intake = taken(tmp_path / "a.csv", [head, ["Ana", "not Friday", "x", "38", "few"]], first)
    assert [remark.source[-2:] for remark in intake.unclear] == ["B2", "C2", "E2"]
    assert "Shoe size" in intake.remarks[0].text and intake.applied(first) == first
    intake = taken(tmp_path / "a.csv", [head, ["Ana", "Friday, Wed"]], first)
    assert texts(intake.withdrawn) == ["Ana Souza has Monday off"]
    assert [(rule.days, rule.on) for rule in intake.applied(first).rules] == [
        (("Fri",), True),
        (("Wed",), False),
    ]
    with pytest.raises(InputError, match=r"a\.csv: No row of headings"):
        taken(tmp_path / "a.csv", [["Teacher", "Class", "Lessons"], ["Ana", "5A", 3]])


CLOCK = Week(DAYS, ("08:00", "09:00", "10:00", "13:00"))
BELLS = tuple(
    Bell(p, datetime.time(h), datetime.time(h + 1))
    for p, h in zip("1234", (8, 9, 13, 14), strict=True)
)


@pytest.mark.parametrize(
    ("week", "text", "meant"),
    [
        (SCHOOL.week, "Mon 1-3; Fri 4", "Mon 1 Mon 2 Mon 3 Fri 4"),
        (SCHOOL.week, "segunda 1ª, 2ª e 3ª aulas", "Mon 1 Mon 2 Mon 3"),
        (SCHOOL.week, "last period on Fridays", "Fri 4"),
        (SCHOOL.week, "Mon-Tue: period 2", "Mon 2 Tue 2"),
        (SCHOOL.week, "Friday morning", None),
        (SCHOOL.week, "Mon 5", None),
        (SCHOOL.week, "Saturday", None),
        (SCHOOL.week, "any day but Friday", None),
        (replace(SCHOOL.week, bells=BELLS), "sexta à tarde", "Fri 3 Fri 4"),
        (CLOCK, "Tuesday afternoon, Wed 08:00", "Tue 13:00 Wed 08:00"),
        (Week(tuple("ABCDE"), ("1", "2")), "A 1 e 2; E 2", "A 1 A 2 E 2"),
        (Week(("16/02", "17/02"), ("1", "2")), "16/02 2; 17/02", "16/02 2 17/02 1 17/02 2"),
        (CLOCK, "Thu 2nd period", "Thu 09:00"),
    ],
)
def test_days_and_periods_as_people_write_them(week, text, meant):
    if meant is None:
        with pytest.raises(InputError):
            Phrases(week).some_times(text)
    else:
        assert " ".join(" ".join(time) for time in Phrases(week).some_times(text)) == meant
