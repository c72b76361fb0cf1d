"""The assistant, and the verdict that follows every edit."""

import os
import re
import signal
import threading
from dataclasses import replace

import pytest

from core.budgets import ui as budgets
from core.check.checker import check_timetable
from core.formats import read_school
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.school import Lesson, Priority
from core.search.effort import Progress, Status
from relax.answers import Answer
from tests.schools import THURSDAY
from tests.support import shared
from tests.tui.driving import copied, running, school_of, written
from tui.state import jobs


def day_off(name, day):
    return DayOff(id=f"off {name}", scope=Scope(teachers=(name,)), days=(day,))


def endless(*_):
    yield Progress("Counting sheep")
    threading.Event().wait()


async def test_thursday_is_mended_by_one_key_and_again_after_a_refusal(tmp_path):
    async with running(copied(THURSDAY, tmp_path)) as user:
        assert user.verdict == "Impossible"
        assert all(words in user.screen for words in ("Thursday", "15 lessons", "14", "Move "))
        await user.press("enter")
        assert user.verdict == "Possible"
        assert "By class" in user.screen
        (first,) = (await user.saved()).concessions
        await user.press("u")
        assert user.verdict == "Impossible"
        await user.press("x p")
        assert "Then" in user.screen
        await user.press("enter")
        school = await user.saved()
    (second,) = school.concessions
    assert second.granted != first.granted
    assert check_timetable(school, school.timetable).valid
    assert sum(a != b for a, b in zip(school.rules, read_school(THURSDAY).rules, strict=True)) == 1


async def test_scenario_2_both_conflicts_are_shown_and_one_key_mends_both(tmp_path):
    async with running(copied(shared("cases/two-conflicts.fet"), tmp_path)) as user:
        assert "Why: 2 separate conflicts" in user.screen
        assert "The lessons of Helena do not fit in the week." in user.screen
        assert "Ana has too few lessons for so many days." in user.screen
        await user.press("1")
        assert "✗ Ana" in user.screen and "✗ Helena" in user.screen
        await user.press("6 enter")
        assert user.verdict == "Possible"
        whys = sorted(("Ana" in each.why, "Helena" in each.why) for each in user.school.concessions)
        assert whys == [(False, True), (True, False)]


async def test_scenario_3_a_hard_school_that_runs_out_of_time_is_undecided(monkeypatch):
    monkeypatch.setattr(budgets, "AFTER_AN_EDIT", 1e-9)
    async with running(shared("cases/large-tight.deck")) as user:
        assert user.verdict == "Undecided"
        assert "F5: search again" in user.lines[0]


async def test_a_long_repair_shows_that_there_is_more_and_its_preview_scrolls(tmp_path):
    loads = [(f"T{n}", f"C{n}", "Art", 6) for n in range(7)]
    school = school_of(*loads, rules=(DailyLimit(id="one", scope=Scope(each="teacher"), most=1),))
    async with running(written(school, tmp_path)) as user:
        assert "↓" in user.lines[-3]
        await user.press("p")
        before = set(re.findall(r"Then (T\d)", user.words))
        await user.press("tab end")
        assert len(before) < len(before | set(re.findall(r"Then (T\d)", user.words)))


async def test_several_conflicts_are_mended_through_the_guided_steps(tmp_path):
    async with running(
        copied(shared("cases/polivalente-several.deck"), tmp_path), wait=False
    ) as user:
        await user.until(lambda: user.verdict == "Impossible")
        await user.press("escape s")
        steps = []
        while user.verdict == "Impossible" and len(steps) < 12:
            steps.append(int(user.lines[2].split("Step ")[1][0]))
            await user.press("enter")
        school = await user.saved()
    assert (steps[:2], steps[-1]) == ([1, 2], 7)
    assert check_timetable(school, school.timetable).valid
    assert school.concessions


