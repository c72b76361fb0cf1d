import random
from collections import Counter
from dataclasses import replace

import pytest

from core.check.checker import check_timetable
from core.rules import KINDS, Scope
from core.rules.availability import Unavailable
from core.rules.daily import Gaps
from core.rules.days_off import DayOff
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Course, Priority, School, SchoolClass, Teacher, Week
from core.search.effort import Effort, Status
from core.search.local.machine_code import kernel
from core.search.timetable import search
from relax import verdict
from relax.answers import Answer
from relax.conflicts import witnesses
from relax.conflicts.forced_steps import find_chain
from relax.conflicts.oracle import counted
from relax.conflicts.witnesses import Witnesses
from relax.explain import explain
from relax.verdict import decide
from tests.relax.jobs import case, last, sample
from tests.tiny import possible, ruled_school


def sources(conflict):
    return {rule.source for rule in conflict.rules if not isinstance(rule, Load)}


@pytest.mark.parametrize("seed", range(6))
def test_a_conflict_is_impossible_and_minimal_by_brute_force(seed):
    rng, conflicts = random.Random(seed), 0
    for _ in range(30):
        school = ruled_school(rng, KINDS, 3)
        answer = last(explain, school)
        assert (answer.status is Status.FEASIBLE) == possible(school)
        for conflict in answer.conflicts:
            conflicts += 1
            assert conflict.minimal
            assert not possible(school, conflict.rules)
            for rule in conflict.rules:
                assert possible(school, [other for other in conflict.rules if other is not rule])
    assert conflicts > 5


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("didactic-pinned", "count"),
        ("didactic-unbroken", "chain"),
        ("didactic-crowded", "chain"),
        ("polivalente-thursday", "count"),
        ("polivalente-tuesday", "count"),
        ("polivalente-friday", "count"),
        ("polivalente-several", "count"),
        ("medium-infeasible", "count"),
        ("large-infeasible", "count"),
    ],
)
def test_the_decks_get_a_minimal_conflict_and_a_reason(name, form):
    (conflict,) = last(explain, case(f"{name}.deck")).conflicts
    assert (conflict.minimal, conflict.reason.form) == (True, form)


def test_a_pin_on_a_day_off_is_two_rules_and_no_load():
    (conflict,) = last(explain, case("didactic-pinned.deck")).conflicts
    assert {rule.source for rule in conflict.rules} == {"RC P04 SEG 1H T1", "FS P04"}


@pytest.mark.parametrize(
    ("name", "arithmetic"),
    [
        ("short-days", "takes 8 periods, but the load is only 5"),
        ("mornings-only", "needs 24 periods a week, but can have at most 23"),
        ("thin-period", "need 3 lessons, but the teachers who are in can give at most 2"),
    ],
)
def test_scenario_1_the_two_rules_the_arithmetic_and_no_innocent_rule(name, arithmetic):
    (conflict,) = last(explain, case(f"{name}.fet")).conflicts
    assert sources(conflict) == {"time 4", "time 5"}
    assert arithmetic in conflict.reason.summary


def test_scenario_2_both_conflicts_are_listed():
    answer = last(explain, case("two-conflicts.fet"), every=True)
    found = sorted(sorted(sources(conflict)) for conflict in answer.conflicts)
    assert found == [["time 4", "time 5"], ["time 6", "time 7"]]


def test_all_conflicts_are_separate_and_leave_a_possible_school():
    school = case("polivalente-several.deck")
    conflicts = [sources(conflict) for conflict in last(explain, school, every=True).conflicts]
    blamed = set().union(*conflicts)
    assert len(conflicts) > 1
    assert len(blamed) == sum(map(len, conflicts))
    rest = replace(school, rules=tuple(rule for rule in school.rules if rule.id not in blamed))
    assert last(decide, rest).status is Status.FEASIBLE


def test_step_names_the_teacher_at_whom_it_jams():
    answer = last(explain, case("didactic-pinned.deck"), stepwise=True)
    assert answer.notes == ("It jams when the rules of RUBISTENIO are added.",)
    assert answer.conflicts[0].minimal


def test_the_certificate_comes_at_once_and_is_not_called_minimal():
    events = explain(sample("polivalente-thursday"), Effort(jobs=1))
    (conflict,) = next(event for event in events if isinstance(event, Answer)).conflicts
    assert not conflict.minimal
    assert "need 15 lessons" in conflict.reason.summary


def test_out_of_time_is_undecided():
    assert list(decide(sample("polivalente"), Effort(deadline=0, jobs=1)))[-1] == Answer()


