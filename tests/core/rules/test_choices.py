"""Cycles of weeks and open teachers, against brute force and against plain schools."""

import random
from dataclasses import replace

import pytest

from core.check.checker import check_timetable
from core.check.validate import problems
from core.edit.staffing import staffed
from core.formats.toml import dumps, loads
from core.proofs import shortages
from core.rules import KINDS, Scope
from core.rules.in_force import hard_rules
from core.school import Lesson
from core.search.effort import Effort, Status
from core.search.timetable import search
from tests.tiny import (
    choosing_school,
    possible,
    ruled_school,
    some_timetables,
    wishing_school,
    with_choices,
)

HEAD = """format = 2
teachers = [{ id = "Ana", subject = "Maths" }, { id = "Bia", subject = "Maths" }]
classes = ["6A", "6B"]
rooms = ["Lab"]
courses = [%s]
rules = [%s]
[week]
days = ["Mon", "Tue"]
periods = 1
weeks = ["A", "B"]
"""


def solved(courses, rules=""):
    school = loads(HEAD % (courses, rules))
    found = search(school, hard_rules(school), Effort(jobs=1))
    assert (found.status is Status.FEASIBLE) == possible(school)
    return sorted(lesson.course for lesson in found.timetable)


@pytest.mark.parametrize("seed", range(5))
def test_search_agrees_with_brute_force(seed):
    rng, verdicts = random.Random(seed), set()
    for _ in range(12):
        school = choosing_school(rng, KINDS, 2)
        assert not problems(school)
        found = search(school, hard_rules(school), Effort(jobs=1))
        assert (found.status is Status.FEASIBLE) == possible(school), school
        school = replace(school, timetable=found.timetable)
        assert loads(dumps(school)) == school
        verdicts.add(found.status)
    assert len(verdicts) == 2


def test_a_cycle_that_no_course_uses_changes_no_verdict_or_cost():
    for seed in range(40):
        rng = random.Random(seed)
        plain = wishing_school(rng)
        cycle = replace(plain, week=replace(plain.week, weeks=("A", "B")))
        if all(rule.scope.match(plain) for rule in plain.rules):
            for timetable in some_timetables(rng, plain, 10):
                assert check_timetable(cycle, timetable) == check_timetable(plain, timetable)


def test_a_timetable_is_valid_with_open_teachers_as_with_the_chosen_ones():
    verdicts = set()
    for seed in range(150):
        rng = random.Random(seed)
        # A joint rule on a teacher's courses also claims the open ones that could be theirs.
        kinds = sorted(set(KINDS) - {"same_teacher", "joint"})
        school = with_choices(rng, ruled_school(rng, kinds, 1), weeks=False)
        for timetable in some_timetables(rng, school, 6):
            settled = staffed(school, timetable)
            valid = check_timetable(school, timetable).valid
            assert valid == check_timetable(settled, settled.timetable).valid, school
            verdicts.add(valid)
    assert verdicts == {True, False}


def test_lessons_of_different_weeks_share_a_class_a_teacher_and_a_room():
    course = '{ id = "%s", teacher = "Ana", class = "6A", room = "Lab", load = 2, %s }'
    first = course % ("x", 'week = "A"')
    assert solved(f"""{first}, {course % ("y", 'cycle = "one"')}""") == ["x", "x", "y [B]", "y [B]"]
    assert solved(f"""{first}, {course % ("y", 'cycle = "every"')}""") == []


def test_a_rule_a_week_counts_each_real_week():
    course = '{ id = "x", teacher = "Ana", class = "6A", load = 2, cycle = "%s" }'
    day_off = '{ kind = "day_off", teacher = "Ana" }'
    assert solved(course % "spread", day_off) == ["x [A]", "x [B]"]
    assert solved(course % "one", day_off) == []
    assert solved(course % "one", day_off[:-1] + ', week = "B" }') == ["x [A]", "x [A]"]
    # A course owes nothing to the week that it is not in.
    assert solved(course % "one", '{ kind = "sessions", each = "course", least = 2 }')


def test_days_off_and_gaps_heed_the_rules_of_single_weeks():
    for seed in range(40):
        rng = random.Random(seed)
        school = ruled_school(rng, ["day_off"] if seed % 2 else ["gaps", "unavailable"], 3)
        scopes = (Scope(teachers=("Ana",), weeks=rng.choice([(), ("A",), ("B",)])) for _ in "abc")
        rules = tuple(replace(r, scope=next(scopes)) for r in school.rules)
        school = replace(school, week=replace(school.week, weeks=("A", "B")), rules=rules)
        found = search(school, hard_rules(school), Effort(jobs=1))
        assert (found.status is Status.FEASIBLE) == possible(school), school
        for week in () if seed % 2 or not found.timetable else "AB":
            own = (r for r in rules if r.scope.weeks in ((), (week,)))
            alone = school.with_rules(replace(r, scope=Scope(teachers=("Ana",))) for r in own)
            assert check_timetable(alone, found.timetable).valid


def test_open_courses_go_to_teachers_within_their_loads():
    course = '{ id = "%s", class = "%s", subject = "Maths", load = 1, open = true }'
    courses = f"{course % ('x', '6A')}, {course % ('y', '6B')}"
    limit = '{ kind = "workload", teacher = "%s", most = %d }'
    assert solved(courses, limit % ("Ana", 0)) == ["x [Bia]", "y [Bia]"]
    each_one = f"{limit % ('Ana', 1)}, {limit % ('Bia', 1)}"
    assert solved(courses, each_one)
    assert solved(courses, each_one + ', { kind = "same_teacher" }') == []
    assert solved(courses.replace('"Maths"', '"Art"')) == []
    assert solved(courses.replace('"Maths"', '""'), each_one)


def test_a_count_sees_the_limit_of_a_teacher_who_has_only_open_courses():
    course = '{ class = "%s", subject = "Maths", load = 2, open = true }'
    limit = '{ kind = "workload", each = "teacher", most = 1 }'
    school = loads(HEAD % (f"{course % '6A'}, {course % '6B'}", limit))
    assert shortages(school, hard_rules(school))


def test_the_checker_wants_one_teacher_and_one_week():
    school = loads(
        HEAD % ('{ id = "x", load = 2, cycle = "one", candidates = ["Ana", "Bia"] }', "")
    )

    def fault(second):
        timetable = Lesson("x [Ana, A]", "Mon", "1"), Lesson(second, "Tue", "1")
        return [text for _, text in check_timetable(school, timetable).broken]

    assert fault("x [Ana, A]") == []
    assert fault("x [Bia, A]") == ["x must have one teacher for all its lessons"]
    assert fault("x [Ana, B]") == ["x must have all its lessons in one week"]
