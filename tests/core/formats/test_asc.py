"""aSc Timetables XML."""

from dataclasses import replace
from itertools import product
from xml.etree import ElementTree

import pytest

from core.errors import InputError
from core.formats import read_school, read_timetable, write_school, write_timetable
from core.formats.exports import size
from core.formats.faults import Caveat
from core.school import Lesson, Time
from tests.exports import DAYS_2008, DAYS_2012, TWO_WEEKS, asc, broken

ONE = 'classids="*1" teacherids="*1" periodsperweek="1"'
DOUBLE = 'classids="*1" teacherids="*1" periodspercard="2" periodsperweek="2.0"'


def card(lesson=1, period=1, days="100", more=""):
    return f'lessonid="l{lesson}" period="{period}" days="{days}" {more}'


@pytest.mark.parametrize(
    ("cards", "days", "options"),
    [
        ([card(1, 2, "010"), card(1, 3, "010")], DAYS_2012, ""),
        ([card(1, 2, "010"), card(1, 3, "010"), card(1, 3, "010")], DAYS_2012, ""),
        ([card(1, 2, "010", 'durationperiods="2"')], DAYS_2012, ""),
        (['lessonid="l1" day="1" period="2"'], DAYS_2008, ""),
        (['lessonid="l1" day="2" period="2"'], "", "daynumbering1"),
        ([f'lessonid="l1" day="1" period="{n}"' for n in (2, 3)], DAYS_2008, ""),
    ],
)
def test_every_form_of_a_double(read, cards, days, options, tmp_path):
    school = read(".xml", asc([DOUBLE], cards, days, options))
    assert school.timetable == (Lesson("l1", "Tue", "2", 2),)
    assert (school.courses[0].subject, school.week.periods) == ("Maths", ("1", "2", "3"))
    moved = (Lesson("l1", "Wed", "1", 2),)
    write_timetable(school, moved, out := tmp_path / "out.xml", original=tmp_path / "school.xml")
    assert read_school(out) == replace(school, timetable=moved)
    written = ElementTree.parse(out)
    assert ("day" in written.find("cards/card").attrib) == ("day=" in cards[0])
    assert written.find("teachers/teacher").get("color") == "#FF0000"


def test_groups_clash_unless_they_are_of_one_division(read):
    for a, b in product(range(1, 6), repeat=2):
        lessons = [f'classids="*1" groupids="*{n}" periodsperweek="1"' for n in (a, b)]
        school = read(".xml", asc(lessons, [card(1), card(2)]))
        assert broken(school) == ([] if {a, b} in ({2, 3}, {4, 5}) else ["clash"])
        assert [w.source for w in read.warnings if w.source == "clash"] == broken(school)
        assert size(school)["classes"] == 2


@pytest.mark.parametrize(("student", "clashes"), [("s1", ["clash"]), ("s2", [])])
def test_seminars_clash_if_they_share_a_student(read, student, clashes):
    chosen = f"""<studentsubjects><studentsubject studentid="s1" subjectid="*1" seminargroup="1"/>
    <studentsubject studentid="{student}" subjectid="*1" seminargroup="2"/></studentsubjects>"""
    lessons = [f'classids="*1" groupids="*1" seminargroup="{n}" periodsperweek="1"' for n in (1, 2)]
    assert broken(read(".xml", asc(lessons, [card(1), card(2)], DAYS_2012 + chosen))) == clashes


@pytest.mark.parametrize(
    ("lesson", "weeks", "expected"),
    [
        ('periodsperweek="1" weeksdefid="all"', ["11"], (1, (), "every")),
        ('periodsperweek="0.5" weeksdefid="even"', ["01"], (1, ("Even",), "every")),
        ('periodsperweek="0,5" weeks="01"', ["01"], (1, ("Even",), "every")),
        ('periodsperweek="1" weeksdefid="even"', ["01"], (1, ("Even",), "every")),
        ('periodsperweek="0.5" weeksdefid="any"', ["01"], (1, (), "spread")),
        ('periodsperweek="1.5" weeksdefid="all"', ["11", "10"], (3, (), "spread")),
        ('periodsperweek="1" weeksdefid="all"', ["01", "10"], (2, (), "spread")),
    ],
)
def test_weeks(read, lesson, weeks, expected, tmp_path):
    cards = [card(1, n, more=f'weeks="{mask}"') for n, mask in enumerate(weeks, 1)]
    school = read(".xml", asc([f'classids="*1" {lesson}'], cards, DAYS_2012 + TWO_WEEKS))
    (course,) = school.courses
    assert (course.load, course.weeks, course.cycle) == expected
    assert (school.week.weeks, broken(school)) == (("Odd", "Even"), [])
    write_school(school, tmp_path / "new.xml")
    again = read_school(tmp_path / "new.xml")
    assert (again.courses, set(again.timetable)) == (school.courses, set(school.timetable))


def test_terms_are_a_cycle_only_if_some_lesson_tells_them_apart(read):
    terms = """<termsdefs><termsdef id="y" terms="111"/>
    <termsdef id="t" short="Fall" terms="100"/></termsdefs>"""
    assert read(".xml", asc([f'{ONE} termsdefid="y"'], [], terms)).week.weeks == ()
    school = read(".xml", asc(['periodsperweek="0.33" termsdefid="t"'], [], terms + TWO_WEEKS))
    assert len(school.week.weeks) == 6
    assert (school.courses[0].load, school.courses[0].weeks) == (1, ("Fall Odd", "Fall Even"))


