"""A school is entered and edited by keys alone."""

import datetime

import pytest

from core.check.checker import check_timetable
from core.formats import read_school
from core.rules import KINDS, Scope
from core.rules.availability import PERIOD_COSTS, Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.school import Priority, Time
from tests.support import ROOT
from tests.tui.driving import copied, running, school_of, written
from tui.forms.rules import new_rule, rule_form

LOADS = (("Ana", "6A", "Maths", 4), ("Ana", "6B", "Maths", 4), ("Bia", "6A", "Art", 2))


def loads(school):
    return {(c.teachers[0], c.classes[0]): c.load for c in school.courses if c.load}


async def test_from_nothing_to_a_saved_timetable_and_back(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    staff = {"Ana": "Maths", "Bia": "Art", "Caio": "History", "Davi": "Music", "Eva": "Science"}
    async with running() as user:
        await user.type("\nSunny Hill\t\t4\t6A, 6B, 7A\n")
        for name, subject in staff.items():
            await user.type(f"a{name}\t{subject}\n")
        await user.press("3")
        for _ in staff:
            await user.press("enter 4 enter right enter 4 enter right enter 4 enter left left down")
        assert user.verdict == "Possible"
        assert "20/20" in user.screen
        school = await user.saved()
        await user.press("ctrl+q")
        assert user.app.return_code == 0
    assert loads(school) == {(name, c): 4 for name in staff for c in ("6A", "6B", "7A")}
    assert {course.subject for course in school.courses} == set(staff.values())
    assert check_timetable(school, school.timetable).valid
    async with running() as user:
        assert "sunny-hill.toml" in user.screen
        await user.press("down down enter")
        assert user.verdict == "Possible"
        assert set(user.school.timetable) == set(school.timetable)
        assert not user.app.session.unsaved


async def test_a_bad_value_is_refused_at_its_field_and_stays(tmp_path):
    async with running(written(school_of(*LOADS), tmp_path)) as user:
        await user.type("1aCaio\t\ttwenty\n")
        assert "“twenty” is not a whole number." in user.screen
        assert any("▸ Contract" in line and "twenty" in line for line in user.lines)
        await user.press("ctrl+u 2 0 up up ctrl+u A n a enter")
        assert "“Ana” is already taken." in user.screen
        await user.type("bela\n")
        assert (await user.saved()).teacher["Anabela"].contract == 20


async def test_renaming_keeps_references_and_deleting_says_what_goes(tmp_path):
    rule = DayOff(id="off", scope=Scope(teachers=("Ana",)), days=("Mon",))
    async with running(written(school_of(*LOADS, rules=(rule,)), tmp_path)) as user:
        await user.type("1\nJoão\n")
        school = await user.saved()
        assert loads(school) == {("João", "6A"): 4, ("João", "6B"): 4, ("Bia", "6A"): 2}
        assert school.rules[0].scope.teachers == ("João",)
        await user.press("d")
        assert "2 courses go too" in user.screen
        assert "João has Monday off" in user.screen
        await user.press("enter")
        school = await user.saved()
        assert (loads(school), school.rules) == ({("Bia", "6A"): 2}, ())


async def test_several_rows_change_at_once_and_only_in_the_touched_field(tmp_path):
    async with running(written(school_of(*LOADS), tmp_path)) as user:
        await user.type("1\n\tMaths\nM\n\t40\n")
        await user.press("right d")
        school = await user.saved()
    assert [(t.subjects, t.contract) for t in school.teachers] == [(("Maths",), 40), ((), 40)]
    assert {rule.scope.teachers for rule in school.rules} == {("Ana",), ("Bia",)}


async def test_availability_and_costs_are_painted_by_cell_day_and_row(tmp_path):
    async with running(written(school_of(*LOADS), tmp_path)) as user:
        await user.press("1 tab d space right b b space down b b r right right f")
        school = await user.saved()
    hard, second, worst, day_off = school.rules
    assert hard.times == tuple(Time("Mon", period) for period in "345")
    assert (second.times, second.weight) == ((Time("Tue", "1"),), PERIOD_COSTS["2"])
    assert (len(worst.times), worst.weight) == (5, PERIOD_COSTS["M"])
    assert [rule.hard for rule in (hard, second, worst)] == [True, False, False]
    assert isinstance(worst, Unavailable)
    assert day_off.days == ("Thu",)


async def test_a_pasted_block_fills_the_matrix(tmp_path):
    async with running(written(school_of(*LOADS), tmp_path)) as user:
        await user.press("3")
        await user.paste("5\t3\r\n\t1\r\n")
        assert loads(user.school) == {("Ana", "6A"): 5, ("Ana", "6B"): 3, ("Bia", "6B"): 1}
        before = user.school
        await user.paste("1\t2\n3\tx\n")
        assert "Row 2, column 2: “x” is not a whole number." in user.screen
        assert user.school is before
        await user.press("escape")
        await user.paste("\t6b\t7A\nCaio\t2\t3\n")
        await user.press("enter")
        found = loads(await user.saved())
    assert (found["Caio", "6B"], found["Caio", "7A"]) == (2, 3)


async def test_a_rule_is_written_in_its_form(tmp_path):
    async with running(written(school_of(*LOADS), tmp_path)) as user:
        await user.type("4amost lessons a day\n2\t\t\tAna\n")
        assert "Ana has at most 2 lessons a day" in user.screen
        await user.press("enter p")
        (rule,) = (await user.saved()).rules
    assert isinstance(rule, DailyLimit)
    assert (rule.most, rule.scope, rule.priority) == (2, Scope(teachers=("Ana",)), Priority.WISH)


@pytest.mark.parametrize("kind", KINDS.values())
def test_every_kind_has_a_form_that_gives_its_rule_back(kind):
    school = read_school(ROOT / "sample_inputs/every-rule.toml")
    for rule in (*(r for r in school.rules if type(r) is kind), new_rule(school, kind)):
        form = rule_form(school, [rule])
        values = {field.name: field.read() for field in form.fields}
        assert all(field.line(40, active) for field in form.fields for active in (True, False))
        if rule in school.rules:
            assert form.build(values) == [rule]


async def test_the_week_is_edited_and_rules_follow(tmp_path):
    rule = Unavailable(id="away", times=(Time("Mon", "5"), Time("Fri", "1")))
    async with running(written(school_of(*LOADS, rules=(rule,)), tmp_path)) as user:
        await user.type("7\nSeg, Ter, Qua, Qui, Sex\t4\t7:30-8:20\tEarly: 1, 2\n")
        assert "1 rule is changed" in user.screen
        await user.press("enter")
        school = await user.saved()
    assert school.rules[0].times == (Time("Sex", "1"),)
    assert school.week.bells[0].end == datetime.time(8, 20)
    assert school.week.shifts == (("Early", ("1", "2")),)
    assert check_timetable(school, school.timetable).valid


async def test_rooms_are_added_and_closed(tmp_path):
    async with running(copied(ROOT / "sample_inputs/tiny.toml", tmp_path)) as user:
        await user.type("7\t\t\taLab\t30\n\td")
        school = await user.saved()
    assert school.room["Lab"].seats == 30
    assert school.rules[-1].text(school) == "No lesson is held in Lab on Monday"
