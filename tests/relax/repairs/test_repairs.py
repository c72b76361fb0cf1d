import random
from dataclasses import replace
from itertools import combinations

import pytest

from core.check.checker import check_timetable
from core.rules import KINDS, Rule, Scope
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit
from core.rules.in_force import hard_rules
from core.school import Course, Priority, School, SchoolClass, Teacher, Week
from core.search.effort import Effort, Status
from core.search.timetable import Found
from relax.answers import Answer
from relax.repairs import from_below
from relax.repairs.changes import apply, changed, ladder_of
from relax.repairs.concessions import win_back
from relax.repairs.ladders import Ladders
from relax.repairs.plan import FLOW_KINDS, find_repairs
from tests.relax.jobs import case, last, sample
from tests.tiny import possible, ruled_school

WEEK = Week(("Mon", "Tue", "Wed", "Thu", "Fri"), ("1", "2", "3", "4", "5"))


def assert_mends(school, repair):
    assert check_timetable(changed(school, repair.changes), repair.timetable).valid
    assert len({change.rule.id for change in repair.changes}) == len(repair.changes)
    assert all(change.rule.priority is Priority.REQUIRED for change in repair.changes)


def cheaper_plans(school, pain):
    rules = (rule for rule in hard_rules(school) if rule.priority is Priority.REQUIRED)
    changes = [change for rule in rules for change in ladder_of(school, rule) if change.pain < pain]
    for plan in (*combinations(changes, 1), *combinations(changes, 2)):
        if len({c.rule.id for c in plan}) == len(plan) and sum(c.pain for c in plan) < pain:
            yield plan


@pytest.mark.parametrize("seed", range(5))
def test_repairs_are_whole_needed_and_the_least_painful_by_brute_force(seed):
    rng, mended = random.Random(seed), 0
    for _ in range(25):
        school = ruled_school(rng, KINDS, 2)
        answer = last(find_repairs, school, most=3)
        if answer.status is Status.INFEASIBLE:
            assert answer.hopeless != bool(answer.repairs)
            assert answer.hopeless != possible(replace(school, rules=()))
        pains = [repair.pain for repair in answer.repairs]
        assert pains == sorted(pains)
        for repair in answer.repairs:
            mended += 1
            assert_mends(school, repair)
            assert repair.optimal == (repair.pain == pains[0])
            for fewer in combinations(repair.changes, len(repair.changes) - 1):
                assert not possible(changed(school, fewer))
        for plan in cheaper_plans(school, pains[0]) if pains else ():
            assert not possible(changed(school, plan)), plan
    assert mended > 3


@pytest.mark.parametrize(
    ("name", "count"),
    [
        *((f"didactic-{name}.deck", 1) for name in ("pinned", "unbroken", "crowded")),
        *((f"polivalente-{name}.deck", 1) for name in ("thursday", "tuesday", "friday")),
        ("polivalente-several.deck", 2),
        ("medium-infeasible.deck", 1),
        *((f"{name}.fet", 1) for name in ("short-days", "mornings-only", "thin-period")),
    ],
)
def test_the_fewest_changes(name, count):
    school = case(name)
    (repair,) = last(find_repairs, school, fewest=True, most=1).repairs
    assert (len(repair.changes), repair.optimal) == (count, True)
    assert_mends(school, repair)


def test_scenario_2_each_repair_mends_both_conflicts():
    school = case("two-conflicts.fet")
    repairs = last(find_repairs, school).repairs
    assert len(repairs) > 1
    for repair in repairs:
        first, second = sorted(change.rule.source for change in repair.changes)
        assert first in ("time 4", "time 5")
        assert second in ("time 6", "time 7")
        assert_mends(school, repair)


def asked(answer):
    return [repair.changes[0].teachers[0] for repair in answer.repairs]


def test_thursday_takes_one_move_and_the_alternatives_ask_other_teachers():
    answer = last(find_repairs, sample("polivalente-thursday"))
    assert [change.action for change in answer.repairs[0].changes] == ["move"]
    assert len(set(asked(answer))) == 5


def test_pain_is_the_schools_to_set_per_teacher_rule_and_kind():
    school = sample("polivalente-thursday")
    spared = replace(school, teacher_pain=(("P01", 2), ("P03", 2), ("P07", 2)))
    assert asked(last(find_repairs, spared, most=1)) == ["P04"]
    rules = tuple(replace(r, pain=0.5) if r.id == "FB P07" else r for r in school.rules)
    assert asked(last(find_repairs, replace(school, rules=rules), most=1)) == ["P07"]
    (repair,) = last(find_repairs, replace(school, kind_pain=(("day_off", 9),)), most=1).repairs
    assert isinstance(repair.changes[0].rule, DailyLimit)


def test_a_tie_spares_whoever_gave_way_before():
    school = sample("polivalente-thursday")
    repairs = last(find_repairs, school, most=4).repairs
    for spared in repairs[:2]:
        earlier = [change for r in repairs if r is not spared for change in r.changes]
        logged = replace(school, concessions=apply(school, earlier).concessions)
        assert asked(last(find_repairs, logged, most=1)) == list(spared.changes[0].teachers)


