import random

import pytest

from core.check.checker import WrongTimetableError, check_timetable
from core.check.incremental import IncrementalChecker
from core.rules import KINDS
from core.rules.in_force import hard_rules
from core.school import Course, Lesson, School, SchoolClass, Week
from tests.tiny import ruled_school, some_timetables


def test_it_agrees_with_the_checker_along_any_series_of_timetables():
    seen = 0
    for seed in range(200):
        rng = random.Random(seed)
        school = ruled_school(rng, KINDS, 4)
        rules = hard_rules(school)
        checker = IncrementalChecker(school, rules)
        for timetable in some_timetables(rng, school, 10, partial=school.taught):
            for step in (timetable, timetable[1:], timetable):
                broken = [(rule.source, rule.text(school)) for rule in checker.broken(step)]
                assert broken == list(check_timetable(school, step, rules).broken), seed
                seen += len(broken)
    assert seen > 1000


@pytest.mark.parametrize(
    "new", [Lesson("short", "Mon", "3"), Lesson("long", "Mon", "1", 3), Lesson("short", "Sun", "1")]
)
def test_a_new_lesson_that_clashes_with_an_old_one_or_has_no_time_is_an_error(new):
    courses = (Course("long", classes=("A",), load=3), Course("short", classes=("A",), load=1))
    school = School(Week(("Mon",), ("1", "2", "3")), classes=(SchoolClass("A"),), courses=courses)
    checker, old = IncrementalChecker(school, []), Lesson("long", "Mon", "1", 3)
    assert checker.broken((old,)) == []
    with pytest.raises(WrongTimetableError):
        checker.broken((old, new))
