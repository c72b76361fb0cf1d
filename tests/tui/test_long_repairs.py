"""Long repairs, the nearest timetable, the inventory, and wishes improved in the background."""

import threading
from dataclasses import replace

from core.check.checker import check_timetable
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit
from core.school import Lesson, Priority
from core.search.effort import Status
from relax.answers import Answer, Conflict, Reason, Repair
from relax.repairs.changes import ladder_of, worded
from tests.tui.driving import DAYS, running, school_of, written
from tui.state import jobs


def crowded(count=6):
    """Each teacher has six lessons in five days, and asks for one a day."""
    loads = [(f"T{n}", f"C{n}", "Art", 6) for n in range(count)]
    limits = (DailyLimit(id=t, scope=Scope(teachers=(t,)), most=1) for t, *_ in loads)
    return school_of(*loads, rules=tuple(limits))


def never_ending(status):
    """A search that has one repair, and goes on for ever."""

    def search(school, *_, **__):
        days = school.week.days
        lessons = (
            Lesson(course, day, "1", 1 + (day == "Tue")) for course in school.course for day in days
        )
        changes = tuple(worded(school, next(ladder_of(school, rule))) for rule in school.rules)
        yield Answer(status, repairs=(Repair(changes, tuple(lessons), False),), change_bound=4)
        threading.Event().wait()

    return search


async def test_enter_takes_a_long_repair_while_it_is_still_improving(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "find_repairs", never_ending(Status.UNKNOWN))
    async with running(written(crowded(), tmp_path), wait=False) as user:
        await user.until(lambda: "6: a way out" in user.lines[0])
        await user.press("6", wait=False)
        assert "Not shown to be impossible, but with these 6" in user.words
        assert "6 changes; at least 4 are unavoidable ✓ T0 • Let T0 have" in user.words
        assert (user.verdict, "improving" in user.screen) == ("Searching", True)
        monkeypatch.undo()
        await user.press("down enter")
        assert (user.verdict, len(user.school.concessions)) == ("Possible", 6)
        assert check_timetable(user.school, user.school.timetable).valid
        await user.press("u", wait=False)
        assert user.school.rules == crowded().rules


async def test_the_nearest_timetable_marks_only_the_lessons_at_fault(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "find_repairs", never_ending(Status.UNKNOWN))
    async with running(written(crowded(), tmp_path), wait=False) as user:
        await user.until(lambda: "It breaks 6 rules" in user.screen)
        assert "1 Art ✗Art Art Art Art" in user.words
        await user.press("x x", wait=False)
        assert "━ C1 ━" in user.screen
        assert "✗ T1 has at most 1 lesson a day" in user.lines[-2]
        assert (user.school.timetable, user.app.session.unsaved) == ((), False)


async def test_one_change_of_a_long_repair_is_refused_and_the_rest_stay(tmp_path):
    async with running(written(crowded(5), tmp_path)) as user:
        await user.press("down")
        refused = user.app.screen.focused.current.change
        await user.press("x")
        await user.press("home enter")
        granted = {each.rule.id: each.granted for each in user.school.concessions}
    assert len(granted) == 5
    assert granted.pop(refused.rule.id) != refused.text
    assert [text for text in granted.values() if "2 lessons a day" not in text] == []


async def test_the_inventory_shrinks_as_its_conflicts_are_mended(tmp_path):
    async with running(written(crowded(3), tmp_path)) as user:
        assert "Why: 3 separate conflicts" in user.screen
        await user.press("c enter")
        assert "Ways out of this conflict" in user.screen
        await user.press("enter")
        assert "Why: 2 separate conflicts" in user.screen
        assert len(user.school.concessions) == 1
        await user.press("enter")
        await user.press("enter")
        assert (user.verdict, "separate" in user.screen) == ("Impossible", False)
        await user.press("enter")
        assert (user.verdict, len(user.school.concessions)) == ("Possible", 3)


def wishful(**others):
    """Only Friday's last two periods cost nothing."""
    school = school_of(("Ana", "6A", "Art", 2), **others)
    dear, ana = school.week.times[:-2], Scope(teachers=("Ana",))
    return replace(
        school, rules=(Unavailable(id="w", scope=ana, times=dear, priority=Priority.WISH),)
    )