def test_a_wish_never_makes_a_school_impossible():
    school = sample("polivalente-thursday")
    rules = (replace(r, priority=Priority.WISH) if r.id == "FB P01" else r for r in school.rules)
    assert last(decide, replace(school, rules=tuple(rules))).status is Status.FEASIBLE


def test_a_timetable_that_still_passes_needs_no_search():
    school = sample("didactic")
    timetable = last(decide, school).timetable
    events = list(decide(school, Effort(deadline=0, jobs=1), near=timetable))
    assert events == [Answer(Status.FEASIBLE, (timetable,))]


@pytest.mark.parametrize(
    ("name", "status"),
    [("polivalente", Status.FEASIBLE), ("polivalente-thursday", Status.INFEASIBLE)],
)
def test_the_race_of_a_large_school_gives_the_same_verdicts(monkeypatch, name, status):
    monkeypatch.setattr(verdict, "SMALL_SCHOOL", 0)
    answer = list(explain(sample(name), Effort(jobs=2)))[-1]
    assert answer.status is status
    assert all(conflict.minimal for conflict in answer.conflicts)


def test_chains_are_found_only_for_impossible_schools():
    kinds = ["day_off", "unavailable", "blocks", "unbroken", "daily_limit", "pin"]
    found = 0
    for seed in range(120):
        school = ruled_school(random.Random(seed), kinds, 3)
        rules = hard_rules(school)
        if chain := find_chain(school, rules, Effort()):
            found += 1
            assert not possible(school, chain.grounds), seed
    assert found > 20


@pytest.mark.parametrize("name", ["didactic-unbroken", "didactic-crowded"])
def test_the_rules_that_a_chain_rests_on_are_refuted_by_sat_too(name):
    school = case(f"{name}.deck")
    rules = hard_rules(school)
    grounds = find_chain(school, rules, Effort()).grounds
    assert len(grounds) < len(rules)
    assert search(school, grounds, Effort(jobs=1)).status is Status.INFEASIBLE


def test_rotation_names_only_rules_that_are_needed():
    named = Counter()
    for seed in range(150):
        school = ruled_school(random.Random(seed), KINDS, 2)
        rules = hard_rules(school)
        for needed in Witnesses(school, Effort()).rotate(rules, rules):
            named[isinstance(needed, Load)] += 1
            assert possible(school, [rule for rule in rules if rule is not needed]), seed
    assert min(named[True], named[False]) > 10


def test_a_free_day_off_that_fails_on_each_day_is_blamed():
    """Two classes need both of X and Y in the first period of either day."""
    week = Week(("Mon", "Tue"), ("1", "2", "3", "4"))
    courses = [Course(t + k, (t,), (k,), load=1 + (t == "Y")) for t in "XYZ" for k in "AB"]
    courses += [Course(f"W{k}", (f"W{k}",), (k,), load=4) for k in "AB"]
    firsts = tuple(time for time in week.times if time.period == "1")
    school = School(
        week,
        teachers=tuple(map(Teacher, ("X", "Y", "Z", "WA", "WB"))),
        classes=(SchoolClass("A"), SchoolClass("B")),
        courses=tuple(courses),
        rules=(
            Unavailable(id="late", scope=Scope(teachers=("Z", "WA", "WB")), times=firsts),
            DayOff(id="off", scope=Scope(teachers=("X",))),
        ),
    )
    assert not counted(school, hard_rules(school))
    (proof,) = last(explain, school).conflicts
    assert {rule.id for rule in proof.rules if not isinstance(rule, Load)} == {"late", "off"}
    assert set(proof.rules) <= set(hard_rules(school))


def test_the_compiled_search_finds_the_witness_that_ejection_cannot(monkeypatch):
    """Ejection does not read gaps, and next to never leaves none by chance."""
    assert kernel(Effort())
    week = Week(("Mon", "Tue"), tuple("abcdefghijkl"))
    courses = tuple(Course(name, (name,), load=6) for name in "XYZ")
    gaps = Gaps(id="gaps", scope=Scope(each="teacher"))
    school = School(week, teachers=tuple(map(Teacher, "XYZ")), courses=courses, rules=(gaps,))
    rules = hard_rules(school)
    assert not Witnesses(school, Effort(jobs=2)).find(rules, patient=True)
    monkeypatch.setattr(witnesses, "SMALL_SCHOOL", 0)
    found = Witnesses(school, Effort(jobs=2)).find(rules, patient=True)
    assert check_timetable(school, found.timetable).valid