def test_a_lesson_keeps_to_its_days(read, tmp_path):
    lessons = [f'{ONE} daysdefid="tu"', 'periodsperweek="3" daysdefid="daily"']
    school = read(".xml", asc(lessons, [card(1, 1, "010"), card(2, 2, "111")]))
    assert (len(school.timetable), broken(school)) == (4, [])
    first, second, *rest = school.timetable
    moved = (first._replace(day="Mon"), second._replace(period="1"), *rest)
    assert broken(school, moved) == ["days of l1", "periods of l2"]
    write_school(school, tmp_path / "new.xml")
    assert 'days="111"' in (tmp_path / "new.xml").read_text("utf-8").partition("<cards")[2]
    assert read_school(tmp_path / "new.xml") == school


@pytest.mark.parametrize("taken", [("*2", "*1"), ("*1,*2", "*1,*2"), ("*1,*2", "*1"), ("*1", "")])
def test_rooms_as_the_cards_have_them(read, taken, tmp_path):
    cards = [card(1, n, more=f'classroomids="{rooms}"') for n, rooms in enumerate(taken, 1)]
    school = read(".xml", asc(['classroomids="*1" periodsperweek="2"'], cards))
    assert (broken(school), size(school)["rooms"]) == ([], 2)
    write_timetable(school, school.timetable, tmp_path / "out.xml")
    written = ElementTree.parse(tmp_path / "out.xml").iter("card")
    assert tuple(each.get("classroomids") for each in written) == taken


def test_the_week_grows_with_the_cards_and_is_assumed_if_missing(read):
    assert read(".xml", asc([ONE], [card(1, 5)])).week.periods == tuple("12345")
    bare = '<timetable><lessons><lesson id="1" periodsperweek="4"/></lessons></timetable>'
    assert len(read(".xml", bare).week.times) == 40
    caveats = [w.text for w in read.warnings if isinstance(w, Caveat)]
    assert "5 days of 8 periods are assumed" in caveats[0] and "no rules" in caveats[1]


def test_cards_alone_will_do(read):
    cards = [f'subjectid="*1" teacherid="*2" classids="*2" day="0" period="{n}"' for n in (1, 3)]
    school = read(".xml", asc([], cards, DAYS_2008))
    assert ([c.load for c in school.courses], broken(school)) == ([2], [])


def test_time_off_locks_and_what_is_not_read(read, refusal):
    text = asc([ONE], [card(1, 2, more='locked="1"')], DAYS_2012 + "<duties><duty/></duties>")
    school = read(".xml", text.replace('color="#FF0000"', 'timeoff="011,111,11?"'))
    assert [remark.source for remark in school.unsupported_wishes] == ["duties"]
    assert broken(school, (Lesson("l1", "Mon", "1"),)) == ["locked l1", "timeoff teacher *1"]
    assert [rule.times for rule in school.rules if not rule.hard] == [(Time("Wed", "3"),)]
    assert "does not fit the week" in refusal(
        ".xml", text.replace('color="#FF0000"', 'timeoff="01"')
    )


@pytest.mark.parametrize(
    ("lesson", "cards", "message"),
    [
        ('teacherids="*9" periodsperweek="1"', [], "line 12: There is no teacher “*9”."),
        ('periodsperweek="many"', [], "line 12: “periodsperweek” cannot be “many”."),
        ('periodsperweek="0.5"', [], "line 12: “periodsperweek” cannot be “0.5”."),
        ('periodsperweek="99999"', [], "line 12: “periodsperweek” cannot be “99999”."),
        ("", [], "line 12: “lesson” has no “periodsperweek”."),
        (ONE, [card(7)], "line 13: There is no lesson “l7”."),
        (ONE, [card(days="1x0")], "line 13: “days” cannot be “1x0”."),
        (ONE, [card(period=99999)], "The school is too large: 99999 periods; the limit is 2000."),
    ],
)
def test_faults_name_their_line(refusal, lesson, cards, message):
    assert refusal(".xml", asc([lesson], cards)) == message


def test_an_undeclared_code_page_is_guessed_aloud(read):
    name = "Наталья Ивановна Петрова, учитель математики"
    school = read(".xml", asc([ONE]).replace("Conceição", name).encode("cp1251"))
    assert school.teachers[0].name == name
    assert any("cp1251" in remark.text for remark in read.warnings)


def test_the_timetable_of_another_export_is_matched_by_what_is_taught(read, tmp_path):
    other = 'classids="*2" teacherids="*2" periodsperweek="1"'
    school = read(".xml", asc([ONE, other]))
    (path := tmp_path / "old.xml").write_text(asc([other, ONE], [card(1, 3)]), "utf-8")
    assert read_timetable(path, school) == (Lesson("l2", "Mon", "3"),)
    smaller = replace(school, courses=(replace(school.courses[0], subject="Art"),))
    with pytest.raises(InputError, match="no place for"):
        read_timetable(path, smaller)
    assert read_timetable(path, smaller, lenient=True) == ()


def test_a_school_goes_back_by_way_of_toml_with_its_chosen_teacher(read, tmp_path):
    school = read(".xml", asc([f'{ONE} groupids="*3"']))
    opened = replace(school.courses[0], teachers=(), candidates=("*1", "*2"))
    write_school(replace(school, courses=(opened,)), tmp_path / "s.toml")
    saved = read_school(tmp_path / "s.toml")
    write_timetable(
        saved, (Lesson(saved.variant("l1", ["*2"]).id, "Mon", "1"),), tmp_path / "out.xml"
    )
    again = read_school(tmp_path / "out.xml")
    assert again.courses == (replace(school.courses[0], teachers=("*2",)),)
    assert again.timetable == (Lesson("l1", "Mon", "1"),)


def test_cards_are_counted_where_the_load_is_no_whole_number(read):
    school = read(".xml", asc(['periodsperweek="0.5"'], [card()]))
    assert (school.courses[0].load, broken(school)) == (1, [])
    assert any("cards were counted" in remark.text for remark in read.warnings)