async def test_a_rule_that_is_not_truly_needed_gives_way_in_the_last_step(tmp_path):
    limits = (DailyLimit(id=name, scope=Scope(teachers=(name,)), most=1) for name in ("Ana", "Bia"))
    loads = ("Ana", "6A", "Art", 6), ("Bia", "6B", "Art", 2)
    async with running(written(school_of(*loads, rules=tuple(limits)), tmp_path)) as user:
        await user.press("s")
        await user.press("end space")
        assert "[ ] Ana has" in user.screen
        assert "▸ [x] Bia has" in user.screen
        for _ in range(4):
            await user.press("enter")
        school = await user.saved()
    assert [rule.most for rule in school.rules] == [2, 1]
    assert len(school.concessions) == 1


async def test_scenario_6_a_rule_that_is_off_is_listed_after_reopening_and_can_be_restored(
    tmp_path,
):
    path = written(school_of(("Ana", "6A", "Art", 2), rules=(day_off("Ana", "Mon"),)), tmp_path)
    async with running(path) as user:
        await user.press("4 space")
        assert not (await user.saved()).rules[0].on
    async with running(path) as user:
        await user.press("4")
        assert "[ ]   Ana has Monday off" in user.screen
        await user.press("space")
        assert (await user.saved()).rules[0].on


async def test_scenario_7_a_rule_for_all_is_loosened_only_for_the_teacher_concerned(tmp_path):
    school = school_of(("Ana", "6A", "Art", 21), ("Bia", "6B", "Art", 20))
    async with running(written(school, tmp_path)) as user:
        await user.type("4amost lessons a day\n4\n")
        assert user.verdict == "Impossible"
        assert "✗ Each teacher has at most 4 lessons a day" in user.screen
        await user.press("6 enter")
        school = await user.saved()
    assert [rule.text(school) for rule in school.rules] == [
        "Each teacher except Ana has at most 4 lessons a day",
        "Ana has at most 5 lessons a day",
    ]


async def test_scenario_8_the_history_shows_which_edit_made_it_impossible(tmp_path):
    school = school_of(("Ana", "6A", "Art", 16), ("Bia", "6B", "Art", 3))
    async with running(written(school, tmp_path)) as user:
        await user.press("1 tab f right f shift+tab down tab f 8")
        third, second, first = user.lines[3:6]
        assert "Impossible" in third
        assert "Impossible Ana: day off on Tuesday" in second
        assert "Possible   Ana: day off on Monday" in first
        await user.press("u u")
        assert user.verdict == "Possible"
        assert [rule.days for rule in (await user.saved()).rules] == [("Mon",)]
        await user.press("ctrl+r")
        assert user.verdict == "Impossible"


async def test_scenario_12_one_rule_among_fifty_is_found_by_a_filter_and_switched_off(tmp_path):
    names = ["Mariana", *(f"Teacher {n}" for n in range(48)), "Ana"]
    loads = ((name, f"Class {n}", "Art", 1) for n, name in enumerate(names))
    school = school_of(*loads, rules=tuple(day_off(name, "Fri") for name in names))
    async with running(written(school, tmp_path)) as user:
        await user.type("4/ana\n ")
        assert [rule.id for rule in (await user.saved()).rules if not rule.on] == ["off Ana"]


async def test_scenario_17_both_teachers_are_named_with_what_each_could_close_school(tmp_path):
    loads = ("Ana", "6A", "Art", 5), ("Bia", "6A", "Maths", 5)
    school = school_of(*loads, periods=2, rules=(day_off("Ana", "Mon"), day_off("Bia", "Mon")))
    async with running(written(school, tmp_path)) as user:
        assert "Ana and Bia" in user.screen
        assert "Move Ana's day off from Monday to" in user.screen
        assert "Move Bia's day off from Monday to" in user.screen
        await user.press("g")
        assert "This rule is part of the conflict." in user.screen
        await user.press("6 down enter")
        assert {rule.days for rule in (await user.saved()).rules} > {("Mon",)}