def test_a_locked_change_is_not_offered_again():
    school = sample("polivalente-thursday")
    refused = last(find_repairs, school, most=1).repairs[0].changes
    answer = last(find_repairs, school, most=4, locked=refused)
    assert answer.repairs
    assert refused[0].new not in [c.new for repair in answer.repairs for c in repair.changes]


def test_flow_relaxes_only_limits_doubles_and_unbroken_runs():
    repairs = last(find_repairs, case("didactic-unbroken.deck"), flow=True, most=3).repairs
    assert len(repairs) == 3
    assert all(isinstance(c.rule, FLOW_KINDS) for repair in repairs for c in repair.changes)


def small_school(loads, *rules):
    return School(
        WEEK,
        teachers=tuple(map(Teacher, sorted({teacher for teacher, _, _ in loads}))),
        classes=(SchoolClass("A"), SchoolClass("B")),
        courses=tuple(Course(t + k, (t,), (k,), "Maths", n) for t, k, n in loads),
        rules=rules,
    )


def test_scenario_7_only_the_teacher_concerned_goes_to_five():
    limit = DailyLimit(id="four", scope=Scope(each="teacher"), most=4)
    school = small_school([("Ana", "A", 21), ("Bia", "B", 12)], limit)
    mended = apply(school, last(find_repairs, school).repairs[0].changes)
    limits = {r.scope.teachers: r.most for r in hard_rules(mended) if isinstance(r, DailyLimit)}
    assert limits == {("Ana",): 5, ("Bia",): 4}


def test_when_only_essential_rules_conflict_it_says_what_would_have_to_give():
    answer = last(find_repairs, small_school([("Ana", "A", 14), ("Ana", "B", 12)]))
    assert (answer.hopeless, answer.repairs) == (True, ())
    essential, load, teacher = answer.notes
    assert essential.startswith("Essential rules conflict")
    assert "lessons a week, instead of" in load
    assert teacher.startswith("One more teacher would be enough")


def test_without_a_timetable_to_confirm_them_the_changes_are_only_leads(monkeypatch):
    monkeypatch.setattr(from_below, "search", lambda *_: Found(Status.UNKNOWN))
    monkeypatch.setattr(from_below, "SMALL_SCHOOL", 0)
    events = find_repairs(sample("polivalente-thursday"), Effort(jobs=1))
    answer = next(event for event in events if isinstance(event, Answer) and event.leads)
    assert (answer.repairs, answer.hopeless) == ((), False)
    assert [change.action for change in answer.leads[0]] == ["move"]


def test_a_rule_that_must_give_many_steps_gives_no_more_than_it_must():
    times = tuple(time for time in WEEK.times if time.period in "123")
    away = Unavailable(id="away", scope=Scope(teachers=("Ana",)), times=times)
    school = small_school([("Ana", "A", 17)], away)
    (repair,) = last(find_repairs, school, most=1).repairs
    (change,) = repair.changes
    assert (change.action, len(change.new.times)) == ("loosen", 8)
    assert_mends(school, repair)


def test_a_concession_is_logged_and_won_back_once_there_is_room():
    away = Unavailable(id="away", scope=Scope(teachers=("Ana",)), times=WEEK.times[:3])
    school = small_school([("Ana", "A", 23)], away)
    mended = apply(school, last(find_repairs, school).repairs[0].changes, "No room.")
    (logged,) = mended.concessions
    assert (logged.asked, logged.why) == ("Ana is unavailable on Monday in periods 1–3", "No room.")
    assert logged.granted.startswith("Let Ana have lessons on Monday in period ")
    assert last(win_back, mended) == (mended, ())

    lighter = replace(mended, courses=(replace(mended.courses[0], load=22),))
    won, regained = last(win_back, lighter)
    assert (won.rules, won.concessions, regained) == ((away,), (), (logged,))
    assert check_timetable(won, won.timetable).valid


def test_a_kind_cannot_exist_without_a_ladder():
    assert "ladder" in Rule.__abstractmethods__
    assert not [kind for kind in KINDS.values() if kind.__abstractmethods__]


def test_plans_of_rungs_left_in_doubt_do_not_enter_the_search_among_drops(monkeypatch):
    monkeypatch.setattr(from_below, "search", lambda *_: Found(Status.UNKNOWN))
    monkeypatch.setattr(from_below, "SMALL_SCHOOL", 0)
    below, effort = from_below.FromBelow(Ladders(sample("polivalente-thursday"))), Effort(jobs=1)
    below.count((), effort)
    findings = below.search(effort, 20)
    for kind in (from_below.Lead, from_below.Bound):  # One plan has been tried in vain.
        assert any(isinstance(found, kind) for found in findings)
    assert next(below.search_drops(effort, 1)) == from_below.Bound(1, 1)