async def test_wishes_are_improved_without_being_asked_for(tmp_path):
    async with running(written(wishful(), tmp_path)) as user:
        assert check_timetable(user.school, user.school.timetable).cost == 0
        assert (len(user.app.session.history.states), user.app.session.unsaved) == (1, False)


async def test_a_timetable_from_the_file_or_moved_by_hand_is_not_improved(tmp_path):
    own = (Lesson("Ana 6A", "Mon", "1", 2),)
    async with running(written(wishful(timetable=own), tmp_path)) as user:
        assert user.school.timetable == own
    async with running(written(wishful(), tmp_path)) as user:
        await user.press("end up enter")
        await user.press("home enter")
        await user.press("1 a E v a enter")
        assert {lesson.day for lesson in user.school.timetable} >= {"Mon"}


async def test_a_drawn_week_keeps_its_columns_and_gets_the_whole_width(tmp_path, monkeypatch):
    drawing = ("     Mon" + " " * 64 + "Fri", "1     ■" + " " * 66 + "·")
    conflict = Conflict((), False, Reason("list", "No fit.", ("So.",), "", drawing=drawing))
    answer = Answer(Status.INFEASIBLE, conflicts=(conflict,))
    monkeypatch.setattr(jobs, "explain", lambda *_, **__: iter([answer]))
    async with running(written(crowded(1), tmp_path)) as user:
        assert all(f"│ {line}" in user.screen for line in drawing)


async def test_splitting_a_lesson_is_offered_under_its_own_heading(tmp_path):
    limit = DailyLimit(id="one", scope=Scope(teachers=("Ana",)), most=1, pain=0.1)
    school = school_of(("Ana", "6A", "Art", 2), rules=(limit,))
    school = replace(school, courses=(replace(school.courses[0], lengths=(2,)),))
    async with running(written(school, tmp_path), size=(80, 40)) as user:
        above, below = user.screen.split("Ways out that change a course")
        assert "Split one" in below and "Split one" not in above
        while "Split" not in user.app.screen.focused.current.offer.changes[0].text:
            await user.press("down")
        await user.press("enter")
        school = await user.saved()
    assert (school.courses[0].lengths, school.rules) == ((1, 1), (limit,))


async def test_a_key_offers_an_exchange_of_teachers(tmp_path):
    school = school_of(("Ana", "6A", "Art", 6), ("Bia", "6B", "Art", 5))
    limit = DailyLimit(
        id="one", scope=Scope(teachers=("Ana",)), most=1, priority=Priority.ESSENTIAL
    )
    async with running(written(replace(school, rules=(limit,)), tmp_path)) as user:
        await user.press("e")
        await user.press("enter")
        assert user.verdict == "Possible"
        assert [course.teachers for course in user.school.courses] == [("Bia",), ("Ana",)]
        await user.press("u", wait=False)
        assert user.school.courses == school.courses


async def test_a_preview_opens_on_the_week_of_whoever_gives_way(tmp_path):
    school = crowded(3)
    async with running(written(replace(school, rules=school.rules[2:]), tmp_path)) as user:
        await user.press("p")
        assert "━ T2  (3/3) ━" in user.screen


async def test_a_course_that_must_change_is_shown_with_its_lengths_and_no_flag(tmp_path):
    school = school_of(("Ana", "6A", "Art", 2), ("Ana", "6B", "Art", 4), days=DAYS[:2], periods=3)
    courses = tuple(replace(c, lengths=(2,) * (c.load // 2)) for c in school.courses)
    async with running(written(replace(school, courses=courses), tmp_path), (80, 40)) as user:
        assert "Split one" in user.screen and "--courses" not in user.screen
        while "6B" not in user.app.screen.focused.current.offer.changes[0].text:
            await user.press("down")
        await user.press("p")
        assert "4 periods, 2+2" in user.screen and "━ 6B  (2/2) ━" in user.screen


async def test_teachers_to_spare_are_shown_while_the_school_is_undecided(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "find_repairs", never_ending(Status.UNKNOWN))
    async with running(written(crowded(), tmp_path), wait=False) as user:
        await user.until(lambda: user.app.session.findings.nearest)
        assert user.app.session.findings.heat