async def test_a_concession_is_won_back_once_there_is_room(tmp_path):
    limit = DailyLimit(id="limit", scope=Scope(teachers=("Ana",)), most=1)
    async with running(
        written(school_of(("Ana", "6A", "Art", 6), rules=(limit,)), tmp_path)
    ) as user:
        await user.press("enter")
        await user.press("8 tab enter")
        assert "Nothing was won back" in user.screen
        await user.press("3 -")
        await user.press("8 enter")
        school = await user.saved()
    assert (school.rules, school.concessions) == ((limit,), ())


async def test_optimising_lowers_the_cost_and_an_unmet_wish_is_explained(tmp_path):
    def wish(name, times, weight):
        scope, priority = Scope(teachers=("Ana",)), Priority.WISH
        return Unavailable(id=name, scope=scope, times=times, priority=priority, weight=weight)

    school = school_of(("Ana", "6A", "Art", 3), days=("Mon", "Tue"), periods=2)
    monday, tuesday = school.week.times[:2], school.week.times[2:]
    dear = (Lesson("Ana 6A", "Mon", "1", 2), Lesson("Ana 6A", "Tue", "1"))
    school = replace(school, rules=(wish("a", monday, 100), wish("b", tuesday, 1)), timetable=dear)
    async with running(written(school, tmp_path)) as user:
        assert "cost 201" in user.lines[0]
        await user.press("o")
        assert "201 → 102" in user.screen
        assert "Ana 102" in user.screen
        await user.press("enter")
        assert "cannot all hold" in user.screen
        await user.press("escape")
        school = await user.saved()
    assert check_timetable(school, school.timetable).cost == 102


async def test_scenario_11_a_replacement_away_on_fridays_takes_the_fewest_moves(tmp_path):
    lessons = tuple(Lesson("Ana 6A", day, "1") for day in ("Mon", "Wed", "Fri"))
    async with running(
        written(school_of(("Ana", "6A", "Art", 3), timetable=lessons), tmp_path)
    ) as user:
        await user.type("1\nEva\n\t")
        await user.press("end d 6")
        assert "1 lesson moved" in user.lines[0]
        assert "6A's Art with Eva: from Friday 1 to" in user.screen
        timetable = (await user.saved()).timetable
    assert {lesson.time for lesson in timetable} >= {("Mon", "1"), ("Wed", "1")}
    assert "Fri" not in {lesson.day for lesson in timetable}


async def test_escape_stops_a_search_and_typing_never_waits(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "follow", endless)
    async with running(written(school_of(("Ana", "6A", "Art", 3)), tmp_path), wait=False) as user:
        await user.press("3 +", wait=False)
        await user.until(lambda: "Counting sheep" in user.lines[0])
        assert (user.verdict, user.school.courses[0].load) == ("Searching", 4)
        child = user.app.session.searcher.child
        await user.press("escape", wait=False)
        assert user.verdict == "Undecided"
        await user.until(lambda: child.connection.closed)
        with pytest.raises(ProcessLookupError):
            os.kill(child.pid, 0)


async def test_the_death_of_the_solver_is_told_and_survived(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "follow", endless)
        async with running(
            written(school_of(("Ana", "6A", "Art", 3)), tmp_path), wait=False
        ) as user:
            await user.until(lambda: "Counting sheep" in user.lines[0])
            os.kill(user.app.session.searcher.child.pid, signal.SIGKILL)
            await user.settle()
            assert "ended unexpectedly" in user.screen
            assert user.verdict == "Undecided"
            patch.undo()
            await user.press("f5")
            assert user.verdict == "Possible"


async def test_a_late_answer_for_an_older_state_is_never_shown(tmp_path, monkeypatch):
    def late(school, *_):
        if school.courses[0].load == 3:
            yield Answer(Status.INFEASIBLE)
        yield from endless()

    monkeypatch.setattr(jobs, "follow", late)
    async with running(written(school_of(("Ana", "6A", "Art", 2)), tmp_path), wait=False) as user:
        delayed = []
        monkeypatch.setattr(user.app.session.searcher, "_post", delayed.append)
        await user.press("3 +", wait=False)
        await user.until(lambda: delayed)
        await user.press("+", wait=False)
        user.app.post(delayed[0])
        await user.drain()
        assert user.verdict == "Searching"
