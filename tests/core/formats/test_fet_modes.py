"""FET's other modes: their real schools, FET 5's forms of them, and their finer points."""

import re
from dataclasses import replace

import pytest

from core.check.checker import check_timetable
from core.errors import InputError
from core.formats import read_school, read_timetable, write_school
from core.rules import KINDS, Scope
from core.rules.in_force import hard_rules, with_rule
from core.school import Course, Lesson, School, SchoolClass, Teacher, Week
from core.search.effort import Effort
from core.search.timetable import search
from tests.fet_judge import example, judge, run_fet

MA_5, MA_6 = "../FET-5-mornings-afternoons", "../FET-6-mornings-afternoons"
MOROCCO = f"{MA_5}/Morocco-old-format/simple-test-bug-2020-02-29/check-2020-02-29-bug-morocco.fet"
TERMS = "../FET-5-terms/1/simple.fet"
SMALL = [
    MOROCCO,
    f"{MA_5}/Algeria-old-format/simple-test-bug-2020-02-29/check-2020-02-29-bug-algeria.fet",
    f"{MA_5}/problem-cannot-be-solved/test-liviu10.fet",
    f"{MA_6}/problem-cannot-be-solved/test-liviu7.fet",
    TERMS,
    "../FET-5-block-planning/small-example.fet",
]


@pytest.mark.parametrize("name", SMALL)
def test_a_school_comes_back_whole_and_fet_accepts_our_timetable(name, tmp_path):
    path, toml, back = example(name), tmp_path / "school.toml", tmp_path / "back.fet"
    school = read_school(path)
    write_school(school, toml)
    write_school(read_school(toml), back)
    assert read_school(back) == school
    timetable = search(school, hard_rules(school), Effort(jobs=1)).timetable
    assert timetable and judge(school, timetable, original=path).solved


@pytest.mark.parametrize(
    "name",
    [
        f"{MA_5}/Morocco-old-format/2-by-eleptik/modified2_data_and_timetable.fet",
        f"{MA_6}/Algeria/3/Test-Max_3consecutive days_data_and_timetable.fet",
    ],
)
def test_fets_own_timetable_passes(name):
    school = read_school(path := example(name))
    assert check_timetable(school, read_timetable(path, school)).valid


def one_teacher(picture, kind, **values):
    """A school and its timetable, from a picture of half days with an `x` for each lesson."""
    days = picture.split()
    week = Week(tuple(f"d{n}" for n in range(len(days))), tuple("1234"), halves=True)
    times = [time for time, mark in zip(week.times, "".join(days), strict=True) if mark == "x"]
    lessons = tuple(Lesson(f"activity {n}", *time) for n, time in enumerate(times, 1))
    courses = tuple(Course(x.course, ("Ana",), ("A",), "Art", 1, (1,)) for x in lessons)
    scope = Scope(classes=("A",)) if kind == "daily_minimum" else Scope(teachers=("Ana",))
    people = {"teachers": (Teacher("Ana"),), "classes": (SchoolClass("A"),)}
    rule = KINDS[kind](id="r", scope=scope, **values)
    return School(week, **people, subjects=("Art",), courses=courses, rules=(rule,)), lessons


@pytest.mark.parametrize(
    ("kind", "values", "kept", "broken"),
    [
        ("both_halves", {"most": 0}, "x... .... .... x...", "x... x... .... ...."),
        ("both_halves", {"most": 1}, "x... x... x... ....", "x... x... x... x..."),
        ("daily_minimum", {"every_day": True}, "xx.. .... .... xx..", "xx.. xx.. .... ...."),
        ("part_gaps", {"most": 1, "one_more": True}, "..x. .x.. .... ....", "..x. .x.. x.x. ...."),
        ("two_per_part", {"side_by_side": True}, "..xx .... .... ....", "...x x... .... ...."),
        (
            "halves_in_a_row",
            {"from_afternoon": True},
            ".... x... x... x... x... ....",
            "x... x... x... x... .... ....",
        ),
    ],
)
def test_fet_and_the_checker_draw_the_same_line(kind, values, kept, broken):
    for picture in (kept, broken):
        school, timetable = one_teacher(picture, kind, **values)
        assert check_timetable(school, timetable).valid == (picture == kept)
        assert judge(school, timetable, 1 if picture == kept else 0.05).solved == (picture == kept)


@pytest.mark.parametrize("version", ["6.8.5", "5.27.3-ma10", "5.27.3-algeria9", "5.27.3-morocco8"])
def test_each_build_is_written_in_its_own_terms(version, tmp_path):
    school, timetable = one_teacher("xx.. xx.. x... ....", "both_halves", most=0)
    limits = (
        KINDS[kind](id=kind, scope=Scope(teachers=("Ana",)), most=most)
        for kind, most in (("daily_limit", 2), ("part_load", 4))
    )
    school = replace(school, rules=(*school.rules, *limits), extras=(("fet_version", version),))
    path, out = tmp_path / "school.fet", tmp_path / "out.fet"
    write_school(school, path)
    assert ("RealDays" in path.read_text()) == (version == "6.8.5")
    school = read_school(path)
    behaviour, *limits = school.rules
    assert (behaviour.source, behaviour.most) == ("teacher Ana", 0)
    assert [(rule.kind, rule.most) for rule in limits] == [("daily_limit", 2), ("part_load", 4)]
    for change, accepted in (({}, False), ({"most": 1}, True), ({"on": False}, True)):
        changed = with_rule(school, replace(behaviour, **change))
        write_school(changed, out, original=path, timetable=timetable)
        assert check_timetable(read_school(out), timetable).valid == accepted
        assert run_fet(out, 1 if accepted else 0.05).solved == accepted


def test_a_new_exception_joins_an_empty_list_of_the_build_for_morocco(tmp_path):
    path, out = example(MOROCCO), tmp_path / "out.fet"
    school = read_school(path)
    changed = with_rule(school, replace(school.rules[0], most=1))
    write_school(changed, out, original=path)
    assert read_school(out) == changed


def test_a_week_of_another_mode_changes_the_files_mode(tmp_path):
    path, out = example(TERMS), tmp_path / "out.fet"
    school = read_school(path)
    write_school(replace(school, week=replace(school.week, terms=1), rules=()), out, original=path)
    assert read_school(out).week.terms == 1 and run_fet(out, 1).solved


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        (TERMS, "<Days_List>", "<Mode>Novel</Mode><Days_List>", "mode must be Official, "),
        (TERMS, "<Days_List>", "<Number_of_Terms>4</Number_of_Terms><Days_List>", "4 terms of 5"),
        (SMALL[2], "Unrestricted", "Now and then", "no behaviour “Now and then”"),
        (MOROCCO, "<Exception_Teachers_One_Day_List>", r"\g<0><Teacher>X</Teacher>", "teacher “X”"),
    ],
)
def test_a_fault_names_its_line_and_cause(name, old, new, cause, tmp_path):
    path = tmp_path / "school.fet"
    path.write_text(re.sub(old, new, example(name).read_text("utf-8")), "utf-8")
    with pytest.raises(InputError, match=rf"school\.fet, line \d+: .*{cause}"):
        read_school(path)
