"""What is particular to each format, and that text stays text in all."""

import datetime
import os
import subprocess
from dataclasses import replace

import icalendar
import openpyxl
import pypdf
import pytest
from dateutil.rrule import rrulestr
from rich.cells import cell_len

from core.errors import InputError
from core.reports import pdf, pdf_fonts
from core.reports.document import Document, Sheet, listing
from core.reports.writing import Request, write_report
from tests.paper import FORMATS, Html, pages, printed, two_shifts
from tests.support import program

AWKWARD = {
    "<b>R&D</b>": "<b>R&D</b>",
    "=1+1": "=1+1",
    "[red]x": "[red]x",
    "../x": "../x",
    "_x0041_": "_x0041_",
    "a\r\nEND:VEVENT": "a END:VEVENT",
    "x\x1b[2Jy": "x\ufffd[2Jy",
    "{name};,\\)": "{name};,\\)",
}
A4 = (595, 842)


def named(name):
    return two_shifts(name, name, name, name, name)


def events(path):
    return list(icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT"))


def paper(path):
    boxes = (page.mediabox for page in pypdf.PdfReader(path).pages)
    return [(round(box.width), round(box.height)) for box in boxes]


def chromium(tmp_path, *arguments):
    flags = [
        "headless",
        "disable-gpu",
        "disable-quic",
        "no-first-run",
        "disable-background-networking",
        "disable-component-update",
        "disable-sync",
    ]
    flags += ["no-sandbox"] * (os.geteuid() == 0) + [f"user-data-dir={tmp_path / 'profile'}"]
    command = [program("chromium"), *(f"--{flag}" for flag in flags), *arguments]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", check=True, timeout=120
    ).stdout


@pytest.mark.parametrize("ending", FORMATS)
@pytest.mark.parametrize("name", AWKWARD)
def test_text_stays_text(name, ending, tmp_path):
    sheets = printed(named(name), tmp_path / f"r{ending}", kinds=("classes", "loads"))
    assert sheets[0].count(AWKWARD[name]) == 8, "the school, the title, and two lessons"
    assert AWKWARD[name] in sheets[2]
    assert "\x1b" not in "".join(sheets)


@pytest.mark.parametrize("name", AWKWARD)
def test_a_name_is_neither_a_path_nor_a_line_of_a_calendar(name, tmp_path):
    (tmp_path / "out").mkdir()
    write_report(named(name), tmp_path / "out/r.ics")
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert {path.parent for path in files} == {tmp_path / "out", tmp_path / "out/r-calendars"}
    assert len(files) == 6
    found = events(tmp_path / "out/r.ics")
    assert len(found) == 4
    assert " ".join(str(found[0]["LOCATION"]).split()) == AWKWARD[name]


