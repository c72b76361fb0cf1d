"""Untis's GPU files."""

import shutil
import zipfile

import pytest

from core.errors import InputError
from core.formats import is_school, read_school, read_timetable, write_school, write_timetable
from core.formats.exports import size
from core.formats.files import MOST_BYTES
from core.school import Lesson, Time, Who
from tests.exports import broken, lesson, row, untis

FILES = {
    "gpu1": [
        '1,"6A","José","M","4.10",1,1,,',
        '1,"6A","José","M","4.10",1,2,,',
        '2,"6A","José","PE","Gym",2,3,,',
        '2,"6b","Bia","Art","4.10",2,3,,',
    ],
    "gpu2": [
        lesson(1, 2, "6A", "José", "M", "4.10", f28=1, f29=1),
        lesson(2, 1, "6A", "José", "PE", "Gym"),
        lesson(2, 1, "6b", "Bia", "Art", "4.10"),
    ],
    "gpu3": ['"6A","Year 6, A",,', '"6b",,', '"6B",,'],
    "gpu4": [row(f1="José", f2="José Silva", f9=4, f12=1), '"Bia",,', '"?",,'],
    "gpu5": ['"4.10",,"4.1",,,,,30,', '"4.1",,"4.10",', '"Gym",,'],
    "gpu16": ['"L","José",5,4,-3', '"K","6A",1,4,-2', '"R","Gym",1,1,-3', '"F","Art",3,1,-3'],
}


@pytest.fixture
def folder(tmp_path):
    return untis(tmp_path / "export", **FILES)


def test_an_export(folder):
    school = read_school(folder)
    assert size(school) == {
        "teachers": 3,
        "classes": 3,
        "rooms": 3,
        "courses": 2,
        "periods": 3,
        "weeks": 1,
    }
    double, coupling = school.courses
    assert (double.lengths, double.rooms) == ((2,), ("4.10", "4.1"))
    assert (coupling.teachers, coupling.classes, coupling.uses) == (
        ("José", "Bia"),
        ("6A", "6b"),
        ("4.10", "Gym"),
    )
    assert school.timetable == (Lesson("1", "Mon", "1", 2, "4.10"), Lesson("2", "Tue", "3"))
    assert (len(school.week.times), school.may_clash) == (20, (Who("teacher", "?"),))
    assert [rule.id for rule in school.rules if not rule.hard] == [
        "GPU016 K 6A -2",
        "GPU004 daily_limit 4",
    ]
    assert "Lunch" in school.unsupported_wishes[0].text
    blocked = {
        ("Fri", "4"): "GPU016 L José -3",
        ("Mon", "1"): "GPU016 R Gym -3",
        ("Wed", "1"): "GPU016 F Art -3",
    }
    for time, source in blocked.items():
        assert broken(school, (Lesson("1", "Tue", "1", 2, "4.1"), Lesson("2", *time))) == [source]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("separator", "quote"), [(";", '"'), ("\t", '"'), (",", "'"), (";", "")])
def test_other_dialects(folder, tmp_path, encoding, separator, quote):
    files = {
        n: [x.replace(",", separator).replace('"', quote) for x in v] for n, v in FILES.items()
    }
    other, school = read_school(untis(tmp_path / "other", encoding, **files)), read_school(folder)
    assert (other.courses, other.rules, other.timetable) == (
        school.courses,
        school.rules,
        school.timetable,
    )


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
def test_the_timetable_goes_back_as_it_came_even_by_way_of_toml(tmp_path, encoding):
    files = {name: [line.replace(",", ";") for line in lines] for name, lines in FILES.items()}
    folder = untis(tmp_path / "export", encoding, **files)
    write_school(read_school(folder), tmp_path / "s.toml")
    school = read_school(tmp_path / "s.toml")
    write_timetable(school, school.timetable, out := tmp_path / "GPU001.TXT")
    assert out.read_bytes() == (folder / "GPU001.TXT").read_bytes()
    assert read_timetable(out, school) == school.timetable
    with pytest.raises(InputError, match="input file"):
        write_timetable(school, (), folder / "GPU001.TXT", original=folder)


def test_a_folder_a_zip_and_one_of_the_files_are_the_same(folder, tmp_path):
    (folder / "GPU002.TXT").rename(folder / "gpu002.txt")
    (folder / "._GPU001.TXT").write_bytes(b"\0")
    packed = shutil.make_archive(tmp_path / "x", "zip", tmp_path, "export")
    assert read_school(folder) == read_school(packed) == read_school(folder / "GPU004.TXT")
    assert [is_school(path) for path in (folder, packed, tmp_path)] == [True, True, False]


def test_the_timetable_or_the_lessons_alone(tmp_path):
    school = read_school(untis(tmp_path / "a", gpu1=FILES["gpu1"]))
    assert ([course.load for course in school.courses], broken(school)) == ([2, 1], [])
    school = read_school(untis(tmp_path / "b", gpu2=[lesson(1, 44, "6A", "Ana")]))
    assert (len(school.week.times), school.timetable) == (45, ())


