"""Edits to a school with a cycle of weeks and open courses carry its timetable along."""

from dataclasses import replace

from core.check.checker import check_timetable
from core.check.cover import covers
from core.check.hand_moves import moves, pin, pins_of, unpin
from core.check.validate import problems
from core.edit.editing import delete, put, rename, with_week
from core.edit.matrix import load_of
from core.edit.staffing import leave_open, staffed, with_workload, workload_of
from core.formats import read_school
from core.formats.toml import dumps, loads
from core.school import Time, Who
from core.school.periods import cycle_periods, placed_periods
from tests.support import ROOT

SCHOOL = read_school(ROOT / "tests/core/formats/format-2.toml")


def sound(school):
    assert not problems(school)
    assert loads(dumps(school)) == school
    return check_timetable(school, school.timetable).broken


def test_a_new_name_keeps_the_timetable_valid():
    for kind, old in [("teacher", "Bruno"), ("course", "lab"), ("course", "art"), ("week", "A")]:
        school = rename(SCHOOL, kind, old, "new")
        assert sound(school) == () and len(school.timetable) == len(SCHOOL.timetable)
        assert school.versions == SCHOOL.versions
        assert rename(school, kind, "new", old) == SCHOOL


def test_lessons_wait_for_another_teacher_when_theirs_leaves():
    school = delete(SCHOOL, "teacher", ["Bruno"])
    assert list(school.offered) == ["maths", "lab"]
    assert sound(school)[0] == (
        "maths",
        "6A's Maths has a lesson whose teacher or week is not chosen",
    )


def test_a_week_that_goes_takes_its_own_courses_lessons_and_rules():
    school = with_week(SCHOOL, replace(SCHOOL.week, weeks=("A",)))
    assert [lesson.course for lesson in school.timetable] == ["maths [Bruno]", "art [Bruno]", "lab"]
    assert [source for source, _ in sound(school)] == ["lab"]
    assert "day_off Ana" not in {rule.id for rule in delete(SCHOOL, "week", ["A"]).rules}


def test_staffing_and_opening_undo_each_other():
    settled = staffed(SCHOOL, SCHOOL.timetable)
    assert settled.course["maths"].teachers == ("Bruno",) and sound(settled) == ()
    opened = leave_open(settled, ["maths"])
    assert opened.course["maths"] == SCHOOL.course["maths"] and sound(opened) == ()


def test_split_activities_keep_one_teacher_who_stays_qualified():
    first = replace(SCHOOL.course["choir"], subject="Music")
    school = put(SCHOOL, "course", [first, replace(first, id="choir 2")])
    school = leave_open(school, ["choir", "choir 2"])
    assert school.qualified["Music"] == ("Bruno",)
    assert (school.rules[-1].kind, school.rules[-1].scope.courses) == (
        "same_teacher",
        ("choir", "choir 2"),
    )


def test_a_workload_is_one_entry():
    school = with_workload(with_workload(SCHOOL, "Ana", 1, 2), "Ana", 2, None)
    assert workload_of(school, "Ana").text(school) == "Ana has at least 2 lessons a week"
    assert sound(school) == (("workload Ana", "Ana has at least 2 lessons a week"),)
    assert with_workload(school, "Ana", 0, None) == SCHOOL


def test_periods_are_counted_over_the_cycle():
    assert cycle_periods(SCHOOL) == placed_periods(SCHOOL, SCHOOL.timetable) == 4 + 1 + 3 + 1
    assert [load_of(SCHOOL, Who("teacher", name)) for name in ("Ana", "Bruno")] == [2, 3]


def test_lessons_of_another_week_are_not_in_the_way():
    _, _, lab, _, choir = SCHOOL.timetable
    assert {m.time: m.swapped for m in moves(SCHOOL, choir)}[Time("Tue", "3")] == ()
    assert [cover.teacher for cover in covers(SCHOOL, choir, choir.time)] == ["Ana"]
    pinned = pin(SCHOOL, lab)
    assert sound(pinned) == () and pins_of(pinned, lab)[0].scope.weeks == ("A",)
    assert unpin(pinned, lab) == SCHOOL