def test_a_workbook_holds_no_formula_and_keeps_numbers_apart_from_names(tmp_path):
    write_report(two_shifts("=1+1", "007", "#N/A", "History", "@x"), tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    cells = [cell for sheet in book for row in sheet.rows for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert all(cell.quotePrefix for cell in cells if str(cell.value).startswith("="))
    assert list(book["Teachers and their loads"].values)[4][:5] == (
        "=1+1",
        "#N/A",
        "007 (3)",
        3,
        20,
    )
    assert "B5:B6" in book["007"].merged_cells
    assert "History" not in book.sheetnames


def test_html_in_a_real_browser(tmp_path):
    name = '<img src=x onerror="document.title=1">'
    write_report(
        two_shifts(name, name=name), tmp_path / "r.html", Request(("classes", "loads"), copies=2)
    )
    target = f"--print-to-pdf={tmp_path / 'r.pdf'}"
    dom = Html(chromium(tmp_path, "--dump-dom", target, (tmp_path / "r.html").as_uri()))
    assert name in dom.sections[0]
    assert not {tag for tag, _ in dom.tags} & {"img", "script", "link"}
    assert all(a["href"].startswith("#") for _, a in dom.tags if "href" in a)
    assert [width > height for width, height in paper(tmp_path / "r.pdf")] == [
        True,
        True,
        False,
    ] * 2
    assert "Late" in pages(tmp_path / "r.pdf")[1]


def test_pdf_pages_are_a4(tmp_path):
    write_report(two_shifts(), tmp_path / "r.PDF")
    assert set(paper(tmp_path / "r.PDF")) == {A4, A4[::-1]}


def test_long_names_wrap_and_nothing_is_cut(tmp_path):
    name = " ".join(f"Conceição{n}" for n in range(14))
    for ending in (".pdf", ".txt"):
        (page,) = printed(
            two_shifts(name, subject="数学" * 9), tmp_path / f"r{ending}", who=("Early",)
        )
        assert all(page.count(f"{word} ") == 2 for word in name.split())
    lines = (tmp_path / "r.txt").read_text(encoding="utf-8").splitlines()
    assert len({cell_len(line) for line in lines if line.startswith(tuple("┌│├└"))}) == 1


def test_a_pdf_table_runs_over_pages_and_loses_no_word(tmp_path):
    words = [f"w{n}" for n in range(4000)]
    rows = [*([word] for word in words[:150]), [" ".join(words[150:])]]
    document = Document("School", "", (Sheet("Title", (listing(["Head"], rows),)),))
    (tmp_path / "r.pdf").write_bytes(pdf.render(document, []))
    found = pages(tmp_path / "r.pdf")
    assert len(found) > 4 and all("Title Head" in page for page in found)
    assert [word for page in found for word in page.split() if word[0] == "w"] == words


def test_the_pdf_shows_accents_greek_and_cyrillic_with_no_system_font(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf_fonts, "_fallback", lambda letter: None)
    data = two_shifts("Joa\u0303o Łącki", "Τάξη", "Физика", "Nguyễn")
    assert write_report(data, tmp_path / "r.pdf").warnings == []
    assert all(
        name in pages(tmp_path / "r.pdf")[0] for name in ("João Łącki", "Τάξη", "Физика", "Nguyễn")
    )


@pytest.mark.parametrize(
    ("letter", "font"),
    [
        ("ب", "Noto Sans Arabic"),
        ("ก", "Noto Sans Thai"),
        ("学", "WenQuanYi Micro Hei"),
        ("😀", "Noto Emoji"),
        ("∰", "DejaVu Sans"),
    ],
)
def test_the_pdf_names_a_font_to_install(letter, font, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf_fonts, "_fallback", lambda letter: None)
    (warning,) = write_report(two_shifts(letter), tmp_path / "r.pdf", Request(("loads",))).warnings
    assert f"Install the font {font} " in warning


def test_the_pdf_says_what_it_cannot_show(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf_fonts, "_fallback", lambda letter: None)
    (warning,) = write_report(two_shifts("Ana कम"), tmp_path / "r.pdf").warnings
    assert "क and म" in warning and "Noto Sans Devanagari" in warning
    assert "Ana ??" in pages(tmp_path / "r.pdf")[0]


def test_right_to_left_names_are_drawn_from_the_right(monkeypatch):
    monkeypatch.setattr(pdf_fonts, "_fallback", lambda letter: "other")
    runs = pdf_fonts.Fonts().runs("A: אב 12, سل", False)
    assert "".join(text for _, text in runs) == "A: \ufede\ufeb3 ,12 בא"


def test_calendars_repeat_each_lesson_through_the_term(tmp_path):
    subject = "Educação " * 20
    write_report(two_shifts(subject=subject), tmp_path / "r.ics")
    folder = tmp_path / "r-calendars"
    people = "class-early class-late teacher-ana teacher-bia teacher-caio"
    assert sorted(path.stem for path in folder.iterdir()) == people.split()
    double, single = events(folder / "teacher-ana.ics")
    start = double.decoded("DTSTART")
    assert (start, double.decoded("DTEND")) == (
        datetime.datetime(2027, 2, 8, 7),
        datetime.datetime(2027, 2, 8, 8, 50),
    )
    assert single.decoded("DTSTART") == datetime.datetime(2027, 2, 4, 10)
    assert rrulestr(double["RRULE"].to_ical().decode(), dtstart=start)[-1].date() == datetime.date(
        2027, 6, 28
    )
    assert double["SUMMARY"] == f"Early · {subject} · Lab"
    assert double["UID"] != single["UID"]
    assert max(map(len, (tmp_path / "r.ics").read_bytes().split(b"\r\n"))) == 75


def test_one_persons_calendar_is_one_file(tmp_path):
    write_report(two_shifts(), tmp_path / "bia.ics", Request(who=("Bia",)))
    assert [path.name for path in tmp_path.iterdir()] == ["bia.ics"]
    assert [event["SUMMARY"] for event in events(tmp_path / "bia.ics")] == ["Late · Art"]


def test_a_calendar_needs_dates_and_bells(tmp_path):
    data = two_shifts()
    week = replace(data.school.week, term_end=None, bells=data.school.week.bells[1:])
    with pytest.raises(InputError, match=r"(?s)last dates.*bell times.*p01"):
        write_report(data._replace(school=replace(data.school, week=week)), tmp_path / "r.ics")
