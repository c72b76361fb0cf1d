"""A reason states the step, in words that the school's own names cannot garble."""

from dataclasses import replace

import pytest

from core.formats import read_school
from core.formats.toml import loads
from core.school import Course, Week, words
from relax.explain import explain
from tests.relax.jobs import last
from tests.support import shared


def text_of(school):
    return " ".join(last(explain, school).conflicts[0].reason.paragraphs)


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        (
            "triple-lessons-around-a-break.toml",
            [
                "2 lessons of 3 periods",
                "1 stretch of 4 periods holds 1; 1 stretch of 2 is too short",
            ],
        ),
        ("triple-lessons-in-short-stretches.toml", ["3 lessons of 3 periods", "2 stretches of 3"]),
        (
            "closed-middle-period-and-no-gaps.toml",
            ["without a gap can have at most 3", "No lesson can be on Monday in period 4", "1–3"],
        ),
        ("two-half-classes-one-room.toml", ["must share a period", "Latin with Caio need R1"]),
        ("one-double-too-many.toml", ["16 doubles", "at most 15"]),
        ("three-locked-lessons-under-a-spread-wish.fet", ["even a wish", "3 lessons have a fixed"]),
    ],
)
def test_the_reported_schools(name, steps):
    text = text_of(read_school(shared(f"reported/{name}")))
    assert [step for step in steps if step not in text] == []


def small(courses, rules="", more="", week=""):
    return loads(
        f'format = 1\nteachers = ["Ana", "Bia"]\n{more}\ncourses = [{courses}]\nrules = [{rules}]\n'
        f'[week]\ndays = ["Mon"]\nperiods = 4\n{week}'
    )


def test_a_lesson_that_is_too_long_gives_its_length_and_only_the_rule_that_it_breaks():
    rules = '{kind = "unavailable", teacher = "Ana", times = ["Mon 1"]}, '
    rules += '{kind = "in_a_row", teacher = "Ana", most = 2}'
    assert text_of(small('{teacher = "Ana", subject = "Art", lengths = [3]}', rules)) == (
        "Art with Ana has a lesson of 3 periods, and no place for it. A lesson cannot be split, "
        "and one so long would break this: Ana has at most 2 lessons in a row."
    )


def test_a_courses_own_room_is_named():
    course = '{teacher = "Ana", subject = "Art", load = 3, rooms = ["Lab"]}'
    rule = '{kind = "room_closed", rooms = ["Lab"], times = ["Mon 1", "Mon 2"]}'
    assert "Lab is needed for Art with Ana." in text_of(small(course, rule, 'rooms = ["Lab"]'))


def test_a_room_that_is_too_small_is_named():
    course = '{teacher = "Ana", load = 1, rooms = ["Lab"], size = 30}'
    school = small(course, more='rooms = [{id = "Lab", seats = 20}]')
    assert "Its 30 students do not fit in Lab." in text_of(school)


def test_a_count_in_a_cycle_names_its_week_and_adds_no_other():
    school = small('{teacher = "Ana", subject = "Art", load = 3}')
    extra = (Course(w, ("Ana",), load=n, weeks=(w,)) for w, n in (("A", 1), ("B", 2)))
    week = replace(school.week, weeks=("A", "B"))
    school = replace(school, week=week, courses=(*school.courses, *extra))
    assert text_of(school) == "Week B: Ana needs 5 periods a week, but can have at most 4."


@pytest.mark.parametrize(
    ("periods", "told"),
    [
        (("1.", "2.", "3.", "4."), "in periods 1–3"),
        (("0", "1", "2", "3"), "in periods “0”–2"),
        (("07:45", "08:45", "09:45", "11:00"), "at 07:45–09:45"),
        (("8 to 9", "9 to 10", "10 to 11", "Lunch"), "at “8 to 9”–“10 to 11”"),
    ],
)
def test_the_labels_of_periods_stay_apart_from_the_sentence(periods, told):
    week = Week(("Mon",), periods)
    assert words.when(week, week.times[:3]) == f"on Monday {told}"


def test_a_crowd_of_teachers_is_left_out_of_a_courses_name():
    course = Course("c", tuple("PQRSTU"), ("9A", "9D", "9C"), "Language", 3)
    assert words.course_name(small(""), course) == "Language of 9A, 9D and 9C"
