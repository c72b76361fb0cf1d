"""Each tutorial is followed key by key, and all that it quotes in bold is seen on the way."""

import re

import pytest

from core.check.checker import check_timetable
from core.formats import read_school
from core.rules.daily import DailyLimit
from tests.support import ROOT
from tests.tui.driving import running

TUTORIALS = {"en": "tutorial.md", "pt-BR": "tutorial.pt-BR.md"}


@pytest.mark.parametrize("language", TUTORIALS)
async def test_the_tutorial_can_be_followed(tmp_path, monkeypatch, language):
    text = " ".join((ROOT / "docs" / TUTORIALS[language]).read_text(encoding="utf-8").split())
    subject = re.search("`Ana`, `Tab`, `(.+?)`", text)[1]
    kind = re.search("`([^`]+ (a day|por dia))`", text)[1]
    monkeypatch.chdir(tmp_path)
    seen = []

    async def follow(*steps, typing=False):
        for step in steps:
            await (user.type(step) if typing else user.press(step))
            seen.append(user.words)

    async with running() as user:
        await follow("L" if language == "pt-BR" else "", "down down enter", "p", "escape enter")
        (first,) = user.school.concessions
        await follow("u", "x", "down enter", "8")
        (second,) = user.school.concessions
        assert second.granted != first.granted and second.granted in user.words

        await follow("ctrl+n d")
        staff = f"aAna\t{subject}\naBia\tArt\naCaio\tHistory\n"
        await follow("Sol\t\t\t6A, 6B, 7A\n", staff, typing=True)
        await follow("3 enter 5 enter right enter 5 enter right enter 5 enter down + + down +")
        await follow("1 up up tab f")
        await follow(f"4a{kind}\n3", "\n", "6", "\n", typing=True)
        await follow("ctrl+s enter")
    school = read_school(tmp_path / "sol.toml")
    assert check_timetable(school, school.timetable).valid
    limits = [(r.scope.teachers, r.most) for r in school.rules if isinstance(r, DailyLimit)]
    assert limits == [((), 3), (("Ana",), 4)]
    quoted = re.findall(r"\*\*(.+?)\*\*", text)
    assert quoted and [words for words in quoted if words not in "\n".join(seen)] == []
