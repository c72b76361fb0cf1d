"""What every format shares: encodings, limits, refusals and atomic writes."""

import os
import random
import re
import signal
import subprocess
import sys
import unicodedata
from dataclasses import replace
from functools import cache

import pytest

from core.check.validate import problems
from core.errors import InputError
from core.formats import READERS, SPREADSHEETS, WRITERS, read_school
from core.formats.files import MOST_BYTES, write_atomically
from core.formats.sheets import template
from core.formats.xml_input import MOST_ELEMENTS
from core.school import Course, SchoolClass, Week
from tests import fuzz
from tests.support import ROOT

TEXTS = [".toml", ".deck", ".csv", ".fet", ".xml"]
FORMS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text + "\n \n",
    "no last line end": str.rstrip,
}


@cache
def clean(ending):
    school = fuzz.renamed(template(), {"Ana": "Conceição"})
    data = fuzz.written(school, f"x{ending}")
    return data if ending == ".xlsx" else data.decode("utf-8-sig")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("ending", TEXTS)
def test_ordinary_files_give_the_same_school(read, ending, form):
    school = read(ending, clean(ending))
    assert "Conceição" in school.teacher
    assert read(ending.upper(), FORMS[form](clean(ending))) == school


@pytest.mark.parametrize("ending", TEXTS[:3])
def test_trailing_spaces_and_accents_that_are_not_composed(read, ending):
    text = unicodedata.normalize("NFD", clean(ending)).replace("\n", " \n\n")
    assert read(ending, text) == read(ending, clean(ending))


@pytest.mark.parametrize("ending", TEXTS[3:])
def test_names_in_xml_stay_exact(read, ending):
    school = fuzz.renamed(template(), {"6A": "2E1", "6B": "2e1"})
    assert {"2E1", "2e1"} <= set(read(ending, fuzz.written(school, f"x{ending}")).school_class)


@pytest.mark.parametrize("ending", READERS)
def test_empty_mislabelled_and_oversized_files(refusal, ending):
    assert refusal(ending, "") == "The file is empty."
    for other in (READERS.keys() & WRITERS.keys()) - {ending}:
        # A workbook's kind is told from its content.
        assert (other == ".xlsx" and ending in SPREADSHEETS[1:]) or refusal(ending, clean(other))
    assert refusal(ending, random.Random(0).randbytes(2000))
    assert "more than 32 MB" in refusal(ending, b" " * (MOST_BYTES + 1))


@pytest.mark.parametrize("ending", [".fet", ".xml", ".xlsx"])
def test_a_file_cut_off(refusal, ending):
    assert "cut off" in refusal(ending, clean(ending)[: len(clean(ending)) // 2])


@pytest.mark.parametrize(
    ("name", "encoding"), [("Conceição", "cp850"), ("José", "mac-roman"), ("Наталья", "cp1251")]
)
def test_another_code_page_is_refused_rather_than_misread(refusal, name, encoding):
    data = f"teacher,class,lessons\n{name},6A,1".encode(encoding)
    assert refusal(".csv", data).startswith("line 2: This text is neither Unicode nor")


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Иванова Петров Сидорова", "cp1251"),
        ("Μαρία Γιώργος", "cp1253"),
        ("محمد فاطمة إبراهيم", "cp1256"),
    ],
)
def test_another_alphabet_is_read_where_there_is_enough_of_it(read, names, encoding):
    rows = "".join(f"{name},{n}A,1\n" for name in names.split() for n in range(10))
    school = read(".csv", f"teacher,class,lessons\n{rows}".encode(encoding))
    assert list(school.teacher) == names.split()


@pytest.mark.parametrize("ending", TEXTS)
def test_a_damaged_accent_is_refused_rather_than_misread(refusal, ending):
    data = clean(ending).encode().replace("ç".encode(), b"\xe7", 1) + "\nçã".encode()
    assert re.match(r"line \d+: This is not valid UTF-8", refusal(ending, data))


@pytest.mark.parametrize(
    ("ending", "root"), [(".fet", "fet"), (".xml", "HighSchoolTimetableArchive")]
)
def test_entities_depth_and_size_in_xml(refusal, ending, root):
    for entity in ('"aaaa"', 'SYSTEM "other.xml"'):
        text = f"<!DOCTYPE {root} [\n<!ENTITY a {entity}>]><{root}>&a;</{root}>"
        assert refusal(ending, text).startswith("line 2: XML entities")
    assert "nested more than 40" in refusal(ending, f"<{root}>" + "<a>" * 100_000)
    assert "elements" in refusal(ending, f"<{root}>" + "<a/>" * MOST_ELEMENTS)


def test_what_is_not_a_file(tmp_path):
    (tmp_path / "folder.toml").mkdir()
    (tmp_path / "school.doc").write_text("x")
    causes = {"gone.toml": "no such file", "folder.toml": "a folder", "school.doc": "must end in"}
    for name, cause in causes.items():
        with pytest.raises(InputError, match=f"{name}: .*{cause}"):
            read_school(tmp_path / name)


def test_a_flood_of_faults_is_cut_short(refusal):
    lines = refusal(".csv", "teacher,class,lessons\n" + "Ana,6A,x\n" * 5000).split("\n")
    assert (len(lines), lines[-1]) == (51, "There may be more faults after these.")


def test_a_school_too_large_or_too_deep():
    week = Week(tuple(map(str, range(100))), tuple(map(str, range(20))))
    large = replace(template(), week=week, courses=tuple(Course(str(n)) for n in range(6000)))
    assert "12000000 pairs of a course and a period" in problems(large)[0].cause
    chain = (*(SchoolClass(str(n), parts=(str(n + 1),)) for n in range(3000)), SchoolClass("3000"))
    deep = replace(template(), classes=chain, courses=())
    assert [problem.cause for problem in problems(deep)] == [
        "This is nested more than 20 levels deep."
    ]


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
@pytest.mark.parametrize(
    ("step", "left"),
    [
        ("os.fsync", "old"),
        ("pathlib.Path.chmod", "old"),
        ("pathlib.Path.replace", "old"),
        ("pathlib.Path.unlink", "new"),
    ],
)
def test_a_kill_at_any_step_of_a_write_leaves_the_old_file_or_the_new(tmp_path, step, left):
    (path := tmp_path / "school.toml").write_text("old")
    script = (
        "import os, pathlib, sys; from core.formats.files import write_atomically\n"
        f"{step} = lambda *_: os.kill(os.getpid(), 9)\n"
        "write_atomically(sys.argv[1], b'new')"
    )
    assert (
        subprocess.run([sys.executable, "-c", script, path], cwd=ROOT).returncode == -signal.SIGKILL
    )
    assert path.read_text() == left


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_write_keeps_links_and_modes_and_leaves_nothing_behind(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert (real.read_text(), real.stat().st_mode & 0o777, link.is_symlink()) == (
        "new",
        0o640,
        True,
    )
    with pytest.raises(InputError, match="no such file or folder"):
        write_atomically(tmp_path / "gone" / "x", b"")
    assert set(tmp_path.iterdir()) == {real, link}


@pytest.mark.parametrize(
    ("fuzzer", "runs", "outcomes"),
    [
        (fuzz.any_input, 300, {"read", "refused"}),
        (fuzz.any_timetable, 100, {"read", "refused"}),
        (fuzz.any_school, 60, {"kept"}),
        (fuzz.any_comments, 15, {"kept"}),
    ],
)
def test_fuzz(tmp_path, fuzzer, runs, outcomes):
    assert {fuzzer(random.Random(seed), tmp_path) for seed in range(runs)} == outcomes
