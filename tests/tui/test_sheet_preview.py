"""An unclear spreadsheet is shown column by column before it opens."""

from tests.tui.driving import running

UNKNOWN = "Wer,Klasse,Fach,Raum,Stunden,Jahre\nAna,6A,Deutsch,Aula,4,12\nBia,6A,Kunst,Hof,2,3\n"


async def say(operator, row, meaning):
    await operator.press("home " + "down " * row + "enter")
    await operator.type(f"{meaning}\n")


async def test_the_operator_says_what_the_columns_hold_and_is_asked_only_once(tmp_path):
    (path := tmp_path / "plan.csv").write_text(UNKNOWN)
    async with running() as operator:
        await operator.press("ctrl+o")
        await operator.type(f"{path}\n")
        assert "What does each column hold?" in operator.words
        assert "Wer ? Not read Ana, Bia" in operator.words
        await operator.press("enter")
        assert "cannot be read yet" in operator.words
        await operator.press("down enter escape")
        for row, meaning in ((1, "the teacher"), (3, "subject"), (5, "lessons a week")):
            await say(operator, row, meaning)
        assert "Read 2 teachers, 1 class, 6 periods; 2 columns skipped." in operator.words
        assert "--column Wer=teacher --column Fach=subject" in operator.words
        await operator.press("home enter")
        assert list(operator.school.course) == ["Ana 6A Deutsch", "Bia 6A Kunst"]

    (path := tmp_path / "next term.csv").write_text(UNKNOWN.replace("Bia", "Caio"))
    async with running(path) as operator:
        assert list(operator.school.course) == ["Ana 6A Deutsch", "Caio 6A Kunst"]


async def test_an_unclear_sheet_that_is_given_at_the_start_is_shown_first(tmp_path):
    (path := tmp_path / "plan.csv").write_text("Teacher,6A,Choir\nAna,4,1\n")
    async with running(path) as operator:
        await say(operator, 3, "heading")
        await operator.press("home enter")
        assert list(operator.school.school_class) == ["6A", "Choir"]
