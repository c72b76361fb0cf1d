"""Repairs of a school with twenty faults, and what may be asked of them."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

from core.check.checker import check_timetable
from core.rules import KINDS, Scope
from core.rules.days_off import WorkingDays
from core.rules.in_force import hard_rules
from core.rules.view import View
from core.school import Course, Priority, School, SchoolClass, Teacher, Week
from core.search.effort import Effort, Status
from relax.answers import Answer
from relax.repairs import best, rule_repairs
from relax.repairs.changes import changed, ladder_of
from relax.repairs.fitting import repair_of
from relax.repairs.ladders import Ladders
from relax.repairs.plan import find_repairs
from relax.solving.solve import solve
from tests.relax.jobs import last
from tests.tiny import all_timetables, ruled_school

WEEK = Week(("Mon", "Tue", "Wed", "Thu", "Fri"), ("1", "2", "3", "4", "5"))
FAULTS = 20


def crowded_school():
    """Each teacher has six lessons, and asks to give them in one day of five periods."""
    teachers, classes = [f"T{n}" for n in range(FAULTS)], [f"C{n}" for n in range(6)]
    return School(
        WEEK,
        teachers=tuple(map(Teacher, teachers)),
        classes=tuple(map(SchoolClass, classes)),
        courses=tuple(Course(t + c, (t,), (c,), "Maths", 1) for t in teachers for c in classes),
        rules=tuple(WorkingDays(id=t, scope=Scope(teachers=(t,)), most=1) for t in teachers),
    )


def first_repair(school, **options):
    events = find_repairs(school, Effort(jobs=1), most=1, **options)
    return next(event for event in events if isinstance(event, Answer) and event.repairs)


def assert_mends(school, repair):
    assert check_timetable(changed(school, repair.changes), repair.timetable).valid


def test_twenty_faults_take_twenty_changes_and_the_bound_shows_it():
    school = crowded_school()
    answer = last(find_repairs, school, most=1)
    (repair,) = answer.repairs
    assert_mends(school, repair)
    assert [change.new.most for change in repair.changes] == [2] * FAULTS
    assert (repair.optimal, answer.pain_bound, answer.change_bound) == (True, repair.pain, FAULTS)


def test_refusing_one_change_keeps_the_others():
    school = crowded_school()
    (before,) = last(find_repairs, school, most=1).repairs
    refused, *others = before.changes
    (after,) = first_repair(school, locked=[refused], start=before).repairs
    assert_mends(school, after)
    assert {change.outcome for change in before.changes} - {c.outcome for c in after.changes} == {
        refused.outcome
    }
    assert len(after.changes) == len(others) + 1


def test_an_undecided_school_is_repaired_without_being_called_impossible(monkeypatch):
    def undecided(*_):
        yield from ()

    monkeypatch.setattr(rule_repairs, "settle", undecided)
    monkeypatch.setattr(best, "settle", undecided)
    answer = first_repair(school := crowded_school())
    assert (answer.status, answer.conflicts) == (Status.UNKNOWN, ())
    assert not (answer.repairs[0].optimal or answer.pain_bound)
    assert_mends(school, answer.repairs[0])


def test_only_the_marked_rules_change():
    school = crowded_school()
    rules = [replace(rule, most=2, note="asked for") for rule in school.rules]
    rules[3:5] = replace(rules[3], most=1), replace(rules[4], most=1, note="")
    school = school.with_rules(tuple(rules))
    assert last(find_repairs, school, only=["asked"]).hopeless
    (repair,) = last(find_repairs, school, most=1, only=["asked", "T4"]).repairs
    assert {change.rule.id for change in repair.changes} == {"T3", "T4"}


def test_the_nearest_timetable_breaks_one_rule_for_each_fault():
    answer = last(solve, school := crowded_school(), nearest=True)
    assert answer.status is Status.INFEASIBLE
    assert sorted(remark.source for remark in answer.broken) == sorted(r.id for r in school.rules)
    assert check_timetable(school.with_rules(()), answer.timetable).valid


@pytest.mark.parametrize("seed", range(3))
def test_a_repair_gives_no_more_than_its_own_timetable_needs(seed):
    rng, changes = random.Random(seed), 0
    for _ in range(25):
        school = ruled_school(rng, KINDS, 4)
        rules = [rule for rule in hard_rules(school) if rule.priority is Priority.ESSENTIAL]
        every = [t for t in all_timetables(school) if check_timetable(school, t, rules).valid]
        for timetable in rng.sample(every, min(3, len(every))):
            repair = repair_of(Ladders(school), timetable)
            assert_mends(school, repair)
            for fewer in combinations(repair.changes, max(1, len(repair.changes)) - 1):
                valid = check_timetable(changed(school, fewer), timetable).valid
                assert valid == (not repair.changes)
            view = View(changed(school, repair.changes), timetable)
            for change in repair.changes:
                changes += 1
                milder = (c for c in ladder_of(school, change.rule) if c.pain < change.pain)
                assert all(c.new.on and c.new.violation(view) for c in milder)
    assert changes > 20
