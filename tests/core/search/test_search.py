"""Every way of searching against brute force, and what mending keeps."""

import multiprocessing
import random
from dataclasses import replace
from itertools import combinations

import pytest

from core.check.checker import check_timetable
from core.formats import read_school
from core.formats.deck import read_deck
from core.model import domain
from core.model.clashes import thinned
from core.model.model import Model
from core.model.units import Unit
from core.rules import KINDS, Scope
from core.rules.availability import Unavailable
from core.rules.in_force import hard_rules, with_rule
from core.rules.rooms import RoomClosed
from core.school import Course, Room, School, Teacher, Week
from core.search import timetable as searching
from core.search.effort import Effort, Status
from core.search.sat.settings import solver_for
from core.search.timetable import search
from relax.verdict import decide
from tests.bench.generate import made_up_deck
from tests.support import ROOT
from tests.tiny import about_rooms, possible, ruled_school, some_timetables

ALONE = Effort(jobs=1)


def tiny_schools(number):
    return (ruled_school(random.Random(f"search {seed}"), KINDS, 2) for seed in range(number))


def solved(school, effort=ALONE, **more):
    return search(school, hard_rules(school), effort, **more)


def verdict(school):
    return Status.FEASIBLE if possible(school) else Status.INFEASIBLE


@pytest.fixture(scope="module")
def polivalente():
    return read_school(ROOT / "sample_inputs" / "polivalente.deck")


def test_each_setting_agrees_with_brute_force():
    verdicts = set()
    for seed, school in enumerate(tiny_schools(150)):
        facts = Model(school, hard_rules(school)).facts
        verdicts.add(expected := possible(school))
        for thorough in (False, True):
            true = solver_for(facts, seed, thorough).solve().true
            assert (true is not None) == expected
            assert true is None or check_timetable(school, facts.timetable(true)).valid
    assert verdicts == {True, False}


def test_the_race_agrees_with_brute_force_and_leaves_no_process(monkeypatch):
    monkeypatch.setattr(searching, "SMALL_FORMULA", 0)
    monkeypatch.setattr("relax.verdict.SMALL_SCHOOL", 0)
    before = multiprocessing.active_children()
    for school in tiny_schools(20):
        *_, answer = decide(school, Effort(jobs=3))
        assert answer.status is verdict(school)
    assert multiprocessing.active_children() == before


def test_any_starting_timetable_leaves_the_verdict_alone():
    for school in tiny_schools(100):
        expected = verdict(school)
        for near in some_timetables(random.Random(0), school, 4, partial={"c0"}):
            assert solved(school, near=near).status is expected


def test_a_timetable_that_still_holds_is_kept(polivalente):
    old = solved(polivalente, Effort(seed=3, jobs=1)).timetable
    assert solved(polivalente, near=old).timetable == old


def test_lessons_of_unknown_courses_and_days_are_left_behind(polivalente):
    old = solved(polivalente).timetable
    near = (*old, old[0]._replace(course="gone"), old[0]._replace(day="Sunday"))
    assert solved(polivalente, near=near).timetable == old


def test_an_edit_moves_far_less_than_a_new_search():
    school = read_deck(made_up_deck(0, classes=8, closed=0))
    old, mended, fresh = solved(school).timetable, 0, 0
    for lesson in old[::25]:
        scope = Scope(courses=(lesson.course,))
        edited = with_rule(school, Unavailable(id="away", scope=scope, times=(lesson.time,)))
        mended += len(set(old) - set(solved(edited, near=old).timetable))
        fresh += len(set(old) - set(solved(edited, Effort(seed=1, jobs=1)).timetable))
    assert 0 < mended < fresh / 2


def test_a_seed_decides_the_timetable(polivalente):
    found = [
        solved(polivalente, Effort(seed=seed, jobs=1)).timetable for seed in (1, 1, 2, -(2**40))
    ]
    assert found[0] == found[1]
    assert len(set(found)) == 3


def test_out_of_time_or_work_is_undecided(polivalente):
    assert solved(polivalente, Effort(deadline=0)).status is Status.UNKNOWN
    assert solved(polivalente, conflicts=1).status is Status.UNKNOWN


def test_thinned_cliques_keep_the_same_pairs_apart():
    def pairs(cliques):
        return {frozenset(pair) for clique in cliques for pair in combinations(clique, 2)}

    rng, units = random.Random(0), [Unit([]) for _ in range(30)]
    cliques = [(*units[:6], *rng.sample(units[6:], rng.randint(1, 6))) for _ in range(40)]
    fewer = list(thinned(units, cliques))
    assert pairs(fewer) == pairs(cliques)
    assert sum(len(clique) < 3 for clique in fewer) not in (0, len(fewer))


def roomy_school(rng):
    """Three lessons that compete for rooms, one of them virtual, which close at random."""
    week, real = Week(("Mon",), ("1", "2", "3")), ("R1", "R2", "R3")
    rooms = (*map(Room, real), Room("V", sets=(("R1", "R2"), ("R2", "R3"))))
    courses = []
    for name in "abc":
        length, choice = rng.choice([1, 2, 2, 3]), rng.sample([*real, "V"], rng.choice([1, 2]))
        courses.append(Course(name, (name,), load=length, lengths=(length,), rooms=tuple(choice)))
    closed = [RoomClosed(id=r, rooms=(r,), times=(rng.choice(week.times),)) for r in real]
    return School(
        week,
        teachers=tuple(map(Teacher, "abc")),
        rooms=rooms,
        courses=tuple(courses),
        rules=tuple(rng.sample(closed, rng.randint(0, 2))),
    )


def test_rooms_after_times_agrees_with_choosing_both_at_once():
    def holds(model):
        return solver_for(model.facts, 0).solve().true is not None

    cases = set()
    for seed in range(400):
        school = roomy_school(random.Random(seed))
        rules = hard_rules(school)
        expected = holds(Model(school, rules))
        assert solved(school).status is (Status.FEASIBLE if expected else Status.INFEASIBLE)
        cases.add((holds(Model(school, rules, lean=True)), expected))
    # The pools refute some schools, and promise too much to others.
    assert cases == {(True, True), (True, False), (False, False)}


def test_rules_on_rooms_that_are_put_off_still_hold(monkeypatch):
    monkeypatch.setattr(domain, "ROOM_CHOICES", 0)
    kinds = [name for name, kind in KINDS.items() if about_rooms(kind)]
    for seed in range(80):
        school = ruled_school(random.Random(f"put off {seed}"), kinds, 3)
        assert solved(school).status is verdict(school)


def test_mending_keeps_the_rooms():
    school = roomy_school(random.Random(0))
    courses = tuple(replace(c, rooms=("R1", "R2", "R3")) for c in school.courses)
    school = replace(school, courses=courses, rules=())
    old = solved(school).timetable
    for rooms in (("R1", "R2", "R3"), ("R3", "R1", "R2")):
        near = tuple(lesson._replace(room=room) for lesson, room in zip(old, rooms, strict=True))
        assert solved(school, near=near).timetable == near
