"""Cycles of weeks and chosen teachers, on paper and in calendars."""

import datetime
from dataclasses import replace

import icalendar
import pytest
from dateutil.rrule import rrulestr

from core.formats import read_school
from core.reports.attendance import Attendance
from core.reports.data import ReportData
from core.reports.grids import week_grid
from core.reports.writing import Request, write_report
from core.school import Bell, Lesson, Who
from tests.paper import FORMATS, printed
from tests.support import ROOT


@pytest.fixture
def data():
    """6A has Maths every week and Art in week A. All of 6B's lessons are in one week only."""
    school = read_school(ROOT / "tests/core/formats/format-2.toml")
    return ReportData(school, school.timetable)


@pytest.mark.parametrize("ending", FORMATS)
def test_a_sheet_names_the_week_of_a_lesson_or_is_of_one_week(data, ending, tmp_path):
    mixed, first, second = printed(data, tmp_path / f"r{ending}", kinds=("classes",))
    assert "Week A: Art" in mixed and ": Maths" not in mixed
    assert "3 periods in week A, 2 periods in week B" in mixed
    assert mixed.count("Bruno") == 2
    assert "6B · Week A" in first and "Bruno" not in first
    assert "6B · Week B" in second and "Bruno" in second


def test_the_whole_school_and_its_free_teachers_week_by_week(data, tmp_path):
    school_a, school_b, free_a, free_b = printed(
        data, tmp_path / "r.html", kinds=("school", "free")
    )
    assert ("Art" in school_a, "Art" in school_b) == (True, False)
    assert (free_a.count("Ana"), free_b.count("Ana")) == (2, 4), "Tuesday is off in week A"


def test_loads_are_averages_and_count_for_the_chosen_teacher(data, tmp_path):
    (loads,) = printed(data, tmp_path / "r.xlsx", kinds=("loads",))
    assert "6B (1.5) 1.5" in loads and "6A (2.5), 6B (0.5) 3" in loads
    loads, rules = printed(
        data._replace(timetable=None), tmp_path / "r.html", kinds=("loads", "rules")
    )
    assert "Not chosen yet Maths, Art 6A (2.5) 2.5" in loads
    assert "Cycle of weeks A, B" in rules and "with one of: Ana and Bruno" in rules


@pytest.mark.parametrize(
    ("term_start", "valid_from", "art", "choir"),
    [
        (1, None, [1, 15], [8, 22]),  # A Monday.
        (2, None, [15], [8, 22]),
        (6, None, [8, 22], [15]),  # A Saturday.
        (1, 7, [15], [8, 22]),
    ],
)
def test_calendars_alternate_from_the_first_day_of_term(
    data, term_start, valid_from, art, choir, tmp_path
):
    def february(day):
        return day and datetime.date(2027, 2, day)

    bells = tuple(Bell(str(n), datetime.time(7 + n), datetime.time(7 + n, 50)) for n in (1, 2, 3))
    week = replace(
        data.school.week, bells=bells, term_start=february(term_start), term_end=february(28)
    )
    request = Request(who=("Bruno",), valid_from=february(valid_from))
    write_report(data._replace(school=replace(data.school, week=week)), tmp_path / "r.ics", request)
    days = {
        str(event["SUMMARY"]): [
            date.day
            for date in rrulestr(
                event["RRULE"].to_ical().decode(), dtstart=event.decoded("DTSTART")
            )
        ]
        for event in icalendar.Calendar.from_ical((tmp_path / "r.ics").read_bytes()).walk("VEVENT")
    }
    assert days == {"6A · Art": art, "6B": choir, "6A · Maths": sorted(art + choir)}


def test_what_is_the_same_in_both_weeks_is_said_once(data):
    both = tuple(Lesson(data.school.variant("lab", week=w).id, "Mon", "1") for w in "AB")
    grid = week_grid(Attendance(data.school, both), Who("teacher", "Ana"))
    assert [line.text for line in grid.rows[0][1].lines] == ["6B"]
