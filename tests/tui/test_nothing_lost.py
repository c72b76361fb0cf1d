"""Saving, quitting, recovering, importing and reporting."""

import errno
import os
import signal
import subprocess
import sys
import threading

from core.edit.editing import delete
from core.formats import read_school, read_timetable, write_school
from tests.exports import asc
from tests.schools import DIDACTIC, THURSDAY
from tests.support import ROOT
from tests.tui.driving import copied, running, school_of, written
from tui.state import document, recovery
from tui.state.document import Document
from tui.state.history import History, State

SCHOOL = school_of(("Ana", "6A", "Art", 2))
TEN_EDITS_AND_A_KILL = """
import asyncio, os, pathlib, signal, sys
from tests.tui.driving import running

async def main():
    async with running(pathlib.Path(sys.argv[1])) as user:
        await user.press("3 + + + + + + + + 1 tab space f", wait=False)
        os.kill(os.getpid(), signal.SIGKILL)

asyncio.run(main())
"""


async def test_ten_edits_come_back_after_a_kill(tmp_path):
    path = written(SCHOOL, tmp_path)
    killed = subprocess.run([sys.executable, "-c", TEN_EDITS_AND_A_KILL, path], cwd=ROOT)
    assert killed.returncode == -signal.SIGKILL
    async with running() as user:
        assert "10 edits" in user.screen
        await user.press("enter")
        await user.press("u u u")
        assert user.school.courses[0].load == 9
        await user.press("ctrl+r ctrl+r ctrl+r")
        school = await user.saved()
    assert (school.courses[0].load, len(school.rules)) == (10, 2)
    assert school == read_school(path)
    assert list(recovery.orphans()) == []


async def test_a_journal_is_not_offered_while_its_writer_lives_and_survives_a_cut(tmp_path):
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("3 +")
        await user.press("+ +", wait=False)
        assert list(recovery.orphans()) == []
        user.app.session.close()
    (orphan,) = recovery.orphans()
    orphan.file.write_bytes(orphan.file.read_bytes()[:-5])
    (orphan,) = recovery.orphans()
    assert orphan.history.now.school.courses[0].load in (4, 5)


def test_a_journal_holds_everything_that_a_school_can():
    school = read_school(THURSDAY.with_name("every-rule.toml"))
    history = History(
        [State(school, "opened"), State(delete(school, "class", [school.classes[0].id]), "cut")], 1
    )
    journal = recovery.Journal(Document(), history.states[0])
    journal.keep(Document(), history)
    journal.close()
    assert [orphan.history for orphan in recovery.orphans()] == [history]


def test_a_journal_of_the_first_release_is_still_recovered(tmp_path, monkeypatch):
    """It holds one edit to every-rule.toml as that release had it: a new name for the school."""
    monkeypatch.setattr(recovery, "_folder", lambda: tmp_path)
    copied(ROOT / "tests/tui/release-0.1.journal", tmp_path)
    (orphan,) = recovery.orphans()
    school = orphan.history.now.school
    assert (orphan.history.position, school.name) == (1, "Renamed")
    write_school(school, tmp_path / "recovered.toml")
    assert read_school(tmp_path / "recovered.toml") == school


async def test_quitting_with_unsaved_work_asks_first(tmp_path):
    path = written(SCHOOL, tmp_path)
    async with running(path) as user:
        await user.press("3 + ctrl+q")
        assert "not saved" in user.screen
        await user.press("escape")
        assert user.app.return_code is None
        await user.press("ctrl+q enter", wait=False)
        await user.until(lambda: user.app.return_code is not None)
        assert user.app.return_code == 0
    assert read_school(path).courses[0].load == 3


async def test_work_that_is_discarded_is_not_offered_again(tmp_path):
    path = written(SCHOOL, tmp_path)
    async with running(path) as user:
        await user.press("3 + ctrl+q d", wait=False)
    assert (read_school(path), list(recovery.orphans())) == (SCHOOL, [])


async def test_saving_asks_if_the_file_changed_meanwhile(tmp_path):
    path = written(SCHOOL, tmp_path)
    async with running(path) as user:
        path.write_text(theirs := "# Someone else's work\n" + path.read_text())
        await user.press("3 + ctrl+s")
        assert "changed by someone else" in user.screen
        await user.type("\nmine\n")
    assert path.read_text() == theirs
    assert read_school(tmp_path / "mine.toml").courses[0].load == 3


async def test_a_file_that_was_broken_meanwhile_can_be_overwritten(tmp_path):
    path = written(SCHOOL, tmp_path)
    async with running(path) as user:
        path.write_bytes(b"[[[ \xff\x00")
        await user.press("3 + ctrl+s o")
    assert read_school(path).courses[0].load == 3


async def test_a_name_that_no_file_can_have_is_refused(tmp_path):
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("S")
        await user.paste("x" * 300)
        await user.press("enter")
        assert "That did not work" in user.screen


