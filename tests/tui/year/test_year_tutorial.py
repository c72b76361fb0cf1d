"""The tutorial's year is followed key by key, and all that it quotes is seen on the way."""

import re

import openpyxl
import pytest

from core.check.checker import check_timetable
from tests.support import ROOT
from tests.tui.driving import running

TUTORIALS = {"en": "tutorial.md", "pt-BR": "tutorial.pt-BR.md"}


@pytest.mark.parametrize("language", TUTORIALS)
async def test_the_year_can_be_followed(tmp_path, monkeypatch, language):
    text = (ROOT / "docs" / TUTORIALS[language]).read_text(encoding="utf-8")
    text = " ".join(next(part for part in text.split("\n## ") if "RUBISTENIO" in part).split())
    monday, version, _, away = re.findall(r"`(?!Enter|Tab|folga)(\w{3,})`", text)
    monkeypatch.chdir(tmp_path)
    seen = []

    async def follow(*steps):
        for step in steps:
            await user.type(step)
            await user.until(lambda: not user.app.work)
            await user.settle()
            seen.append(user.words)

    async with running(language=language) as user:
        seen.append(user.words)
        await user.press("down down down down enter")
        await follow("", "9f\n")
        book = openpyxl.load_workbook(form := next(tmp_path.glob("*.xlsx")))
        for name, day_off, *_ in book.active.rows:
            if name.value in ("AMBROSIO", "SIMONE", "AMARILDO"):
                day_off.value = monday
        book.save(form)
        await follow("r\n", "\n", "g", "p\n", f"Va{version}\n", "1/rubis\nw")
        await user.press("end")
        await follow("\n", "\n", "/simone\nH", f"Clara\t{away}\n", "\n", "\n", "V")
        await user.press("end")
        await follow("\n")
        assert check_timetable(user.school, user.school.timetable).valid
    assert len(list(tmp_path.glob("*.pdf"))) == 2
    quoted = re.findall("“(.+?)”", text)
    assert quoted and [words for words in quoted if words not in "\n".join(seen)] == []
