import random

import pytest

from core.check.checker import check_timetable
from core.formats import read_school
from core.rules import KINDS
from core.rules.in_force import hard_rules
from core.search.ejection.board import Board
from core.search.ejection.ejection import Ejection
from tests.support import ROOT
from tests.tiny import possible, ruled_school

UNDERSTOOD = ["day_off", "unavailable", "unbroken", "daily_limit"]


def searched(school, steps=200, near=()):
    search = Ejection(Board(school, hard_rules(school)), near=near)
    return search.run(steps), search.timetable


def test_no_kind_of_rule_leads_it_into_a_clash_or_a_wrong_room():
    placed = 0
    for seed in range(300):
        school = ruled_school(random.Random(seed), KINDS, 3)
        _, timetable = searched(school, 20)
        assert check_timetable(school, timetable, ()).valid, seed
        placed += len(timetable)
    assert placed > 500


def test_it_finishes_exactly_when_a_tiny_school_is_possible():
    outcomes = []
    for seed in range(200):
        school = ruled_school(random.Random(seed), UNDERSTOOD, 2)
        rules = hard_rules(school)
        if all(school.exclusive(rule.concerns(school)) for rule in rules):
            finished, timetable = searched(school)
            assert finished == possible(school), seed
            assert not finished or check_timetable(school, timetable).valid, seed
            outcomes.append(finished)
    assert min(outcomes.count(True), outcomes.count(False)) > 20


@pytest.mark.parametrize("name", ["didactic", "polivalente"])
def test_it_solves_a_deck_with_doubles_pins_and_free_days_off_and_keeps_that_timetable(name):
    school = read_school(ROOT / "sample_inputs" / f"{name}.deck")
    finished, timetable = searched(school, 10_000)
    assert finished
    assert check_timetable(school, timetable).valid
    kept = Ejection(Board(school, hard_rules(school)), near=timetable)
    assert len(kept.out) < len(timetable) / 10
