"""The ways out that touch a course: split a lesson, allow a room, drop one lesson."""

import pytest

from core.check.checker import check_timetable
from core.formats import read_school
from relax.repairs.changes import changed
from relax.repairs.plan import find_repairs
from tests.relax.jobs import last
from tests.support import shared

WAYS_OUT = [
    ("triple-lessons-around-a-break", "into 2+1"),
    ("triple-lessons-in-short-stretches", "into 2+1"),
    ("two-half-classes-one-room", "also use R2"),
    ("one-double-too-many", "into 1+1"),
]


def reported(name):
    return read_school(shared(f"reported/{name}.toml"))


@pytest.mark.parametrize(("name", "way"), WAYS_OUT)
def test_the_plain_way_out_is_offered_with_a_timetable(name, way):
    repairs = last(find_repairs, school := reported(name), courses=True).repairs
    assert any(way in repair.changes[0].text and len(repair.changes) == 1 for repair in repairs)
    for repair in repairs:
        assert check_timetable(changed(school, repair.changes), repair.timetable).valid


@pytest.mark.parametrize(("name", "way"), WAYS_OUT)
def test_unless_it_is_asked_for_it_is_only_named(name, way):
    answer = last(find_repairs, reported(name))
    assert any(way in note for note in answer.notes)
    assert not any(change.to_course for repair in answer.repairs for change in repair.changes)


def test_one_lesson_is_dropped_and_not_its_whole_course():
    school = reported("one-double-too-many")
    repairs = last(find_repairs, school, courses=True, allowed=lambda c: c.action == "drop").repairs
    (change,) = repairs[0].changes
    assert change.course.load == school.course[change.course.id].load - 2 > 0
