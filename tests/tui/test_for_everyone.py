"""Help, languages, themes, odd names, the mouse, and keys pressed at random."""

import random

import pytest
from platformdirs import user_state_path
from rich.cells import cell_len

from core.check.validate import problems
from core.i18n import LANGUAGES, set_language, tr
from tests.support import ROOT
from tests.tui.driving import copied, running, school_of, written
from tests.tui.manual import keys_page
from tui.actions import CONTEXTS, VIEWS
from tui.views.lessons import LessonsView

EVERY_RULE = ROOT / "sample_inputs/every-rule.toml"
SCHOOL = school_of(("Ana", "6A", "Art", 2))


def test_the_page_of_keys_is_the_table_of_actions():
    assert (ROOT / "docs/keys.md").read_text(encoding="utf-8") == keys_page()


async def test_help_starts_with_the_keys_of_the_pane_and_the_palette_runs_them(tmp_path):
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("3 ?")
        assert "The load matrix" in user.lines[2]
        await user.press("escape ctrl+p")
        await user.type("lesson more\n")
        assert user.school.courses[0].load == 3


async def test_an_action_that_is_not_available_says_why(tmp_path):
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("u")
        assert "There is nothing to undo." in user.screen


async def test_the_language_is_switched_in_place(tmp_path):
    async with running(written(school_of(("Ana", "6A", "Art", 26)), tmp_path)) as user:
        await user.press("L")
        assert "Impossível" in user.lines[0]
        assert user.lines[1].replace(" ", "") == "".join(k + tr(v) for k, v in VIEWS.items())
        assert "Soluções" in user.screen
        assert "semana" in user.screen
        assert "week" not in user.screen


async def test_the_language_is_remembered_unless_a_flag_names_one():
    async with running() as user:
        await user.press("L")
    for flag, words in ((None, "Abrir um arquivo"), ("en", "Open a file")):
        set_language("en")
        async with running(language=flag) as user:
            assert words in user.screen


async def test_preferences_without_a_language_still_open():
    path = user_state_path("folga", ensure_exists=True) / "preferences.json"
    path.write_text('{"recent": ["mine.toml"], "light": true}')
    async with running() as user:
        assert "mine.toml" in user.screen
        assert not user.app.current_theme.dark


@pytest.mark.parametrize("language", LANGUAGES)
async def test_no_wording_is_cut_off_at_80_by_24(tmp_path, language):
    async def look_after(keys):
        """A folder's path may be cut."""
        await user.press(keys)
        assert [line for line in user.lines[1:] if "…" in line and " /" not in line] == []

    async with running(language=language) as user:
        await look_after("")
    async with running(written(SCHOOL, tmp_path), language=language) as user:
        for keys in (*VIEWS, "5 v", "v"):
            await look_after(keys)
        for keys in ("1 enter", "escape 3 e", "escape R", "escape 4 a", "end", "escape 7"):
            await look_after(keys)
        for keys in ("enter", *["escape down enter"] * 3, "escape up enter", *["tab " * 16] * 3):
            await look_after(keys)


@pytest.mark.parametrize("name", ["[b]Ana", "João", "数学老师", "מרים", "[/]", "$accent"])
async def test_a_name_shows_as_typed(tmp_path, name):
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.type(f"1\n{name}\n\tf")
        for view in "13458":
            await user.press(f"{view} v" if view == "5" else view)
            assert name in user.screen
            assert {cell_len(line) for line in user.lines} == {80}


async def test_an_escape_code_in_a_name_never_reaches_the_terminal(tmp_path):
    async with running(
        written(school_of(("A\x1b[31m\nna", "6\x07A", "Art", 26)), tmp_path)
    ) as user:
        for keys in (*VIEWS, "1 enter"):
            await user.press(keys)
            assert all(line.isprintable() for line in user.lines)


@pytest.mark.parametrize("keys", ["", "T"])
async def test_the_cursor_shows_without_colour_and_in_the_light_theme(tmp_path, monkeypatch, keys):
    if not keys:
        monkeypatch.setenv("NO_COLOR", "1")
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press(f"3 {keys}")
        row = user.app.screen._compositor.render_strips()[5]
        (cursor,) = (segment for segment in row if segment.style and segment.style.reverse)
        assert cursor.text.strip() == "2"
        if keys:
            assert cursor.style.bgcolor.triplet.red > 200
        else:
            assert all(not s.style or not s.style.color or s.style.color.is_default for s in row)


async def test_the_mouse_reaches_views_rows_and_keys(tmp_path):
    async with running(
        written(school_of(("Ana", "6A", "Art", 2), ("Bia", "6A", "Art", 2)), tmp_path)
    ) as user:
        for text in ("Lessons", "Bia", "+ more"):
            y = next(y for y, line in enumerate(user.lines) if text in line)
            await user.pilot.click(offset=(user.lines[y].index(text), y))
            await user.settle()
        assert [course.load for course in user.school.courses] == [2, 3]


@pytest.mark.parametrize(("seed", "empty"), [(1, False), (2, True)])
async def test_no_run_of_keys_breaks_the_ui_or_the_school(tmp_path, monkeypatch, seed, empty):
    monkeypatch.chdir(tmp_path)
    rng = random.Random(seed)
    path = written(school_of(), tmp_path) if empty else copied(EVERY_RULE, tmp_path)
    files = ("leave", "open", "new", "import", "save_as", "report", "palette")
    async with running(path) as user:
        for count in range(2000):
            if count >= 150 and (empty or len(user.app.session.history.states) > 1):
                break
            keys = [rng.choice(a.keys) for a in user.app.available() if a.name not in files]
            if count >= 150:  # The walk depends on timing, and has not come upon an edit yet.
                keys += ["escape", "4", "space"] * len(keys)
            await user.press(rng.choice([*keys, "enter", "down", "3"]), wait=False)
            assert problems(user.school) == []
        assert empty or len(user.app.session.history.states) > 1


@pytest.mark.parametrize("view", VIEWS)
async def test_every_key_of_every_pane_is_safe_in_an_empty_school(tmp_path, view):
    async with running(written(school_of(), tmp_path)) as user:
        await user.press(view)
        workbench, empty = user.app.screen, user.school
        for pane in (pane for pane in workbench.panes() if pane.can_focus):
            for action in (a for name in pane.context for a in CONTEXTS[name].actions):
                workbench.set_focus(pane)
                await user.press(f"{action.keys[0]} escape escape ctrl+z {view}", wait=False)
                assert (user.app.screen, user.school) == (workbench, empty), action.name


async def test_an_answer_that_comes_while_the_ui_closes_draws_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(LessonsView, "on_unmount", lambda view: view.app.update(), raising=False)
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("3")
    assert user.app.return_code != 1


async def test_every_action_on_offer_has_its_method(tmp_path):
    seen = set()
    async with running(copied(EVERY_RULE, tmp_path)) as user:
        for keys in (f"{view} tab" for view in VIEWS for _ in range(5 if view == "7" else 3)):
            await user.press(keys, wait=False)
            for action in user.app.available():
                seen.add(action)
                assert callable(user.app.handler(action.name))
    assert seen >= {
        a for name in ("board", "matrix", "availability") for a in CONTEXTS[name].actions
    }
