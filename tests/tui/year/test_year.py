"""The year's paths, key by key."""

from core.check.checker import check_timetable
from core.school import Who
from tests.relax.year.staff import school_of
from tests.tui.driving import running, written

SCHOOL = school_of(("Ana", "5A", "Maths", 10), ("Bia", "5A", "Art", 10), ("Dora", "5B", "Art", 2))


async def _said(user, words):
    await user.until(lambda: words in user.words)
    await user.settle()


async def test_requests_from_the_form_to_the_letters(tmp_path):
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("9 f space enter")
        await _said(user, "Wrote")
        form = tmp_path / "school-requests.csv"
        form.write_text(form.read_text().replace("Ana,", "Anna,Fri").replace("Bia,", "Bia,Fri"))
        await user.press("r enter")
        await _said(user, "Who is “Anna”?")
        await user.press("enter")
        assert "2 new requests" in user.words and not user.school.rules
        await user.press("enter")
        await _said(user, "○ 2")
        await user.press("g")
        await _said(user, "✓ 1 · ✗ 1")
        await user.press("p left enter")
        await _said(user, "Wrote")
        assert "Why not" in (tmp_path / "school-letters.txt").read_text()
        assert sum(rule.on for rule in (await user.saved()).rules) == 1
        await user.press("u")
        assert [rule.on for rule in user.school.rules] == [False, False]


async def test_what_if_is_adopted_only_by_enter_and_shades_the_days(tmp_path):
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("1 tab W")
        assert "Ana has Monday off" in user.words and "✓ Yes" in user.words
        await user.press("escape")
        assert not user.school.rules
        await user.press("W")
        await user.press("enter")
        assert check_timetable(user.school, user.school.timetable).valid and user.school.rules
        await user.press("escape down")
        shading, bia = user.app.session.findings.shading, Who("teacher", "Bia")
        await user.until(lambda: all((bia, day) in shading for day in SCHOOL.week.days))
        assert "".join(shading[bia, day].sign for day in SCHOOL.week.days) == "✗✓✓✓✓"
        await user.press("w enter")
        assert "✗ No." in user.words
        await user.press("enter")
        assert len(user.school.rules) == 1


async def test_a_replacement_its_notice_and_the_way_back(tmp_path):
    async with running(written(SCHOOL, tmp_path)) as user:
        before = user.school
        await user.type("1HCaio\tMonday\n")
        await _said(user, "✓ Yes")
        await user.press("enter")
        await _said(user, "Notice for")
        await user.press("left enter")
        await _said(user, "Wrote")
        assert "from Ana to Caio" in (tmp_path / "school-notice.txt").read_text()
        await user.press("V enter")
        await _said(user, "New teacher: Caio")
        await user.press("escape r")
        assert (user.school.teachers, user.school.timetable) == (before.teachers, before.timetable)
        await user.type("VaAgain\n")
        assert len((await user.saved()).versions) == 3
