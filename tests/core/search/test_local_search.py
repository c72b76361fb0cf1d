"""The compiled search, held against the checker and brute force on tiny schools."""

import random
from dataclasses import replace

import pytest

from core.budgets.annealing import Regime
from core.check.checker import check_timetable
from core.formats import read_school
from core.rules import KINDS, Scope
from core.rules.availability import Unavailable
from core.rules.in_force import hard_rules, wishes
from core.rules.load import Load
from core.school import Course, Priority, Room, School, Teacher, Week
from core.search.effort import Effort
from core.search.local import machine_code
from core.search.local.search import LocalSearch, annealing
from core.search.local.state import COST
from core.search.portfolio import Incumbent
from core.search.prices import NO_CAP, Price
from tests.support import ROOT
from tests.tiny import choosing_school, possible, ruled_school

HOT = Regime(hard=2, soft=0.5, price=1)


def local_search(school, hard, prices=()):
    search = LocalSearch(machine_code.kernel(Effort()), school, hard, prices)
    search.start()
    return search


def schools(kind):
    for seed in range(14):
        make = ruled_school if seed < 12 else choosing_school
        yield make(random.Random(f"local {kind} {seed}"), [kind], 1)


def current(search):
    search.state.best_slot[:], search.state.best_venue[:] = search.state.slot, search.state.venue
    return search.best()


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_the_counters_cost_what_the_checker_measures_after_any_moves(kind):
    compared = 0
    for school in schools(kind):
        school = replace(
            school, rules=tuple(replace(r, priority=Priority.WISH, weight=3) for r in school.rules)
        )
        search = local_search(school, hard_rules(school), list(map(Price.of_wish, wishes(school))))
        for _ in range(8 * search.is_placeable):
            search.run(HOT, 40)
            if not search.state.broken[0]:
                check = check_timetable(school, current(search))
                assert (check.broken, check.cost) == ((), search.state.numbers[COST]), school
                compared += 1
    assert compared > 10


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_it_finds_only_valid_timetables_and_nearly_all_that_exist(kind):
    missed = 0
    for school in schools(kind):
        search = local_search(school, hard_rules(school))
        search.run(HOT, 5000)
        if search.is_placeable and search.cost < NO_CAP:
            assert check_timetable(school, search.best()).valid, school
        elif not school.choices:
            missed += possible(school)
    assert missed <= 2


def test_no_move_takes_a_lesson_twice():
    """A room's counters also count the lessons that chose it, but do not know who those are."""
    rooms = [("R1", "R2")] * 8 + [("R1",)] * 5
    school = School(
        Week(("Mon",), tuple("123456")),
        rooms=(Room("R1"), Room("R2")),
        courses=tuple(Course(f"c{n}", load=1, rooms=own) for n, own in enumerate(rooms)),
    )
    search, longest = local_search(school, hard_rules(school)), 0
    for _ in range(3000):
        search.run(HOT._replace(blocks=1), 1)
        size, *pieces = search.state.chain
        assert len(set(pieces[:size])) == size
        longest = max(longest, size)
    assert longest > 2


def test_a_rule_costs_no_more_than_a_rung_that_the_timetable_keeps():
    week = Week(("Mon", "Tue"), ("1", "2"))
    monday, tuesday = (
        Unavailable(id="away", scope=Scope(teachers=("Ana",)), times=times)
        for times in (week.times[:2], week.times[2:])
    )
    art, music = Course("Art", ("Ana",), load=2), Course("Music", ("Ana",), load=1)
    for courses, cost in (((art,), 1), ((art, music), 7)):
        school = School(week, teachers=(Teacher("Ana"),), courses=courses)
        loads = list(map(Load.of, courses))
        prices = [Price(tuesday, 5, 2, rungs=((1, monday),)), Price(replace(monday, id="b"), 0, 50)]
        search = local_search(school, loads, prices[: 2 if len(courses) == 1 else 1])
        search.run(HOT, 2000)
        assert search.cost == cost


def test_the_same_seed_gives_the_same_timetable_of_a_real_school():
    school = read_school(ROOT / "sample_inputs/polivalente.deck")

    def first(seed):
        found = annealing(school, hard_rules(school), (), Incumbent(school), Effort(seed=seed))
        return next(filter(None, found)).timetable

    assert first(1) == first(1) != first(2)


@pytest.fixture
def cold(monkeypatch, tmp_path):
    """An empty cache, and a compiler that hands over the code of the shared one."""
    machine_code.kernel(Effort())
    code, calls = machine_code._cached(), []
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(machine_code, "_loaded", [])
    monkeypatch.setattr("core.search.local.compiler.compile_kernel", lambda *_: code)
    monkeypatch.setattr("core.search.detached.run_in_background", calls.append)
    return calls


def test_the_compiler_is_started_once_and_nobody_has_to_wait_for_it(cold):
    assert machine_code.compile_in_background() and machine_code.compile_in_background()
    assert len(cold) == 1
    assert machine_code.kernel(Effort.within(0.01)) is None
    machine_code.compile_now()
    assert machine_code.kernel(Effort())


@pytest.mark.parametrize("damage", [lambda b: b[: len(b) // 2], lambda b: b[:99] + b"?" + b[100:]])
def test_a_damaged_cache_is_never_run(cold, damage):
    machine_code.compile_now()
    assert machine_code.is_compiled()
    machine_code._path().write_bytes(damage(machine_code._path().read_bytes()))
    assert not machine_code.is_compiled()
    machine_code.compile_in_background()
    assert len(cold) == 1


def test_with_nowhere_to_write_it_compiles_for_this_process_alone(cold, tmp_path):
    (tmp_path / "cache").write_text("A file is in the way.")
    assert machine_code.kernel(Effort())
    assert not cold