def together(tmp_path, first, second, **files):
    """Two lessons of one class that the timetable has at once."""
    lessons = [lesson(1, 1, "6A", "Ana", **first), lesson(2, 1, "6A", "Bia", **second)]
    placed = ['1,"6A","Ana","M",,1,1,,', '2,"6A","Bia","M",,1,1,,']
    return read_school(untis(tmp_path / "u", gpu1=placed, gpu2=lessons, **files))


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        ({}, {}, True),
        ({"f27": "1"}, {"f27": "1"}, False),
        ({"f27": "1"}, {"f27": "2"}, True),
        ({"f27": "A"}, {"f27": "B"}, False),
        ({"f27": "A"}, {"f27": "A"}, True),
        ({"f42": "boys"}, {"f42": "girls"}, False),
        ({"f42": "boys"}, {"f42": "boys"}, True),
        ({"f42": "boys"}, {}, True),
        ({"f12": "A"}, {"f12": "B"}, False),
        ({"f12": "A"}, {}, True),
        ({"f15": "20270101", "f16": "20270331"}, {"f15": "20270401", "f16": "20270630"}, False),
    ],
)
def test_when_a_class_may_have_two_lessons_at_once(tmp_path, first, second, clash):
    school = together(tmp_path, first, second)
    assert (broken(school), size(school)["classes"]) == (["clash"] * clash, 1)
    write_timetable(school, school.timetable, tmp_path / "t.txt")
    assert (tmp_path / "t.txt").read_bytes() == (tmp_path / "u/GPU001.TXT").read_bytes()


@pytest.mark.parametrize(("student", "clashes"), [("Eva", ["clash"]), ("Ivo", [])])
def test_courses_clash_if_a_student_chose_both(tmp_path, student, clashes):
    assert broken(together(tmp_path, {}, {}, gpu15=['"Eva",1,', f'"{student}",2,'])) == clashes


def test_class_groups_share_students_across_their_codes(tmp_path):
    codes = {"9A": 1, "9B": 1, "9fr": 2, "10A": 1}
    classes = [row(f1=name, f13=code) for name, code in codes.items()]
    lessons = [lesson(n, 1, name, "") for n, name in enumerate(codes, 1)]
    school = read_school(untis(tmp_path, gpu2=lessons, gpu3=classes))
    pairs = ((a, b) for a in "1234" for b in "1234" if a < b)
    found = [
        a + b
        for a, b in pairs
        if "clash" in broken(school, [Lesson(c, "Mon", "1") for c in (a, b)])
    ]
    assert (found, size(school)["classes"]) == (["13", "23"], 4)


def test_lessons_that_do_not_run_are_switched_off_and_locked_ones_pinned(tmp_path):
    lessons = [
        lesson(1, 1, "6A", "Ana", f12="1SEM", f24="Xn"),
        lesson(2, 1, "6A", "Ana", f12="2SEM"),
        lesson(3, 1, "6A", "Ana", f24="i"),
        lesson(4, 1, "6A", "Ana"),
    ]
    path = untis(tmp_path, gpu1=['1,"6A","Ana","M",,2,2,,'], gpu2=lessons, gpu9=["duty"])
    school = read_school(path, warnings=(warnings := []))
    assert list(school.offered) == ["1", "4"]
    assert [rule.time for rule in school.rules] == [Time("Tue", "2")]
    assert any("“2SEM” is not in the timetable" in remark.text for remark in warnings)
    assert [remark.source for remark in school.unsupported_wishes] == ["GPU009.TXT"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"gpu1": ['1,"6A","Ana","M",,x,1,,']}, "GPU001.TXT, line 1, field 6: “x” is not a whole"),
        ({"gpu1": ['1,"6A","Ana","M",,1,1,,', '1,"6A']}, "GPU001.TXT, line 2: .* cut off"),
        ({"gpu2": [lesson(1, 9999, "6A", "")]}, "GPU002.TXT, line 1, field 2"),
        ({"gpu4": ['"Ana","A"', '"Ana","B"']}, "GPU004.TXT, line 2, field 1: “Ana” is given twice"),
        ({"gpu16": ['"L","Bia",1,1,-7']}, "GPU016.TXT, line 1, field 5"),
        ({"gpu16": ['"L","Bia",,,-3']}, "GPU016.TXT, line 1: A request of “Bia”"),
        ({"gpu1": [], "gpu2": []}, "needs its lessons"),
    ],
)
def test_faults_name_the_file_the_line_and_the_field(tmp_path, files, message):
    with pytest.raises(InputError, match=message):
        read_school(untis(tmp_path, **FILES | files))


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ({"GPU002.TXT": MOST_BYTES // 2 + 1, "GPU001.TXT": MOST_BYTES // 2}, "more than 32 MB"),
        ({"a/GPU002.TXT": 1, "b/GPU002.TXT": 1}, "the same table"),
        ({"notes.txt": 1}, "No Untis file"),
    ],
)
def test_zips_that_cannot_be_used(tmp_path, entries, message):
    with zipfile.ZipFile(
        path := tmp_path / "x.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        for name, length in entries.items():
            archive.writestr(name, b" " * length)
    with pytest.raises(InputError, match=message):
        read_school(path)
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(InputError, match="cut off"):
        read_school(path)


def test_accents_line_breaks_and_strangers(tmp_path):
    files = {
        "gpu2": [lesson(1, 1, "6A", "José", f18="two\r\nlines"), lesson(2, 1, "6A", "Jose\u0301")],
        "gpu16": ['"L","Jose",1,1,-3'],
    }
    school = read_school(untis(tmp_path, "utf-8", **files))
    assert [course.teachers for course in school.courses] == [("José",)] * 2
    assert [remark.source for remark in school.unsupported_wishes] == ["GPU016 L Jose -3"]


def test_lessons_that_look_alike_are_told_apart_by_their_numbers(tmp_path):
    lessons = [lesson(n, 1, "6A", "Ana", f12=group) for n, group in enumerate(("A", "B", ""), 1)]
    placed = [f'{n},"6A","Ana","M",,{day},1,,' for n, day in enumerate((1, 1, 2), 1)]
    school = read_school(untis(tmp_path, gpu1=placed, gpu2=lessons))
    assert (school.week.weeks, broken(school)) == (("A", "B"), [])
    assert read_timetable(tmp_path, school) == school.timetable
