import random
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from core.check.checker import check_timetable
from core.formats import read_school, read_timetable, write_timetable
from core.rules import KINDS, Scope
from core.rules.availability import Pin, Unavailable
from core.rules.days_off import DayOff
from core.rules.in_force import hard_rules, wishes
from core.rules.load import Load
from core.school import Course, Lesson, Priority, Room, School, SchoolClass, Teacher, Time, Week
from core.search.effort import Effort, Status
from relax.answers import Answer
from relax.solving.moves import moves
from relax.solving.partial import unplaced
from relax.solving.solve import solve
from relax.solving.wishes import breakdown, why_unmet
from tests.support import shared
from tests.tiny import all_timetables, ruled_school, some_timetables, wishing_school

ONE = Effort(jobs=1)
engines = pytest.mark.parametrize("engine", ["sat", "mip"])


def answers(job):
    return (event for event in job if isinstance(event, Answer))


def solved(school, effort=ONE, **options):
    return list(answers(solve(school, effort, **options)))[-1]


def valid(school):
    return list(all_timetables(school, rules=hard_rules(school)))


def one_class(periods, loads, *rules, days=("Mon",)):
    """Each teacher gives a course of their own name to 5A."""
    return School(
        Week(days, tuple(map(str, range(1, periods + 1)))),
        teachers=tuple(map(Teacher, loads)),
        classes=(SchoolClass("5A"),),
        courses=tuple(Course(name, (name,), ("5A",), load=n) for name, n in loads.items()),
        rules=rules,
    )


def away(teacher, periods, weight=None):
    times = tuple(Time("Mon", period) for period in periods)
    rule = Unavailable(id=f"{teacher} {periods}", scope=Scope(teachers=(teacher,)), times=times)
    return replace(rule, priority=Priority.WISH, weight=weight) if weight else rule


def with_day_off(school, teacher, day):
    rules = (replace(r, days=(day,)) if r.source == f"FB {teacher}" else r for r in school.rules)
    return replace(school, rules=tuple(rules))


@pytest.mark.parametrize("seed", range(60))
def test_both_engines_reach_and_prove_the_optimum_of_brute_force(seed):
    school = wishing_school(random.Random(seed))
    cheapest = min((check_timetable(school, each).cost for each in valid(school)), default=None)
    for engine in ("sat", "mip"):
        told = list(answers(solve(school, ONE, optimize=True, engine=engine)))
        assert told[-1].status is (Status.INFEASIBLE if cheapest is None else Status.OPTIMAL)
        assert told[-1].cost == told[-1].bound == cheapest
        for answer in told if cheapest is not None else ():
            check = check_timetable(school, answer.timetable)
            assert check.valid and answer.bound <= cheapest <= answer.cost == check.cost


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_cost_only_falls_down_to_the_record(jobs):
    school, costs = read_school(shared("xhstt/BrazilInstance1.xml")), []
    for answer in answers(solve(school, Effort(jobs=jobs), optimize=True)):
        costs.append(answer.cost)
        assert check_timetable(school, answer.timetable).valid and answer.bound <= 41
        if answer.cost <= 41:
            break
    assert costs[0] > costs[-1] == 41 and all(a >= b for a, b in pairwise(costs))


def test_a_saved_timetable_is_resumed_and_stays_if_it_is_the_best():
    school = one_class(
        3, {"Ana": 1, "Bia": 1, "Cid": 1}, away("Ana", "12", 1), away("Bia", "12", 1)
    )
    for best in valid(school):
        if check_timetable(school, best).cost == 1:
            answer = solved(school, optimize=True, origin=best)
            assert (answer.status, answer.cost, answer.moved) == (Status.OPTIMAL, 1, 0)


@pytest.mark.parametrize(
    ("deck", "status"),
    [("thesis/didactic", Status.FEASIBLE), ("cases/polivalente-thursday", Status.INFEASIBLE)],
)
def test_the_integer_program_gives_the_verdict_and_a_reason_follows(deck, status):
    answer = solved(read_school(shared(f"{deck}.deck")), engine="mip")
    assert answer.status is status
    assert bool(answer.conflicts) == (status is Status.INFEASIBLE)


