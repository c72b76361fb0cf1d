"""The usual rules, offered to a school that has none."""

from dataclasses import replace

from core.check.validate import problems
from core.formats import read_school
from relax.review.usual_rules import usual_rules
from tests.exports import asc, broken

MATHS = 'classids="*1" teacherids="*1" periodsperweek="1"'


def school_with(tmp_path, *places, lessons=(MATHS, MATHS)):
    cards = [f'lessonid="l{n}" days="{d}" period="{p}"' for n, (d, p) in enumerate(places, 1)]
    (tmp_path / "s.xml").write_text(asc(lessons, cards), "utf-8")
    return read_school(tmp_path / "s.xml")


def test_each_is_marked_with_whether_the_timetable_keeps_it(tmp_path):
    one_day = school_with(tmp_path, ("100", 1), ("100", 3))
    assert [offer.kept for offer in usual_rules(one_day)] == [False, False, True, True]
    two_days = school_with(tmp_path, ("100", 1), ("010", 3))
    assert [offer.kept for offer in usual_rules(two_days)] == [True, True, True, False]
    assert usual_rules(one_day)[1].text.endswith("breaks it in 1 case")
    assert {offer.kept for offer in usual_rules(school_with(tmp_path))} == {None}


def test_an_adopted_rule_binds_and_is_not_offered_again(tmp_path):
    school = school_with(tmp_path, ("100", 1), ("100", 3))
    for offer in usual_rules(school):
        adopted = replace(school, rules=offer.rules)
        assert (problems(adopted), broken(adopted)) == ([], [offer.source] * offer.misses)
        assert offer not in usual_rules(adopted)


def test_once_a_day_is_not_asked_of_more_lessons_than_days(tmp_path):
    offers = usual_rules(school_with(tmp_path, lessons=[MATHS] * 4))
    assert "usual once a day" not in [offer.source for offer in offers]