async def test_a_failed_save_keeps_the_old_file_and_the_work(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = written(SCHOOL, tmp_path)
    async with running(path) as user:
        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", full)
            await user.press("3 + ctrl+s")
        assert "That did not work" in user.screen
        assert (read_school(path), list(tmp_path.iterdir())) == (SCHOOL, [path])
        await user.press("enter")
        assert (await user.saved()).courses[0].load == 3


async def test_a_slow_save_is_on_the_screen_holds_no_key_and_stops_at_escape(tmp_path, monkeypatch):
    path = written(SCHOOL, tmp_path)
    async with running(path) as user:
        monkeypatch.setattr(document, "school_bytes", lambda *_, **__: threading.Event().wait())
        await user.press("3 + ctrl+s + left", wait=False)
        assert "Writing school.toml" in user.screen
        assert user.school.courses[0].load == 4
        await user.press("escape")
        assert user.app.session.unsaved
    assert (read_school(path), list(tmp_path.iterdir())) == (SCHOOL, [path])


async def test_an_edit_made_during_a_save_is_still_unsaved_and_in_the_journal(tmp_path):
    path = written(SCHOOL, tmp_path)
    async with running(path) as user:
        await user.press("3 + ctrl+s + ctrl+q")
        assert "not saved" in user.screen
    (orphan,) = recovery.orphans()
    assert [s.courses[0].load for s in (read_school(path), orphan.history.now.school)] == [3, 4]
    assert not orphan.document.changed_on_disk


async def test_keys_wait_for_the_school_being_opened_and_escape_stops_it(tmp_path, monkeypatch):
    write_school(school_of(("Bia", "6B", "Art", 7)), tmp_path / "other.toml")
    async with running(written(SCHOOL, tmp_path)) as user:
        with monkeypatch.context() as patch:
            patch.setattr(document, "read_school", lambda *_, **__: threading.Event().wait())
            await user.press("ctrl+o o t h enter 3 +", wait=False)
            assert "Reading other.toml" in user.screen
            await user.press("escape")
        assert user.school.courses == SCHOOL.courses
        await user.press("ctrl+o o t h enter 3 +")
        assert user.school.courses[0].load == 8


async def test_an_imported_file_is_saved_as_a_toml_beside_it(tmp_path):
    deck = copied(DIDACTIC, tmp_path)
    before = deck.read_bytes()
    async with running(deck) as user:
        await user.press("4 space S")
        await user.type("didactic.deck\n")
        assert "already exists" in user.screen
        await user.press("enter escape")
        assert not (await user.saved()).rules[0].on
    assert deck.read_bytes() == before
    assert deck.with_suffix(".toml").exists()


async def test_a_sample_is_never_overwritten(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with running(THURSDAY.with_name("tiny.toml")) as user:
        await user.press("4 space")
        await user.saved()
    assert not read_school(tmp_path / "tiny.toml").rules[0].on


async def test_a_bad_file_leaves_the_open_school_untouched(tmp_path):
    (tmp_path / "broken.toml").write_text("format = 1\n[week\n")
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("3 +")
        before = user.school
        await user.press("ctrl+o b r o enter")
        assert "broken.toml,line2" in "".join(user.screen.replace("┃", "").split())
        await user.press("enter")
        assert user.school is before


async def test_scenario_13_an_import_is_previewed_keeps_the_rules_and_can_be_undone(tmp_path):
    (tmp_path / "loads.csv").write_text("teacher;class;subject;lessons\nAna;6A;Art;4\n")
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("1 tab f")
        await user.press("I enter")
        assert "1 difference • 6A's Art with Ana: lessons a week go from 2 to 4" in user.words
        before = user.school
        assert (before.courses[0].load, len(before.rules)) == (2, 1)
        await user.press("enter")
        school = await user.saved()
        assert (school.courses[0].load, school.rules) == (4, before.rules)
        await user.press("u")
        assert user.school == before


async def test_reports_are_written_from_the_ui(tmp_path):
    async with running(written(SCHOOL, tmp_path)) as user:
        await user.press("R right enter")
        assert "Wrote" in user.screen
    assert "Ana" in (tmp_path / "school.html").read_text(encoding="utf-8")


async def test_a_report_never_replaces_the_workbook_that_was_opened(tmp_path):
    write_school(SCHOOL, path := tmp_path / "loads.xlsx")
    before = path.read_bytes()
    async with running(path) as user:
        await user.press("R right right enter o")
        assert "Overwrite" not in user.screen
    assert path.read_bytes() == before


async def test_an_export_is_offered_the_usual_rules_and_its_timetable_goes_back(tmp_path):
    lessons = ['classids="*1" teacherids="*1" periodsperweek="2"']
    cards = [f'lessonid="l1" period="1" days="{days}"' for days in ("100", "010")]
    (path := tmp_path / "school.xml").write_text(asc(lessons, cards))
    async with running(path) as user:
        await user.press("enter")
        assert "Add the usual rules?" in user.screen
        await user.press("enter")
        assert any(rule.source.startswith("usual") for rule in user.school.rules)
        await user.press("E enter")
        school = user.school
    back = read_timetable(tmp_path / f"{path.stem}-folga.xml", school)
    assert set(back) == set(school.timetable)


def test_what_a_verdict_rests_on_is_recovered_too():
    opened, history = Document(caveats=("2 rows skipped",)), History([State(SCHOOL, "opened")])
    journal = recovery.Journal(opened, history.now)
    journal.keep(opened, history)
    journal.close()
    assert [orphan.document.caveats for orphan in recovery.orphans()] == [opened.caveats]
