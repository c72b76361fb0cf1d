"""Renaming, deleting, painting and the load matrix keep a school whole."""

import random
from dataclasses import replace

import pytest

from core.check.checker import check_timetable
from core.check.hand_moves import moves
from core.check.validate import problems
from core.edit import matrix, painting
from core.edit.editing import LISTS, delete, losses, rename, week_with, with_week
from core.edit.pasting import read_block
from core.errors import InputError
from core.formats import read_school
from core.rules import KINDS, Scope
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.rules.in_force import hard_rules
from core.school import Course, School, SchoolClass, Teacher, Time, Week, Who
from tests.support import ROOT
from tests.tiny import all_timetables, ruled_school, some_timetables

EVERY_RULE = read_school(ROOT / "sample_inputs/every-rule.toml")
MEMBERS = [
    (kind, getattr(item, "id", item))
    for kind in ("teacher", "class", "subject", "room", "resource", "course")
    for item in getattr(EVERY_RULE, LISTS[kind])
]
SMALL = School(
    Week(("Mon", "Tue"), ("1", "2", "3")),
    teachers=(Teacher("P1", "José"), Teacher("Bia")),
    classes=(SchoolClass("101"), SchoolClass("102")),
    courses=(Course("c", ("P1",), ("101",), load=3, lengths=(2, 1)),),
)


def test_renaming_anything_leaves_no_trace_of_the_old_name_and_can_be_reversed():
    for kind, name in MEMBERS:
        renamed = rename(EVERY_RULE, kind, name, "new")
        assert problems(renamed) == []
        assert len(hard_rules(renamed)) == len(hard_rules(EVERY_RULE))
        assert rename(renamed, kind, "new", name) == EVERY_RULE


def test_deleting_anything_leaves_a_sound_school_and_widens_no_rule():
    for kind, name in MEMBERS:
        after = delete(EVERY_RULE, kind, [name])
        assert problems(after) == []
        before = {rule.id: rule.scope.filters for rule in EVERY_RULE.rules}
        assert all(rule.scope.filters == before[rule.id] for rule in after.rules)


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_renaming_the_week_keeps_the_meaning_of_every_kind(kind):
    rng = random.Random(kind)
    school = ruled_school(rng, [kind], 2)
    days, periods = (
        tuple(f"{name}!" for name in names) for names in (school.week.days, school.week.periods)
    )
    for timetable in some_timetables(rng, school, 20):
        new = with_week(replace(school, timetable=timetable), week_with(school.week, days, periods))
        assert len(new.timetable) == len(timetable)
        old_faults, faults = check_timetable(school, timetable), check_timetable(new, new.timetable)
        assert [each.source for each in faults.broken] == [e.source for e in old_faults.broken]
    week = school.week
    shorter = with_week(school, week_with(week, week.days[: 1 + week.halves], week.periods[1:]))
    assert problems(shorter) == []


def test_a_day_off_on_a_day_that_goes_is_lost_rather_than_made_free():
    rule = DayOff(id="off", scope=Scope(teachers=("Bia",)), days=("Tue",))
    school = replace(SMALL, rules=(rule,))
    assert losses(school, with_week(school, Week(("Mon",), ("1", "2", "3")))).rules == [rule]


def test_painting_shows_shared_rules_but_changes_only_ones_own():
    lunch = Unavailable(id="lunch", times=(Time("Mon", "2"),))
    bia, times = Who("teacher", "Bia"), [Time("Mon", "1"), Time("Mon", "2")]
    school = painting.paint(replace(SMALL, rules=(lunch,)), bia, times, "3")
    assert [(p.brush, p.own) for p in map(painting.painted(school, bia).get, times)] == [
        ("3", True),
        ("x", False),
    ]
    assert painting.paint(school, bia, times, "1").rules == (lunch,)


def test_capacity_counts_a_free_day_off_on_the_cheapest_day():
    bia = Who("teacher", "Bia")
    school = replace(SMALL, rules=(DayOff(id="off", scope=Scope(teachers=("Bia",))),))
    assert painting.capacity(painting.paint(school, bia, [Time("Tue", "1")], "x"), bia) == 3


@pytest.mark.parametrize(("load", "lengths"), [(5, (2, 1, 1, 1)), (2, (2,)), (1, (1,)), (0, ())])
def test_given_lengths_follow_the_load(load, lengths):
    assert matrix.set_loads(SMALL, {("P1", "101"): load}).courses[0].lengths == lengths


@pytest.mark.parametrize(
    ("text", "loads"),
    [
        ("4", {("P1", "101"): 4}),
        ("101\t102", {("P1", "101"): 101, ("P1", "102"): 102}),
        (
            "3,0\t\r\n-\t2.0\r\n",
            {("P1", "101"): 3, ("P1", "102"): 0, ("Bia", "101"): 0, ("Bia", "102"): 2},
        ),
        ("bia\t1\nJOSE\t2", {("Bia", "101"): 1, ("P1", "101"): 2}),
        ("Teacher\t102\t101\nBia\t1\t2", {("Bia", "102"): 1, ("Bia", "101"): 2}),
        ("\t102\t103\nCaio\t1\t2", {("Caio", "102"): 1, ("Caio", "103"): 2}),
    ],
)
def test_a_pasted_block_is_read_with_or_without_its_names(text, loads):
    assert read_block(SMALL, text, ["P1", "Bia"], ["101", "102"]).loads == loads


@pytest.mark.parametrize(
    "text", ["", "hello", "1\t2\t3", "1\n2\n3", "1.5", "1.000", "-1\t2", "Bia\t1\nBia\t2"]
)
def test_a_block_that_does_not_fit_is_refused(text):
    with pytest.raises(InputError):
        read_block(SMALL, text, ["P1", "Bia"], ["101", "102"])


@pytest.mark.parametrize("seed", range(25))
def test_every_free_place_of_a_lesson_is_offered(seed):
    school = ruled_school(random.Random(seed), ["unavailable", "daily_limit", "gaps"], 1)
    for timetable in list(all_timetables(school, rules=hard_rules(school)))[:3]:
        lesson, *rest = timetable
        placed = {
            t: (lesson._replace(day=t.day, period=t.period), *rest) for t in school.week.times
        }
        free = {time for time, each in placed.items() if check_timetable(school, each).valid}
        offered = list(moves(replace(school, timetable=timetable), lesson))
        assert {move.time for move in offered if not move.swapped} == free - {lesson.time}
        assert all(check_timetable(school, move.timetable).valid for move in offered)