@engines
def test_fairness_puts_the_worst_off_teacher_before_the_total(engine):
    wished = (away("Ana", "2", 5), away("Ana", "1", 1), away("Bia", "2", 6), away("Bia", "1", 4))
    school = one_class(2, {"Ana": 1, "Bia": 1}, *wished)
    assert breakdown(school, solved(school, optimize=True).timetable).by_teacher == (
        ("Bia", 6),
        ("Ana", 1),
    )
    fair = solved(school, fair=True, engine=engine)
    assert (fair.status, fair.cost, fair.bound, fair.proved) == (Status.FEASIBLE, 9, 7, True)
    assert fair.notes == ("Worst off, at a cost of 5: Ana. No timetable does better.",)


@pytest.mark.parametrize("seed", range(25))
def test_the_fairest_timetable_is_that_of_brute_force(seed):
    school = wishing_school(random.Random(f"fair {seed}"))
    standings = [(b.worst, b.cost) for b in (breakdown(school, each) for each in valid(school))]
    answer = solved(school, fair=True)
    costs = breakdown(school, answer.timetable)
    assert answer.proved == bool(standings)
    assert not standings or (costs.worst, costs.cost) == min(standings)


def test_an_unmet_wish_has_a_price_or_a_conflict():
    rules = (away("Ana", "2", 5), away("Bia", "2", 1), away("Cid", "3", 2), away("Cid", "12"))
    school = one_class(3, {"Ana": 1, "Bia": 1, "Cid": 1}, *rules)
    timetable = solved(school, optimize=True).timetable
    _, bia, cid = wishes(school)
    assert breakdown(school, timetable) == (3, (("Cid", 2), ("Bia", 1)), ((cid, 2), (bia, 1)))
    *_, priced = answers(why_unmet(school, ONE, bia, timetable))
    assert priced.notes == (
        "Granting it raises the cost from 3 to 7, at best.",
        "Gives way (+5): Ana would rather have no lessons on Monday in period 2.",
    )
    *_, refused = answers(why_unmet(school, ONE, cid, timetable))
    assert {rule.id for rule in refused.conflicts[0].rules} == {"Cid", "Cid 3", "Cid 12"}


@engines
def test_scenario_5_four_lessons_are_placed_and_the_fifth_is_named(engine):
    answer = solved(one_class(5, {"Ana": 5}, away("Ana", "5")), partial=True, engine=engine)
    assert (answer.status, answer.proved) == (Status.INFEASIBLE, True) and answer.conflicts
    assert sum(lesson.length for lesson in answer.timetable) == 4
    assert answer.unplaced == (("Ana", "5A with Ana: a lesson is left out"),)


def test_a_partial_timetable_names_the_rule_that_cannot_hold():
    pin = Pin(id="pin", scope=Scope(teachers=("Ana",)), time=Time("Mon", "1"))
    answer = solved(one_class(3, {"Ana": 2}, away("Ana", "1"), pin), partial=True)
    assert (answer.status, answer.unplaced) == (Status.INFEASIBLE, ())
    assert answer.notes == ("Not kept: Ana has a lesson pinned on Monday in period 1.",)


def test_a_partial_timetable_leaves_out_as_few_lessons_as_brute_force():
    kinds, impossible = [name for name, kind in KINDS.items() if kind.only_forbids], 0
    for seed in range(30):
        school = ruled_school(random.Random(seed), kinds, 3)
        rules = [rule for rule in hard_rules(school) if not isinstance(rule, Load)]
        fewest = min(len(unplaced(school, t)) for t in all_timetables(school, school.taught, rules))
        answer = solved(school, partial=True)
        assert len(answer.unplaced or ()) == fewest
        assert check_timetable(school, answer.timetable, rules).valid
        impossible += bool(fewest)
    assert impossible > 5


