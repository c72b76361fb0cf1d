"""The walk by itself: on a small school, the prover ends the search before it takes a step."""

import random
import sys

from core.check.checker import check_timetable
from core.formats import read_school
from core.rules.availability import Pin
from core.rules.days_off import WorkingDays
from core.rules.in_force import hard_rules, wishes
from core.school import Course, Lesson, Priority, School, Week
from core.search.effort import Effort
from core.search.optimise.anytime import optimise, wander
from core.search.optimise.goal import Goal
from core.search.timetable import search
from tests.support import shared
from tests.tiny import all_timetables, wishing_school


def test_the_walk_goes_from_the_dearest_timetable_to_the_cheapest():
    gains = 0
    for seed in range(400, 445):
        school = wishing_school(random.Random(seed))
        hard = hard_rules(school)
        costs = {check_timetable(school, t).cost: t for t in all_timetables(school, rules=hard)}
        if len(costs) > 1:
            found = wander(Goal(school, hard, wishes(school)), costs[max(costs)], Effort(), 25)
            assert check_timetable(school, found).cost == min(costs), school
            gains += 1
    assert gains > 12


def test_a_lone_lesson_stays_alone_when_a_wish_has_already_named_its_day():
    week = Week(("Mon", "Tue"), ("1", "2"))
    wished = (
        WorkingDays(id="days", most=1, priority=Priority.WISH),
        *(Pin(id=time.period, time=time, priority=Priority.WISH) for time in week.times[:2]),
    )
    school = School(week, courses=(Course("Art", load=1, lengths=(1,)),), rules=wished)
    goal = Goal(school, hard_rules(school), wished)
    assert len(wander(goal, (Lesson("Art", "Mon", "1"),), Effort(), 10)) == 1


def test_workers_start_where_there_is_no_fork(monkeypatch):
    school = read_school(shared("xhstt/BrazilInstance1.xml"))
    start = search(school, hard_rules(school), Effort(jobs=1)).timetable
    monkeypatch.setattr(sys, "platform", "darwin")
    bests = optimise(Goal(school, hard_rules(school), wishes(school)), start, Effort(jobs=2))
    first = next(bests)
    assert any(best.cost < first.cost for best in bests)
    bests.close()
