import random
from dataclasses import replace

import pytest

from core.check.checker import check_timetable
from core.errors import InputError
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.school import Lesson, Priority, Time, Who
from core.search.effort import Effort
from core.search.local import machine_code
from relax.solving.moves import moves
from relax.year import versions
from relax.year.replacing import replacement
from relax.year.what_if import (
    Reply,
    about_day,
    about_rules,
    about_times,
    days_off,
    instead,
    what_if,
)
from tests.relax.year.staff import of, results, school_of, timetabled
from tests.tiny import all_timetables, ruled_school

ANA = Who("teacher", "Ana")


def test_yes_no_and_fewest_moves_agree_with_brute_force():
    rng, seen = random.Random(1), set()
    for _ in range(30):
        school = ruled_school(rng, ["daily_limit", "unavailable", "day_off", "gaps"], 1)
        valid = [t for t in all_timetables(school) if check_timetable(school, t).valid]
        if not valid:
            continue
        school = replace(school, timetable=rng.choice(valid))
        question = about_day(school, ANA, rng.choice(school.week.days))
        ways = [t for t in valid if check_timetable(question.school, t).valid]
        reply = results(what_if, school, question)[-1]
        assert (reply.yes, bool(reply.conflict), reply.anyway) == (bool(ways), not ways, False)
        if ways:
            assert check_timetable(question.school, reply.timetable).valid
            assert reply.moved == min(moves(school, school.timetable, t).count for t in ways)
        seen.add(reply.moved if reply.moved is None else bool(reply.moved))
    assert seen == {None, False, True}


def test_a_second_day_off_is_refused_and_offered_in_place_of_the_first():
    off = DayOff(id="off", scope=of("Ana"), days=("Mon",))
    school = timetabled(school_of(("Ana", "5A", "Maths", 14), rules=(off,)))
    question = about_day(school, ANA, "Fri")
    assert "14" in results(what_if, school, question)[-1].conflict.reason.summary
    moved = instead(school, question)
    reply = results(what_if, school, moved)[-1]
    assert moved.text == "Move Ana's day off from Monday to Friday"
    assert moved.adopted(reply).rules == (replace(off, days=("Fri",)),)
    assert {day: reply.yes for day, reply in results(days_off, school, ANA)} == {
        day: day == "Mon" for day in school.week.days
    }


@pytest.mark.parametrize("extra", [("Fri",), ()])
def test_the_day_asked_for_may_be_their_extra_day_off(extra):
    rules = (
        DayOff(id="off", scope=of("Ana"), days=("Mon",)),
        DayOff(id="extra", scope=of("Ana"), days=extra, extra=True),
    )
    school = school_of(("Ana", "5A", "Maths", 12), rules=rules)
    assert results(what_if, school, about_day(school, ANA, "Fri"))[-1].yes


def test_a_rule_is_tried_the_other_way_round():
    limit = DailyLimit(id="limit", scope=Scope(each="teacher"), most=1)
    school = school_of(("Ana", "5A", "Maths", 6), ("Bia", "5A", "Art", 1), rules=(limit,))
    assert results(what_if, school, about_rules(school, limit))[-1].yes
    assert results(what_if, school, about_day(school, Who("teacher", "Bia"), "Fri"))[-1].anyway
    school = replace(school, rules=(wish := replace(limit, priority=Priority.WISH),))
    assert results(what_if, school, about_rules(school, wish))[-1].headline == "No."


def _mid_year():
    lessons = [("Maths 5A", "Fri", "1"), ("Maths 5A", "Tue", "1"), ("Maths 5B", "Wed", "1")]
    rules = (
        DayOff(id="off", scope=of("Ana"), days=("Mon",)),
        DailyLimit(id="limit", scope=of("Ana"), most=2),
        Unavailable(
            id="away",
            scope=Scope(teachers=("Ana", "Bia"), each="teacher"),
            times=(Time("Thu", "1"),),
        ),
    )
    loads = ("Ana", "5A", "Maths", 2), ("Bia", "5B", "Maths", 1)
    return school_of(*loads, rules=rules, timetable=tuple(Lesson(*each) for each in lessons))


def test_a_newcomer_takes_the_post_but_not_the_leavers_days():
    school = _mid_year()
    question, dropped = replacement(school, "Ana", "Caio", school.week.times[-4:])
    reply = results(what_if, school, question)[-1]
    after = question.adopted(reply)
    assert (reply.moved, reply.fewest) == (1, True)
    assert [rule.id for rule in dropped] == ["off", "away/Ana"]
    assert [rule.text(after) for rule in after.rules] == [
        "Caio has at most 2 lessons a day",
        "Each of Caio and Bia except Caio is unavailable on Thursday in period 1",
        "Caio is unavailable on Friday",
    ]
    assert versions.find(after, "before replacing ana").school == school


def test_a_colleague_takes_the_courses_on_top_of_their_own():
    question, _ = replacement(_mid_year(), "Ana", "bia")
    after = question.school
    assert [course.teachers for course in after.courses] == [("Bia",), ("Bia",)]
    assert list(after.teacher) == ["Bia"] and check_timetable(after, after.timetable).valid
    with pytest.raises(InputError):
        replacement(_mid_year(), "Ana", " ana")


def test_the_first_yes_on_a_large_school_moves_few_lessons():
    machine_code.kernel(Effort())
    loads = [(f"T{t}", f"C{c}", f"S{t}", 1) for t in range(12) for c in range(12)]
    school = timetabled(school_of(*loads))
    lesson = school.timetable[0]
    who = Who("teacher", school.course[lesson.course].teachers[0])
    events = what_if(school, Effort.within(60, jobs=2), about_times(school, who, [lesson.time]))
    first = next(event for event in events if isinstance(event, Reply))
    assert first.yes and 1 <= first.moved <= 4
