"""Folded rules, split courses, the whole week of teachers to spare, cycles and open courses."""

import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from core.budgets import ui as budgets
from core.check.checker import check_timetable
from core.edit.staffing import workload_of
from core.rules import Scope
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.spread import DaysApart
from core.school import Course, Week
from tests.support import ROOT
from tests.tui.driving import copied, running, school_of, written
from tui.screens import opening

CYCLE = ROOT / "tests/core/formats/format-2.toml"


def many_rules(count=12, load=2):
    names = [f"T{n}" for n in range(count)]
    rules = [DayOff(id=f"off {t}", scope=Scope(teachers=(t,)), days=("Fri",)) for t in names]
    rules += [DailyLimit(id=f"limit {t}", scope=Scope(teachers=(t,)), most=2) for t in names]
    loads = ((t, f"C{t}", "Art", load if t == "T1" else 2) for t in names)
    return school_of(*loads, rules=tuple(rules))


def split_school():
    school = school_of(("Ana", "7A", "Maths", 1))
    parts = tuple(
        Course(f"activity {n}", ("Ana",), ("7A",), "Maths", length, (length,))
        for n, length in enumerate((2, 2, 1), 1)
    )
    apart = DaysApart(id="apart", scope=Scope(courses=tuple(c.id for c in parts)), least=1)
    return replace(school, courses=parts, rules=(apart,))


async def test_rules_are_folded_by_person_or_kind_with_counts_and_conflicts(tmp_path):
    async with running(written(many_rules(load=9), tmp_path)) as user:
        await user.press("4")
        assert "T0 › 2 rules [x] ✗ T1 › 2 in conflict · 2 rules" in user.words
        await user.press("down enter down space")
        assert [rule.id for rule in user.school.rules if not rule.on] == ["off T1"]
        await user.press("left")
        assert "▸ [-] T1 › 1 off · 2 rules" in user.words
        await user.press("b")
        assert "by kind" in user.screen and user.screen.count("12 rules") == 2
        await user.press("end space")
        assert sum(not rule.on for rule in user.school.rules) == 13
        await user.press("u u")
        await user.press("6 g")
        assert "This rule is part of the conflict." in user.screen


async def test_a_filter_that_is_read_in_slices_finds_the_last_rule(tmp_path, monkeypatch):
    monkeypatch.setattr(budgets, "FILTER_SLICE", 1e-4)
    async with running(written(many_rules(160), tmp_path), wait=False) as user:
        await user.press("escape 4 /", wait=False)
        await user.paste("T159 at most")
        await user.until(lambda: "T159 has at most" in user.screen)
        await user.press("enter space", wait=False)
        assert [rule.id for rule in user.school.rules if not rule.on] == ["limit T159"]


async def test_a_split_course_is_read_and_edited_as_one(tmp_path):
    async with running(written(split_school(), tmp_path)) as user:
        await user.press("3 tab")
        assert user.screen.count("7A's Maths with Ana") == 1
        assert "5 periods, 2+2+1" in user.screen
        await user.press("right")
        assert "2 periods, in one lesson" in user.screen and "2 lessons" not in user.screen
        await user.press("tab +")
        assert "6 periods, 2+2+1+1" in user.screen
        assert len({lesson.day for lesson in user.school.timetable}) == 4
        assert len(user.school.rules[0].scope.courses) == 4
        await user.type("e\t\t\t\t3 2\n")
        school = await user.saved()
    assert [course.lengths for course in school.courses] == [(3,), (2,)]
    assert school.rules[0].scope.courses == ("activity 1", "activity 2")


@pytest.mark.parametrize(("days", "periods"), [(5, 6), (7, 16), (12, 9)])
async def test_the_grid_of_teachers_to_spare_holds_the_whole_week(tmp_path, days, periods):
    clock = tuple(f"{n + 7:02}:00-{n + 7:02}:50" for n in range(periods))
    week = Week(tuple(f"Day {n}" for n in range(days)), clock)
    school = replace(school_of(("Ana", "6A", "Art", 2)), week=week)
    async with running(written(school, tmp_path)) as user:
        await user.press("6")
        (grid,) = user.app.screen.query("HeatGrid")
        rows = [line[grid.region.x :] for line in user.lines[grid.region.y : grid.region.bottom]]
    assert not set(rows[-1]) & set("←↑↓→")
    last = [row.strip("│ ").split() for row in rows[2:-1] if row.strip("│ ")][-1]
    assert (last[0].split("–")[-1], len(last)) == (str(periods), days + 1)


async def test_each_week_of_a_cycle_has_its_own_sheet_and_availability(tmp_path):
    async with running(copied(CYCLE, tmp_path)) as user:
        assert "6A · week A" in user.screen and "A·Art" in user.screen
        await user.press("z")
        assert "6A · week B" in user.screen and "Art" not in user.screen
        await user.press("1")
        assert "(✗A)" in user.screen
        await user.press("3 tab")
        assert "teacher left open" in user.screen and "gives it to Bruno" in user.screen


async def test_a_cycle_is_entered_by_forms(tmp_path):
    async with running(written(school_of(("Ana", "6A", "Art", 2)), tmp_path)) as user:
        await user.press("7 enter up up")
        await user.type("A, B\n3e\t\t\t\t\tB\n\n")
        school = await user.saved()
    assert (school.week.weeks, school.courses[0].weeks) == (("A", "B"), ("B",))


async def test_an_open_course_goes_to_the_teacher_with_room_and_can_be_settled(tmp_path):
    school = school_of(("Ana", "6A", "Art", 3), ("Bia", "6B", "Art", 3))
    async with running(written(school, tmp_path)) as user:
        await user.type("1\n\t\t\t\t2\n")
        assert (workload_of(user.school, "Ana").most, user.verdict) == (2, "Impossible")
        await user.press("3 t")
        assert "It may go to Ana and Bia." in user.screen
        await user.press("enter")
        assert user.verdict == "Possible"
        await user.press("tab t enter")
        school = await user.saved()
    assert [course.teachers for course in school.courses] == [("Bia",), ("Bia",)]
    assert check_timetable(school, school.timetable).valid


async def test_a_large_file_on_the_command_line_shows_progress_and_stops(tmp_path, monkeypatch):
    monkeypatch.setattr(budgets, "READ_AT_ONCE", 0)
    path = written(many_rules(), tmp_path)
    async with running(path) as user:
        assert user.verdict == "Possible"
    monkeypatch.setattr(opening, "open_document", lambda *_: threading.Event().wait())
    async with running(path, wait=False) as user:
        assert "Reading school.toml" in user.screen
        await user.press("escape")
        assert "Stopped" in user.screen and user.app.session is None


async def test_an_unfolded_group_does_not_repeat_its_heading():
    async with running(ROOT / "sample_inputs/polivalente.deck") as user:
        await user.press("4 down right")
        assert "AMBROSIO ▾" in user.screen and "SIMONE ›" in user.screen
        assert user.screen.count("┃ Teachers") == 1


def test_the_first_screen_waits_for_neither_numpy_nor_the_readers_of_sheets():
    code = "import sys, tui.app; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert [name for name in loaded if name.startswith(("numpy", "core.formats.sheets"))] == []