@engines
def test_scenario_9_moving_one_lesson_changes_only_one_other(engine):
    pin = Pin(id="pin", scope=Scope(courses=("A",)), time=Time("Mon", "3"))
    old = tuple(Lesson(name, "Mon", period) for name, period in zip("ABC", "123", strict=True))
    answer = solved(one_class(3, dict.fromkeys("ABC", 1), pin), origin=old, engine=engine)
    assert (answer.status, answer.moved, answer.proved) == (Status.OPTIMAL, 2, True)
    assert answer.moves == (
        ("A", "5A with A: from Monday 1 to Monday 3"),
        ("C", "5A with C: from Monday 3 to Monday 1"),
    )


def test_scenario_11_a_replacement_who_cannot_come_on_fridays(tmp_path):
    days = ("Thu", "Fri")
    old = (Lesson("Ana", "Thu", "1"), Lesson("Bia", "Thu", "2"), Lesson("Ana", "Fri", "1"))
    write_timetable(one_class(3, {"Ana": 2, "Bia": 1}, days=days), old, path := tmp_path / "t.csv")
    fridays = DayOff(id="Fridays", scope=Scope(teachers=("Eva",)), days=("Fri",))
    school = one_class(3, {"Eva": 2, "Bia": 1}, fridays, days=days)
    answer = solved(school, origin=read_timetable(path, school, lenient=True))
    assert (answer.moved, answer.proved) == (1, True)
    assert answer.moves == (("Eva", "5A with Eva: from Friday 1 to Thursday 3"),)


def test_a_moved_day_off_moves_13_lesson_periods_of_the_didactic_school():
    school = with_day_off(read_school(shared("thesis/didactic.deck")), "P02", "TER")
    answer = solved(school, origin=read_timetable(shared("thesis/didactic-1989.csv"), school))
    assert (answer.status, answer.moved) == (Status.OPTIMAL, 13)


@pytest.mark.parametrize("seed", range(30))
def test_a_restart_from_a_partial_or_broken_timetable_moves_as_few_as_brute_force(seed):
    rng = random.Random(f"restart {seed}")
    school = ruled_school(rng, KINDS, 1)
    old = next(some_timetables(rng, school, 30, partial={"c0"}), ())
    fewest = min((moves(school, old, each).count for each in valid(school)), default=None)
    answer = solved(school, origin=old)
    assert (answer.moved, answer.proved) == (fewest, fewest is not None)


def test_a_restart_keeps_the_rooms():
    school = one_class(3, {"Ana": 1, "Bia": 1}, away("Ana", "1"))
    rooms = ("R1", "R2", "R3")
    courses = tuple(replace(course, rooms=rooms) for course in school.courses)
    school = replace(school, rooms=tuple(map(Room, rooms)), courses=courses)
    for room in rooms:
        old = (Lesson("Ana", "Mon", "1", 1, room), Lesson("Bia", "Mon", "2", 1, room))
        assert {lesson.room for lesson in solved(school, origin=old).timetable} == {room}


def test_lessons_that_the_school_no_longer_has_count_as_moved():
    old = (Lesson("Ana", "Mon", "1", 3), Lesson("Gone", "Mon", "1"), Lesson("Ana", "Sun", "1"))
    answer = solved(one_class(3, {"Ana": 2}), origin=old)
    assert (answer.moved, answer.proved) == (3, True)


def test_several_timetables_are_far_apart_and_repeatable():
    school = read_school(shared("thesis/didactic.deck"))
    timetables = solved(school, count=4).timetables
    assert len(timetables) == 4 and timetables == solved(school, count=4).timetables
    assert all(check_timetable(school, each).valid for each in timetables)
    assert min(moves(school, a, b).count for a, b in combinations(timetables, 2)) >= 18


def test_swapping_equal_lessons_makes_no_new_timetable():
    school = one_class(3, {"Ana": 1, "Bia": 1})
    twin = replace(school.course["Ana"], id="again")
    answer = solved(replace(school, courses=(*school.courses, twin)), count=9)
    bia = [lesson.period for each in answer.timetables for lesson in each if lesson.course == "Bia"]
    assert sorted(bia) == ["1", "2", "3"]
    assert answer.notes == ("There are only 3 different timetables.",)
