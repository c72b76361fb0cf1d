"""The timetable board."""

from dataclasses import replace

from core.check.checker import check_timetable
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit
from core.school import Lesson, SchoolClass, Shift, Time
from tests.tui.driving import running, school_of, written


def one_day(**others):
    """Ana, Bia and Caio teach 6A in that order; the fourth period is free."""
    loads = [
        (name, "6A", subject, 1)
        for name, subject in (("Ana", "Art"), ("Bia", "Latin"), ("Caio", "Music"))
    ]
    lessons = tuple(Lesson(f"{load[0]} 6A", "Mon", str(n + 1)) for n, load in enumerate(loads))
    return school_of(*loads, days=("Mon",), periods=4, timetable=lessons, **others)


def order(school):
    return {lesson.course[0]: lesson.period for lesson in school.timetable}


def away(name, period):
    return Unavailable(
        id=f"{name} {period}", scope=Scope(teachers=(name,)), times=(Time("Mon", period),)
    )


async def test_a_lifted_lesson_shows_where_it_can_go(tmp_path):
    async with running(written(one_day(rules=(away("Ana", "2"),)), tmp_path)) as user:
        await user.press("enter")
        assert all(cell in user.screen for cell in ("↑ Art", "✗ Latin", "⇄ Music", " ✓  "))
        await user.press("end enter")
        assert order(await user.saved()) == {"A": "4", "B": "2", "C": "3"}


async def test_scenario_9_moving_a_to_the_third_period_changes_only_a_and_c(tmp_path):
    school = one_day()
    school = replace(school, week=replace(school.week, periods=("1", "2", "3")))
    async with running(written(school, tmp_path)) as user:
        await user.press("enter down down enter")
        assert order(await user.saved()) == {"A": "3", "B": "2", "C": "1"}


async def test_why_not_here_names_the_rule(tmp_path):
    async with running(written(one_day(rules=(away("Ana", "2"),)), tmp_path)) as user:
        await user.press("enter down w")
        assert "Ana is unavailable on Monday in period 2" in user.screen
        await user.press("enter")
        assert not user.app.session.unsaved


async def test_a_place_that_no_swap_reaches_is_offered_with_the_fewest_moves(tmp_path):
    async with running(written(one_day(rules=(away("Bia", "1"),)), tmp_path)) as user:
        await user.press("enter down enter")
        assert "2 lessons moved" in user.screen
        await user.press("enter")
        assert order(await user.saved()) == {"A": "2", "B": "4", "C": "3"}


async def test_the_lesson_in_hand_is_the_one_that_moves(tmp_path):
    lessons = Lesson("Ana 6A", "Mon", "1"), Lesson("Ana 6A", "Tue", "1")
    rules = (DailyLimit(id="one a day", most=1),)
    school = school_of(("Ana", "6A", "Art", 2), rules=rules, timetable=lessons)
    async with running(written(school, tmp_path)) as user:
        await user.press("enter right down w")
        await user.press("enter")
        times = {lesson.time for lesson in (await user.saved()).timetable}
    assert Time("Tue", "2") in times
    assert Time("Mon", "1") not in times


async def test_a_pin_holds_a_lesson_until_it_is_taken_out(tmp_path):
    async with running(written(one_day(), tmp_path)) as user:
        await user.press("p")
        assert "◆Art" in user.screen
        assert [rule.time for rule in (await user.saved()).rules] == [Time("Mon", "1")]
        await user.press("enter")
        assert "This lesson is pinned" in user.screen
        await user.press("p")
        assert (await user.saved()).rules == ()


async def test_alternatives_differ_and_can_be_walked_back(tmp_path):
    async with running(written(one_day(), tmp_path)) as user:
        seen = [order(user.school)]
        for _ in range(2):
            await user.press("n")
            assert order(user.school) not in seen
            seen.append(order(user.school))
        await user.press("N")
        school = await user.saved()
    assert order(school) == seen[1]
    assert check_timetable(school, school.timetable).valid


async def test_scenario_10_cover_for_each_lesson_the_same_subject_and_those_in_school_first(
    tmp_path,
):
    places = {
        ("Ana", "6A", "Art"): ("Tue", "1"),
        ("Bia", "6B", "Music"): ("Mon", "1"),
        ("Caio", "6B", "Latin"): ("Tue", "2"),
        ("Davi", "6A", "Art"): ("Tue", "2"),
        ("Eva", "6B", "Art"): ("Tue", "1"),
    }
    places["Ana", "6B", "Art"] = ("Tue", "3")
    lessons = tuple(Lesson(f"{t} {c}", *time) for (t, c, _), time in places.items())
    school = school_of(*((*load, 1) for load in places), timetable=lessons)
    async with running(written(school, tmp_path)) as user:
        await user.type("cAna\nTue\n")
        assert (
            "1 · 6A's Art with Ana "
            "• Davi (same subject, already in school) "
            "• Caio (already in school) "
            "• Bia (would have to come in) "
            "3 · 6B's Art with Ana "
            "• Davi and Eva (same subject, already in school) "
            "• Caio (already in school) "
            "• Bia (would have to come in) "
        ) in user.words


async def test_the_board_turns_to_teachers_and_the_whole_school(tmp_path):
    async with running(written(one_day(), tmp_path)) as user:
        await user.press("v ]")
        assert "━ Bia ━" in user.screen
        assert "Art" not in user.screen
        await user.press("v")
        assert any(line.split()[1:5] == ["6A", "Art", "Latin", "Music"] for line in user.lines)


async def test_scenario_5_four_lessons_are_placed_and_the_fifth_is_named(tmp_path):
    school = school_of(("Ana", "6A", "Art", 5), days=("Mon",), periods=4)
    async with running(written(school, tmp_path)) as user:
        await user.press("5 P")
        assert "Placed all but: 6A's Art with Ana: a lesson is left out" in user.screen
        assert user.verdict == "Impossible"
        assert sum(lesson.length for lesson in (await user.saved()).timetable) == 4


async def test_it_is_said_when_no_lesson_fits(tmp_path):
    school = school_of(("Ana", "6A", "Art", 1), days=("Mon",), periods=1, rules=(away("Ana", "1"),))
    async with running(written(school, tmp_path)) as user:
        await user.press("5 P")
        assert "No lesson was placed." in user.screen


async def test_an_evening_class_opens_at_its_own_periods(tmp_path):
    school = school_of(("Ana", "9N", "Art", 10), periods=24)
    week = replace(school.week, shifts=(Shift("evening", ("23", "24")),))
    school = replace(school, week=week, classes=(SchoolClass("9N", shift="evening"),))
    async with running(written(school, tmp_path)) as user:
        assert "23 Art Art Art Art Art 24 Art" in user.words
        await user.press("2")
        assert "23 · · · · · 24 · · · · ·" in user.words
